//! The types and values of literals.

use cfa_hir::Basic::{self, *};
use cfa_hir::{Literal, NumberKind};
use cfa_syntax::{Symbol, sym};
use cfa_types::{Length, Ty};

#[derive(Clone, Copy)]
pub(crate) enum LiteralType {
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

pub(crate) fn literal_ty(literal: &Literal) -> LiteralType {
    LiteralType::Plain(match literal {
        Literal::Number(number) => match number.kind {
            Some(NumberKind::Zero) => Ty::zero(),
            Some(NumberKind::One) => Ty::one(),
            Some(NumberKind::Plain(basic)) => Ty::basic(basic),
            Some(NumberKind::Size) => return LiteralType::Size,
            Some(NumberKind::Address(digits)) => return LiteralType::Address(digits),
            None => Ty::unknown(),
        },
        Literal::Character(text) => character_ty(text.as_str().split_once('\'').map_or("", |(prefix, _)| prefix)),
        Literal::String(parts) => string_ty(parts),
    })
}

pub(crate) fn literal_value(literal: &Literal) -> Option<i64> {
    match literal {
        Literal::Number(number) => number.value(),
        Literal::Character(text) => match text.as_str().split_once('\'')?.1.as_bytes() {
            [b'\\', ..] => None,
            [byte, b'\''] => Some((*byte).into()),
            _ => None,
        },
        Literal::String(_) => None,
    }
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

/// An escape sequence counts as one byte. So does U+FFFD, which stands for a byte of the file that is not UTF-8.
fn character_count(text: &str) -> u64 {
    let text = text.replace(char::REPLACEMENT_CHARACTER, "?");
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
