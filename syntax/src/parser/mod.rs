//! A recovering recursive-descent parser for GNU C11 and Cforall.
//!
//! It joins C's tokens into Cforall's, pairs the brackets, and descends without ever backing up: the table of type
//! names and a bounded look past paired brackets decide each choice. A syntax error costs the statement that holds it.

mod aggregates;
mod braces;
mod brackets;
mod concurrency;
mod cursor;
mod declarations;
mod declarators;
mod expressions;
mod forall;
mod initializers;
mod items;
mod lexemes;
mod lookahead;
mod loops;
mod numbers;
mod postfix;
mod recovery;
mod reuse;
mod specifier_rules;
mod specifiers;
mod statements;
#[cfg(test)]
mod tests;
mod type_names;
mod types;

use std::sync::{Arc, OnceLock};

use rowan::GreenNode;

use self::cursor::Parser;
use self::reuse::Earlier;
pub use self::reuse::Precedent;
pub use self::type_names::TypeNames;
use crate::tree::{Excerpt, Node, Source, SyntaxNode, Tree};
use crate::{Problem, SyntaxKind, Token, Trivia, ast};

/// Parses a main file. `names` is the table before it. `precedent` saves time, and changes nothing in the result.
///
/// `headers` is called for each [`crate::TokenKind::Header`] in turn, with its number and the table at that point, and
/// returns the table after that header.
///
/// The deepest tree allowed takes up to 16 MiB of stack to build, lower and drop, and more in a debug build.
pub fn parse(
    text: impl Into<Arc<str>>,
    tokens: impl Into<Arc<Vec<Token>>>,
    covers: impl Into<Arc<[Trivia]>>,
    names: TypeNames,
    precedent: &Precedent,
    mut headers: impl FnMut(usize, &TypeNames) -> TypeNames,
) -> Parse {
    let source = Source { text: text.into(), tokens: tokens.into(), covers: covers.into() };
    let earlier = precedent.tree.upgrade();
    let lexemes = match earlier.as_ref().zip(precedent.tokens.upgrade()) {
        Some((tree, tokens)) => lexemes::rejoin(&source.tokens, &tokens, &tree.lexemes),
        None => lexemes::join(&source.tokens),
    };
    let mut parser = Parser::new(Some(&source.text), &source.tokens, lexemes, names, &mut headers);
    parser.earlier = earlier.as_deref().map(Earlier::new);
    parser.plain_parts.reserve(earlier.as_ref().map_or(0, |tree| tree.plain_parts.len() * 9 / 8));
    let parse = parser.file();
    Parse { source: Some(source), ..parse }
}

/// Parses a header's declarations, and skips the bodies of its functions.
pub fn parse_header(tokens: &[Token], names: TypeNames) -> Parse {
    Parser::new(None, tokens, lexemes::join(tokens), names, &mut |_, names| names.clone()).file()
}

#[derive(Clone, Debug)]
pub struct Parse {
    tree: Arc<Tree>,
    names: TypeNames,
    problems: Vec<Problem>,
    source: Option<Source>,
    green: OnceLock<GreenNode>,
}

impl Parse {
    /// The table at the end of the file.
    pub fn names(&self) -> &TypeNames {
        &self.names
    }

    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    pub fn as_precedent(&self) -> Precedent {
        let tokens = self.source.as_ref().map(|source| Arc::downgrade(&source.tokens)).unwrap_or_default();
        Precedent { tree: Arc::downgrade(&self.tree), tokens }
    }

    pub fn root(&self) -> ast::Root<'_> {
        ast::Root(self.tree.root())
    }

    /// Of the siblings from `first` to `last`, which must be nodes of this parse.
    pub fn excerpt(&self, first: Node<'_>, last: Node<'_>) -> Excerpt {
        Excerpt::new(&self.tree, first, last)
    }

    /// The lossless tree, built on first use. A header has none.
    pub fn green(&self) -> Option<&GreenNode> {
        let source = self.source.as_ref()?;
        Some(self.green.get_or_init(|| source.green(self.tree.root())))
    }

    pub fn syntax(&self) -> Option<SyntaxNode> {
        self.green().cloned().map(SyntaxNode::new_root)
    }

    /// The leaves of the lossless tree without those of expansions, which is the text of the file.
    pub fn written_text(&self) -> Option<String> {
        let leaves = self.syntax()?.descendants_with_tokens().filter_map(|element| element.into_token());
        Some(
            leaves
                .filter(|leaf| leaf.kind() != SyntaxKind::Expansion)
                .fold(String::new(), |text, leaf| text + leaf.text()),
        )
    }
}

impl PartialEq for Parse {
    fn eq(&self, other: &Parse) -> bool {
        (&self.tree, &self.names, &self.problems, &self.source)
            == (&other.tree, &other.names, &other.problems, &other.source)
    }
}

impl Eq for Parse {}
