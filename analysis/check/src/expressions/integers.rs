//! C's arithmetic on integers of up to 64 bits. It wraps, as GCC's folding does.

use cfa_hir::Basic;

#[derive(Clone, Copy)]
pub(super) struct Integer {
    pub value: i128,
    ty: Basic,
}

impl From<bool> for Integer {
    fn from(truth: bool) -> Integer {
        Integer { value: truth.into(), ty: Basic::Int }
    }
}

impl Integer {
    /// Converts a value to a type. Returns `None` unless the type is an integer of up to 64 bits.
    pub fn new(value: i128, ty: Basic) -> Option<Integer> {
        if !ty.is_integer() || ty.size() > 8 {
            return None;
        }
        let unused_bits = 128 - 8 * ty.size();
        let value = match ty {
            Basic::Bool => (value != 0).into(),
            _ if ty.is_unsigned() => ((value << unused_bits) as u128 >> unused_bits) as i128,
            _ => value << unused_bits >> unused_bits,
        };
        Some(Integer { value, ty })
    }

    pub fn is_true(self) -> bool {
        self.value != 0
    }

    /// The type that C's usual arithmetic conversions lead to.
    pub fn common_type(self, other: Integer) -> Basic {
        match (self.ty.max(other.ty), self.ty.min(other.ty)) {
            (Basic::LongLong, Basic::UnsignedLong) => Basic::UnsignedLongLong,
            (wider, _) => wider.max(Basic::Int),
        }
    }

    pub fn unary(self, operator: &str) -> Option<Integer> {
        let value = match operator {
            "+?" => self.value,
            "-?" => -self.value,
            "~?" => !self.value,
            "!?" => return Some((!self.is_true()).into()),
            _ => return None,
        };
        Integer::new(value, self.common_type(self))
    }

    /// Unlike in C, the operands of a shift are converted to a common type too.
    pub fn binary(self, operator: &str, other: Integer) -> Option<Integer> {
        let ty = self.common_type(other);
        let (left, right) = (Integer::new(self.value, ty)?.value, Integer::new(other.value, ty)?.value);
        let shift = u32::try_from(right).ok().filter(|&bits| bits < 8 * ty.size());
        let value = match operator {
            "?+?" => left + right,
            "?-?" => left - right,
            "?*?" => left.wrapping_mul(right),
            "?/?" => left.checked_div(right)?,
            "?%?" => left.checked_rem(right)?,
            "?<<?" => left << shift?,
            "?>>?" => left >> shift?,
            "?&?" => left & right,
            "?|?" => left | right,
            "?^?" => left ^ right,
            "?<?" => return Some((left < right).into()),
            "?<=?" => return Some((left <= right).into()),
            "?>?" => return Some((left > right).into()),
            "?>=?" => return Some((left >= right).into()),
            "?==?" => return Some((left == right).into()),
            "?!=?" => return Some((left != right).into()),
            _ => return None,
        };
        Integer::new(value, ty)
    }
}
