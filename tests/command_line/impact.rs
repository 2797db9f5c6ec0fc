//! `impact`.
