//! Typed views of the tree. A view is a [`Node`] of a known kind, and costs nothing to make.
//!
//! Any part may be absent after a syntax error, so accessors return an `Option` or an iterator.

use crate::tree::{Leaf, Node};

pub trait View<'t>: Copy {
    fn cast(node: Node<'t>) -> Option<Self>;

    fn node(self) -> Node<'t>;
}

/// Declares a view for each kind. `one`, `second`, `third` and `all` pick among the children of a type.
macro_rules! views {
    ($($(#[$doc:meta])* $name:ident { $($(#[$part_doc:meta])* $part:ident: $pick:ident $ty:ident),* $(,)? })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub struct $name<'t>(pub(crate) $crate::tree::Node<'t>);

        impl<'t> $crate::ast::View<'t> for $name<'t> {
            #[inline]
            fn cast(node: $crate::tree::Node<'t>) -> Option<Self> {
                (node.kind() == $crate::SyntaxKind::$name).then_some(Self(node))
            }

            #[inline]
            fn node(self) -> $crate::tree::Node<'t> {
                self.0
            }
        }

        impl<'t> $name<'t> {
            $(views!(@part $(#[$part_doc])* $part $pick $ty);)*
        }
    )*};
    (@part $(#[$doc:meta])* $part:ident all $ty:ident) => {
        $(#[$doc])*
        pub fn $part(self) -> impl Iterator<Item = $ty<'t>> + Clone {
            self.0.children().filter_map(<$ty as $crate::ast::View>::cast)
        }
    };
    (@part $(#[$doc:meta])* $part:ident $pick:ident $ty:ident) => {
        $(#[$doc])*
        pub fn $part(self) -> Option<$ty<'t>> {
            let mut candidates = self.0.children().filter_map(<$ty as $crate::ast::View>::cast);
            views!(@pick $pick candidates)
        }
    };
    (@pick one $candidates:ident) => { $candidates.next() };
    (@pick second $candidates:ident) => { $candidates.nth(1) };
    (@pick third $candidates:ident) => { $candidates.nth(2) };
}

/// Declares a view of any of several kinds.
macro_rules! choices {
    ($($(#[$doc:meta])* $name:ident { $($variant:ident($view:ident)),* $(,)? })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub enum $name<'t> {
            $($variant($view<'t>),)*
        }

        impl<'t> $crate::ast::View<'t> for $name<'t> {
            #[inline]
            fn cast(node: $crate::tree::Node<'t>) -> Option<Self> {
                match node.kind() {
                    $($crate::SyntaxKind::$view => Some(Self::$variant($view(node))),)*
                    _ => None,
                }
            }

            #[inline]
            fn node(self) -> $crate::tree::Node<'t> {
                match self {
                    $(Self::$variant(view) => view.0,)*
                }
            }
        }
    )*};
}

mod declarations;
mod expressions;
mod statements;
mod types;

pub use self::{declarations::*, expressions::*, statements::*, types::*};

views! {
    /// An identifier that declares or refers to something other than a value.
    Name {}
}

impl Name<'_> {
    pub fn leaf(self) -> Leaf {
        self.0.first_leaf()
    }
}
