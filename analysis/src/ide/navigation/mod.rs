//! From a name to what it names.

mod definition;
mod describe;
