//! The macros whose value the preprocessor works out itself.

use std::sync::Arc;

use super::definition::Body;
use super::expand::{Arguments, Expanded, Failure, Piece};
use super::include::{HeaderName, Lookup};
use super::substitute::escape;
use super::{Macro, Preprocessor, Role, gcc_names, spell};
use crate::{Lexed, Symbol, Token, TokenKind, sym};

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(super) enum Builtin {
    Line,
    File,
    FileName,
    BaseFile,
    IncludeLevel,
    /// `__COUNTER__` with its next value. Each use defines the macro anew.
    Counter(u32),
    /// GCC's value for when it cannot tell the time. No answer then depends on the clock.
    Clock(&'static str),
    Pragma,
    HasInclude(Lookup),
    HasAttribute,
    HasStandardAttribute,
    HasIntrinsic,
}

const BUILTINS: [(&str, Builtin); 16] = [
    ("__LINE__", Builtin::Line),
    ("__FILE__", Builtin::File),
    ("__FILE_NAME__", Builtin::FileName),
    ("__BASE_FILE__", Builtin::BaseFile),
    ("__INCLUDE_LEVEL__", Builtin::IncludeLevel),
    ("__COUNTER__", Builtin::Counter(0)),
    ("__DATE__", Builtin::Clock("??? ?? ????")),
    ("__TIME__", Builtin::Clock("??:??:??")),
    ("__TIMESTAMP__", Builtin::Clock("??? ??? ?? ??:??:?? ????")),
    ("_Pragma", Builtin::Pragma),
    ("__has_include", Builtin::HasInclude(Lookup::First)),
    ("__has_include_next", Builtin::HasInclude(Lookup::Next)),
    ("__has_attribute", Builtin::HasAttribute),
    ("__has_cpp_attribute", Builtin::HasAttribute),
    ("__has_c_attribute", Builtin::HasStandardAttribute),
    ("__has_builtin", Builtin::HasIntrinsic),
];

pub(super) fn macros() -> impl Iterator<Item = Macro> {
    BUILTINS.into_iter().map(|(name, builtin)| builtin.named(Symbol::new(name)))
}

impl Builtin {
    fn named(self, name: Symbol) -> Macro {
        use Builtin::*;
        let has_operand = matches!(self, Pragma | HasInclude(_) | HasAttribute | HasStandardAttribute | HasIntrinsic);
        let parameters = has_operand.then(|| [sym!("operand")].into());
        Macro { name, site: None, parameters, is_variadic: false, body: Body::Builtin(self) }
    }
}

impl Preprocessor<'_> {
    pub(super) fn builtin(&mut self, builtin: Builtin, name: Symbol, arguments: &Arguments) -> Expanded<Vec<Piece>> {
        let value = match builtin {
            Builtin::Line => {
                let line = self.current_line();
                self.number(line)
            }
            Builtin::File | Builtin::FileName => {
                let presumed = self.file.presumed_name.map(|name| name.to_string());
                let path = presumed.unwrap_or_else(|| escape(&self.host.file_name(self.file.id)));
                match path.rsplit_once(std::path::is_separator) {
                    Some((_, name)) if builtin == Builtin::FileName => self.string(name),
                    _ => self.string(&path),
                }
            }
            Builtin::BaseFile => {
                let path = self.host.file_name(self.includers.first().unwrap_or(&self.file).id);
                self.string(&escape(&path))
            }
            Builtin::IncludeLevel => self.number(self.includers.len() as i64 + i64::from(self.role == Role::Header)),
            Builtin::Counter(count) => {
                let next = Builtin::Counter(count.wrapping_add(1)).named(name);
                self.state.set(name, Some(Arc::new(next)));
                self.number(count)
            }
            Builtin::Clock(text) => self.string(text),
            Builtin::Pragma => return self.pragma_operator(arguments).map(|()| Vec::new()),
            Builtin::HasInclude(lookup) => {
                let is_found = self.has_include(lookup, arguments)?;
                self.number(is_found)
            }
            Builtin::HasAttribute | Builtin::HasStandardAttribute => {
                let name = spell(self.operand(arguments)?).replace(' ', "");
                self.number(gcc_names::attribute_version(&name, builtin == Builtin::HasStandardAttribute))
            }
            Builtin::HasIntrinsic => {
                let name = spell(self.operand(arguments)?);
                self.number(gcc_names::is_builtin(&name))
            }
        };
        Ok(vec![value])
    }

    fn number(&self, value: impl Into<i64>) -> Piece {
        self.made(TokenKind::Number, Symbol::new(&value.into().max(0).to_string()))
    }

    fn string(&self, escaped: &str) -> Piece {
        self.made(TokenKind::String, Symbol::new(&format!("\"{escaped}\"")))
    }

    fn operand(&mut self, arguments: &Arguments) -> Expanded<Vec<Token>> {
        Ok(self.expand_alone(&arguments.pieces)?.iter().map(|piece| piece.token).collect())
    }

    fn has_include(&mut self, lookup: Lookup, arguments: &Arguments) -> Expanded<bool> {
        let written: Vec<Token> = arguments.pieces.iter().map(|piece| piece.token).collect();
        let name = match HeaderName::read(&written) {
            Some(name) => Some(name),
            None => HeaderName::read(&self.operand(arguments)?),
        };
        let name = name.ok_or_else(|| Failure::Invalid(HeaderName::EXPECTED.to_owned()))?;
        Ok(self.find(&name, lookup).is_ok())
    }

    fn pragma_operator(&mut self, arguments: &Arguments) -> Expanded<()> {
        let [Token { kind: TokenKind::String, text, .. }] = self.operand(arguments)?[..] else {
            return Err(Failure::Invalid("`_Pragma` takes one string".to_owned()));
        };
        let content = text.as_str().split_once('"').and_then(|(_, rest)| rest.strip_suffix('"')).unwrap_or_default();
        let line = Lexed::new(content.replace("\\\"", "\"").replace("\\\\", "\\").into());
        self.pragma(&line.tokens, self.call_name());
        Ok(())
    }
}
