//! Which files mean the same entity.
//!
//! A key is a name and a type, and a workspace may hold many programs that each have their own `void test( int )`.
//! Files that share a declaration, directly or through others, agree. Beyond that the linker's rule holds: two such
//! groups are one unless each has a definition.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Entity, FilePath, Spot, Summary, Use};
use crate::{EntityKey, Reach, Usage};

type Member<'s> = (&'s Summary, &'s Entity);

/// One entity, in each file that has it. The first is the file that was asked about.
pub struct Linked<'s> {
    members: Vec<Member<'s>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Reference {
    pub spot: Spot,
    pub usage: Usage,
    pub is_spelled: bool,
}

impl<'s> Linked<'s> {
    pub fn new(home: &'s Summary, key: EntityKey, workspace: &'s [Arc<Summary>]) -> Option<Linked<'s>> {
        let own = (home, home.entity(key)?);
        let others = workspace.iter().filter(|it| it.path != home.path && own.1.reach != Reach::File);
        let mut rest: Vec<Member> = others.filter_map(|summary| Some((&**summary, summary.entity(key)?))).collect();
        let mut linked = Linked::grow(own, &mut rest);
        let (is_external, is_defined) = (linked.is_external(), linked.is_defined());
        while is_external && let Some(seed) = rest.pop() {
            let group = Linked::grow(seed, &mut rest);
            if group.is_external() && !(is_defined && group.is_defined()) {
                linked.members.extend(group.members);
            }
        }
        Some(linked)
    }

    /// Takes from `rest` every file that shared declarations connect to `seed`.
    fn grow(seed: Member<'s>, rest: &mut Vec<Member<'s>>) -> Linked<'s> {
        let (mut members, mut homes, mut done) = (vec![seed], FxHashSet::default(), 0);
        while done < members.len() {
            homes.extend(members[done..].iter().flat_map(|&member| declaring_files(member)));
            done = members.len();
            members.extend(rest.extract_if(.., |&mut it| declaring_files(it).any(|path| homes.contains(&path))));
        }
        Linked { members }
    }

    fn is_external(&self) -> bool {
        self.members.iter().all(|(_, entity)| entity.reach == Reach::Linker)
    }

    fn is_defined(&self) -> bool {
        self.members.iter().any(|(_, entity)| entity.definition.is_some())
    }

    pub fn entity(&self) -> &'s Entity {
        self.members[0].1
    }

    pub fn files(&self) -> impl Iterator<Item = (&'s Summary, &'s Entity)> {
        self.members.iter().copied()
    }

    /// The definition that the first file sees, or else each one that it might be linked with.
    pub fn definitions(&self) -> Vec<Spot> {
        let count = if self.entity().definition.is_some() { 1 } else { self.members.len() };
        let mut spots: Vec<Spot> = self.members[..count].iter().filter_map(|(_, entity)| entity.definition).collect();
        spots.sort_by_key(|spot| (spot.path.get(), spot.range.start()));
        spots.dedup();
        spots
    }

    /// Every use and declaration, sorted by path and position.
    pub fn references(&self) -> Vec<Reference> {
        let reference =
            |(path, Use { range, usage, is_spelled })| Reference { spot: Spot { path, range }, usage, is_spelled };
        let of_member = |(summary, entity): Member<'s>| {
            entity.uses.iter().map(|&it| (summary.path, it)).chain(entity.declarations.iter().copied())
        };
        let mut all: Vec<Reference> = self.files().flat_map(of_member).map(reference).collect();
        all.sort_by_key(|it| (it.spot.path.get(), it.spot.range.start(), it.spot.range.end(), it.usage));
        all.dedup_by_key(|it| it.spot);
        all
    }
}

fn declaring_files((summary, entity): Member<'_>) -> impl Iterator<Item = FilePath> {
    let declares = entity.uses.iter().any(|it| it.usage == Usage::Declaration);
    entity.declarations.iter().map(|&(path, _)| path).chain(declares.then_some(summary.path))
}
