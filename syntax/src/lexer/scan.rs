//! Finds the end of the one token or comment that starts a text with no splices.

use crate::{Punct, TokenKind};

pub(super) enum Scanned {
    Token(TokenKind),
    Comment,
    UnclosedComment,
    /// A character that looks like a space, but is none to the compiler.
    OddSpace(char),
}

const CURLY_QUOTES: [char; 6] = ['“', '”', '„', '‘', '’', '‚'];

/// What starts the text, and its length in bytes.
#[inline]
pub(super) fn scan(text: &str) -> (Scanned, usize) {
    let bytes = text.as_bytes();
    let (kind, length) = match bytes {
        [b'/', b'/', ..] => return (Scanned::Comment, line_length(text)),
        [b'/', b'*', rest @ ..] => {
            return match memchr::memchr_iter(b'/', rest).find(|&at| at > 0 && rest[at - 1] == b'*') {
                Some(at) => (Scanned::Comment, at + 3),
                None => (Scanned::UnclosedComment, bytes.len()),
            };
        }
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (TokenKind::Number, number_length(text)),
        [b'"' | b'\'', ..] => quoted(text, 0),
        [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'$', ..] => word(text),
        [b'\\' | 0x80..=0xff, ..] if letter_length(text) > 0 => word(text),
        _ => match (punctuator(bytes), text.chars().next().unwrap_or_default()) {
            (Some((punct, length)), _) => (TokenKind::Punct(punct), length),
            (None, space) if is_odd_space(space) => return (Scanned::OddSpace(space), space.len_utf8()),
            (None, quote) if CURLY_QUOTES.contains(&quote) => (TokenKind::Invalid, curly_length(text, quote)),
            (None, stray) => (TokenKind::Invalid, stray.len_utf8()),
        },
    };
    (Scanned::Token(kind), length)
}

/// Scans the name after `#include`, where `<a//b.h>` and `"a\"` are each one string.
pub(super) fn header_name(text: &str) -> Option<(Scanned, usize)> {
    let close = match text.as_bytes().first()? {
        b'<' => '>',
        b'"' => '"',
        _ => return None,
    };
    let length = text[1..line_length(text)].find(close)? + 2;
    Some((Scanned::Token(TokenKind::String), length))
}

/// The kind of a text that is exactly one valid token.
pub(crate) fn single_token(text: &str) -> Option<TokenKind> {
    match scan(text) {
        (Scanned::Token(kind), length) if length == text.len() && kind != TokenKind::Invalid => Some(kind),
        _ => None,
    }
}

/// What is wrong with a [`TokenKind::Invalid`].
pub(crate) fn describe_invalid(text: &str) -> String {
    match text.trim_start_matches(['L', 'u', 'U', '8', 'R']).chars().next().unwrap_or_default() {
        '"' => "this string has no closing `\"`".to_owned(),
        '\'' => "this character constant has no closing `'`".to_owned(),
        quote @ ('“' | '”' | '„') => format!("`{quote}` is a curly quote; write the straight quote `\"`"),
        quote @ ('‘' | '’' | '‚') => format!("`{quote}` is a curly quote; write the straight quote `'`"),
        dash @ ('–' | '—' | '−') => format!("`{dash}` is a typographic dash; write the minus sign `-`"),
        char::REPLACEMENT_CHARACTER => {
            "this character is not in UTF-8; retype it, or save the file as UTF-8".to_owned()
        }
        stray if stray.is_control() => format!("the control character U+{:04X} cannot stand here", stray as u32),
        stray => format!("the character `{stray}` (U+{:04X}) cannot stand here", stray as u32),
    }
}

fn line_length(text: &str) -> usize {
    memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len())
}

/// Scans an identifier, or a literal with a prefix.
fn word(text: &str) -> (TokenKind, usize) {
    let bytes = text.as_bytes();
    let mut length = bytes.iter().take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'_').count();
    while let more @ 1.. = letter_length(&text[length..]) {
        length += more;
    }
    match (bytes.get(length), &text[..length]) {
        (Some(b'"'), "L" | "u" | "U" | "u8") | (Some(b'\''), "L" | "u" | "U") => quoted(text, length),
        (Some(b'"'), "R" | "LR" | "uR" | "UR" | "u8R") => raw_string(text, length),
        _ => (TokenKind::Identifier, length),
    }
}

/// The length of the first character if an identifier may hold it, else 0.
#[inline]
fn letter_length(text: &str) -> usize {
    let universal = |length: usize| {
        let digits = text.as_bytes().get(2..length);
        if digits.is_some_and(|digits| digits.iter().all(u8::is_ascii_hexdigit)) { length } else { 0 }
    };
    match text.as_bytes() {
        [b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'$', ..] => 1,
        [b'\\', b'u', ..] => universal(6),
        [b'\\', b'U', ..] => universal(10),
        [0x80..=0xff, ..] => text.chars().next().filter(|&letter| is_extended_letter(letter)).map_or(0, char::len_utf8),
        _ => 0,
    }
}

/// Whether C11's Annex D allows the letter in an identifier. Invisible characters are left out.
fn is_extended_letter(letter: char) -> bool {
    !is_odd_space(letter)
        && matches!(letter as u32,
            0xA8 | 0xAA | 0xAD | 0xAF | 0xB2..=0xB5 | 0xB7..=0xBA | 0xBC..=0xBE | 0xC0..=0xD6 | 0xD8..=0xF6
            | 0xF8..=0x1FFF | 0x200C..=0x200D | 0x203F..=0x2040 | 0x2054 | 0x2060..=0x218F | 0x2460..=0x24FF
            | 0x2776..=0x2793 | 0x2C00..=0x2DFF | 0x2E80..=0x2FFF | 0x3004..=0x3007 | 0x3021..=0x302F
            | 0x3031..=0xD7FF | 0xF900..=0xFDCF | 0xFDF0..=0xFFFC | 0x10000..=0xEFFFD)
}

