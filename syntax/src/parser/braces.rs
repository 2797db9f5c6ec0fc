//! Lists in braces, and where one ends while a `}` is missing or one too many.
//!
//! It ends where its indentation does. The code after it then keeps its meaning, and gets no errors of its own.

use super::cursor::Parser;
use crate::SyntaxKind::*;

impl Parser<'_> {
    /// Parses `{ entry entry ... }`. The opening brace is current.
    pub fn braced(&mut self, mut entry: impl FnMut(&mut Self)) {
        let open = self.position;
        self.bump();
        let is_open = self.partner(open).is_none();
        // A long head may put its `{` on a line that is indented further.
        let mut margin = is_open.then(|| self.indentation(open).min(self.indentation(self.statement_start))).flatten();
        while !self.at_end() && (!self.at(RBrace) || self.brackets.is_surplus(self.position)) {
            if margin.is_some_and(|margin| self.is_back_at(margin)) {
                if self.brackets.is_abandoned(open) || self.function_comes_first() {
                    break;
                }
                margin = None;
            }
            self.entry(|p| if p.at(RBrace) { p.surplus_brace() } else { entry(p) });
        }
        self.close_block(open);
    }

    pub fn close_block(&mut self, open: usize) {
        if self.brackets.is_abandoned(open) || !self.eat(RBrace) {
            self.error_at(open, "this `{` is never closed: a `}` is missing");
        }
    }

    fn surplus_brace(&mut self) {
        self.error("this `}` ends the block too soon: there is one `}` too many");
        self.bump_as(Error);
    }

    /// Whether a line starts here that is indented no further than `margin`. Labels do not count, since many styles
    /// outdent them.
    fn is_back_at(&self, margin: usize) -> bool {
        let is_label = matches!(self.current(), CaseKw | DefaultKw) || self.at(Identifier) && self.nth(1) == Colon;
        !is_label && self.starts_line(self.position) && self.indentation(self.position).is_some_and(|it| it <= margin)
    }

    /// Whether a function is defined before any statement with a keyword. If not, the body may just lack indentation.
    fn function_comes_first(&self) -> bool {
        let mut position = self.position;
        loop {
            match self.kind_at(position) {
                LParen if self.kind_at(self.after(position)) == LBrace => return true,
                IfKw | SwitchKw | ChooseKw | WhileKw | DoKw | ForKw | ReturnKw | TryKw | Header | Eof => return false,
                LBrace if self.partner(position).is_none() => return false,
                _ => position = self.after(position),
            }
        }
    }
}
