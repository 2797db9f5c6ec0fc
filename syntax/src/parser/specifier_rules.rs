//! Which specifiers go together, and with which declarators. The compiler's parser checks these too.

use super::cursor::Parser;
use super::declarations::Place;
use super::declarators::DeclaratorInfo;
use super::prefix_types::Style;
use super::specifiers::{SpecifierInfo, TypeSpecifier};
use crate::ProblemKind;
use crate::SyntaxKind::{self, *};

/// The keywords met so far in a list of specifiers. Each `usize` is a position.
#[derive(Default)]
pub(super) struct SpecifierKeywords {
    /// The qualifiers and storage classes met so far, with one bit for each.
    seen: u32,
    storage_class: Option<usize>,
    base: Option<usize>,
    sign: Option<usize>,
    length: Option<usize>,
    is_long_long: bool,
    domain: Option<usize>,
}

impl SpecifierKeywords {
    /// Whether both this and an earlier keyword are whole types, as `int` and `char` are and `long` is not.
    pub fn has_other_base(&self, kind: SyntaxKind) -> bool {
        self.base.is_some() && (VoidKw..=OneKw).contains(&kind)
    }

    fn is_repeat(&mut self, kind: SyntaxKind) -> bool {
        let bit = 1 << (kind as u32 - ConstKw as u32);
        let seen = self.seen & bit != 0;
        self.seen |= bit;
        seen
    }
}

