//! The conversion graph. A conversion is a cheapest path in it.
//!
//! Its built-in arcs never change, so their shortest paths are worked out once, and a search takes a run of them as
//! one leg. Its other arcs are the conversions in scope, which only the `proposal` rules let a program declare.

mod declared;
mod reach;
mod route;
mod survey;
mod widening;

pub(crate) use self::declared::{DeclaredArc, Follow};
pub(crate) use self::route::{Route, Step, cycle_closed_by};
pub(super) use self::route::{cheapest_route, explicit_route, has_conversions_from};
pub(crate) use self::survey::{Path, built_in_arcs, conversion_path};
pub(super) use self::widening::{arithmetic_cost, steps};
