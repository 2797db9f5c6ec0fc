//! One file for each request.

pub mod call_hierarchy;
pub mod code_action;
pub mod code_lens;
pub mod completion;
pub mod definition;
pub mod diagnostics;
pub mod explain;
pub mod formatting;
pub mod hover;
pub mod implementation;
pub mod inlay_hint;
pub mod missing_header;
pub mod ranges;
pub mod references;
pub mod rename;
pub mod semantic_tokens;
pub mod signature_help;
pub mod status;
pub mod switch_source_header;
pub mod symbols;
pub mod undefined_function;
