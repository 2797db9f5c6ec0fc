//! Which of C's preprocessing numbers are constants. Cforall adds `_` between digits, and suffixes of its own.

use super::cursor::Parser;

impl Parser<'_> {
    pub fn check_number(&mut self) {
        let text = self.text_at(self.position).as_str();
        let is_plain = !text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit()) || text == "0";
        if !is_plain && let Err(cause) = check(&text.replace('_', "").to_ascii_lowercase()) {
            self.error(format!("{} is not a number: {cause}", self.quoted(self.position)));
        }
    }
}

fn check(text: &str) -> Result<(), &'static str> {
    let (radix, body) = match text.split_at_checked(2) {
        Some(("0x", body)) => (16, body),
        Some(("0b", body)) => (2, body),
        _ => (10, text),
    };
    let after_whole = body.trim_start_matches(|c: char| c.is_digit(radix));
    let whole = &body[..body.len() - after_whole.len()];
    let after_fraction =
        after_whole.strip_prefix('.').map_or(after_whole, |rest| rest.trim_start_matches(|c: char| c.is_digit(radix)));
    let suffix = after_exponent(after_fraction, if radix == 16 { 'p' } else { 'e' });
    if suffix.contains("..") {
        Err("put spaces around `...`")
    } else if suffix.len() < after_whole.len() {
        if is_floating_suffix(suffix) { Ok(()) } else { Err("its ending is not one of a floating-point constant") }
    } else if whole.is_empty() {
        Err("it has no digits")
    } else if radix == 10 && whole.starts_with('0') && whole.contains(['8', '9']) {
        Err("a leading 0 makes it octal, whose digits end at 7")
    } else if is_integer_suffix(suffix) || radix == 16 && suffix.starts_with(['+', '-']) {
        // To C's preprocessor `0xE+1` is one number, and to Cforall a sum.
        Ok(())
    } else {
        Err("its ending is not one of an integer constant, and a name cannot start with a digit")
    }
}

fn after_exponent(text: &str, letter: char) -> &str {
    let digits = text.strip_prefix(letter).map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
    match digits {
        Some(digits) if digits.starts_with(|c: char| c.is_ascii_digit()) => {
            digits.trim_start_matches(|c: char| c.is_ascii_digit())
        }
        _ => text,
    }
}

fn is_integer_suffix(suffix: &str) -> bool {
    let length = suffix.replacen('u', "", 1).replacen('i', "", 1);
    matches!(suffix, "z" | "p")
        || matches!(&*length, "" | "l" | "ll" | "h" | "hh" | "n" | "l8" | "l16" | "l32" | "l64" | "l128")
}

fn is_floating_suffix(suffix: &str) -> bool {
    const LENGTHS: &str = " f d l w q f16 f32 f32x f64 f64x f80 f128 f128x df dd dl";
    let length = suffix.replacen('i', "", 1);
    LENGTHS.split(' ').any(|known| known == length)
}
