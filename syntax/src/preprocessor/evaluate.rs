//! The arithmetic of `#if`: 64 bits, signed or unsigned, and every name that is left counts as 0.

use rowan::TextRange;

use crate::lexer::describe_invalid;
use crate::{ProblemKind, Punct, Token, TokenKind, sym};

const MAX_DEPTH: usize = 256;

const COMMA: u8 = 0;
const CONDITIONAL: u8 = 1;
const UNARY: u8 = 12;

pub(super) struct ConditionError {
    pub kind: ProblemKind,
    /// The range of the token at fault, or `None` at the end of the line.
    pub range: Option<TextRange>,
    pub message: String,
}

#[derive(Clone, Copy)]
struct Value {
    bits: u64,
    is_unsigned: bool,
}

impl Value {
    fn signed(value: impl Into<i64>) -> Value {
        Value { bits: value.into() as u64, is_unsigned: false }
    }

    fn holds(self) -> bool {
        self.bits != 0
    }

    fn exact(self) -> i128 {
        if self.is_unsigned { self.bits.into() } else { (self.bits as i64).into() }
    }
}

pub(super) fn evaluate(tokens: &[Token]) -> Result<bool, ConditionError> {
    let mut reader = Reader { rest: tokens, depth: 0 };
    let value = reader.expression(COMMA, true)?;
    match reader.rest.first() {
        Some(extra) => Err(fault(Some(extra), format!("expected an operator before `{}`", extra.text))),
        None => Ok(value.holds()),
    }
}

fn fault(token: Option<&Token>, message: impl Into<String>) -> ConditionError {
    ConditionError { kind: ProblemKind::Syntax, range: token.map(|token| token.site.range), message: message.into() }
}

struct Reader<'a> {
    rest: &'a [Token],
    depth: usize,
}

impl Reader<'_> {
    /// Evaluates the operators that bind at least as tightly as `least`. Division by zero is an error only if
    /// `is_live`.
    fn expression(&mut self, least: u8, is_live: bool) -> Result<Value, ConditionError> {
        if self.depth == MAX_DEPTH {
            let message = format!("this condition nests more than {MAX_DEPTH} deep");
            return Err(ConditionError { kind: ProblemKind::TooComplex, range: None, message });
        }
        self.depth += 1;
        let mut left = self.operand(is_live)?;
        while let [token @ Token { kind: TokenKind::Punct(operator), .. }, rest @ ..] = self.rest
            && let Some(level) = precedence(*operator).filter(|&level| level >= least)
        {
            self.rest = rest;
            left = match operator {
                Punct::Question => self.conditional(left.holds(), is_live)?,
                Punct::AmpAmp => {
                    Value::signed(self.expression(level + 1, is_live && left.holds())?.holds() && left.holds())
                }
                Punct::PipePipe => {
                    Value::signed(self.expression(level + 1, is_live && !left.holds())?.holds() || left.holds())
                }
                _ => match binary(*operator, left, self.expression(level + 1, is_live)?) {
                    None if is_live => return Err(fault(Some(token), "this condition divides by zero")),
                    value => value.unwrap_or(left),
                },
            };
        }
        self.depth -= 1;
        Ok(left)
    }

    fn conditional(&mut self, holds: bool, is_live: bool) -> Result<Value, ConditionError> {
        let first = self.expression(COMMA, is_live && holds)?;
        self.expect(Punct::Colon, "expected `:` in this condition")?;
        let second = self.expression(CONDITIONAL, is_live && !holds)?;
        Ok(Value { is_unsigned: first.is_unsigned || second.is_unsigned, ..if holds { first } else { second } })
    }

    fn operand(&mut self, is_live: bool) -> Result<Value, ConditionError> {
        let token = self.rest.split_off_first().ok_or_else(|| fault(None, "this condition lacks a value"))?;
        let text = token.text.as_str();
        let bad = |message: String| fault(Some(token), message);
        match token.kind {
            TokenKind::Identifier if token.text == sym!("defined") => {
                Err(bad("expected `defined NAME` or `defined( NAME )`".to_owned()))
            }
            TokenKind::Identifier => Ok(Value::signed(0)),
            TokenKind::Number => integer(text).ok_or_else(|| bad(format!("`{text}` is not an integer of C"))),
            TokenKind::Character => character(text).ok_or_else(|| bad(format!("`{text}` is not a character"))),
            TokenKind::Punct(Punct::LParen) => {
                let value = self.expression(COMMA, is_live)?;
                self.expect(Punct::RParen, "expected `)` in this condition").map(|()| value)
            }
            TokenKind::Punct(operator @ (Punct::Plus | Punct::Minus | Punct::Tilde | Punct::Bang)) => {
                let value = self.expression(UNARY, is_live)?;
                Ok(match operator {
                    Punct::Minus => Value { bits: value.bits.wrapping_neg(), ..value },
                    Punct::Tilde => Value { bits: !value.bits, ..value },
                    Punct::Bang => Value::signed(!value.holds()),
                    _ => value,
                })
            }
            TokenKind::Invalid => Err(bad(describe_invalid(text))),
            _ => Err(bad(format!("expected a value before `{text}`"))),
        }
    }

    fn expect(&mut self, punct: Punct, message: &str) -> Result<(), ConditionError> {
        match self.rest.split_off_first() {
            Some(token) if token.kind == TokenKind::Punct(punct) => Ok(()),
            other => Err(fault(other, message)),
        }
    }
}

