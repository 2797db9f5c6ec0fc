//! Headers in the context of an includer.
