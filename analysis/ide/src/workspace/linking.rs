//! Which files mean the same entity.
//!
//! A key is a name and a type, and a workspace may hold many programs that each have their own `void test( int )`.
//! Files that share a declaration, directly or through others, agree. Beyond that the linker's rule holds: two such
//! groups are one unless each has a definition.

use std::sync::Arc;

use rustc_hash::FxHashMap;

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
        let others = others.filter_map(|summary| Some((&**summary, summary.entity(key)?)));
        let mut groups = Linked::groups([own].into_iter().chain(others).collect()).into_iter();
        let mut linked = groups.next()?;
        let (is_external, is_defined) = (linked.is_external(), linked.is_defined());
        for group in groups.filter(|group| is_external && group.is_external() && !(is_defined && group.is_defined())) {
            linked.members.extend(group.members);
        }
        Some(linked)
    }

    /// Groups the files that shared declarations connect. The first file leads the first group.
    fn groups(all: Vec<Member<'s>>) -> Vec<Linked<'s>> {
        let mut sharing: FxHashMap<FilePath, Vec<usize>> = FxHashMap::default();
        for (at, &member) in all.iter().enumerate() {
            declaring_files(member).for_each(|path| sharing.entry(path).or_default().push(at));
        }
        let (mut left, mut groups) = (Vec::from_iter(all.into_iter().map(Some)), Vec::new());
        for seed in 0..left.len() {
            let (mut pending, mut members) = (vec![seed], Vec::new());
            while let Some(at) = pending.pop() {
                let Some(member) = left[at].take() else { continue };
                pending.extend(declaring_files(member).filter_map(|path| sharing.remove(&path)).flatten());
                members.push(member);
            }
            groups.extend((!members.is_empty()).then_some(Linked { members }));
        }
        groups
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