impl Parser<'_> {
    fn clash(&mut self, earlier: usize, later: usize) {
        let (first, second) = (self.quoted(earlier.min(later)), self.quoted(earlier.max(later)));
        let message = if first == second {
            format!("{second} is written too many times")
        } else {
            format!("{first} and {second} cannot be combined")
        };
        self.error_at(earlier.max(later), message);
    }

    pub fn add_qualifier(&mut self, keywords: &mut SpecifierKeywords) {
        if keywords.is_repeat(self.current()) {
            self.clash(self.position, self.position);
        }
        self.bump();
    }

    pub fn add_storage_class(&mut self, place: Place, specified: &mut SpecifierInfo, keywords: &mut SpecifierKeywords) {
        let (kind, position) = (self.current(), self.position);
        if keywords.is_repeat(kind) {
            self.clash(position, position);
        }
        match kind {
            TypedefKw if specified.ty != TypeSpecifier::None || specified.first_qualifier.is_some() => {
                self.error("`typedef` must come first, before the type and its qualifiers");
            }
            _ if place == Place::Assertion => {
                self.reject(
                    position,
                    format!("a declaration in a trait or an assertion cannot be {}", self.quoted(position)),
                );
            }
            TypedefKw if place == Place::Type => self.reject(position, "a `typedef` must be a declaration of its own"),
            InlineKw | NoreturnKw | ThreadLocalKw if specified.is_typedef => {
                self.reject(position, format!("a `typedef` cannot be {}", self.quoted(position)));
            }
            TypedefKw | InlineKw => {}
            _ if place == Place::Member => self.error(format!("a member cannot be {}", self.quoted(position))),
            _ => {}
        }
        match kind {
            InlineKw | NoreturnKw | FortranKw => specified.inline = specified.inline.or(Some(position)),
            ThreadLocalKw => {}
            _ => {
                if let Some(earlier) = keywords.storage_class.replace(position) {
                    self.clash(earlier, position);
                }
                specified.is_typedef |= kind == TypedefKw;
                specified.first_storage_class.get_or_insert(position);
            }
        }
        self.bump();
    }

    pub fn add_basic_type(&mut self, keywords: &mut SpecifierKeywords) {
        let (kind, position) = (self.current(), self.position);
        let follows_long = keywords.length.is_some_and(|length| self.kind_at(length) == LongKw);
        let earlier = match kind {
            LongKw if follows_long && !keywords.is_long_long => {
                keywords.is_long_long = true;
                None
            }
            ShortKw | LongKw => keywords.length.replace(position),
            SignedKw | UnsignedKw => keywords.sign.replace(position),
            ComplexKw | ImaginaryKw => keywords.domain.replace(position),
            _ => keywords.base.replace(position),
        };
        if let Some(earlier) = earlier {
            self.clash(earlier, position);
        }
        if matches!(kind, DecimalKw | ImaginaryKw) {
            self.error(format!("Cforall has no {} types", self.quoted(position)));
        }
        self.bump();
    }

    pub fn check_basic_type(&mut self, keywords: &SpecifierKeywords) {
        let Some(base) = keywords.base.or(keywords.domain) else { return };
        let kind = self.kind_at(base);
        let is_long = |length| self.kind_at(length) == LongKw && !keywords.is_long_long;
        let sign = if matches!(kind, CharKw | IntKw | Int128Kw) { None } else { keywords.sign };
        let length = keywords
            .length
            .filter(|&length| kind != IntKw && !(matches!(kind, DoubleKw | ComplexKw) && is_long(length)));
        let domain = if matches!(kind, Float80Kw | GnuFloat128Kw) { keywords.domain } else { None };
        if let Some(misfit) = sign.or(length).or(domain) {
            self.clash(misfit, base);
        }
    }

    /// Checks the attributes from `start` to here, among specifiers. GCC takes them anywhere.
    pub fn check_attribute_place(&mut self, start: usize, specified: &SpecifierInfo) {
        let previous = self.kind_at(start.wrapping_sub(1));
        let is_misplaced = match specified.ty {
            TypeSpecifier::None => false,
            _ if specified.first_storage_class.is_some()
                && (previous.is_qualifier() || previous.is_storage_class()) =>
            {
                false
            }
            TypeSpecifier::Tag => true,
            TypeSpecifier::Definition | TypeSpecifier::Anonymous => previous.is_qualifier(),
            TypeSpecifier::Basic => {
                previous.is_basic_type() && (self.current().is_qualifier() || self.current().is_basic_type())
            }
            _ => !previous.is_qualifier() && self.current().is_qualifier(),
        };
        if is_misplaced {
            self.reject(start, "an attribute cannot stand here: put it before the type, or after the declared name");
        }
    }

    /// Checks specifiers that have a `;` straight after them.
    pub fn check_empty_declaration(&mut self, place: Place, specified: &SpecifierInfo) {
        let misfit = match specified.ty {
            TypeSpecifier::None => return self.expected("a type"),
            _ if place == Place::Member && (specified.ty.style() == Style::C || specified.inline.is_some()) => return,
            _ if place == Place::Assertion => return self.expected("a name to declare"),
            TypeSpecifier::Basic | TypeSpecifier::Tuple | TypeSpecifier::Prefixed | TypeSpecifier::Other => {
                return self.expected("a name to declare");
            }
            _ if specified.is_typedef => return self.expected("a name for the type"),
            TypeSpecifier::Tag | TypeSpecifier::Definition | TypeSpecifier::Anonymous => {
                specified.first_qualifier.or(specified.inline)
            }
        };
        if let Some(misfit) = misfit {
            self.error_at(
                misfit,
                format!("{} has no effect here: nothing is declared but a type", self.quoted(misfit)),
            );
        }
    }

    pub fn check_declarator(&mut self, place: Place, specified: &SpecifierInfo, declared: &DeclaratorInfo) {
        match (specified.inline, specified.forall) {
            (Some(_), _) if place == Place::Member && declared.name.is_some() => {
                self.error_at(self.position - 1, "an `inline` member has no name: its own members are used directly");
            }
            (Some(inline), _) if place != Place::Member && !declared.is_function && declared.name.is_some() => {
                self.error_at(inline, format!("only a function can be {}", self.quoted(inline)));
            }
            (_, Some(forall)) if specified.is_typedef => self.error_at(forall, "a `typedef` cannot have a `forall`"),
            (_, Some(forall))
                if !declared.has_parameters && matches!(specified.ty, TypeSpecifier::Basic | TypeSpecifier::Other) =>
            {
                self.error_at(
                    forall,
                    "a variable cannot be polymorphic: `forall` applies to functions, aggregates and traits",
                );
            }
            _ if place == Place::Member && declared.is_function && !specified.is_typedef => {
                if let Some(name) = declared.name {
                    let pointer = format!("`(*{})( ... )`", self.text_at(name));
                    self.reject(name, format!("a member cannot be a function: declare it outside, or write {pointer}"));
                }
            }
            _ => {}
        }
    }

    /// Checks a declaration's first declarator, which is the only one that the compiler looks at for this.
    pub fn check_exported_type(&mut self, place: Place, specified: &SpecifierInfo, declared: &DeclaratorInfo) {
        // A header does not know the linkage of its `#include`.
        let is_exported = place == Place::File
            && self.text.is_some()
            && !self.has_c_linkage
            && specified.first_storage_class.is_none_or(|class| self.kind_at(class) == ExternKw);
        if is_exported
            && specified.ty == TypeSpecifier::Anonymous
            && !declared.is_derived
            && let Some(name) = declared.name
        {
            let message =
                "a variable that other files can see needs a type with a name: name the type, or add `static`";
            self.report(ProblemKind::Syntax, name, message.to_owned());
        }
    }
}