fn is_odd_space(character: char) -> bool {
    !character.is_ascii() && (character.is_whitespace() || matches!(character, '\u{200b}' | '\u{feff}'))
}

fn number_length(text: &str) -> usize {
    let mut length = 1;
    loop {
        length += match text.as_bytes()[length..] {
            [b'e' | b'E' | b'p' | b'P', b'+' | b'-', ..] => 2,
            [b'.', ..] => 1,
            _ => match letter_length(&text[length..]) {
                0 => return length,
                more => more,
            },
        };
    }
}

/// Scans a literal whose opening quote is at `open`. Without its closing quote it takes the rest of the line.
fn quoted(text: &str, open: usize) -> (TokenKind, usize) {
    let bytes = text.as_bytes();
    let quote = bytes[open];
    let mut escaped = false;
    for (at, &byte) in bytes.iter().enumerate().skip(open + 1) {
        if matches!(byte, b'\n' | b'\r') {
            return (TokenKind::Invalid, at);
        }
        if byte == quote && !escaped {
            return (if quote == b'"' { TokenKind::String } else { TokenKind::Character }, at + 1);
        }
        escaped = byte == b'\\' && !escaped;
    }
    (TokenKind::Invalid, bytes.len())
}

/// Scans `R"tag( ... )tag"`, which GNU C borrows from C++. Without its end it takes the rest of the file.
fn raw_string(text: &str, open: usize) -> (TokenKind, usize) {
    let rest = &text[open + 1..];
    let tag_end = rest.bytes().take(17).position(|byte| !byte.is_ascii_graphic() || b"()\\".contains(&byte));
    let Some(tag_end) = tag_end.filter(|&at| rest.as_bytes()[at] == b'(') else { return (TokenKind::Identifier, open) };
    let close = format!("){}\"", &rest[..tag_end]);
    rest.find(&close).map_or((TokenKind::Invalid, text.len()), |at| (TokenKind::String, open + 1 + at + close.len()))
}

/// The length of a literal in curly quotes, so that one pasted from a document gets a single error.
fn curly_length(text: &str, open: char) -> usize {
    let mut rest = text.char_indices().skip(1).take_while(|&(_, next)| !matches!(next, '\n' | '\r'));
    let closers = if CURLY_QUOTES[..3].contains(&open) { ['“', '”', '"'] } else { ['‘', '’', '\''] };
    let close = rest.by_ref().take(500).find(|(_, next)| closers.contains(next));
    close.map_or(open.len_utf8(), |(at, close)| at + close.len_utf8())
}

fn punctuator(bytes: &[u8]) -> Option<(Punct, usize)> {
    use Punct::*;
    Some(match bytes {
        [b'%', b':', b'%', b':', ..] => (HashHash, 4),
        [b'.', b'.', b'.', ..] => (Ellipsis, 3),
        [b'<', b'<', b'=', ..] => (ShlEq, 3),
        [b'>', b'>', b'=', ..] => (ShrEq, 3),
        [b'-', b'>', ..] => (Arrow, 2),
        [b'#', b'#', ..] => (HashHash, 2),
        [b'<', b'<', ..] => (Shl, 2),
        [b'>', b'>', ..] => (Shr, 2),
        [b'+', b'+', ..] => (PlusPlus, 2),
        [b'-', b'-', ..] => (MinusMinus, 2),
        [b'&', b'&', ..] => (AmpAmp, 2),
        [b'|', b'|', ..] => (PipePipe, 2),
        [b'<', b'=', ..] => (LtEq, 2),
        [b'>', b'=', ..] => (GtEq, 2),
        [b'=', b'=', ..] => (EqEq, 2),
        [b'!', b'=', ..] => (BangEq, 2),
        [b'+', b'=', ..] => (PlusEq, 2),
        [b'-', b'=', ..] => (MinusEq, 2),
        [b'*', b'=', ..] => (StarEq, 2),
        [b'/', b'=', ..] => (SlashEq, 2),
        [b'%', b'=', ..] => (PercentEq, 2),
        [b'&', b'=', ..] => (AmpEq, 2),
        [b'|', b'=', ..] => (PipeEq, 2),
        [b'^', b'=', ..] => (CaretEq, 2),
        [b'<', b':', ..] => (LBracket, 2),
        [b':', b'>', ..] => (RBracket, 2),
        [b'<', b'%', ..] => (LBrace, 2),
        [b'%', b'>', ..] => (RBrace, 2),
        [b'%', b':', ..] => (Hash, 2),
        _ => (single_punctuator(*bytes.first()?)?, 1),
    })
}

#[rustfmt::skip]
fn single_punctuator(byte: u8) -> Option<Punct> {
    use Punct::*;
    Some(match byte {
        b'(' => LParen, b')' => RParen, b'[' => LBracket, b']' => RBracket, b'{' => LBrace, b'}' => RBrace,
        b'.' => Dot, b',' => Comma, b';' => Semicolon, b':' => Colon, b'?' => Question, b'@' => At,
        b'`' => Backquote, b'\\' => Backslash, b'#' => Hash, b'+' => Plus, b'-' => Minus, b'*' => Star,
        b'/' => Slash, b'%' => Percent, b'&' => Amp, b'|' => Pipe, b'^' => Caret, b'~' => Tilde, b'!' => Bang,
        b'<' => Lt, b'>' => Gt, b'=' => Eq,
        _ => return None,
    })
}
