//! GCC's built-in functions.
//!
//! A signature is written as its result and then its parameters, a word each. A word is a letter for a type, with
//! `c` or `v` before it for `const` or `volatile`, and a `*` after it for each pointer. `T` is the type that the
//! function is repeated for.

use cfa_hir::{Basic, Quals, TypeParameterKind};
use cfa_syntax::{Symbol, sym};

use crate::{Binder, BinderData, Decl, DeclKind, Length, Origin, Param, Signature, Ty, TyKind};

#[derive(Clone, Copy)]
enum Repeat {
    Once,
    /// Declared for `double`, and with the suffixes `f` and `l` for `float` and `long double`.
    Floating,
    /// Declared for this type, and with the suffixes `l` and `ll` for the longer types.
    Longer(Basic),
    /// Overloaded for every integer type.
    Integers,
    /// Overloaded for every integer type, `_Bool` and pointers.
    Scalars,
    /// Overloaded for the three standard floating types.
    Reals,
}

use Repeat::*;

#[rustfmt::skip]
const FUNCTIONS: &[(Repeat, &str, &str)] = &[
    (Floating, "T", "huge_val inf"),
    (Floating, "T cC*", "nan nans"),
    (Floating, "T T", "fabs sqrt cbrt ceil floor round trunc rint nearbyint exp exp2 expm1 log log2 log10 log1p logb"),
    (Floating, "T T", "sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh erf erfc lgamma tgamma"),
    (Floating, "T T T", "pow fmod remainder fmin fmax fdim hypot atan2 copysign nextafter"),
    (Floating, "T T T T", "fma"),
    (Floating, "T T I", "ldexp scalbn powi"),
    (Floating, "T T I*", "frexp"),
    (Floating, "T T T*", "modf"),
    (Floating, "L T", "lround lrint"),
    (Reals, "Z T T", "complex"),
    (Longer(Basic::UnsignedInt), "I T", "clz ctz popcount parity"),
    (Longer(Basic::Int), "I T", "ffs clrsb"),
    (Once, "I I", "abs eh_return_data_regno"),
    (Once, "L L", "labs"),
    (Once, "I ...", "constant_p classify_type isnan isinf isinf_sign isfinite isnormal signbit fpclassify"),
    (Once, "I ...", "isgreater isgreaterequal isless islessequal islessgreater isunordered"),
    (Once, "B ...", "add_overflow sub_overflow mul_overflow"),
    (Once, "L L L", "expect"),
    (Once, "V", "trap unreachable abort"),
    (Once, "V cV* ...", "prefetch"),
    (Once, "V* S", "alloca malloc"),
    (Once, "V V*", "free"),
    (Once, "V* U", "return_address frame_address"),
    (Once, "V* V*", "extract_return_addr"),
    (Once, "V* cV* S ...", "assume_aligned"),
    (Once, "S cV* I", "object_size"),
    (Once, "V* V* cV* S", "memcpy memmove mempcpy"),
    (Once, "V* V* I S", "memset"),
    (Once, "V* cV* I S", "memchr"),
    (Once, "I cV* cV* S", "memcmp"),
    (Once, "S cC*", "strlen"),
    (Once, "I cC* cC*", "strcmp"),
    (Once, "I cC* cC* S", "strncmp"),
    (Once, "C* C* cC*", "strcpy strcat stpcpy"),
    (Once, "C* C* cC* S", "strncpy strncat"),
    (Once, "C* cC* I", "strchr strrchr"),
    (Once, "I cC* ...", "printf"),
    (Once, "I C* S cC* ...", "snprintf"),
    (Once, "H H", "bswap16"),
    (Once, "U U", "bswap32"),
    (Once, "S S", "bswap64"),
    (Once, "V A ...", "va_start"),
    (Once, "V A", "va_end"),
    (Once, "V A A", "va_copy"),
    (Once, "cC*", "FILE FUNCTION"),
    (Once, "I", "LINE"),
    (Integers, "T vT* T ...", "__sync_fetch_and_add __sync_fetch_and_sub __sync_fetch_and_or __sync_fetch_and_and"),
    (Integers, "T vT* T ...", "__sync_fetch_and_xor __sync_fetch_and_nand __sync_add_and_fetch __sync_sub_and_fetch"),
    (Integers, "T vT* T ...", "__sync_or_and_fetch __sync_and_and_fetch __sync_xor_and_fetch __sync_nand_and_fetch"),
    (Integers, "T vT* T ...", "__sync_lock_test_and_set"),
    (Integers, "V vT* ...", "__sync_lock_release"),
    (Scalars, "B vT* T T ...", "__sync_bool_compare_and_swap"),
    (Scalars, "T vT* T T ...", "__sync_val_compare_and_swap"),
    (Once, "V", "__sync_synchronize"),
    (Integers, "T vT* T I", "__atomic_add_fetch __atomic_sub_fetch __atomic_and_fetch __atomic_nand_fetch"),
    (Integers, "T vT* T I", "__atomic_xor_fetch __atomic_or_fetch __atomic_fetch_add __atomic_fetch_sub"),
    (Integers, "T vT* T I", "__atomic_fetch_and __atomic_fetch_nand __atomic_fetch_xor __atomic_fetch_or"),
    (Integers, "B vT* I", "__atomic_test_and_set"),
    (Once, "B vB* I", "__atomic_test_and_set"),
    (Integers, "V vT* I", "__atomic_clear"),
    (Once, "V vB* I", "__atomic_clear"),
    (Scalars, "T vT* T I", "__atomic_exchange_n"),
    (Scalars, "V vT* T* T* I", "__atomic_exchange"),
    (Scalars, "T cvT* I", "__atomic_load_n"),
    (Scalars, "V cvT* T* I", "__atomic_load"),
    (Scalars, "V vT* T I", "__atomic_store_n"),
    (Scalars, "V vT* T* I", "__atomic_store"),
    (Scalars, "B vT* T* T B I I", "__atomic_compare_exchange_n"),
    (Scalars, "B vT* T* T* B I I", "__atomic_compare_exchange"),
    (Once, "B S cvV*", "__atomic_always_lock_free __atomic_is_lock_free"),
    (Once, "V I", "__atomic_thread_fence __atomic_signal_fence __atomic_feraiseexcept"),
];

