//! Which of C's preprocessing numbers are constants. Cforall adds `_` between digits, and suffixes of its own.

use super::cursor::Parser;

impl Parser<'_> {
    pub fn check_number(&mut self) {
        let text = self.text_at(self.position).as_str();
        let is_plain = !text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit()) || text == "0";
        if is_plain {
            return;
        }
        if let Err(cause) = check(text) {
            let is_well_spelled = text.contains('_') && check(&text.replace('_', "")).is_ok();
            let cause = if is_well_spelled { "a `_` goes between digits, or once before the suffix" } else { cause };
            self.error(format!("{} is not a number: {cause}", self.quoted(self.position)));
        }
    }
}

fn check(text: &str) -> Result<(), &'static str> {
    let (radix, body) = match text.split_at_checked(2) {
        Some(("0x" | "0X", body)) => (16, after_underscore(body)),
        Some(("0b" | "0B", body)) => (2, after_underscore(body)),
        _ => (10, text),
    };
    let after_whole = after_digits(body, radix);
    let whole = &body[..body.len() - after_whole.len()];
    let after_fraction = after_whole.strip_prefix('.').map_or(after_whole, |rest| after_digits(rest, radix));
    let suffix = after_exponent(after_fraction, if radix == 16 { ['p', 'P'] } else { ['e', 'E'] });
    if text.contains("..") {
        Err("put spaces around `...`")
    } else if !body[..body.len() - after_fraction.len()].contains(|c: char| c.is_digit(radix)) {
        Err("it has no digits")
    } else if suffix.len() < after_whole.len() {
        match radix {
            2 => Err("a binary constant is an integer"),
            16 if suffix.len() == after_fraction.len() => Err("a hexadecimal fraction needs an exponent, such as `p0`"),
            _ => check_floating_suffix(after_underscore(suffix), radix),
        }
    } else if radix == 10 && whole.starts_with('0') && whole.contains(['8', '9']) {
        Err("a leading 0 makes it octal, whose digits end at 7")
    } else if suffix.is_empty() || is_integer_suffix(after_underscore(suffix)) {
        Ok(())
    } else if radix == 16 && suffix.starts_with(['+', '-']) {
        // To C's preprocessor `0xE+1` is one number, and to Cforall a sum.
        Ok(())
    } else {
        Err("its ending is not one of an integer constant, and a name cannot start with a digit")
    }
}

fn after_underscore(text: &str) -> &str {
    text.strip_prefix('_').unwrap_or(text)
}

/// Passes over digits and the underscores between them.
fn after_digits(text: &str, radix: u32) -> &str {
    if text.starts_with('_') {
        return text;
    }
    let end = text.find(|c: char| !c.is_digit(radix) && c != '_').unwrap_or(text.len());
    &text[text[..end].trim_end_matches('_').len()..]
}

fn after_exponent(text: &str, letter: [char; 2]) -> &str {
    let Some(signed) = after_underscore(text).strip_prefix(letter).map(after_underscore) else { return text };
    let digits = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    if digits.starts_with(|c: char| c.is_ascii_digit()) { after_digits(digits, 10) } else { text }
}

/// A suffix has a length, a `u` and an `i`, or some of them, but not in every order.
fn is_integer_suffix(suffix: &str) -> bool {
    const LENGTHS: &str = "l ll h hh n l8 l16 l32 l64 l128";
    let has_mixed_case = ["lL", "Ll", "hH", "Hh"].iter().any(|pair| suffix.contains(pair));
    let suffix = suffix.to_ascii_lowercase();
    let length = suffix.trim_matches(['u', 'i']);
    if length.is_empty() {
        return matches!(&*suffix, "u" | "i" | "ui" | "iu");
    }
    let is_in_order =
        matches!(suffix.split_once(length), Some(("", "" | "u" | "i" | "iu") | ("u", "" | "i") | ("i", "" | "u")));
    matches!(&*suffix, "z" | "p") || is_in_order && !has_mixed_case && LENGTHS.split(' ').any(|known| known == length)
}

fn check_floating_suffix(suffix: &str, radix: u32) -> Result<(), &'static str> {
    // The compiler's lexer also has `f80` and `f128x`, which GCC then rejects.
    const LENGTHS: &str = " f d l w q f16 f32 f32x f64 f64x f128";
    let lower = suffix.to_ascii_lowercase();
    let length = lower.strip_prefix('i').or(lower.strip_suffix('i')).unwrap_or(&lower);
    let is_decimal = radix == 10 && matches!(suffix, "df" | "dd" | "dl" | "DF" | "DD" | "DL");
    if is_decimal || !suffix.contains('X') && LENGTHS.split(' ').any(|known| known == length) {
        Ok(())
    } else {
        Err("its ending is not one of a floating-point constant")
    }
}
