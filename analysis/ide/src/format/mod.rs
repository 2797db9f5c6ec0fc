//! Indentation and trailing white space.
