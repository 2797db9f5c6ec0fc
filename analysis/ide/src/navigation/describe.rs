//! Hover on a name that is no use of an overload: a declaration, a type, a trait, a label or a macro.

use cfa_check::{Subject, file_scope};
use cfa_hir::{AggregateKind, Place};
use cfa_syntax::preprocessor::Macro;
use cfa_syntax::{Punct, Symbol, TextRange, TextSize, TokenKind};
use cfa_types::scope::Scope;
use cfa_types::{Decl, DeclKind, Tag, TagKind, Ty, declaration_text};

use super::{Meaning, Meant, Names, Reach, SymbolKind};
use crate::navigation::definition;
use crate::view::View;
use crate::{Author, Declared, Hover, HoverSubject};

/// The most members that are shown, so that the whole definition fits a hover's block of code.
const MAX_MEMBERS: usize = 8;
const MAX_EXPANDED_TOKENS: u32 = 200;

pub(crate) fn declaration_hover(view: View, offset: TextSize) -> Option<Hover> {
    let names = Names::new(view.db, view.file);
    let (range, meanings) = names.at(offset)?;
    let [meaning] = &meanings[..] else { return None };
    let sites = names.declarations(meaning);
    let site = sites.iter().find(|it| it.is_definition).or(sites.first()).map(|it| it.site);
    let scope = definition::scope_at_offset(names, offset);
    let (signature, note) = match meaning.meant {
        Meant::Macro(definition) => (macro_text(names, definition), expansion(names, range)),
        Meant::Subject(Subject::Value(decl)) if meaning.kind == SymbolKind::Function => {
            (decl.to_string(), overloads_note(&scope, decl))
        }
        Meant::Subject(Subject::Value(decl)) => (decl.to_string(), value_note(view, &scope, decl)),
        Meant::Subject(Subject::Type(ty)) => (type_text(&scope, meaning, ty), None),
        Meant::Subject(Subject::Trait(name)) => (trait_text(&scope, name), None),
        Meant::Subject(Subject::Label(name)) => (format!("{name}:"), None),
    };
    let own_comment = meaning.place.and_then(|place| view.documentation(place));
    let documentation = match meaning.meant {
        Meant::Macro(_) => site.and_then(|site| cfa_base::comment_on(view.db, site)),
        Meant::Subject(Subject::Value(decl)) if meaning.reach == Reach::Linker => {
            own_comment.or_else(|| view.documentation_of(names.scope, decl))
        }
        Meant::Subject(_) => own_comment,
    };
    let author = if site.is_some() { Author::Written } else { Author::BuiltIn };
    let mut declaration = Declared { signature, documentation, site, author };
    if let Some(decl) = meaning.decl() {
        declaration = value(decl, declaration);
    }
    Some(Hover { range, subject: HoverSubject::Declaration(declaration), notes: Vec::from_iter(note) })
}

/// How a value is shown: an object with the type behind its typedefs, and a variable without its place.
pub(crate) fn value(decl: Decl, mut declared: Declared) -> Declared {
    if decl.ty.as_function().is_none() {
        if decl.ty.canonical() != decl.ty {
            declared.signature += &format!("  // {}", decl.ty.canonical());
        }
        if decl.kind == DeclKind::Variable {
            declared.site = None;
        }
    }
    declared
}

pub(crate) fn macro_text(names: Names, definition: &Macro) -> String {
    let written = definition.site.and_then(|site| names.source(site.file).get(std::ops::Range::from(site.range)));
    format!("#define {}", written.unwrap_or(definition.name.as_str()))
}

fn expansion(names: Names, name: TextRange) -> Option<String> {
    let unit = names.view.unit;
    let mut calls = unit.source.records.calls.iter();
    let call = calls.find(|call| call.site.file == unit.file && call.site.range.start() == name.start());
    call.map(|call| {
        let end = call.tokens.end.min(call.tokens.start + MAX_EXPANDED_TOKENS);
        let more = if end < call.tokens.end { " ..." } else { "" };
        match unit.source.spelling(call.tokens.start..end) {
            text if text.is_empty() => "Expands to nothing.".to_owned(),
            text => format!("Expands to `{text}{more}`"),
        }
    })
}

fn overloads_note(scope: &Scope, decl: Decl) -> Option<String> {
    let others = scope.overloads(decl.name).iter().filter(|other| !other.decl.is_same_overload(decl)).count();
    (others > 0).then(|| format!("One of {} overloads.", others + 1))
}

