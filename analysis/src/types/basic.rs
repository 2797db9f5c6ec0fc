//! The arithmetic types.

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub(crate) enum Basic {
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
