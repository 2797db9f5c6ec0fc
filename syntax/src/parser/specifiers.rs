//! What comes before a declarator: storage classes, qualifiers, `forall`, attributes and the type specifier.

use super::cursor::Parser;
use super::declarations::Place;
use super::specifier_rules::SpecifierKeywords;
use crate::SyntaxKind::*;
use crate::sym;

/// What a list of specifiers held. Each `usize` is a position.
#[derive(Default)]
pub(super) struct SpecifierInfo {
    pub ty: TypeSpecifier,
    /// How many lexemes of the specifiers lowering copies into each declarator.
    pub copied: usize,
    pub is_typedef: bool,
    pub forall: Option<usize>,
    pub inline: Option<usize>,
    pub first_qualifier: Option<usize>,
    pub first_storage_class: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub(super) enum TypeSpecifier {
    #[default]
    None,
    /// The keywords of a basic type, to which more may be added.
    Basic,
    /// `struct S` or `enum E`.
    Tag,
    /// A tag with its members in braces.
    Definition,
    /// Members in braces, without a tag.
    Anonymous,
    Tuple,
    /// `* int` or `[3] int`.
    Prefixed,
    Other,
}

impl TypeSpecifier {
    pub fn of_tag(has_body: bool, is_named: bool) -> TypeSpecifier {
        match (has_body, is_named) {
            (true, true) => TypeSpecifier::Definition,
            (true, false) => TypeSpecifier::Anonymous,
            (false, _) => TypeSpecifier::Tag,
        }
    }

    pub fn is_definition(self) -> bool {
        matches!(self, TypeSpecifier::Definition | TypeSpecifier::Anonymous)
    }
}

impl Parser<'_> {
    pub fn specifiers(&mut self, place: Place) -> SpecifierInfo {
        let mark = self.mark();
        let copied = self.copied;
        let mut specified = SpecifierInfo::default();
        let mut keywords = SpecifierKeywords::default();
        self.nested(|p| while p.specifier(place, &mut specified, &mut keywords) {});
        self.check_basic_type(&keywords);
        self.finish(mark, Specifiers);
        let is_copied_whole = specified.ty == TypeSpecifier::Tuple || place == Place::OldStyle;
        specified.copied = self.copied - copied + if is_copied_whole { self.position - mark.position } else { 0 };
        specified
    }

    /// Takes one specifier, if there is one.
    fn specifier(&mut self, place: Place, specified: &mut SpecifierInfo, keywords: &mut SpecifierKeywords) -> bool {
        let (kind, position) = (self.current(), self.position);
        let needs_type = specified.ty == TypeSpecifier::None;
        // Most likely the line before is unfinished, and this starts the next declaration.
        let is_surplus =
            specified.ty.is_definition() && kind.is_keyword() && kind != AttributeKw || keywords.has_other_base(kind);
        if is_surplus && self.starts_line(position) || self.is_cut_short() {
            return false;
        }
        match kind {
            Identifier if !needs_type => return false,
            ExtensionKw => {
                if !needs_type
                    || place == Place::Type
                    || specified.first_storage_class.or(specified.first_qualifier).is_some()
                {
                    self.reject(position, "`__extension__` can only start a declaration or an expression");
                }
                self.bump();
            }
            ForallKw => {
                specified.forall.get_or_insert(position);
                self.forall();
            }
            AttributeKw | AlignasKw | AtBracket | StandardAttribute => {
                self.attributes();
                self.check_attribute_place(position, specified);
            }
            _ if kind.is_qualifier() && !(kind == AtomicKw && needs_type && self.nth(1) == LParen) => {
                specified.first_qualifier.get_or_insert(position);
                self.add_qualifier(keywords);
            }
            _ if kind.is_storage_class() => self.add_storage_class(place, specified, keywords),
            _ if kind.is_basic_type() && (needs_type || specified.ty == TypeSpecifier::Basic) => {
                specified.ty = TypeSpecifier::Basic;
                self.add_basic_type(keywords);
            }
            _ if !needs_type => return false,
            Identifier if self.at_lvalue_result() => {
                self.proposal_only(position, "a result that is a reference is written `T &`, not `lvalue T`");
                self.bump_as(ResultByReference);
            }
            _ => {
                specified.ty = self.type_specifier(place, specified.forall.is_some());
                return specified.ty != TypeSpecifier::None;
            }
        }
        true
    }

    fn at_lvalue_result(&self) -> bool {
        let next = self.position + 1;
        self.at_word(sym!("lvalue"))
            && self.is_unknown_name(self.position)
            && !self.kind_at(next).is_pointer_operator()
            && self.starts_type(next)
    }

    /// Takes any attributes and `__extension__`s.
    pub fn preface(&mut self) {
        self.attributes();
        while self.eat(ExtensionKw) {
            self.attributes();
        }
    }

    pub fn attributes(&mut self) {
        while let Some(end) = self.after_attribute(self.position) {
            self.node(Attribute, |p| p.attribute_contents(end));
        }
    }

    /// Passes over an attribute. The compiler hands it on to GCC unread, so even `vector_size` changes no type here.
    fn attribute_contents(&mut self, end: usize) {
        let is_complete = match self.current() {
            StandardAttribute => true,
            AtBracket => end > self.position + 1,
            _ => end > self.position + 2,
        };
        if self.at(AlignasKw) {
            let keyword = self.quoted(self.position);
            self.reject(self.position, format!("Cforall has no {keyword}: write `__attribute__(( aligned( ... ) ))`"));
        } else if !is_complete {
            self.error("this attribute is not complete: a bracket is missing");
        }
        while self.position < end && !self.at(Eof) {
            self.bump();
        }
    }
}
