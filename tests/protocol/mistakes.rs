//! First-week mistakes and their fixes.
