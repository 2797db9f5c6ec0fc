//! The attributes that bear on warnings. The HIR has none, so they are read from a declaration's tokens.

use cfa_check::{Callee, Dialect, Warning};
use cfa_hir::{Number, Place, Span};
use cfa_syntax::{Origin, Token, sym};

use crate::errors::DiagnosticBuilder;
use crate::view::View;
use crate::{Diagnostic, Severity};

/// How many tokens on each side of a declared name are searched.
const REACH: u32 = 256;

/// The functions that never return, even if a stand-in or our own prelude declares them without saying so.
#[rustfmt::skip]
const NEVER_RETURN: [&str; 12] = [
    "abort", "exit", "_exit", "_Exit", "quick_exit", "thrd_exit", "pthread_exit", "longjmp", "siglongjmp",
    "__assert_fail", "trap", "unreachable",
];

/// Whether attributes show a warning to be false or unwanted.
pub(super) fn excuse(view: View, place: Place, warning: &Warning) -> bool {
    match warning {
        Warning::MissingReturn { paths, .. } => !paths.any_is_open(|callee| !never_returns(view, callee)),
        Warning::Unused { declaration, .. } => attributes(declaration_tokens(view, place, declaration.start))
            .any(|it| matches!(it.name, "unused" | "maybe_unused" | "used" | "cleanup")),
        Warning::Format { custom: Some(callee), dialect, .. } => !takes_format(view, callee, *dialect),
        _ => false,
    }
}

fn never_returns(view: View, callee: &Callee) -> bool {
    let is_marked = |tokens: &[Token]| {
        tokens.iter().any(|token| token.text == sym!("_Noreturn")) || attributes(tokens).any(|it| it.name == "noreturn")
    };
    NEVER_RETURN.contains(&callee.decl.name.as_str().trim_start_matches("__builtin_"))
        || callee.places.iter().any(|&place| is_marked(declaration_tokens(view, place, 0)))
}

/// Whether a function says that its last parameter is a format in this dialect.
pub(crate) fn takes_format(view: View, callee: &Callee, dialect: Dialect) -> bool {
    let family = if dialect == Dialect::Printf { "printf" } else { "scanf" };
    let last = callee.decl.ty.signature().map(|signature| signature.parameters.len() as i64);
    let mut all = callee.places.iter().flat_map(|&place| attributes(declaration_tokens(view, place, 0)));
    all.any(|attribute| match attribute.arguments {
        [kind, _, position, ..] if attribute.name == "format" => {
            kind.text.as_str().contains(family) && Number::new(position.text).value() == last
        }
        _ => false,
    })
}

/// The tokens of a declaration from `start` to the end of the declarator that holds a name.
fn declaration_tokens<'db>(view: View<'db>, name: Place, start: u32) -> &'db [Token] {
    let Some((source, lowered)) = view.text_of(name.part) else { return &[] };
    let span = Span { start: start.max(name.span.start.saturating_sub(REACH)), end: name.span.end };
    let before = lowered.tokens(name.item, span).unwrap_or_default();
    let mut depth = 0;
    let after = source.tokens.iter().skip(before.end as usize).take(REACH as usize).take_while(|token| {
        depth += nesting(token);
        depth > 0 || !matches!(token.text.as_str(), "," | ";" | "{" | "=")
    });
    source.slice(before.start..before.end + after.count() as u32)
}

fn nesting(token: &Token) -> i32 {
    match token.text.as_str() {
        "(" | "[" => 1,
        ")" | "]" => -1,
        _ => 0,
    }
}

struct Attribute<'a> {
    token: &'a Token,
    /// The name, without any underscores around it.
    name: &'static str,
    /// The tokens between its parentheses.
    arguments: &'a [Token],
}

/// The attributes in each `__attribute__(( ... ))`, `[[ ... ]]` and `@[ ... ]` among some tokens.
fn attributes(tokens: &[Token]) -> impl Iterator<Item = Attribute<'_>> {
    let openers = [sym!("__attribute__"), sym!("__attribute"), sym!("["), sym!("@")];
    let lists = (0..tokens.len()).filter_map(move |at| match &tokens[at..] {
        [first, ..] if !openers.contains(&first.text) => None,
        [first, _, _, rest @ ..] if first.text.as_str().starts_with('_') => Some(rest),
        [_, second, rest @ ..] if second.text == sym!("[") => Some(rest),
        _ => None,
    });
    lists.flat_map(|rest| {
        let mut depth = 0;
        let entries = enclosed(rest).split(move |token| {
            depth += nesting(token);
            depth == 0 && token.text == sym!(",")
        });
        entries.filter_map(|entry| {
            // The name is the last word before any parenthesis, as in `gnu::unused`.
            let open = entry.iter().position(|token| token.text == sym!("(")).unwrap_or(entry.len());
            let (token, arguments) = (entry[..open].last()?, enclosed(entry.get(open + 1..).unwrap_or_default()));
            Some(Attribute { token, name: token.text.as_str().trim_matches('_'), arguments })
        })
    })
}

/// The tokens up to the bracket that closes one which was opened before them.
fn enclosed(tokens: &[Token]) -> &[Token] {
    let mut depth = 0;
    let inside = tokens.iter().take(REACH as usize).take_while(|token| {
        depth += nesting(token);
        depth >= 0
    });
    &tokens[..inside.count()]
}

/// Warns of each `constructor` or `destructor` attribute that does not put its function after Cforall's runtime.
pub(crate) fn constructor_priorities(view: View) -> Vec<Diagnostic> {
    const FIRST_FREE_PRIORITY: i64 = 201;
    let is_library = view.file.path(view.db).is_some_and(|path| path.iter().any(|folder| folder == "libcfa"));
    let warning = |Attribute { token, name, arguments }| {
        let is_own = token.origin == Origin::Source && matches!(name, "constructor" | "destructor");
        let cause = match arguments {
            _ if !is_own => return None,
            [] => format!("this `{name}` has no priority, so its order among Cforall's global objects is not set"),
            [number] if !is_library && Number::new(number.text).value()? < FIRST_FREE_PRIORITY => {
                format!("the priority {} is reserved for C's and Cforall's own libraries", number.text)
            }
            _ => return None,
        };
        let mut builder = DiagnosticBuilder::new(cause);
        builder.say(format!("Give it one from {FIRST_FREE_PRIORITY} to 65535, as in `{name}( 300 )`."));
        Some(builder.at(token.site.range, "constructor-priority", Severity::Warning).diagnostic)
    };
    attributes(&view.unit.source.tokens).filter_map(warning).collect()
}
