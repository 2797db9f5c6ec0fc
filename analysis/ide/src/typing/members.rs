//! What can follow `.` and `->`.

use cfa_resolve::NodeId;
use cfa_types::{Decl, DeclKind, Origin, Ty};

use super::calls::Unfinished;

impl Unfinished<'_> {
    /// The members of every type that `base` can have, including those of its `inline` and anonymous members.
    pub fn members(self, base: NodeId) -> Vec<Decl> {
        let mut objects: Vec<Ty> = self.types_of(base).into_iter().map(Ty::without_references).collect();
        let (mut members, mut opened, mut next) = (Vec::new(), Vec::new(), 0);
        while let Some(&object) = objects.get(next) {
            next += 1;
            let Some(tag) = object.tag().filter(|tag| !opened.contains(tag)) else { continue };
            opened.push(tag);
            let Some(definition) = self.expr.scope.aggregate(tag) else { continue };
            for field in definition.fields().iter().filter(|field| !field.is_padding()) {
                let (ty, kind) = (definition.field_ty(field, object), DeclKind::Member { owner: tag, references: 0 });
                match field.name {
                    Some(name) => members.push(Decl::new(name, ty, kind, Origin::Written)),
                    None => objects.push(ty.without_references()),
                }
            }
        }
        members
    }
}
