//! The names and signatures of GCC's built-in functions, as the compiler's prelude declares them.
//!
//! A signature is written as its result and then its parameters, a word each. A word is a letter for a type, with
//! `c` or `v` before it for `const` or `volatile`, and a `*` after it for each pointer.
//!
//! | Letters | Types |
//! | --- | --- |
//! | `T`, `Z` | The type that the function is repeated for, and its complex form |
//! | `X` | `T`, but `long long` for `long`, with the same sign |
//! | `V`, `B`, `C`, `H` | `void`, `_Bool`, `char`, `short` |
//! | `I`, `L`, `Q` | `int`, `long`, `long long` |
//! | `U`, `S`, `W` | `unsigned`, `size_t`, `unsigned long long` |
//! | `E`, `A`, `F` | `long double`, `va_list`, `FILE` |

use cfa_hir::Basic::{self, *};

#[derive(Clone, Copy)]
pub(super) enum Repeat {
    Once,
    /// Declared once for each suffix of the name, with that suffix's type.
    Suffixes(&'static [(&'static str, Basic)]),
    /// Overloaded for every integer type.
    Integers,
    /// Overloaded for every integer type, `_Bool` and pointers.
    Scalars,
}

use Repeat::*;

const FLOATING: Repeat = Suffixes(&[("", Double), ("f", Float), ("l", LongDouble)]);
const REENTRANT: Repeat = Suffixes(&[("_r", Double), ("f_r", Float), ("l_r", LongDouble)]);
const REALS: Repeat = Suffixes(&[("", Float), ("", Double), ("", LongDouble)]);
const NOT_DOUBLE: Repeat = Suffixes(&[("f", Float), ("l", LongDouble)]);
const SIGNED: Repeat = Suffixes(&[("", Int), ("l", Long), ("ll", LongLong), ("imax", Long)]);
const UNSIGNED: Repeat =
    Suffixes(&[("", UnsignedInt), ("l", UnsignedLong), ("ll", UnsignedLongLong), ("imax", UnsignedLong)]);
/// For streams, with and without locking.
const LOCKING: Repeat = Suffixes(&[("", Int), ("_unlocked", Int)]);

/// How functions are repeated, their signature, and their names without the family's prefix.
pub(super) type Row = (Repeat, &'static str, &'static str);

pub(super) const FAMILIES: [(&str, &[Row]); 4] = [
    ("__builtin_", BUILTIN),
    ("__sync_", SYNC),
    ("__atomic_", ATOMIC),
    ("__cyg_profile_func_", &[(Once, "V V* V*", "enter exit")]),
];