fn precedence(operator: Punct) -> Option<u8> {
    use Punct::*;
    Some(match operator {
        Comma => COMMA,
        Question => CONDITIONAL,
        PipePipe => 2,
        AmpAmp => 3,
        Pipe => 4,
        Caret => 5,
        Amp => 6,
        EqEq | BangEq => 7,
        Lt | Gt | LtEq | GtEq => 8,
        Shl | Shr => 9,
        Plus | Minus => 10,
        Star | Slash | Percent => 11,
        _ => return None,
    })
}

/// Applies a binary operator. Returns `None` for a division by zero.
fn binary(operator: Punct, left: Value, right: Value) -> Option<Value> {
    use Punct::*;
    let is_unsigned = left.is_unsigned || right.is_unsigned;
    let (a, b) = (Value { is_unsigned, ..left }.exact(), Value { is_unsigned, ..right }.exact());
    let exact = match operator {
        Shl | Shr => {
            // A negative count shifts the other way.
            let count = right.exact().unsigned_abs().min(64);
            let is_left = (operator == Shl) == (right.exact() >= 0);
            let bits = if is_left { left.exact() << count } else { left.exact() >> count };
            return Some(Value { bits: bits as u64, ..left });
        }
        EqEq => return Some(Value::signed(a == b)),
        BangEq => return Some(Value::signed(a != b)),
        Lt => return Some(Value::signed(a < b)),
        Gt => return Some(Value::signed(a > b)),
        LtEq => return Some(Value::signed(a <= b)),
        GtEq => return Some(Value::signed(a >= b)),
        Pipe => a | b,
        Caret => a ^ b,
        Amp => a & b,
        Plus => a + b,
        Minus => a - b,
        Star => a.wrapping_mul(b),
        Slash => a.checked_div(b)?,
        Percent => a.checked_rem(b)?,
        _ => return Some(right),
    };
    Some(Value { bits: exact as u64, is_unsigned })
}

fn integer(text: &str) -> Option<Value> {
    let digits = text.trim_end_matches(['u', 'U', 'l', 'L']);
    let (radix, body) = match digits.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &digits[2..]),
        [b'0', b'b' | b'B', ..] => (2, &digits[2..]),
        [b'0', ..] => (8, digits),
        _ => (10, digits),
    };
    let bits = u128::from_str_radix(body, radix).ok()? as u64;
    Some(Value { bits, is_unsigned: text[digits.len()..].contains(['u', 'U']) || bits > i64::MAX as u64 })
}

fn character(text: &str) -> Option<Value> {
    let (prefix, rest) = text.split_once('\'')?;
    let mut rest = rest.strip_suffix('\'')?;
    let mut units = Vec::new();
    while let Some(first) = rest.chars().next() {
        let (written, after) = rest.split_at(first.len_utf8());
        rest = after;
        match first {
            '\\' => units.push(escaped(&mut rest)?),
            _ if prefix.is_empty() => units.extend(written.bytes().map(u32::from)),
            _ => units.push(first.into()),
        }
    }
    Some(match (prefix, &units[..]) {
        ("", &[only]) => Value::signed(only as i8),
        ("", [_, ..]) => Value::signed(units.iter().fold(0, |bits, unit| bits << 8 | unit & 0xff) as i32),
        ("L", &[.., last]) => Value::signed(last as i32),
        _ => Value { bits: (*units.last()?).into(), is_unsigned: true },
    })
}

/// Reads the value of an escape sequence whose backslash has been taken.
fn escaped(rest: &mut &str) -> Option<u32> {
    let first = rest.chars().next()?;
    let (radix, start, most) = match first {
        '0'..='7' => (8, 0, 3),
        'x' => (16, 1, 8),
        'u' => (16, 1, 4),
        'U' => (16, 1, 8),
        _ => {
            *rest = &rest[first.len_utf8()..];
            let control = "abefnrtv".find(first).map(|index| b"\x07\x08\x1b\x0c\n\r\t\x0b"[index]);
            return Some(control.map_or(first.into(), u32::from));
        }
    };
    let length = rest[start..].chars().take(most).take_while(|digit| digit.is_digit(radix)).count();
    let (digits, after) = rest[start..].split_at(length);
    *rest = after;
    u32::from_str_radix(digits, radix).ok()
}