const FUNCTION_NAMES: [&str; 3] = ["__PRETTY_FUNCTION__", "__FUNCTION__", "__func__"];

/// Each function's stem and suffix, with its signature and the type for `T`.
fn instances() -> impl Iterator<Item = (&'static str, &'static str, &'static str, Option<Basic>)> {
    use Basic::*;
    FUNCTIONS.iter().flat_map(|&(repeat, signature, stems)| {
        let integers = Basic::ALL.into_iter().filter(|basic| basic.is_integer()).map(|basic| ("", Some(basic)));
        let variants: Vec<(&str, Option<Basic>)> = match repeat {
            Once => vec![("", Some(Int))],
            Floating => vec![("", Some(Double)), ("f", Some(Float)), ("l", Some(LongDouble))],
            Longer(Int) => vec![("", Some(Int)), ("l", Some(Long)), ("ll", Some(LongLong))],
            Longer(first) => vec![("", Some(first)), ("l", Some(UnsignedLong)), ("ll", Some(UnsignedLongLong))],
            Integers => integers.skip(1).collect(),
            Scalars => integers.chain([("", None)]).collect(),
            Reals => vec![("", Some(Float)), ("", Some(Double)), ("", Some(LongDouble))],
        };
        stems
            .split(' ')
            .flat_map(move |stem| variants.clone().into_iter().map(move |(suffix, ty)| (stem, suffix, signature, ty)))
    })
}

pub(super) fn names() -> impl Iterator<Item = Symbol> {
    let prefix = |stem: &str| if stem.starts_with("__") { "" } else { "__builtin_" };
    let functions = instances().map(move |(stem, suffix, ..)| Symbol::new(&format!("{}{stem}{suffix}", prefix(stem))));
    functions.chain(FUNCTION_NAMES.map(Symbol::new))
}

pub(super) fn named(name: Symbol) -> Vec<Decl> {
    let text = name.as_str();
    if FUNCTION_NAMES.contains(&text) {
        let ty = Ty::basic(Basic::Char).qualified(Quals::CONST).array(Length::Unspecified).decayed();
        return vec![Decl::new(name, ty, DeclKind::Variable, Origin::BuiltIn)];
    }
    if !["__builtin_", "__sync_", "__atomic_"].iter().any(|prefix| text.starts_with(prefix)) {
        return Vec::new();
    }
    let text = text.strip_prefix("__builtin_").unwrap_or(text);
    let wanted = instances().filter(|(stem, suffix, ..)| text.strip_prefix(stem) == Some(suffix));
    wanted
        .filter_map(|(.., signature, ty)| Some(Decl::function(name, parse(signature, ty)?, Origin::BuiltIn)))
        .collect()
}

/// Parses a signature from the table. If `repeated` is `None`, `T` is a pointer to any type.
fn parse(text: &str, repeated: Option<Basic>) -> Option<Signature> {
    let param = Param { name: sym!("T"), kind: TypeParameterKind::Data, sized: false };
    let word = |word: &str| {
        let letters = word.trim_end_matches('*');
        let (quals, letter) = letters.split_at(letters.len() - 1);
        let mut ty = match letter {
            "T" => repeated.map_or(Ty::new(TyKind::Parameter(param)).pointer(), Ty::basic),
            "Z" => Ty::basic(repeated?.complex()),
            "V" => Ty::void(),
            "A" => Ty::new(TyKind::VaList),
            "S" => Ty::size(),
            "B" => Ty::basic(Basic::Bool),
            "C" => Ty::basic(Basic::Char),
            "H" => Ty::basic(Basic::UnsignedShort),
            "I" => Ty::int(),
            "U" => Ty::basic(Basic::UnsignedInt),
            "L" => Ty::basic(Basic::Long),
            _ => return None,
        };
        for qual in quals.chars() {
            ty = ty.qualified(if qual == 'c' { Quals::CONST } else { Quals::VOLATILE });
        }
        Some((letters.len()..word.len()).fold(ty, |ty, _| ty.pointer()))
    };
    let types: Vec<Ty> = text.trim_end_matches(" ...").split(' ').map(word).collect::<Option<_>>()?;
    let binder =
        repeated.is_none().then(|| Binder::intern(BinderData { params: [param].into(), ..BinderData::default() }));
    Some(Signature { binder, variadic: text.ends_with("..."), ..Signature::new(&types[1..], types[0]) })
}
