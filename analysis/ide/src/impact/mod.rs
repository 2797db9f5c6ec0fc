//! What a change does to the meaning of the code that it leaves alone.

pub use cfa_base::{FileSystem, MAX_FILE_SIZE, decode};
