//! The types and values of literals.

use cfa_syntax::Symbol;

use crate::hir::Literal;
use crate::types::Basic::{self, *};
use crate::types::{Length, Ty};

#[derive(Clone, Copy)]
pub(super) enum LiteralType {
    Plain(Ty),
    /// `0p`, which is a call of `intptr` on a number of this type.
    Address(Basic),
}

impl LiteralType {
    pub fn plain(self) -> Option<Ty> {
        if let LiteralType::Plain(ty) = self { Some(ty) } else { None }
    }
}

pub(super) fn literal_ty(literal: &Literal) -> LiteralType {
    LiteralType::Plain(match literal {
        Literal::Number(text) => return number_ty(text.as_str()),
        // Unlike C's, whatever its prefix.
        Literal::Character(_) => Ty::basic(Char),
        Literal::String(parts) => string_ty(parts),
    })
}

pub(super) fn literal_value(literal: &Literal) -> Option<i64> {
    match literal {
        Literal::Number(text) => Some(integer(&normalized(text.as_str()))?.value as i64),
        Literal::Character(text) => match text.as_str().split_once('\'')?.1.as_bytes() {
            [b'\\', ..] => None,
            [byte, b'\''] => Some((*byte).into()),
            _ => None,
        },
        Literal::String(_) => None,
    }
}

fn normalized(text: &str) -> String {
    text.chars().filter(|&c| c != '_' && c != '\'').map(|c| c.to_ascii_lowercase()).collect()
}

fn number_ty(text: &str) -> LiteralType {
    let text = match text {
        "0" => return LiteralType::Plain(Ty::zero()),
        "1" => return LiteralType::Plain(Ty::one()),
        _ => normalized(text),
    };
    let basic = match integer(&text) {
        Some(integer @ Integer { suffix: "p", .. }) => return LiteralType::Address(integer.by_value(false)),
        Some(integer) => integer.basic(),
        None => floating(&text),
    };
    LiteralType::Plain(basic.map_or(Ty::unknown(), Ty::basic))
}

struct Integer<'a> {
    value: u128,
    is_decimal: bool,
    suffix: &'a str,
}

fn integer(text: &str) -> Option<Integer<'_>> {
    let (radix, rest) = match text.as_bytes() {
        [b'0', b'x', ..] => (16, &text[2..]),
        [b'0', b'b', ..] => (2, &text[2..]),
        [b'0', ..] => (8, text),
        _ => (10, text),
    };
    let (digits, suffix) = rest.split_at(rest.find(|c: char| !c.is_digit(radix.max(10))).unwrap_or(rest.len()));
    let has_exponent = if radix == 16 { suffix.starts_with('p') && suffix != "p" } else { suffix.starts_with('e') };
    if has_exponent || suffix.contains('.') {
        return None;
    }
    Some(Integer { value: u128::from_str_radix(digits, radix).unwrap_or(u128::MAX), is_decimal: radix == 10, suffix })
}

impl Integer<'_> {
    fn basic(&self) -> Option<Basic> {
        let is_unsigned = self.suffix.contains('u');
        let pair = match self.suffix.replace(['u', 'i'], "").as_str() {
            "" => return Some(self.by_value(is_unsigned)),
            "hh" | "l8" => (SignedChar, UnsignedChar),
            "h" | "l16" => (Short, UnsignedShort),
            "n" | "l32" => (Int, UnsignedInt),
            "l" | "l64" => (Long, UnsignedLong),
            "z" => (UnsignedLong, UnsignedLong),
            "ll" => (LongLong, UnsignedLongLong),
            "l128" => (Int128, UnsignedInt128),
            _ => return None,
        };
        Some(if is_unsigned { pair.1 } else { pair.0 })
    }

    fn by_value(&self, is_unsigned: bool) -> Basic {
        let fits = |bits: u32| self.value >> bits == 0;
        match () {
            _ if fits(31) && !is_unsigned => Int,
            _ if fits(32) && (is_unsigned || !self.is_decimal) => UnsignedInt,
            _ if fits(63) && !is_unsigned => Long,
            _ => UnsignedLong,
        }
    }
}

fn floating(text: &str) -> Option<Basic> {
    let is_complex = text.contains('i');
    let text = text.replace('i', "");
    // A hexadecimal number's letters are digits until its exponent.
    let tail = if text.starts_with("0x") { text.rsplit_once('p')?.1 } else { &text };
    let real = match tail.trim_start_matches(|c: char| c.is_ascii_digit() || ".e+-".contains(c)) {
        "" | "d" => Double,
        "f" => Float,
        "l" | "dl" => LongDouble,
        "w" | "f80" => Float80,
        "q" => GnuFloat128,
        "f16" => Float16,
        "f32" => Float32,
        "f32x" => Float32x,
        "f64" => Float64,
        "f64x" => Float64x,
        "f128" => Float128,
        "f128x" => Float128x,
        _ => return None,
    };
    Some(if is_complex { real.complex() } else { real })
}

/// An array of `char`, not of `const char`. Its length counts the text as written, as the compiler's does.
fn string_ty(parts: &[Symbol]) -> Ty {
    let pieces = || parts.iter().filter_map(|part| part.as_str().split_once('"'));
    let element = match pieces().map(|(prefix, _)| prefix).find(|prefix| !prefix.is_empty()) {
        Some("L") => Ty::int().named(Symbol::new("wchar_t")),
        Some("u") => Ty::basic(UnsignedShort).named(Symbol::new("char16_t")),
        Some("U") => Ty::basic(UnsignedInt).named(Symbol::new("char32_t")),
        _ => Ty::basic(Char),
    };
    let length: usize = pieces().map(|(_, rest)| rest.len().saturating_sub(1)).sum();
    element.array(Length::Known(length as u64 + 1))
}
