//! Code that compiles, but is likely to be a mistake.

pub enum Warning {
    /// A loop with no condition has an `else`.
    SuperfluousElse,
}
