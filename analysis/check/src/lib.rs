//! The walk over declarations and statements.
//!
//! The walk lowers each written type to a [`Ty`](cfa_types::Ty), adds each declaration to the scope, and hands each
//! full expression to the resolver. C lets types, declarations, statements and expressions nest inside one another, so
//! their modules call each other, and share a small [`context`]. What the walk finds goes in a [`Report`]. Checks that
//! need no part in the walk then read that report: see [`checks`].

mod bodies;
mod checks;
mod context;
mod declarations;
mod diagnostic;
mod effort;
mod expressions;
mod library;
mod queries;
mod report;
mod reports;
mod types;

pub use self::checks::warnings::{format_directives, standard_dialect};
pub use self::diagnostic::*;
pub use self::effort::Tally;
pub use self::queries::{FileScope, file_scope};
pub use self::report::*;
pub use self::reports::{abandonments, file_scope_report, header_reports, report_at, reports, reports_at, scope_at};
