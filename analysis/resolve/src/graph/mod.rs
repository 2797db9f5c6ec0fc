//! The conversion graph. A conversion is a cheapest path in it.
//!
//! Its built-in arcs never change, so their shortest paths are worked out once, and a search takes a run of them as
//! one step. Its other arcs are the conversions in scope, which only the `proposal` rules let a program declare.

mod declared;
mod reach;
mod route;
mod survey;
mod widening;

pub use self::declared::{DeclaredArc, Follow};
pub use self::route::{Route, RouteStep, cycle_closed_by};
pub(crate) use self::route::{cheapest_route, explicit_route, has_conversions_from};
pub use self::survey::{Path, built_in_arcs, conversion_path};
pub(crate) use self::widening::{arithmetic_cost, steps};
