//! Which identifiers name types. `a * b;` and `S( x )` cannot be parsed without knowing.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::Symbol;
use crate::symbol::SymbolSet;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(super) enum Meaning {
    Type,
    /// A type that takes arguments.
    Generic,
    /// A dimension variable.
    Dimension,
    /// A variable, a function or a member that hides a type.
    Value,
}

/// The type names in scope between two declarations at file scope, and the spellings allowed. Cheap to clone.
#[derive(Clone, PartialEq, Eq, Debug, Default)]
pub struct TypeNames {
    /// The entries' hashes, combined in a way that ignores their order. Equality compares the entries themselves.
    hash: u64,
    meanings: Arc<FxHashMap<Symbol, Meaning>>,
    in_forall_block: bool,
    proposal: bool,
}

impl TypeNames {
    /// An empty table that allows the spellings of the `proposal` rules.
    pub fn proposal() -> TypeNames {
        TypeNames { proposal: true, ..TypeNames::default() }
    }

    pub fn is_proposal(&self) -> bool {
        self.proposal
    }

    fn get(&self, name: Symbol) -> Option<Meaning> {
        self.meanings.get(&name).copied()
    }

    fn set(&mut self, name: Symbol, meaning: Option<Meaning>) {
        let old = self.get(name);
        if old != meaning {
            for entry in old.into_iter().chain(meaning) {
                self.hash ^= FxBuildHasher.hash_one((name, entry));
            }
            replace(Arc::make_mut(&mut self.meanings), name, meaning);
        }
    }
}

impl Hash for TypeNames {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.hash.hash(state);
    }
}

fn replace(map: &mut FxHashMap<Symbol, Meaning>, name: Symbol, meaning: Option<Meaning>) -> Option<Meaning> {
    match meaning {
        Some(meaning) => map.insert(name, meaning),
        None => map.remove(&name),
    }
}

/// A local name, and what it meant before.
type Shadowed = (Symbol, Option<Meaning>);

/// The table as the parser moves through blocks and `forall` clauses.
///
/// The two nest independently: in `forall( T ) struct S;`, `T` ends with the declaration and `S` outlives it.
pub(super) struct Scopes {
    file: TypeNames,
    locals: FxHashMap<Symbol, Meaning>,
    /// The names in `file` and `locals`, and perhaps more.
    known: SymbolSet,
    block_names: Vec<Shadowed>,
    type_variables: Vec<Shadowed>,
    open_blocks: u32,
}

pub(super) struct BlockScope(usize);
pub(super) struct VariableScope(usize);

impl Scopes {
    pub fn new(file: TypeNames) -> Scopes {
        let (known, (locals, block_names, type_variables)) =
            (SymbolSet::default().with(file.meanings.keys()), Default::default());
        Scopes { file, locals, known, block_names, type_variables, open_blocks: 0 }
    }

    pub fn into_names(self) -> TypeNames {
        self.file
    }

    pub fn is_proposal(&self) -> bool {
        self.file.proposal
    }

    #[inline(always)]
    pub fn meaning(&self, name: Symbol) -> Option<Meaning> {
        if self.known.contains(name) { self.look_up(name) } else { None }
    }

    #[inline(never)]
    fn look_up(&self, name: Symbol) -> Option<Meaning> {
        self.locals.get(&name).copied().or_else(|| self.file.get(name))
    }

    pub fn is_type(&self, name: Symbol) -> bool {
        matches!(self.meaning(name), Some(Meaning::Type | Meaning::Generic))
    }

    pub fn declare(&mut self, name: Symbol, meaning: Meaning) {
        self.known.insert(name);
        if self.open_blocks == 0 {
            self.file.set(name, Some(meaning));
        } else {
            self.block_names.push((name, self.locals.insert(name, meaning)));
        }
    }

    /// A tag is a type name too, unless a value has already hidden that name:
    ///
    /// ```text
    /// struct stat { ... };        // `stat` is a type
    /// int stat( const char * );   // now it is not
    /// struct stat buffer;         // and it stays so
    /// ```
    pub fn declare_tag(&mut self, name: Symbol, meaning: Meaning) {
        if self.meaning(name).is_none() {
            self.declare(name, meaning);
        }
    }

    /// A member hides a type too, in the scope around its aggregate, though a parameter does not:
    ///
    /// ```text
    /// struct pool { int size; };
    /// struct worker { pool * pool; };
    /// pool spare;                 // an error: write `struct pool`
    /// ```
    pub fn declare_value(&mut self, name: Symbol) {
        if self.is_type(name) {
            self.declare(name, Meaning::Value);
        }
    }

    pub fn declare_variable(&mut self, name: Symbol, meaning: Meaning) {
        self.known.insert(name);
        self.type_variables.push((name, self.locals.insert(name, meaning)));
    }

    pub fn open_block(&mut self) -> BlockScope {
        self.open_blocks += 1;
        BlockScope(self.block_names.len())
    }

    pub fn close_block(&mut self, scope: BlockScope) {
        self.open_blocks -= 1;
        restore(&mut self.locals, &mut self.block_names, scope.0);
    }

    pub fn open_variables(&self) -> VariableScope {
        VariableScope(self.type_variables.len())
    }

    pub fn close_variables(&mut self, scope: VariableScope) {
        restore(&mut self.locals, &mut self.type_variables, scope.0);
    }

    /// Whether an aggregate declared here is generic without a `forall` of its own.
    pub fn in_forall_block(&self) -> bool {
        self.file.in_forall_block && self.open_blocks == 0
    }

    pub fn set_in_forall_block(&mut self, inside: bool) {
        self.file.in_forall_block = inside;
    }

    /// Takes in a header, which sees the type variables of the blocks around its `#include`.
    pub fn include(&mut self, header: impl FnOnce(&TypeNames) -> TypeNames) {
        let before = self.file.clone();
        for (&name, &meaning) in &self.locals {
            self.file.set(name, Some(meaning));
        }
        self.file =
            TypeNames { in_forall_block: before.in_forall_block, proposal: before.proposal, ..header(&self.file) };
        for &name in self.file.meanings.keys() {
            self.known.insert(name);
        }
        for &name in self.locals.keys() {
            self.file.set(name, before.get(name));
        }
    }
}

fn restore(locals: &mut FxHashMap<Symbol, Meaning>, log: &mut Vec<Shadowed>, length: usize) {
    while log.len() > length
        && let Some((name, meaning)) = log.pop()
    {
        replace(locals, name, meaning);
    }
}
