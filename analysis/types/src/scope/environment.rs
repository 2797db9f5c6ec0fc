//! Scopes as salsa sees them.
//!
//! A scope changes with every declaration, so it would make a poor key for a query. An [`Environment`] is a scope with
//! an identity that lasts across edits. The resolver reads one only through the small queries here, whose results
//! compare equal while unchanged. So a new declaration repeats only the resolutions that look it up.

use std::sync::Arc;

use cfa_base::{DataModel, Rules};
use cfa_syntax::Symbol;
use salsa::Database;

use super::{AggregateDefinition, Bucket, Entry, EnumDefinition, Key, Operators, Overloads, Scope};
use crate::{Length, Tag, Ty, TyKind};

/// The declarations in force for a stretch of code: its functions, its types and its assumed assertions.
#[salsa::tracked]
pub struct Environment<'db> {
    /// The last declaration before this stretch of code. It identifies the environment within its file or function.
    pub(super) opened_by: Option<Key>,
    #[returns(copy)]
    pub rules: Rules,
    #[tracked]
    #[no_eq]
    pub scope: Scope,
}

impl<'db> Environment<'db> {
    /// The environment before the prelude.
    pub fn empty(db: &'db dyn Database, operators: Operators, rules: Rules, model: DataModel) -> Environment<'db> {
        empty_environment(db, operators, rules, model)
    }

    pub fn lookups(self, db: &'db dyn Database) -> Lookups<'db> {
        Lookups { db, environment: self, rules: self.rules(db) }
    }
}

#[salsa::tracked(returns(copy))]
fn empty_environment<'db>(
    db: &'db dyn Database,
    operators: Operators,
    rules: Rules,
    model: DataModel,
) -> Environment<'db> {
    Environment::new(db, None, rules, Scope::new(operators, rules, model))
}

#[salsa::interned(revisions = 32)]
struct Lookup<'db> {
    #[returns(copy)]
    environment: Environment<'db>,
    #[returns(copy)]
    key: Key,
}

#[salsa::tracked]
fn visible<'db>(db: &'db dyn Database, lookup: Lookup<'db>) -> Overloads {
    let _span = tracing::trace_span!("visible", key = ?lookup.key(db)).entered();
    lookup.environment(db).scope(db).visible(lookup.key(db))
}

#[salsa::tracked(returns(as_ref))]
fn newest_entry<'db>(db: &'db dyn Database, lookup: Lookup<'db>) -> Option<Entry> {
    Some(lookup.environment(db).scope(db).newest(lookup.key(db))?.entry.clone())
}

#[salsa::tracked(returns(copy))]
fn has_buckets<'db>(db: &'db dyn Database, lookup: Lookup<'db>) -> bool {
    matches!(lookup.key(db), Key::Value(name) if lookup.environment(db).scope(db).has_buckets(name))
}

/// The questions that the resolver may ask of an environment.
#[derive(Clone, Copy)]
pub struct Lookups<'db> {
    pub db: &'db dyn Database,
    pub environment: Environment<'db>,
    rules: Rules,
}

impl<'db> Lookups<'db> {
    pub fn rules(&self) -> Rules {
        self.rules
    }

    fn lookup(&self, key: Key) -> Lookup<'db> {
        Lookup::new(self.db, self.environment, key)
    }

    pub fn visible(&self, key: Key) -> &'db Overloads {
        visible(self.db, self.lookup(key))
    }

    /// A superset of the overloads of a name that can take a call's arguments. `arguments` gives the types of each
    /// argument's readings.
    pub fn overloads_for(&self, name: Symbol, arguments: impl FnOnce() -> Vec<Vec<Ty>>) -> Overloads {
        let whole = self.lookup(Key::Value(name));
        let is_inlined = |ty: Ty| matches!(*ty.kind(), TyKind::Enum(tag) if self.entry(Key::Inliners(tag)).is_some());
        if has_buckets(self.db, whole)
            && let Some(buckets) = Bucket::for_call(&arguments(), is_inlined)
        {
            let found = Overloads::joined(buckets.into_iter().map(|bucket| self.visible(Key::Bucket(name, bucket))));
            // An empty list would say that the name is not declared.
            if !found.is_empty() {
                return found;
            }
        }
        visible(self.db, whole).clone()
    }

    fn entry(&self, key: Key) -> Option<&'db Entry> {
        newest_entry(self.db, self.lookup(key))
    }

    pub fn aggregate(&self, tag: Tag) -> Option<&'db Arc<AggregateDefinition>> {
        self.entry(Key::Definition(tag))?.aggregate()
    }

    pub fn enumeration(&self, tag: Tag) -> Option<&'db Arc<EnumDefinition>> {
        self.entry(Key::Definition(tag))?.enumeration()
    }

    /// Whether the size of a type is known.
    pub fn is_complete(&self, ty: Ty) -> bool {
        match ty.kind() {
            TyKind::Void => false,
            TyKind::Array(_, length) => *length != Length::Unspecified,
            TyKind::Parameter(param) | TyKind::Variable(_, param) => param.sized,
            TyKind::Aggregate(tag, _) => self.aggregate(*tag).is_none_or(|definition| definition.members.is_some()),
            _ => true,
        }
    }
}
