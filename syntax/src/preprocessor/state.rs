//! The macros and pragmas that are in force.
//!
//! A header is preprocessed apart, from the [`HeaderState`] of the header before it and the main file's [`Changes`]
//! since. Only the changes that the header looks at are passed, so most of a file's macros can be edited, and most
//! files can share a header, without its being read again.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Macro, builtin};
use crate::symbol::SymbolSet;
use crate::{FileId, Symbol};

/// What a macro's name stands for. It is `None` after `#undef`.
type Binding = Option<Arc<Macro>>;

/// After this many readings of one header, it is given every change.
const MAX_GUESSES: usize = 2;

/// The state at the end of a header.
#[derive(Clone, Debug)]
pub struct HeaderState {
    macros: FxHashMap<Symbol, Arc<Macro>>,
    pragmas: Pragmas,
    /// The names in `macros`.
    defined: SymbolSet,
    /// The names that the header looked up, defined or undefined.
    consulted: SymbolSet,
    /// The work done by this header and those before it.
    spent: Spent,
    /// The files that this header and those before it have read, which `#import` does not read again.
    read: FxHashSet<FileId>,
}

/// The work that limits apply to. It adds up over a file's headers, or each could take as much as is allowed to all.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Spent {
    pub included_tokens: usize,
    pub copied_tokens: usize,
}

/// What a main file has done since the last header, free of its positions.
#[derive(Clone, PartialEq, Eq, Hash, Debug, Default)]
pub struct Changes {
    macros: Vec<(Symbol, Binding)>,
    pragmas: Option<Pragmas>,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug, Default)]
struct Pragmas {
    /// The files that have `#pragma once`, sorted.
    once: Vec<FileId>,
    pushed: Vec<(Symbol, Binding)>,
}

#[derive(Clone)]
pub struct State {
    base: Arc<HeaderState>,
    changed: FxHashMap<Symbol, Binding>,
    pragmas: Pragmas,
    /// The names in `base` and `changed`, and perhaps more. Most identifiers are in neither.
    known: SymbolSet,
    consulted: SymbolSet,
    /// The work done since `base`.
    pub(super) spent: Spent,
    /// The files that have been read in line.
    read: FxHashSet<FileId>,
    /// The main file and its include guard.
    main: Option<(FileId, Option<Symbol>)>,
}

impl Default for HeaderState {
    /// The first state has only the macros that the preprocessor computes, such as `__LINE__`.
    fn default() -> HeaderState {
        let macros = builtin::macros().map(|builtin| (builtin.name, Arc::new(builtin))).collect();
        HeaderState::new(macros, Pragmas::default(), SymbolSet::default(), Spent::default())
    }
}

impl HeaderState {
    fn new(macros: FxHashMap<Symbol, Arc<Macro>>, pragmas: Pragmas, consulted: SymbolSet, spent: Spent) -> HeaderState {
        HeaderState {
            defined: SymbolSet::default().with(macros.keys()),
            macros,
            pragmas,
            consulted,
            spent,
            read: FxHashSet::default(),
        }
    }

    /// Whether this header or one before it has read a file.
    pub fn has_read(&self, file: FileId) -> bool {
        self.read.contains(&file)
    }

    /// Whether a file has been read that is to be read only once.
    pub fn is_once(&self, file: FileId) -> bool {
        self.pragmas.once.binary_search(&file).is_ok()
    }

    /// The macros that are defined, in no particular order.
    pub fn macros(&self) -> impl Iterator<Item = &Arc<Macro>> {
        self.macros.values()
    }
}

impl State {
    pub(super) fn for_main(base: Arc<HeaderState>, file: FileId, guard: Option<Symbol>) -> State {
        State { main: Some((file, guard)), ..State::for_header(base, &Changes::default()) }
    }

    pub(super) fn for_header(base: Arc<HeaderState>, changes: &Changes) -> State {
        let pragmas = changes.pragmas.as_ref().unwrap_or(&base.pragmas).clone();
        let changed: FxHashMap<_, _> = changes.macros.iter().cloned().collect();
        let known = base.defined.clone().with(changed.keys());
        let (consulted, spent, read) = Default::default();
        State { base, changed, pragmas, known, consulted, spent, read, main: None }
    }

    #[inline]
    pub(super) fn may_define(&self, name: Symbol) -> bool {
        self.known.contains(name)
    }

    /// Records that the output depends on whether and how this name is defined.
    #[inline]
    pub(super) fn consult(&mut self, name: Symbol) {
        self.consulted.insert(name);
    }