#[rustfmt::skip]
const BUILTIN: &[Row] = &[
    // Real numbers.
    (FLOATING, "T", "huge_val inf"),
    (FLOATING, "T cC*", "nan nans"),
    (FLOATING, "T T", "fabs sqrt cbrt ceil floor round trunc rint nearbyint significand"),
    (FLOATING, "T T", "exp exp2 exp10 expm1 pow10 log log2 log10 log1p logb erf erfc gamma lgamma tgamma"),
    (FLOATING, "T T", "sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh j0 j1 y0 y1"),
    (FLOATING, "T T T", "pow fmod remainder drem fmin fmax fdim hypot atan2 copysign nextafter scalb"),
    (FLOATING, "T T T T", "fma"),
    (FLOATING, "T T I", "ldexp scalbn powi"),
    (FLOATING, "T T L", "scalbln"),
    (FLOATING, "T T E", "nexttoward"),
    (FLOATING, "T I T", "jn yn"),
    (FLOATING, "T T I*", "frexp"),
    (REENTRANT, "T T I*", "gamma lgamma"),
    (FLOATING, "T T T*", "modf"),
    (FLOATING, "T T T I*", "remquo"),
    (FLOATING, "V T T* T*", "sincos"),
    (FLOATING, "I T", "iceil ifloor irint iround ilogb finite"),
    (FLOATING, "L T", "lceil lfloor lrint lround"),
    (FLOATING, "Q T", "llceil llfloor llrint llround"),
    (NOT_DOUBLE, "I T", "isnan isinf signbit"),
    (Once, "I ...", "isnan isinf signbit isinf_sign isfinite isnormal"),
    (Once, "I ...", "isgreater isgreaterequal isless islessequal islessgreater isunordered"),
    (Once, "I I I I I I ...", "fpclassify"),
    // Complex numbers.
    (REALS, "Z T T", "complex"),
    (FLOATING, "T Z", "creal cimag cabs carg"),
    (FLOATING, "Z T", "cexpi"),
    (FLOATING, "Z Z", "conj cproj csqrt cexp clog clog10"),
    (FLOATING, "Z Z", "csin ccos ctan casin cacos catan csinh ccosh ctanh casinh cacosh catanh"),
    (FLOATING, "Z Z Z", "cpow"),
    // Integers. The prelude's byte swaps are signed, where GCC's are not.
    (UNSIGNED, "I T", "clz ctz popcount parity"),
    (SIGNED, "I T", "ffs clrsb"),
    (Once, "H H", "bswap16"),
    (Once, "I I", "abs bswap32"),
    (Once, "L L", "labs imaxabs"),
    (Once, "Q Q", "llabs bswap64"),
    (Once, "B ...", "add_overflow sub_overflow mul_overflow"),
    (Once, "B I I I*", "sadd_overflow ssub_overflow smul_overflow"),
    // The prelude gives these a parameter too many, so the compiler rejects `__builtin_uadd_overflow( a, b, &sum )`.
    (Once, "B L L L V*", "saddl_overflow ssubl_overflow smull_overflow"),
    (Once, "B Q Q Q V*", "saddll_overflow ssubll_overflow smulll_overflow"),
    (Once, "B U U U V*", "uadd_overflow usub_overflow umul_overflow"),
    (Once, "B S S S V*", "uaddl_overflow usubl_overflow umull_overflow"),
    (Once, "B W W W V*", "uaddll_overflow usubll_overflow umulll_overflow"),
    // Characters.
    (Once, "I I", "isalpha isdigit isalnum isxdigit islower isupper isspace isblank ispunct isgraph isprint iscntrl"),
    (Once, "I I", "isascii toascii tolower toupper"),
    (Once, "I U", "iswalpha iswdigit iswalnum iswxdigit iswlower iswupper"),
    (Once, "I U", "iswspace iswblank iswpunct iswgraph iswprint iswcntrl"),
    (Once, "U U", "towlower towupper"),
    // Memory.
    (Once, "V* S", "alloca malloc"),
    (Once, "V* S S", "calloc aligned_alloc"),
    (Once, "V* V* S", "realloc"),
    (Once, "I V** S S", "posix_memalign"),
    (Once, "V V*", "free"),
    (Once, "V* V* cV* S", "memcpy memmove mempcpy"),
    (Once, "V* V* I S", "memset"),
    (Once, "V* cV* I S", "memchr"),
    (Once, "I cV* cV* S", "memcmp bcmp"),
    (Once, "V cV* V* S", "bcopy"),
    (Once, "V V* S", "bzero"),
    // Strings.
    (Once, "S cC*", "strlen"),
    (Once, "S cC* cC*", "strspn strcspn"),
    (Once, "I cC* cC*", "strcmp strcasecmp"),
    (Once, "I cC* cC* S", "strncmp strncasecmp"),
    (Once, "C* C* cC*", "strcpy stpcpy strcat"),
    (Once, "C* C* cC* S", "strncpy stpncpy strncat"),
    (Once, "C* cC*", "strdup gettext"),
    (Once, "C* cC* S", "strndup"),
    (Once, "C* cC* I", "strchr strrchr index rindex"),
    (Once, "C* cC* cC*", "strstr strpbrk dgettext"),
    (Once, "C* cC* cC* I", "dcgettext"),
    (Once, "L C* S cC* ...", "strfmon"),
    (Once, "S C* S cC* cV*", "strftime"),
    // Input and output.
    (LOCKING, "I I", "putchar"),
    (LOCKING, "I I F*", "putc fputc"),
    (LOCKING, "I cC*", "puts"),
    (LOCKING, "I cC* F*", "fputs"),
    (LOCKING, "S cV* S S F*", "fwrite"),
    (LOCKING, "I cC* ...", "printf"),
    (LOCKING, "I F* cC* ...", "fprintf"),
    (Once, "I C* cC* ...", "sprintf"),
    (Once, "I C* S cC* ...", "snprintf"),
    (Once, "I cC* ...", "scanf"),
    (Once, "I F* cC* ...", "fscanf"),
    (Once, "I cC* cC* ...", "sscanf"),
    (Once, "I cC* A", "vprintf vscanf"),
    (Once, "I F* cC* A", "vfprintf vfscanf"),
    (Once, "I C* cC* A", "vsprintf"),
    (Once, "I C* S cC* A", "vsnprintf"),
    (Once, "I cC* cC* A", "vsscanf"),
    // The checked forms that `_FORTIFY_SOURCE` calls.
    (Once, "S cV* I", "object_size dynamic_object_size"),
    (Once, "V* V* cV* S S", "__memcpy_chk __memmove_chk __mempcpy_chk"),
    (Once, "V* V* I S S", "__memset_chk"),
    (Once, "C* C* cC* S", "__strcpy_chk __stpcpy_chk __strcat_chk"),
    (Once, "C* C* cC* S S", "__strncpy_chk __stpncpy_chk __strncat_chk"),
    (Once, "I I cC* ...", "__printf_chk"),
    (Once, "I F* I cC* ...", "__fprintf_chk"),
    (Once, "I C* I S cC* ...", "__sprintf_chk"),
    (Once, "I C* S I S cC* ...", "__snprintf_chk"),
    (Once, "I I cC* A", "__vprintf_chk"),
    (Once, "I F* I cC* A", "__vfprintf_chk"),
    (Once, "I C* I S cC* A", "__vsprintf_chk"),
    (Once, "I C* S I S cC* A", "__vsnprintf_chk"),
    // Processes.
    (Once, "V", "abort trap"),
    (Once, "V I", "exit _exit _Exit"),
    (Once, "I", "fork"),
    (Once, "I cC* cC* ...", "execl execlp execle"),
    (Once, "I cC* C*", "execv execvp"),
    (Once, "I cC* C* C*", "execve"),
    // What the compiler knows, and hints to it.
    (Once, "cC*", "FILE FUNCTION"),
    (Once, "I", "LINE"),
    (Once, "I ...", "constant_p classify_type"),
    (Once, "L L L", "expect"),
    (Once, "V", "unreachable"),
    (Once, "V cV* ...", "prefetch"),
    (Once, "V* cV* S ...", "assume_aligned"),
    // Arguments.
    (Once, "V A ...", "va_start"),
    (Once, "V A", "va_end"),
    (Once, "V A A", "va_copy"),
    (Once, "I", "va_arg_pack va_arg_pack_len"),
    (Once, "V* ...", "apply_args next_arg saveregs aggregate_incoming_address"),
    // Stack frames, unwinding and threads. The prelude gives no parameters to those that only GCC itself calls.
    (Once, "V*", "apply dwarf_cfa thread_pointer"),
    (Once, "V* U", "return_address frame_address"),
    (Once, "V* V*", "extract_return_addr frob_return_addr extend_pointer"),
    (Once, "V V*", "return set_thread_pointer init_dwarf_reg_size_table"),
    (Once, "V V* V*", "__clear_cache"),
    (Once, "I V*", "setjmp"),
    (Once, "V V* I", "longjmp update_setjmp_buf"),
    (Once, "U", "dwarf_sp_column"),
    (Once, "I I", "eh_return_data_regno"),
    (Once, "V", "eh_return eh_pointer eh_filter eh_copy_values unwind_init unwind_resume cxa_end_cleanup"),
    (Once, "V", "init_trampoline init_heap_trampoline adjust_trampoline nonlocal_goto"),
    (Once, "V", "setjmp_setup setjmp_receiver stack_save stack_restore alloca_with_align"),
];

