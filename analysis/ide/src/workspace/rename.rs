//! What can be renamed.

use cfa_hir::{AggregateKind, Part, Span};
use cfa_syntax::{FileId, FileRange, Symbol, SyntaxKind, TextRange, TextSize, sym};
use cfa_types::scope::Key;

use super::traits::{TraitPart, trait_part};
use crate::navigation::{Meaning, Names, is_word_character};
use crate::{Analysis, Cancelled, EntityKey, Reach, SymbolKind};

pub struct Renamed {
    pub key: EntityKey,
    pub kind: SymbolKind,
    /// The identifier under the cursor.
    pub range: TextRange,
    pub word: &'static str,
    /// For a name that is local to a function's definition, that definition.
    pub function: Option<TextRange>,
    /// Set for a member of a trait, whose witnesses must be renamed with it.
    pub member: Option<TraitPart>,
}

/// Checks that a new name is an identifier and not a keyword.
pub fn check_new_name(name: &str) -> Result<(), String> {
    if !name.starts_with(|first: char| !first.is_numeric()) || !name.chars().all(is_word_character) {
        return Err(format!("`{name}` is not an identifier"));
    }
    if SyntaxKind::of_word(Symbol::new(name)).is_keyword() { Err(format!("`{name}` is a keyword")) } else { Ok(()) }
}

impl Analysis {
    /// What a rename at an offset is about, or why there can be none. `None` where no name stands.
    pub fn renamed(&self, file: FileId, offset: TextSize) -> Result<Option<Result<Renamed, String>>, Cancelled> {
        self.with_file(file, |db, source| {
            let names = Names::new(db, source);
            let (range, meanings) = names.at(offset)?;
            Some(match &meanings[..] {
                [meaning] => renamed(names, FileRange { file, range }, meaning),
                [] => Err("this name does not resolve to a declaration".to_owned()),
                _ => Err("this use does not resolve, so it does not say which overload to rename".to_owned()),
            })
        })
    }
}

fn renamed(names: Names, site: FileRange, meaning: &Meaning) -> Result<Renamed, String> {
    let name = meaning.name;
    let word = meaning.word().ok_or_else(|| format!("`{name}` is an operator, and its uses have no name to change"))?;
    if !meaning.is_written() {
        return Err(format!("`{name}` is supplied by the compiler"));
    }
    let declarations = names.declarations(meaning);
    if declarations.is_empty() || declarations.iter().any(|it| names.path_of(it.site.file).is_none()) {
        return Err(format!("`{name}` is built in"));
    }
    check_not_found_by_name(names, meaning)?;
    let range = names.spelling(site, meaning).ok_or_else(|| format!("`{name}` is not written here"))?;
    let member = meaning.decl().and_then(|_| trait_part(names, meaning));
    Ok(Renamed { key: meaning.key, kind: meaning.kind, range, word, function: function_around(names, meaning), member })
}

fn function_around(names: Names, meaning: &Meaning) -> Option<TextRange> {
    let place = meaning.place.filter(|place| place.part == Part::Main && meaning.reach == Reach::File)?;
    let body = names.view.unit.lowered.body(place.item)?;
    names.view.range(place.item, Span { start: 0, end: body.span().end })
}

/// Refuses to rename what the compiler's generated code finds by name, since no rename can reach that code.
pub(crate) fn check_not_found_by_name(names: Names, meaning: &Meaning) -> Result<(), String> {
    let (Some(decl), Reach::Linker) = (meaning.decl(), meaning.reach) else { return Ok(()) };
    let parameters = decl.ty.as_function().map_or(&[][..], |signature| &signature.parameters);
    let object = parameters.first().map(|first| first.without_references());
    let object = object.and_then(|ty| names.scope.aggregate(ty.pointee().unwrap_or(ty).tag()?));
    let is = |keyword| object.is_some_and(|it| it.keyword == keyword);
    let has_type = |name| names.scope.newest(Key::Type(name)).is_some();
    let is_derived = object.is_some_and(|it| it.fields().iter().any(|field| field.is_anonymous()));
    let user = match decl.name.as_str() {
        "_default_vtable" => "an exception's constructor",
        _ if meaning.kind != SymbolKind::Function => return Ok(()),
        "main" if object.is_some() => "a thread, coroutine or generator",
        "main" => "the start of the program",
        "receive" if parameters.len() == 2 && is_derived && has_type(sym!("actor")) => "an actor",
        "copy" | "msg" if is(AggregateKind::Exception) => "an exception's virtual table",
        "defaultTerminationHandler" | "defaultResumptionHandler" | "get_exception_vtable" => "a `throw`",
        "lock" | "unlock"
            if is(AggregateKind::Monitor) || object.is_some() && has_type(sym!("__mutex_stmt_lock_guard")) =>
        {
            "a `mutex` statement"
        }
        "get_monitor" | "get_thread" | "get_coroutine" | "get_generator" if object.is_some() => "the runtime",
        "register_select$" | "unregister_select$" | "on_selected$" | "__CFA_select_get_type" => "a `waituntil`",
        _ => return Ok(()),
    };
    Err(format!("{user} finds `{}` by its name", decl.name))
}
