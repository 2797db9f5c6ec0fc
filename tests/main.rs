//! End-to-end tests: they run the built binary, and know nothing of its insides.

mod command_line;
mod conformance;
mod explanations;
mod protocol;
mod support;