#[rustfmt::skip]
const SYNC: &[Row] = &[
    (Integers, "T vT* T ...", "fetch_and_add fetch_and_sub fetch_and_or fetch_and_and"),
    (Integers, "T vT* T ...", "fetch_and_xor fetch_and_nand add_and_fetch sub_and_fetch"),
    (Integers, "T vT* T ...", "or_and_fetch and_and_fetch xor_and_fetch nand_and_fetch"),
    (Integers, "T vT* T ...", "lock_test_and_set"),
    (Integers, "V vT* ...", "lock_release"),
    (Scalars, "B vT* T T ...", "bool_compare_and_swap"),
    (Scalars, "T vT* T T ...", "val_compare_and_swap"),
    (Once, "V", "synchronize"),
];

#[rustfmt::skip]
const ATOMIC: &[Row] = &[
    (Integers, "T vT* T I", "add_fetch and_fetch nand_fetch"),
    // The prelude widens this one's result: with a `long * p`, `__atomic_sub_fetch( p, 1, 0 )` is a `long long`.
    (Integers, "X vT* T I", "sub_fetch"),
    (Integers, "T vT* T I", "xor_fetch or_fetch fetch_add fetch_sub"),
    (Integers, "T vT* T I", "fetch_and fetch_nand fetch_xor fetch_or"),
    (Integers, "B vT* I", "test_and_set"),
    (Once, "B vB* I", "test_and_set"),
    (Integers, "V vT* I", "clear"),
    (Once, "V vB* I", "clear"),
    (Scalars, "T vT* T I", "exchange_n"),
    (Scalars, "V vT* T* T* I", "exchange"),
    (Scalars, "T cvT* I", "load_n"),
    (Scalars, "V cvT* T* I", "load"),
    (Scalars, "V vT* T I", "store_n"),
    (Scalars, "V vT* T* I", "store"),
    (Scalars, "B vT* T* T B I I", "compare_exchange_n"),
    (Scalars, "B vT* T* T* B I I", "compare_exchange"),
    (Once, "B S cvV*", "always_lock_free is_lock_free"),
    (Once, "V I", "thread_fence signal_fence feraiseexcept"),
];
