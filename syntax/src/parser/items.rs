//! What stands at file scope: declarations, headers, and the blocks that group them.

use super::cursor::{Mark, Parser};
use super::declarations::Place;
use super::specifiers::SpecifierInfo;
use crate::SyntaxKind::*;
use crate::sym;

impl Parser<'_> {
    pub fn file(&mut self) {
        while !self.at(Eof) {
            self.entry(Self::item);
        }
    }

    fn item(&mut self) {
        self.nested(|p| match p.current() {
            Header => p.header(),
            Semicolon => p.bump_as(EmptyStmt),
            AsmKw => p.asm_statement(Place::File),
            AttributeKw | AtBracket | StandardAttribute if p.kind_at(p.after_attributes(p.position)) == Semicolon => {
                p.node(EmptyStmt, Self::attributes);
            }
            _ if p.at_linkage() => p.linkage_block(),
            _ if p.at_class() => p.skip_class(),
            RBrace => {
                p.error("this `}` has no `{` to close");
                p.bump_as(Error);
            }
            _ if p.at_statement_outside_function() => {
                p.error("a statement must stand inside a function");
                p.node(Error, Self::statement);
            }
            _ => p.declaration(Place::File),
        });
    }

    fn at_statement_outside_function(&self) -> bool {
        match self.current() {
            IfKw | SwitchKw | ChooseKw | WhileKw | DoKw | ForKw | ReturnKw | BreakKw | TryKw | LBrace => true,
            Identifier if !self.is_type_name(self.position) => match self.nth(1) {
                Pipe | Eq | PlusEq | MinusEq | PlusPlus | MinusMinus | Dot | Arrow | LBracket => true,
                LParen => self.kind_at(self.after(self.position + 1)) == Semicolon,
                _ => false,
            },
            _ => false,
        }
    }

    fn header(&mut self) {
        let number = self.headers_seen;
        self.headers_seen += 1;
        self.scopes.include(|names| (self.headers)(number, names));
        self.bump_as(HeaderItem);
    }

    fn at_linkage(&self) -> bool {
        let keyword = self.after_preface(self.position);
        self.kind_at(keyword) == ExternKw && self.kind_at(keyword + 1) == StringLiteral
    }

    fn linkage_block(&mut self) {
        let mark = self.mark();
        self.preface();
        self.bump();
        if !matches!(self.text_at(self.position).as_str(), "\"C\"" | "\"Cforall\"" | "\"BuiltinC\"") {
            self.error("a linkage is `\"C\"` or `\"Cforall\"`");
        }
        let is_c = self.text_at(self.position) != sym!("\"Cforall\"");
        let outer = std::mem::replace(&mut self.has_c_linkage, is_c);
        self.bump();
        match self.current() {
            LBrace => self.items_in_braces(),
            Eof | RBrace => self.expected("a declaration"),
            _ => self.item(),
        }
        self.has_c_linkage = outer;
        self.finish(mark, LinkageBlock);
    }

    /// Parses the braces of `forall( T ) static { ... }`.
    pub fn specifier_block(&mut self, mark: Mark, specified: &SpecifierInfo) {
        if let Some(qualifier) = specified.first_qualifier {
            let qualifier_text = self.quoted(qualifier);
            self.error_at(
                qualifier,
                format!("{qualifier_text} cannot apply to a block: only `forall` and storage classes can"),
            );
        }
        let outer = self.scopes.in_forall_block();
        self.scopes.set_in_forall_block(outer || specified.forall.is_some());
        self.items_in_braces();
        self.scopes.set_in_forall_block(outer);
        self.finish(mark, SpecifierBlock);
    }

    fn items_in_braces(&mut self) {
        let open = self.position;
        self.bump();
        while !matches!(self.current(), RBrace | Eof) {
            self.entry(Self::item);
        }
        self.close_block(open);
    }
}
