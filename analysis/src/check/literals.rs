//! The types and values of literals.

use std::borrow::Cow;

use cfa_syntax::{Symbol, sym};

use crate::hir::Literal;
use crate::types::Basic::{self, *};
use crate::types::{Length, Ty};

#[derive(Clone, Copy)]
pub(super) enum LiteralType {
    Plain(Ty),
    /// `6z`, which is an `unsigned int` cast to `size_t`, and costs as much.
    Size,
    /// `0p`, which is a call of `intptr` on a number of this type.
    Address(Basic),
}

impl LiteralType {
    pub fn plain(self) -> Option<Ty> {
        match self {
            LiteralType::Plain(ty) => Some(ty),
            LiteralType::Size => Some(Ty::size()),
            LiteralType::Address(_) => None,
        }
    }
}

pub(super) fn literal_ty(literal: &Literal) -> LiteralType {
    LiteralType::Plain(match literal {
        Literal::Number(text) => return number_ty(text.as_str()),
        Literal::Character(text) => character_ty(text.as_str().split_once('\'').map_or("", |(prefix, _)| prefix)),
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

fn normalized(text: &str) -> Cow<'_, str> {
    let text = without(text, ['_', '\'']);
    if text.bytes().any(|byte| byte.is_ascii_uppercase()) { text.to_ascii_lowercase().into() } else { text }
}

fn without<const N: usize>(text: &str, letters: [char; N]) -> Cow<'_, str> {
    if text.contains(letters) { text.replace(letters, "").into() } else { text.into() }
}

fn number_ty(text: &str) -> LiteralType {
    let text = match text {
        "0" => return LiteralType::Plain(Ty::zero()),
        "1" => return LiteralType::Plain(Ty::one()),
        _ => normalized(text),
    };
    let basic = match integer(&text) {
        Some(integer @ Integer { suffix: "p", .. }) => return LiteralType::Address(integer.by_value(false)),
        Some(integer) if integer.suffix.contains('z') => return LiteralType::Size,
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
        let pair = match &*without(self.suffix, ['u', 'i']) {
            "" => return Some(self.by_value(is_unsigned)),
            "hh" | "l8" => (SignedChar, UnsignedChar),
            "h" | "l16" => (Short, UnsignedShort),
            "n" | "l32" => (Int, UnsignedInt),
            "l" | "l64" => (Long, UnsignedLong),
            "ll" => (LongLong, UnsignedLongLong),
            "l128" => (UnsignedInt128, UnsignedInt128),
            _ => return None,
        };
        Some(if is_unsigned { pair.1 } else { pair.0 })
    }

    fn by_value(&self, is_unsigned: bool) -> Basic {
        let fits = |bits: u32| self.value >> bits == 0;
        match () {
            _ if fits(31) && !is_unsigned => Int,
            _ if fits(31) || fits(32) && !self.is_decimal => UnsignedInt,
            _ if fits(63) && !is_unsigned => Long,
            _ => UnsignedLong,
        }
    }
}

fn floating(text: &str) -> Option<Basic> {
    let is_complex = text.contains('i');
    let text = without(text, ['i']);
    // A hexadecimal number's letters are digits until its exponent.
    let tail = if text.starts_with("0x") { text.rsplit_once('p')?.1 } else { &text };
    let real = match tail.trim_start_matches(|c: char| c.is_ascii_digit() || ".e+-".contains(c)) {
        "" | "d" | "dd" => Double,
        "f" | "df" => Float,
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

/// A plain character is a `char`, where C's is an `int`.
fn character_ty(prefix: &str) -> Ty {
    match prefix {
        "L" => Ty::int().named(sym!("wchar_t")),
        "u" => Ty::basic(UnsignedShort).named(sym!("char16_t")),
        "U" => Ty::basic(UnsignedInt).named(sym!("char32_t")),
        _ => Ty::basic(Char),
    }
}

fn string_ty(parts: &[Symbol]) -> Ty {
    let pieces = || parts.iter().filter_map(|part| part.as_str().split_once('"'));
    let prefix = pieces().map(|(prefix, _)| prefix).find(|prefix| !prefix.is_empty());
    let length: u64 = pieces().map(|(_, rest)| character_count(rest.strip_suffix('"').unwrap_or(rest))).sum();
    character_ty(prefix.unwrap_or_default()).array(Length::Known(length + 1))
}

/// An escape sequence counts as one.
fn character_count(text: &str) -> u64 {
    let (mut bytes, mut count) = (text.bytes().peekable(), 0);
    while let Some(byte) = bytes.next() {
        count += 1;
        let (radix, digits) = match bytes.next_if(|_| byte == b'\\') {
            Some(b'0'..=b'7') => (8, 2),
            Some(b'x') => (16, usize::MAX),
            Some(b'u') => (16, 4),
            Some(b'U') => (16, 8),
            _ => continue,
        };
        (0..digits).find(|_| bytes.next_if(|&digit| char::from(digit).is_digit(radix)).is_none());
    }
    count
}
