//! The style of indentation that .editorconfig files ask for.
