//! The functions that text may define, where that text was not compiled. Their spelling is all that is known.

use cfa_syntax::{Lexed, Punct, Symbol, TokenKind, sym};
use cfa_types::{Decl, Ty};
use rustc_hash::FxHashSet;

/// Each name, alone and paired with each word of its parameters. Every operator has the name `?`.
#[derive(Default)]
pub(super) struct Unread(FxHashSet<(Symbol, Option<Symbol>)>);

impl Unread {
    /// Adds each name whose parentheses are followed by a body. In damaged text any name with a `(` counts.
    pub fn add(&mut self, lexed: &Lexed, is_damaged: bool) {
        let mut open: Vec<Vec<(Symbol, Option<Symbol>)>> = Vec::new();
        let (mut tokens, mut name) = (lexed.tokens_outside_directives().peekable(), sym!("?"));
        while let Some((kind, text)) = tokens.next() {
            match (kind, open.last_mut()) {
                (TokenKind::Punct(Punct::LParen), _) => open.push(vec![(name, None)]),
                (TokenKind::Punct(Punct::RParen), _) => {
                    let has_body = tokens.peek().is_some_and(|(_, next)| matches!(next.as_str(), "{" | "with"));
                    let head = open.pop().unwrap_or_default();
                    if has_body || is_damaged {
                        self.0.extend(head);
                    }
                }
                (TokenKind::Identifier, Some(head)) => head.push((head[0].0, Some(text))),
                _ => {}
            }
            name = if kind == TokenKind::Identifier { text } else { sym!("?") };
        }
        self.0.extend(open.into_iter().flatten());
    }

    pub fn join(&mut self, other: &Unread) {
        self.0.extend(&other.0);
    }

    /// Whether the name stands with the name of each struct and enumeration that the function takes.
    pub fn may_define(&self, function: Decl) -> bool {
        let word = function.name.as_str().trim_start_matches("?`");
        let name = if word.contains('?') { sym!("?") } else { Symbol::new(word) };
        let is_spelled = |parameter: &Ty| {
            let ty = parameter.pointee().unwrap_or(*parameter).without_references();
            let has = |word: Symbol| self.0.contains(&(name, Some(word)));
            ty.tag().and_then(|tag| tag.name).is_none_or(has)
                || [*parameter, ty].iter().any(|it| it.typedef_name().is_some_and(has))
        };
        self.0.contains(&(name, None)) && function.ty.signature().is_none_or(|it| it.parameters.iter().all(is_spelled))
    }
}
