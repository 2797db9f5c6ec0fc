//! Puts the user's names back into gcc's messages, which are about the generated C.

/// What follows `_operator_` in the C name of each operator.
#[rustfmt::skip]
const OPERATORS: [(&str, &str); 40] = [
    ("index", "?[?]"), ("call", "?()"), ("postincr", "?++"), ("postdecr", "?--"), ("deref", "*?"),
    ("unaryplus", "+?"), ("unaryminus", "-?"), ("bitnot", "~?"), ("lognot", "!?"), ("preincr", "++?"),
    ("predecr", "--?"), ("exponential", "?\\?"), ("multiply", "?*?"), ("divide", "?/?"), ("modulus", "?%?"),
    ("add", "?+?"), ("subtract", "?-?"), ("shiftleft", "?<<?"), ("shiftright", "?>>?"), ("less", "?<?"),
    ("greater", "?>?"), ("lessequal", "?<=?"), ("greaterequal", "?>=?"), ("equal", "?==?"), ("notequal", "?!=?"),
    ("bitand", "?&?"), ("bitxor", "?^?"), ("bitor", "?|?"), ("assign", "?=?"), ("expassign", "?\\=?"),
    ("multassign", "?*=?"), ("divassign", "?/=?"), ("modassign", "?%=?"), ("addassign", "?+=?"),
    ("subassign", "?-=?"), ("shiftleftassign", "?<<=?"), ("shiftrightassign", "?>>=?"), ("bitandassign", "?&=?"),
    ("bitxorassign", "?^=?"), ("bitorassign", "?|=?"),
];

/// Demangles each name, and puts quoted code between backquotes.
pub fn readable(message: &str) -> String {
    let is_word = |it: char| it.is_alphanumeric() || matches!(it, '_' | '$');
    let (mut text, mut is_quoting) = (String::new(), false);
    for piece in message.split_inclusive(|it| !is_word(it)) {
        let word = piece.trim_end_matches(|it| !is_word(it));
        text += &demangled(word).unwrap_or_else(|| word.to_owned());
        text += match &piece[word.len()..] {
            "‘" | "’" => "`",
            // An apostrophe after a letter, as in "doesn't", opens no quotation.
            "'" | "`" if is_quoting || word.is_empty() => {
                is_quoting = !is_quoting;
                "`"
            }
            other => other,
        };
    }
    text
}

/// A mangled name is `_X`, the length of the name, the name, and its type. An instance of a generic type is `_conc_`,
/// its name, and a number.
fn demangled(word: &str) -> Option<String> {
    let is_digit = |it: char| it.is_ascii_digit();
    if let Some(instance) = word.strip_prefix("_conc_") {
        return Some(instance.trim_end_matches(is_digit).to_owned());
    }
    let rest = word.strip_prefix("_X")?;
    let (length, rest) = rest.split_at(rest.find(|it| !is_digit(it))?);
    let name = rest.get(..length.parse().ok()?)?;
    let operator = name.strip_prefix("_operator_").and_then(|word| OPERATORS.iter().find(|it| it.0 == word));
    Some(match name {
        "_constructor" => "?{}".to_owned(),
        "_destructor" => "^?{}".to_owned(),
        _ if let Some((_, operator)) = operator => (*operator).to_owned(),
        _ => name.replace("__postfix_func_", "?`"),
    })
}

#[cfg(test)]
mod tests {
    use super::readable;

    #[test]
    fn names_are_the_users_again() {
        assert_eq!(
            readable("'_X5totali_2' isn't set in ‘_X13_operator_addFi_S1SS1S__1’"),
            "`total` isn't set in `?+?`"
        );
        assert_eq!(readable("'struct _conc_box12' in '_X12_constructorFv_S1S__1'"), "`struct box` in `?{}`");
        assert_eq!(readable("_X _X9a _X99999999999999999999999a _X1é"), "_X _X9a _X99999999999999999999999a _X1é");
    }
}
