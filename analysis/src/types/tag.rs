//! The identity of a struct, union or enumeration. Its members are in the scope, not here.

use cfa_syntax::Symbol;

use crate::intern::{Interned, internable};

pub(crate) type Tag = Interned<TagData>;

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub(crate) struct TagData {
    pub name: Option<Symbol>,
    pub kind: TagKind,
    /// Tells like-named tags apart: the block depth, or a digest of the members where there is no name.
    pub discriminator: u64,
    /// The aggregate that it is declared in.
    pub parent: Option<Tag>,
}

internable!(TagData, ());

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) enum TagKind {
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
