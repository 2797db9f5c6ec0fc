//! Inlay hints and colours.
