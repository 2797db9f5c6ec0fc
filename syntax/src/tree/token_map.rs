//! From an offset in the tree to the preprocessor's tokens, which know where they were written.
//!
//! A green node knows only the length of its text, and expansions make that differ from any stretch of the file.

use std::ops::Range;

use rowan::TextSize;

use super::Leaf;
use crate::{Symbol, SyntaxKind};

/// A token of Cforall: one token of C, or an unspaced run of them such as `?+?`.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) struct Lexeme {
    pub kind: SyntaxKind,
    pub text: Symbol,
    /// The index of the lexeme's first token. Its tokens end where those of the next lexeme start.
    pub token: u32,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub(crate) struct TokenMap {
    /// One lexeme for each leaf that is not trivia, and then [`SyntaxKind::Eof`].
    lexemes: Vec<Lexeme>,
    starts: LexemeStarts,
}

impl TokenMap {
    pub(super) fn new(lexemes: Vec<Lexeme>, starts: LexemeStarts) -> TokenMap {
        TokenMap { lexemes, starts }
    }

    /// The first leaf that starts at or after an offset.
    #[inline]
    pub(super) fn leaf_from(&self, offset: TextSize) -> Leaf {
        let index = self.starts.count_before(offset);
        let Lexeme { kind, text, token } = self.lexemes[index];
        Leaf { kind, text, start: token, end: self.lexemes.get(index + 1).map_or(token, |next| next.token) }
    }

    pub(super) fn lexemes_in(&self, offsets: Range<TextSize>) -> &[Lexeme] {
        &self.lexemes[self.starts.count_before(offsets.start)..self.starts.count_before(offsets.end)]
    }
}

/// The offsets at which lexemes start, as a bit set with running counts. Lowering asks it about every node, so an
/// answer takes constant time.
#[derive(Clone, PartialEq, Eq, Debug, Default)]
pub(super) struct LexemeStarts {
    blocks: Vec<Block>,
    count: u32,
}

/// The lexemes that start in 32 bytes of the tree's text.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
struct Block {
    bits: u32,
    count_before: u32,
}

impl LexemeStarts {
    /// Adds an offset, which must be greater than all those before it.
    #[inline]
    pub fn push(&mut self, offset: TextSize) {
        let (block, bit) = block_and_bit(offset);
        while self.blocks.len() <= block {
            self.blocks.push(Block { bits: 0, count_before: self.count });
        }
        self.blocks[block].bits |= bit;
        self.count += 1;
    }

    #[inline]
    fn count_before(&self, offset: TextSize) -> usize {
        let (block, bit) = block_and_bit(offset);
        let count = |block: &Block| block.count_before + (block.bits & (bit - 1)).count_ones();
        self.blocks.get(block).map_or(self.count, count) as usize
    }
}

#[inline]
fn block_and_bit(offset: TextSize) -> (usize, u32) {
    let offset = u32::from(offset);
    ((offset / u32::BITS) as usize, 1 << (offset % u32::BITS))
}
