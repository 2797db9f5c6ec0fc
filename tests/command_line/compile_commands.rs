//! `compile-commands`.
