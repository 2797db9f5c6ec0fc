//! The identity of a struct, union or enumeration. Its members are in the scope, not here.

use cfa_base::{Interned, internable};
use cfa_syntax::Symbol;

pub type Tag = Interned<TagData>;

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct TagData {
    pub name: Option<Symbol>,
    pub kind: TagKind,
    /// The block depth of the declaration. An inner tag is a different type from an outer one of the same name.
    pub depth: u32,
    /// The identity of a type that is written without a tag.
    pub anonymous: Option<AnonymousTag>,
    /// The aggregate that the type is declared in.
    pub parent: Option<Tag>,
}

internable!(TagData);

/// The identity of a type without a tag. It is the same in each file that includes the type's header.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct AnonymousTag {
    /// The first name that is declared with the type, or its first enumerator.
    pub label: Option<Symbol>,
    /// The number of earlier types in scope with the same label.
    pub nth: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum TagKind {
    Struct,
    Union,
    CEnum,
    /// `enum()` or `enum( T )`, which is no integer.
    CforallEnum,
}

impl TagKind {
    pub fn is_enum(self) -> bool {
        matches!(self, TagKind::CEnum | TagKind::CforallEnum)
    }

    pub fn keyword(self) -> &'static str {
        match self {
            TagKind::Struct => "struct",
            TagKind::Union => "union",
            TagKind::CEnum | TagKind::CforallEnum => "enum",
        }
    }
}
