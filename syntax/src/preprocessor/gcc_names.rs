//! What GCC 12 for x86-64 answers to `__has_builtin` and `__has_attribute`.
//!
//! The names are in gcc_names.txt, in paragraphs. Each word of a paragraph takes the place of `*` in its first line.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

const STANDARD_ATTRIBUTES: [(&str, u32); 4] =
    [("deprecated", 201904), ("fallthrough", 201904), ("maybe_unused", 201904), ("nodiscard", 202003)];

static NAMES: LazyLock<FxHashSet<String>> = LazyLock::new(|| {
    let (mut names, mut patterns) = (FxHashSet::default(), "");
    for line in include_str!("gcc_names.txt").lines() {
        if line.contains('*') {
            patterns = line;
            continue;
        }
        for pattern in patterns.split_whitespace() {
            names.extend(line.split_whitespace().map(|word| pattern.replace('*', word)));
        }
    }
    names
});

pub(super) fn is_builtin(name: &str) -> bool {
    !name.contains(':') && NAMES.contains(name)
}

/// The date of a standard attribute, 1 for one of GCC's, or 0. `needs_scope` says that GCC's count only after `gnu::`.
pub(super) fn attribute_version(written: &str, needs_scope: bool) -> u32 {
    let is_listed = |scope, name| NAMES.contains(&format!("{}::{}", bare(scope), bare(name)));
    if let Some((scope, name)) = written.split_once("::") {
        return is_listed(scope, name).into();
    }
    match STANDARD_ATTRIBUTES.iter().find(|(standard, _)| *standard == bare(written)) {
        Some(&(_, version)) => version,
        None => (!needs_scope && is_listed("gnu", written)).into(),
    }
}

/// `__packed__` is another spelling of `packed`.
fn bare(name: &str) -> &str {
    name.strip_prefix("__").and_then(|name| name.strip_suffix("__")).unwrap_or(name)
}
