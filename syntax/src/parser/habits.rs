//! Syntax errors that are habits from C++ and other languages. Each gets the Cforall spelling in place of "expected".

use super::cursor::Parser;
use crate::SyntaxKind::{self, *};
use crate::sym;

impl Parser<'_> {
    /// The kind of the lexeme that is this far ahead or, if negative, behind.
    fn kind_by(&self, offset: isize) -> SyntaxKind {
        self.kind_at(self.position.wrapping_add_signed(offset))
    }

    fn text_by(&self, offset: isize) -> &'static str {
        if self.kind_by(offset) == Eof { "" } else { self.text_at(self.position.wrapping_add_signed(offset)).as_str() }
    }

    fn is_type_by(&self, offset: isize) -> bool {
        self.kind_by(offset).is_basic_type() || self.is_type_name(self.position.wrapping_add_signed(offset))
    }

    /// Words the error at this point, if the lexemes around it spell a known habit.
    #[cold]
    pub fn habit(&self) -> Option<String> {
        self.scope_operator()
            .or_else(|| self.angle_brackets())
            .or_else(|| self.after_word())
            .or_else(|| self.at_habit())
    }

    fn scope_operator(&self) -> Option<String> {
        let is_scoped =
            |&at: &isize| [0, 1, 2, 3].map(|n| self.kind_by(at + n)) == [Identifier, Colon, Colon, Identifier];
        let at = (-2..=0).find(is_scoped)?;
        Some(match (self.text_by(at), self.text_by(at + 3)) {
            ("std", "cout" | "cerr" | "cin" | "endl") => {
                "Cforall has no `std::`, and its streams are not those of C++\n\
                 Write `sout | x` to print a line and `sin | x` to read, with `#include <fstream.hfa>`."
                    .to_owned()
            }
            ("std", name) => format!("Cforall has no namespaces: write `{name}` without `std::`"),
            (owner, name) => format!(
                "Cforall has no `::`\nA function stands alone and takes its object as a parameter, as in \
                 `{name}( {owner} & this )`. An enumerator is `{owner}.{name}`."
            ),
        })
    }

    fn angle_brackets(&self) -> Option<String> {
        let at = (-2..=0).find(|&at| self.kind_by(at) == Identifier && self.kind_by(at + 1) == Lt)?;
        let (name, argument) = (self.text_by(at), self.text_by(at + 2));
        if name == "template" {
            return Some("Cforall has no templates: write `forall( T )` for `template<typename T>`".to_owned());
        }
        let close = (at + 3..at + 10).find(|&end| matches!(self.kind_by(end), Gt | Shr | Semicolon))?;
        if self.kind_by(close) == Semicolon || !self.is_type_by(at + 2) && !self.is_type_by(at) {
            return None;
        }
        let argument = if close == at + 3 { argument } else { "..." };
        Some(match self.kind_by(close + 1) {
            _ if name.ends_with("_cast") => format!("Cforall has no `{name}`: write `({argument})value`"),
            LParen if !self.is_type_by(at) => format!(
                "a call takes no type arguments: they follow from its arguments and its result\n\
                 To choose the result, write `(return {argument}){name}( ... )`."
            ),
            _ => format!("type arguments go in parentheses: write `{name}( {argument} )`"),
        })
    }

    /// The habits whose keyword is an ordinary name in Cforall, so that the error comes just after it.
    fn after_word(&self) -> Option<String> {
        let here = self.text_by(0);
        if (-2..=0).any(|at| [self.text_by(at), self.text_by(at + 1)] == ["using", "namespace"]) {
            return Some("Cforall has no namespaces: remove this line".to_owned());
        }
        let is_access =
            |at| matches!(self.text_by(at), "public" | "private" | "protected") && self.kind_by(at + 1) == Colon;
        if (-2..=0).any(is_access) {
            return Some("Cforall has no `public:` or `private:`, since every member is public".to_owned());
        }
        Some(match (self.text_by(-1), self.current()) {
            ("new", _) if self.is_type_by(0) => {
                let call = if self.nth(1) == LBracket { "anew( count )" } else { "new( arguments )" };
                format!(
                    "`new` is a function, and its type comes from what it initializes\nWrite `{here} * p = {call};`."
                )
            }
            ("delete", LBracket) => "Cforall has no `delete []`: write `adelete( array )`".to_owned(),
            ("delete", Identifier) => "`delete` is a function, so its argument goes in parentheses".to_owned(),
            ("yield", Identifier | Number) => {
                "Cforall has no `yield` of a value: store it in a member, and write `suspend;`".to_owned()
            }
            ("suspend", LParen) => "`suspend` is a statement and no function: write `suspend;`".to_owned(),
            ("operator", kind) if !matches!(kind, Identifier | LParen | Semicolon | Eof) => {
                let name = match kind {
                    LBracket => "?[?]".to_owned(),
                    PlusPlus | MinusMinus | Bang | Tilde => format!("{here}?"),
                    _ => format!("?{here}?"),
                };
                let stream = if matches!(kind, Shl | Shr) { ", or `?|?` for a stream" } else { "" };
                format!("an operator's name has a `?` for each operand: write `{name}`{stream}")
            }
            _ => return None,
        })
    }

    fn at_habit(&self) -> Option<String> {
        let (here, before) = (self.text_by(0), self.kind_by(-1));
        Some(match self.current() {
            Number | StringLiteral | Character
                if [self.kind_by(-2), before] == [Identifier, LParen]
                    && (self.is_type_by(-3) || self.kind_by(-3) == RParen) =>
            {
                format!("a constructor's arguments go in braces: write `{}{{ ... }}`", self.text_by(-2))
            }
            MutexKw
                if self.nth(1) != LParen
                    && let Some(at) = [-1, 1].into_iter().find(|&at| self.is_type_by(at)) =>
            {
                format!("`mutex` follows the `&` of a parameter: write `{} & mutex name`", self.text_by(at))
            }
            _ if let Some(at) = [-1, 0]
                .into_iter()
                .find(|&at| self.kind_by(at) == Tilde && self.is_type_by(at + 1) && self.kind_by(at + 2) == LParen) =>
            {
                format!(
                    "a destructor is `void ^?{{}}( {} & this )`, outside the struct, and `^object{{}}` calls it",
                    self.text_by(at + 1)
                )
            }
            Ellipsis if self.text_by(-2) == "catch" => {
                "Cforall has no `catch ( ... )`: `catch ( exception_t * e )` takes every exception".to_owned()
            }
            Colon
                if self.kind_at(self.statement_start) == ForKw
                    && (self.is_type_by(-2) || matches!(self.kind_by(-2), Amp | AutoKw)) =>
            {
                "Cforall's `for` runs over numbers, not elements: write `for ( i; count )`, and index with `i`"
                    .to_owned()
            }
            Identifier if self.is_type_by(0) && matches!(before, ThrowKw | ThrowResumeKw) => format!(
                "`{here}` is a type, and what is thrown is an object\n\
                 Declare its virtual table, `vtable( {here} ) table;`, and throw `({here}){{ &table, ... }}`."
            ),
            Identifier
                if self.is_type_by(0)
                    && matches!(self.nth(1), LParen | LBrace)
                    && matches!(before, Eq | ReturnKw | LParen | Comma) =>
            {
                format!("`{here}` is a type, and cannot be called: a value of it is written `({here}){{ ... }}`")
            }
            _ => return None,
        })
    }

    /// Whether a C++ class starts here, which would otherwise read as a variable and its constructor's arguments.
    pub fn at_class(&self) -> bool {
        self.at_word(sym!("class"))
            && self.is_unknown_name(self.position)
            && self.nth(1) == Identifier
            && matches!(self.nth(2), LBrace | Colon)
    }

    pub fn skip_class(&mut self) {
        self.error("Cforall has no classes: write a `struct`, and functions that take it as their first parameter");
        self.node(Error, |p| {
            p.bump();
            p.end_statement();
        });
    }
}
