//! Reading the format strings of `printf` and `scanf`, with glibc's extensions.

use cfa_base::DataModel;
use cfa_hir::{Basic, Span};
use cfa_syntax::Symbol;
use cfa_types::Ty;

use crate::{Dialect, Directive};

/// A directive, taken apart.
pub(super) struct Conversion {
    pub directive: Directive,
    /// The `%`, the flags, the width and the precision.
    pub prefix: String,
    pub length: &'static str,
    pub letter: char,
}

/// Longer spellings come first.
const LENGTHS: [&str; 10] = ["hh", "ll", "h", "l", "L", "q", "j", "z", "Z", "t"];

/// The directives of adjacent string literals, or `None` for a format that we do not check: a wide one, one that holds
/// a null character, and one that numbers its arguments.
pub(super) fn parse(parts: &[Symbol], span: Span, dialect: Dialect) -> Option<Vec<Conversion>> {
    // `starts` has the offset in `text` of each literal's first character.
    let (mut text, mut starts) = (String::new(), Vec::new());
    for part in parts {
        starts.push(text.len());
        text += part.as_str().strip_prefix('"')?.strip_suffix('"')?;
    }
    if ["\\0", "\\x25", "\\45"].iter().any(|escape| text.replace("\\033", "").contains(escape)) {
        return None;
    }
    let flags = if dialect == Dialect::Printf { "-+ #'I*." } else { "*'Im" };
    let (mut conversions, mut rest) = (Vec::new(), text.as_str());
    while let Some(skipped) = rest.find('%') {
        let start = text.len() - rest.len() + skipped;
        rest = text[start + 1..].trim_start_matches(|it: char| it.is_ascii_digit() || flags.contains(it));
        let prefix = text[start..text.len() - rest.len()].to_owned();
        let length = LENGTHS.into_iter().find(|length| rest.starts_with(length)).unwrap_or_default();
        let mut characters = rest[length.len()..].chars();
        let mut letter = characters.next().unwrap_or_default();
        rest = characters.as_str();
        match letter {
            // `%w32d` and `%Df` name types that we do not model.
            '$' | 'w' | 'H' | 'D' => return None,
            '[' if dialect == Dialect::Scanf => match after_set(rest) {
                Some(after) => rest = after,
                None => letter = char::default(),
            },
            // The backslash of an escape is no part of the directive.
            '\\' => rest = &text[text.len() - rest.len() - 1..],
            _ => {}
        }
        let nth = starts.partition_point(|&it| it <= start) - 1;
        let directive = Directive {
            text: text[start..text.len() - rest.len()].to_owned(),
            token: Span::FIRST_TOKEN.shifted(span.start + nth as u32),
            offset: start - starts[nth] + 1,
        };
        conversions.push(Conversion { directive, prefix, length, letter });
    }
    Some(conversions)
}

/// The valid directives of adjacent string literals, which stand at `span`.
pub fn format_directives(parts: &[Symbol], span: Span, dialect: Dialect) -> Vec<Directive> {
    let conversions = parse(parts, span, dialect).unwrap_or_default().into_iter();
    conversions
        .filter(|it| !matches!(it.demand(dialect, DataModel::default()), Demand::Invalid))
        .map(|it| it.directive)
        .collect()
}

/// What follows the `]` of a set such as `%[^]x]`, in which a first `]` stands for itself.
fn after_set(set: &str) -> Option<&str> {
    let set = set.strip_prefix('^').unwrap_or(set);
    Some(set.strip_prefix(']').unwrap_or(set).split_once(']')?.1)
}

/// What a directive does with the arguments.
pub(super) enum Demand {
    Nothing,
    Argument(Ty),
    Invalid,
}

impl Conversion {
    pub fn demand(&self, dialect: Dialect, model: DataModel) -> Demand {
        let is_scan = dialect == Dialect::Scanf;
        let character = if self.length == "l" || self.letter.is_uppercase() { Basic::Int } else { Basic::Char };
        let value = match self.letter {
            '%' => return Demand::Nothing,
            'm' if !is_scan => return Demand::Nothing,
            'd' | 'i' | 'n' => self.integer(false, model),
            'u' | 'o' | 'x' | 'X' | 'b' | 'B' => self.integer(true, model),
            'f' | 'F' | 'e' | 'E' | 'g' | 'G' | 'a' | 'A' => Ty::basic(match self.length {
                "" if is_scan => Basic::Float,
                "" | "l" => Basic::Double,
                _ => Basic::LongDouble,
            }),
            'c' | 'C' | 's' | 'S' => Ty::basic(character),
            '[' if is_scan => Ty::basic(character),
            'p' => Ty::void().pointer(),
            _ => return Demand::Invalid,
        };
        match self.letter {
            _ if is_scan && self.prefix.contains('*') => Demand::Nothing,
            _ if is_scan && self.prefix.contains('m') => Demand::Argument(value.pointer().pointer()),
            's' | 'S' | 'n' => Demand::Argument(value.pointer()),
            _ => Demand::Argument(if is_scan { value.pointer() } else { value }),
        }
    }

    fn integer(&self, is_unsigned: bool, model: DataModel) -> Ty {
        let (signed, unsigned) = match self.length {
            "hh" => (Basic::SignedChar, Basic::UnsignedChar),
            "h" => (Basic::Short, Basic::UnsignedShort),
            "" => (Basic::Int, Basic::UnsignedInt),
            "ll" | "L" | "q" => (Basic::LongLong, Basic::UnsignedLongLong),
            "z" | "Z" | "t" if model == DataModel::Ilp32 => (Basic::Int, Basic::UnsignedInt),
            "j" if model == DataModel::Ilp32 => (Basic::LongLong, Basic::UnsignedLongLong),
            "z" | "Z" if is_unsigned => return Ty::size(),
            _ => (Basic::Long, Basic::UnsignedLong),
        };
        Ty::basic(if is_unsigned { unsigned } else { signed })
    }

    /// This directive, changed to suit an argument.
    pub fn suited_to(&self, argument: Ty, dialect: Dialect) -> Option<String> {
        use Basic::*;
        let is_scan = dialect == Dialect::Scanf;
        let value = if is_scan { argument.pointee()? } else { argument };
        let is_text = value.pointee().is_some_and(|pointee| pointee.as_basic() == Some(Char));
        let keep = |letters: &str, otherwise| if letters.contains(self.letter) { self.letter } else { otherwise };
        let is_unsigned = value.as_basic().is_some_and(Basic::is_unsigned);
        let (integer, real) = (keep("oxX", if is_unsigned { 'u' } else { 'd' }), keep("fFeEgGaA", 'g'));
        let (length, letter) = match value.as_basic() {
            None if is_scan || value.pointee().is_none() => return None,
            None => ("", if is_text { 's' } else { 'p' }),
            Some(UnsignedInt | UnsignedLong) if value.typedef_name() == Ty::size().typedef_name() => ("z", integer),
            Some(Char) if is_scan => return None,
            Some(Char) => ("", 'c'),
            Some(SignedChar | UnsignedChar) if is_scan => ("hh", integer),
            Some(Short | UnsignedShort) if is_scan => ("h", integer),
            Some(Bool | SignedChar | UnsignedChar | Short | UnsignedShort | Int | UnsignedInt) => ("", integer),
            Some(Long | UnsignedLong) => ("l", integer),
            Some(LongLong | UnsignedLongLong) => ("ll", integer),
            Some(Double) if is_scan => ("l", real),
            Some(Float | Double) => ("", real),
            Some(LongDouble) => ("L", real),
            Some(_) => return None,
        };
        Some(format!("{}{length}{letter}", self.prefix))
    }
}
