//! The type and value of a numeric literal.

use std::borrow::Cow;

use cfa_syntax::Symbol;

use crate::Basic::{self, *};

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Number {
    /// The whole spelling, suffix included.
    pub text: Symbol,
    /// The literal's kind, or `None` if its suffix is invalid.
    pub kind: Option<NumberKind>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum NumberKind {
    Zero,
    One,
    Plain(Basic),
    /// `6z`.
    Size,
    /// `0p`, with the type of its digits.
    Address(Basic),
}

impl Number {
    pub fn new(text: Symbol) -> Number {
        Number { text, kind: kind_of(text.as_str()) }
    }

    /// The value of an integer literal, or `None` for a floating one.
    pub fn value(self) -> Option<i64> {
        Some(integer(&normalized(self.text.as_str()))?.value as i64)
    }
}

fn kind_of(text: &str) -> Option<NumberKind> {
    let text = match text {
        "0" => return Some(NumberKind::Zero),
        "1" => return Some(NumberKind::One),
        _ => normalized(text),
    };
    match integer(&text) {
        Some(integer @ Integer { suffix: "p", .. }) => Some(NumberKind::Address(integer.by_value(false))),
        Some(integer) if integer.suffix.contains('z') => Some(NumberKind::Size),
        Some(integer) => integer.basic().map(NumberKind::Plain),
        None => floating(&text).map(NumberKind::Plain),
    }
}

fn normalized(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| byte.is_ascii_digit()) {
        return text.into();
    }
    text.chars().filter(|&c| c != '_' && c != '\'').map(|c| c.to_ascii_lowercase()).collect()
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
            // The compiler drops a single `l` that is not last: `5ul` is `unsigned long`, and `5lu` is `unsigned`.
            "l" if !self.suffix.ends_with('l') => return Some(self.by_value(is_unsigned)),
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
        if fits(31) && !is_unsigned {
            Int
        } else if fits(31) || fits(32) && !self.is_decimal {
            UnsignedInt
        } else if fits(63) && !is_unsigned {
            Long
        } else {
            UnsignedLong
        }
    }
}

fn floating(text: &str) -> Option<Basic> {
    let is_complex = text.contains('i');
    let text = text.replace('i', "");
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
