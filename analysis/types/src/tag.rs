//! The identity of a struct, union or enumeration. Its members are in the scope, not here.

use cfa_base::{Interned, internable};
use cfa_syntax::Symbol;

pub type Tag = Interned<TagData>;

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct TagData {
    pub name: Option<Symbol>,
    pub kind: TagKind,
    /// How many blocks are around it. An inner tag is another type than an outer one of its name.
    pub depth: u32,
    /// For a type that is written without a tag.
    pub anonymous: Option<AnonymousTag>,
    /// The aggregate that it is declared in.
    pub parent: Option<Tag>,
}

internable!(TagData);

/// What tells a type without a tag from the others. It is the same in each file that includes the type's header.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct AnonymousTag {
    /// The first name that is declared with the type, or its first enumerator.
    pub label: Option<Symbol>,
    /// How many types with that label are in scope before it.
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