/// Names a member's owner, or gives an enumerator's value.
pub(crate) fn value_note(view: View, scope: &Scope, decl: Decl) -> Option<String> {
    match decl.kind {
        DeclKind::Member { owner, .. } => Some(format!("Member of `{owner}`.")),
        DeclKind::Enumerator { value: Some(value), .. } if decl.ty.is_c_enum() => Some(format!("Value: {value}.")),
        DeclKind::Enumerator { value, .. } => {
            let tag = decl.ty.tag()?;
            // Inside its own definition, an enumeration does not have its enumerators yet.
            let in_file = file_scope(view.db, view.file).scope.enumeration(tag);
            let definition = in_file.or(scope.enumeration(tag))?;
            let position = definition.enumerators.iter().position(|(it, _)| *it == decl)?;
            let written = definition.enumerators[position].1.and_then(|place| initializer(view, place));
            let number = value.filter(|_| definition.base.is_some_and(Ty::is_integer));
            let value = match (written, number) {
                (Some(text), Some(number)) if text != number.to_string() => {
                    format!("Value: `{text}`, which is {number}. ")
                }
                (_, Some(number)) => format!("Value: {number}. "),
                (Some(text), None) => format!("Value: `{text}`. "),
                (None, None) => String::new(),
            };
            Some(format!("{value}Position: {position}."))
        }
        _ => None,
    }
}

/// The text after the `=` of the enumerator at a place.
fn initializer(view: View, name: Place) -> Option<String> {
    let (source, lowered) = view.text_of(name.part)?;
    let equals = lowered.tokens(name.item, name.span)?.end;
    let (first, rest) = source.tokens.get(equals as usize..)?.split_first()?;
    if first.kind != TokenKind::Punct(Punct::Eq) {
        return None;
    }
    let mut depth = 0;
    let length = rest.iter().take(MAX_EXPANDED_TOKENS as usize).position(|token| {
        depth += match token.kind {
            TokenKind::Punct(Punct::LParen | Punct::LBracket | Punct::LBrace) => 1,
            TokenKind::Punct(Punct::RParen | Punct::RBracket | Punct::RBrace) => -1,
            _ => 0,
        };
        depth < 0 || depth == 0 && token.kind == TokenKind::Punct(Punct::Comma)
    })?;
    Some(source.spelling(equals + 1..equals + 1 + length as u32))
}

fn type_text(scope: &Scope, meaning: &Meaning, ty: Ty) -> String {
    match (meaning.kind, ty.tag(), ty.param()) {
        (SymbolKind::Aggregate | SymbolKind::Enumeration, Some(tag), _) => tag_text(scope, tag),
        (SymbolKind::TypeVariable, _, Some(param)) => format!("forall( {param} )"),
        _ => format!("typedef {}", declaration_text(ty.canonical(), meaning.name.as_str(), &[])),
    }
}

fn tag_text(scope: &Scope, tag: Tag) -> String {
    if let Some(definition) = scope.enumeration(tag) {
        let base = match definition.base {
            Some(base) => format!("( {base} )"),
            None if tag.kind == TagKind::CforallEnum => "()".to_owned(),
            None => String::new(),
        };
        return braced(
            format!("enum{base} {tag}"),
            definition.enumerators.iter().map(|(it, _)| format!("{},", it.name)),
        );
    }
    let Some(definition) = scope.aggregate(tag) else { return format!("{} {tag}", tag.kind.keyword()) };
    let keyword = match definition.keyword {
        AggregateKind::Struct => "struct",
        AggregateKind::Union => "union",
        AggregateKind::Exception => "exception",
        AggregateKind::Generator => "generator",
        AggregateKind::Coroutine => "coroutine",
        AggregateKind::Monitor => "monitor",
        AggregateKind::Thread => "thread",
    };
    let head = format!("{}{keyword} {tag}", definition.binder.map(|binder| format!("{binder} ")).unwrap_or_default());
    let Some(members) = &definition.members else { return head };
    // A member that `thread` or `monitor` adds has the place of the type itself, or none.
    let is_written = |place: Option<_>| place.is_some() && place != scope.place_of_tag(tag);
    let written =
        members.iter().filter(|field| field.is_anonymous() || field.name.is_some() && is_written(field.place));
    braced(
        head,
        written.map(|field| match field.name {
            Some(name) => format!("{};", declaration_text(field.ty, name.as_str(), &[])),
            None => format!("inline {};", field.ty),
        }),
    )
}

fn trait_text(scope: &Scope, name: Symbol) -> String {
    let Some(definition) = scope.trait_named(name) else { return format!("trait {name}") };
    let params: Vec<String> = definition.params.iter().map(ToString::to_string).collect();
    let written = definition.assertions.iter().filter_map(|it| {
        let names: Vec<_> = it.written?.parameters.iter().map(|parameter| parameter.name).collect();
        Some(format!("{};", declaration_text(it.assertion.ty, it.assertion.name.as_str(), &names)))
    });
    braced(format!("forall( {} ) trait {name}", params.join(", ")), written)
}

fn braced(head: String, mut members: impl Iterator<Item = String>) -> String {
    let mut lines: String = members.by_ref().take(MAX_MEMBERS).map(|member| format!("    {member}\n")).collect();
    match members.count() {
        0 => {}
        more => lines += &format!("    // and {more} more\n"),
    }
    if lines.is_empty() { format!("{head} {{}}") } else { format!("{head} {{\n{lines}}}") }
}
