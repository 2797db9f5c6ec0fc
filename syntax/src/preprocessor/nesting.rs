//! Tells from the brackets alone whether an `#include` stands between declarations at file scope.

use crate::{Punct, Token, TokenKind, sym};

#[derive(Default)]
pub(super) struct Nesting {
    /// How many tokens have been counted.
    seen: usize,
    /// How many brackets are open, apart from those of `extern "C" {` at file scope.
    depth: usize,
    /// How many of those `extern "C" {` are open.
    linkage_blocks: usize,
}

impl Nesting {
    /// Whether a header can stand alone after these tokens, which extend those of the last call.
    pub fn admits_header(&mut self, tokens: &[Token], is_angled: bool) -> bool {
        use Punct::*;
        self.count(tokens);
        self.depth == 0
            && match tokens.last().map(|last| last.kind) {
                None | Some(TokenKind::Header | TokenKind::Punct(Semicolon | LBrace | RBrace)) => true,
                Some(TokenKind::Punct(Eq)) => false,
                // A library's header does not finish a declaration: the line above is half typed.
                Some(_) => is_angled,
            }
    }

    /// Whether these tokens end inside a block, a bracket or an initializer.
    pub fn is_open(&mut self, tokens: &[Token]) -> bool {
        !self.admits_header(tokens, true) || self.linkage_blocks > 0
    }

    fn count(&mut self, tokens: &[Token]) {
        use Punct::*;
        for (index, token) in tokens.iter().enumerate().skip(self.seen) {
            match token.kind {
                TokenKind::Punct(LBrace) if self.depth == 0 && ends_with_linkage(&tokens[..index]) => {
                    self.linkage_blocks += 1;
                }
                TokenKind::Punct(RBrace) if self.depth == 0 => {
                    self.linkage_blocks = self.linkage_blocks.saturating_sub(1)
                }
                TokenKind::Punct(LBrace | LParen | LBracket) => self.depth += 1,
                TokenKind::Punct(RBrace | RParen | RBracket) => self.depth = self.depth.saturating_sub(1),
                _ => {}
            }
        }
        self.seen = tokens.len();
    }
}

fn ends_with_linkage(tokens: &[Token]) -> bool {
    matches!(tokens, [.., keyword, language] if keyword.text == sym!("extern") && language.kind == TokenKind::String)
}
