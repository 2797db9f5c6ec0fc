//! The arithmetic types.

use Basic::*;
use cfa_base::DataModel;

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub enum Basic {
    Bool, Char, SignedChar, UnsignedChar, Short, UnsignedShort, Int, UnsignedInt,
    Long, UnsignedLong, LongLong, UnsignedLongLong, Int128, UnsignedInt128,
    Float16, Float16Complex, Float32, Float32Complex, Float, FloatComplex, Float32x, Float32xComplex,
    Float64, Float64Complex, Double, DoubleComplex, Float64x, Float64xComplex,
    /// `__float80`.
    Float80,
    LongDouble, LongDoubleComplex,
    /// `__float128`.
    GnuFloat128,
    Float128, Float128Complex, Float128x, Float128xComplex,
}

impl Basic {
    #[rustfmt::skip]
    pub const ALL: [Basic; 36] = [
        Bool, Char, SignedChar, UnsignedChar, Short, UnsignedShort, Int, UnsignedInt,
        Long, UnsignedLong, LongLong, UnsignedLongLong, Int128, UnsignedInt128,
        Float16, Float16Complex, Float32, Float32Complex, Float, FloatComplex, Float32x, Float32xComplex,
        Float64, Float64Complex, Double, DoubleComplex, Float64x, Float64xComplex,
        Float80, LongDouble, LongDoubleComplex, GnuFloat128, Float128, Float128Complex, Float128x, Float128xComplex,
    ];

    pub fn is_integer(self) -> bool {
        self <= UnsignedInt128
    }

    /// Whether the type is unsigned. The compiler counts `_Bool` as signed.
    pub fn is_unsigned(self) -> bool {
        matches!(self, UnsignedChar | UnsignedShort | UnsignedInt | UnsignedLong | UnsignedLongLong | UnsignedInt128)
    }

    pub fn is_complex(self) -> bool {
        #[rustfmt::skip]
        return matches!(
            self,
            Float16Complex | Float32Complex | FloatComplex | Float32xComplex | Float64Complex | DoubleComplex
                | Float64xComplex | LongDoubleComplex | Float128Complex | Float128xComplex
        );
    }

    /// The narrowest type that both widen to.
    pub fn common(self, other: Basic) -> Basic {
        let wider = self.max(other);
        if self.is_complex() || other.is_complex() { wider.complex() } else { wider }
    }

    /// The narrowest complex type that holds this type.
    pub fn complex(self) -> Basic {
        Basic::ALL[self as usize..].iter().copied().find(|basic| basic.is_complex()).unwrap_or(Float128xComplex)
    }

    /// The type that has on x86-64 the range that this one has on the target.
    pub fn as_on(self, model: DataModel) -> Basic {
        match (model, self) {
            (DataModel::Ilp32, Long) => Int,
            (DataModel::Ilp32, UnsignedLong) => UnsignedInt,
            _ => self,
        }
    }

    /// The size in bytes on x86-64.
    pub fn size(self) -> u32 {
        match self {
            Bool | Char | SignedChar | UnsignedChar => 1,
            Short | UnsignedShort | Float16 => 2,
            Int | UnsignedInt | Float32 | Float | Float16Complex => 4,
            Long | UnsignedLong | LongLong | UnsignedLongLong | Float32x | Float64 | Double => 8,
            Float32Complex | FloatComplex => 8,
            Float64xComplex | LongDoubleComplex | Float128Complex | Float128xComplex => 32,
            _ => 16,
        }
    }

    pub fn spelling(self) -> &'static str {
        #[rustfmt::skip]
        const SPELLINGS: [&str; 36] = [
            "_Bool", "char", "signed char", "unsigned char", "short", "unsigned short", "int", "unsigned int",
            "long", "unsigned long", "long long", "unsigned long long", "__int128", "unsigned __int128",
            "_Float16", "_Float16 _Complex", "_Float32", "_Float32 _Complex", "float", "float _Complex",
            "_Float32x", "_Float32x _Complex", "_Float64", "_Float64 _Complex", "double", "double _Complex",
            "_Float64x", "_Float64x _Complex", "__float80", "long double", "long double _Complex",
            "__float128", "_Float128", "_Float128 _Complex", "_Float128x", "_Float128x _Complex",
        ];
        SPELLINGS[self as usize]
    }
}
