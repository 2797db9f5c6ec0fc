//! A recovering recursive-descent parser for GNU C11 and Cforall.
//!
//! It joins C's tokens into Cforall's, pairs the brackets, and descends without ever backing up: the table of type
//! names and a bounded look past paired brackets decide each choice. A syntax error costs the statement that holds it.

mod aggregates;
mod assembly;
mod braces;
mod brackets;
mod concurrency;
mod cursor;
mod declarations;
mod declarators;
mod expressions;
mod forall;
mod habits;
mod initializers;
mod items;
mod lexemes;
mod lookahead;
mod loops;
mod numbers;
mod postfix;
mod prefix_types;
mod recovery;
mod specifier_rules;
mod specifiers;
mod statements;
mod strings;
#[cfg(test)]
mod tests;
mod type_names;
mod types;

use rowan::{GreenNode, TextSize};

use self::cursor::Parser;
pub use self::type_names::TypeNames;
use crate::tree::{Node, RawKind, SyntaxNode, TokenMap};
use crate::{FileId, Problem, Token, Trivia, ast};

/// Parses a main file, given the preprocessor's `tokens` and `raw_trivia` for its text and the type names before it.
///
/// `headers` is called for each [`crate::TokenKind::Header`] in turn, with its number and the type names at that point,
/// and returns the type names after that header.
///
/// The deepest tree allowed takes up to 16 MiB of stack to parse, lower and drop, and more in a debug build.
pub fn parse(
    text: &str,
    tokens: &[Token],
    raw_trivia: &[Trivia],
    names: TypeNames,
    mut headers: impl FnMut(usize, &TypeNames) -> TypeNames,
) -> Parse {
    let mut parser = Parser::new(Some(text), tokens, names, &mut headers);
    parser.file();
    parser.into_parse(&crate::trivia(text, tokens, raw_trivia))
}

/// Parses a header's declarations. A function's body that is not in one of `own_files` stays a node of unparsed leaves.
pub fn parse_header(tokens: &[Token], names: TypeNames, own_files: &[FileId]) -> Parse {
    let mut no_headers = |_, names: &TypeNames| names.clone();
    let mut parser = Parser::new(None, tokens, names, &mut no_headers);
    parser.own_files = own_files;
    parser.file();
    parser.into_parse(&[])
}

/// A green tree, with what the parser found out while it read the file.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Parse {
    green: GreenNode,
    token_map: TokenMap,
    names: TypeNames,
    problems: Vec<Problem>,
}

impl Parse {
    /// The type names at the end of the file.
    pub fn names(&self) -> &TypeNames {
        &self.names
    }

    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    pub fn root(&self) -> ast::Root<'_> {
        ast::Root(Node::new(&self.green, TextSize::new(0), &self.token_map))
    }

    /// The same tree through rowan's own cursor, which shows trivia and knows each node's parent.
    pub fn syntax(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.green.clone())
    }

    /// The text of all the leaves that are not expanded. For a main file this is exactly its text.
    pub fn written_text(&self) -> String {
        let leaves = self.syntax().descendants_with_tokens().filter_map(|element| element.into_token());
        let written = leaves.filter(|leaf| !RawKind(leaf.green().kind()).is_expanded());
        written.fold(String::new(), |text, leaf| text + leaf.text())
    }
}
