//! Taking the nodes of a statement or an item from the tree of an earlier text.
//!
//! Most are *plain*: they have no fault, declare no type name, and their layout decides nothing. The nodes of those
//! follow from the lexemes that the parser saw and from what the names among them meant, so a digest of that stands
//! for the parse. Which earlier ones are tried affects only the time.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Weak;

use super::cursor::Parser;
use super::declarations::Place;
use crate::Token;
use crate::tree::{PlainPart, Tree, packed};

/// A longer one is taken in parts, so that an edit inside it costs little.
const MAX_LEXEMES: usize = 256;

/// An earlier parse of a file, for as long as something else holds it.
#[derive(Clone, Debug, Default)]
pub struct Precedent {
    pub(super) tree: Weak<Tree>,
    pub(super) tokens: Weak<Vec<Token>>,
}

/// The plain parts of an earlier tree that the parser has yet to pass.
pub(super) struct Earlier<'a> {
    tree: &'a Tree,
    /// As they lie if the edit comes after them, and if it comes before.
    ahead: [&'a [PlainPart]; 2],
}

impl<'a> Earlier<'a> {
    pub fn new(tree: &'a Tree) -> Earlier<'a> {
        Earlier { tree, ahead: [&tree.plain_parts; 2] }
    }

    /// Those that were as far from the start of the file, or from its end.
    fn candidates(&mut self, position: usize, lexemes: usize) -> [Option<&'a PlainPart>; 2] {
        let starts = [Some(position), (position + self.tree.lexemes.len()).checked_sub(lexemes)];
        std::array::from_fn(|side| {
            let (ahead, start) = (&mut self.ahead[side], starts[side]? as u32);
            *ahead = &ahead[ahead.iter().take_while(|part| part.start < start).count()..];
            ahead.first().filter(|part| part.start == start)
        })
    }
}

impl Parser<'_> {
    /// `rule` must be the same wherever `place` is.
    pub fn reusing(&mut self, place: Place, rule: impl FnOnce(&mut Self)) {
        if self.text.is_none() {
            return rule(self);
        }
        if self.reuse(place).is_some() {
            return;
        }
        let (mark, parts) = (self.mark(), self.plain_parts.len());
        let effects = |p: &Self| (p.faults, p.copied, p.headers_seen, p.scopes.changes());
        let (before, seen_outside) = (effects(self), self.furthest_seen.replace(mark.position));
        rule(self);
        let seen = self.furthest_seen.get().max(self.position) - mark.position;
        self.see(seen_outside);
        if seen < MAX_LEXEMES
            && effects(self) == before
            && !self.has_overflowed()
            && let Some((nodes, height)) = self.only_node_since(mark)
            && let Some(digest) = self.digest(place, mark.position, seen)
        {
            self.plain_parts.truncate(parts);
            let [start, length, seen] = [mark.position, self.position - mark.position, seen].map(|it| it as u32);
            self.plain_parts.push(PlainPart { start, length, seen, nodes, height, digest });
        }
    }

    fn reuse(&mut self, place: Place) -> Option<()> {
        let (start, earlier) = (self.position, self.earlier.as_mut()?);
        let (tree, candidates) = (earlier.tree, earlier.candidates(start, self.lexemes.len()));
        let fits = |part: &&PlainPart| self.digest(place, start, part.seen as usize) == Some(part.digest);
        let part = candidates.into_iter().flatten().find(fits)?;
        let nodes = self.graft(tree, part);
        self.see(start + part.seen as usize);
        self.plain_parts.push(PlainPart { start: start as u32, nodes, ..*part });
        Some(())
    }

    /// Of the lexeme at `start` and the `seen` after it, and of where they stand.
    fn digest(&self, place: Place, start: usize, seen: usize) -> Option<u64> {
        let mut hasher = foldhash::quality::FixedState::default().build_hasher();
        (place, self.depth, self.has_c_linkage, self.scopes.in_forall_block(), self.scopes.is_proposal())
            .hash(&mut hasher);
        let lexemes = self.lexemes.get(start..=start + seen)?;
        for (lexeme, pairing) in lexemes.iter().zip(self.brackets.pairings_from(start)) {
            let meaning = self.scopes.meaning(lexeme.text).map_or(0, |it| it as u32 + 1);
            let (kind, token) = (meaning << 16 | lexeme.kind as u32, lexeme.token - lexemes[0].token);
            hasher.write_u128(packed([kind, lexeme.text.index() as u32, token, *pairing]));
        }
        Some(hasher.finish())
    }
}
