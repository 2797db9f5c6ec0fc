//! Type qualifiers, as a set.

use std::ops::{BitOr, BitOrAssign};

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
pub struct Quals(u8);

impl Quals {
    pub const NONE: Quals = Quals(0);
    pub const CONST: Quals = Quals(1);
    pub const VOLATILE: Quals = Quals(2);
    pub const ATOMIC: Quals = Quals(4);
    pub const RESTRICT: Quals = Quals(8);
    pub const MUTEX: Quals = Quals(16);

    pub fn contains(self, other: Quals) -> bool {
        self.0 & other.0 == other.0
    }

    pub fn without(self, other: Quals) -> Quals {
        Quals(self.0 & !other.0)
    }

    pub fn only(self, other: Quals) -> Quals {
        Quals(self.0 & other.0)
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn keywords(self) -> impl Iterator<Item = &'static str> {
        [(Quals::CONST, "const"), (Quals::VOLATILE, "volatile"), (Quals::ATOMIC, "_Atomic"), (Quals::MUTEX, "mutex")]
            .into_iter()
            .filter_map(move |(qual, keyword)| self.contains(qual).then_some(keyword))
    }
}

impl BitOr for Quals {
    type Output = Quals;

    fn bitor(self, other: Quals) -> Quals {
        Quals(self.0 | other.0)
    }
}

impl BitOrAssign for Quals {
    fn bitor_assign(&mut self, other: Quals) {
        self.0 |= other.0;
    }
}