    #[inline]
    pub(super) fn get(&mut self, name: Symbol) -> Option<&Arc<Macro>> {
        self.consult(name);
        if !self.may_define(name) {
            return None;
        }
        self.changed.get(&name).map_or_else(|| self.base.macros.get(&name), Option::as_ref)
    }

    pub(super) fn set(&mut self, name: Symbol, binding: Binding) {
        self.consult(name);
        self.known.insert(name);
        self.changed.insert(name, binding);
    }

    pub(super) fn push_macro(&mut self, name: Symbol) {
        let binding = self.get(name).cloned();
        self.pragmas.pushed.push((name, binding));
    }

    pub(super) fn pushed_count(&self) -> usize {
        self.pragmas.pushed.len()
    }

    pub(super) fn pop_macro(&mut self, name: Symbol) {
        if let Some(at) = self.pragmas.pushed.iter().rposition(|&(pushed, _)| pushed == name) {
            let (_, binding) = self.pragmas.pushed.remove(at);
            self.set(name, binding);
        }
    }

    pub(super) fn mark_once(&mut self, file: FileId) {
        if let Err(at) = self.pragmas.once.binary_search(&file) {
            self.pragmas.once.insert(at, file);
        }
    }

    pub(super) fn is_once(&self, file: FileId) -> bool {
        self.pragmas.once.binary_search(&file).is_ok()
    }

    pub(super) fn mark_read(&mut self, file: FileId) {
        self.read.insert(file);
    }

    pub(super) fn has_read(&self, file: FileId) -> bool {
        self.read.contains(&file) || self.base.has_read(file)
    }

    pub(super) fn total_spent(&self) -> Spent {
        Spent {
            included_tokens: self.base.spent.included_tokens + self.spent.included_tokens,
            copied_tokens: self.base.spent.copied_tokens + self.spent.copied_tokens,
        }
    }

    pub(super) fn finish(self) -> HeaderState {
        let spent = self.total_spent();
        let mut macros = self.base.macros.clone();
        macros.reserve(self.changed.len());
        for (name, binding) in self.changed {
            match binding {
                Some(definition) => macros.insert(name, definition),
                None => macros.remove(&name),
            };
        }
        HeaderState {
            read: &self.base.read | &self.read,
            ..HeaderState::new(macros, self.pragmas, self.consulted, spent)
        }
    }

    /// Takes on the effects of a header. `read` preprocesses it after the previous one, with the given changes; it is
    /// called again with more of them if the header looked at any, and its last call is the one that counts.
    pub fn include_apart(&mut self, mut read: impl FnMut(&Changes) -> Arc<HeaderState>) {
        let mut changes = Changes { macros: Vec::new(), pragmas: self.changed_pragmas() };
        // Unguarded, a header that includes the main file back would have to be read after every edit.
        let guard = self.main.and_then(|(_, guard)| guard);
        self.move_into(&mut changes, |name| Some(name) == guard);
        for guess in 1.. {
            let end_state = read(&changes);
            if !self.changed.keys().any(|&name| end_state.consulted.contains(name)) {
                self.pragmas = end_state.pragmas.clone();
                self.known = end_state.defined.clone().with(self.changed.keys());
                self.base = end_state;
                return;
            }
            self.move_into(&mut changes, |name| guess >= MAX_GUESSES || end_state.consulted.contains(name));
        }
    }

    fn changed_pragmas(&self) -> Option<Pragmas> {
        let pushed = self.pragmas.pushed.iter().map(|(name, binding)| (*name, self.without_position(binding)));
        let pragmas = Pragmas { once: self.pragmas.once.clone(), pushed: pushed.collect() };
        (pragmas != self.base.pragmas).then_some(pragmas)
    }

    fn move_into(&mut self, changes: &mut Changes, is_wanted: impl Fn(Symbol) -> bool) {
        let wanted: Vec<_> = self.changed.extract_if(|&name, _| is_wanted(name)).collect();
        changes.macros.extend(wanted.iter().map(|(name, binding)| (*name, self.without_position(binding))));
        changes.macros.sort_unstable_by_key(|(name, _)| name.index());
    }

    fn without_position(&self, binding: &Binding) -> Binding {
        let definition = binding.as_ref()?;
        let is_in_main = definition.site.map(|site| site.file) == self.main.map(|(file, _)| file);
        Some(if is_in_main { Arc::new(Macro { site: None, ..Macro::clone(definition) }) } else { definition.clone() })
    }
}
