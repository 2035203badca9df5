//! `#[lexer]`.
