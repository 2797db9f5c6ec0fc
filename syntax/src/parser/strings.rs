//! String and character constants: their prefixes and escape sequences.

use super::cursor::Parser;
use crate::SyntaxKind::*;

impl Parser<'_> {
    /// Parses adjacent strings, which make one.
    pub fn strings(&mut self) {
        if !self.at(StringLiteral) {
            return self.expected("a string");
        }
        let (start, mut encoding) = (self.position, "");
        while self.at(StringLiteral) {
            let (prefix, _) = self.prefix_and_contents(self.position);
            if prefix.ends_with('R') {
                self.reject(self.position, "Cforall has no raw strings: write an ordinary one, with escapes");
            } else if encoding.is_empty() {
                encoding = prefix;
            } else if !prefix.is_empty() && prefix != encoding {
                self.reject(
                    self.position,
                    format!("strings with the prefixes `{encoding}` and `{prefix}` cannot be joined"),
                );
            }
            self.bump();
        }
        // The compiler knows fewer escapes than GCC, but reads them only where no part has a prefix: `"\E"` is an
        // error, and `L"\E"` and `'\E'` are not.
        for position in start..self.position {
            self.check_escapes(position, encoding.is_empty());
        }
    }

    pub fn check_character(&mut self) {
        if self.prefix_and_contents(self.position).1.is_empty() {
            self.reject(self.position, "a character constant cannot be empty: the null character is `'\\0'`");
        }
        self.check_escapes(self.position, false);
    }

    fn prefix_and_contents(&self, position: usize) -> (&'static str, &'static str) {
        let (prefix, rest) = self.text_at(position).as_str().split_once(['"', '\'']).unwrap_or_default();
        (prefix, rest.strip_suffix(['"', '\'']).unwrap_or(rest))
    }

    fn check_escapes(&mut self, position: usize, rejects_unknown: bool) {
        let (_, mut rest) = self.prefix_and_contents(position);
        while let Some((_, escape)) = rest.split_once('\\') {
            let mut characters = escape.chars();
            let Some(letter) = characters.next() else { return };
            rest = characters.as_str();
            if let Some(fault) = escape_fault(letter, rest, rejects_unknown) {
                return self.reject(position, fault);
            }
        }
    }
}

/// What is wrong with the escape sequence that starts with `letter` and goes on in `rest`.
fn escape_fault(letter: char, rest: &str, rejects_unknown: bool) -> Option<String> {
    let digits = rest.chars().filter(|&c| c != '_').map_while(|c| c.to_digit(16));
    match letter {
        'x' if digits.clone().next().is_none() => Some("`\\x` needs hexadecimal digits after it".to_owned()),
        'u' | 'U' => {
            let length = if letter == 'u' { 4 } else { 8 };
            let (count, code) = digits.take(length).fold((0, 0), |(count, code), digit| (count + 1, code << 4 | digit));
            if count < length {
                return Some(format!("`\\{letter}` needs {length} hexadecimal digits: for a backslash, write `\\\\`"));
            }
            let is_basic = code < 0xA0 && !matches!(code, 0x24 | 0x40 | 0x60);
            let is_invalid = is_basic || matches!(code, 0xD800..=0xDFFF | 0x8000_0000..);
            is_invalid.then(|| format!("`\\{letter}` cannot name the character U+{code:04X}"))
        }
        _ if !rejects_unknown || "x01234567abefnrtv'\"?\\".contains(letter) => None,
        _ => Some(format!("`\\{letter}` is not an escape sequence: for a backslash, write `\\\\`")),
    }
}
