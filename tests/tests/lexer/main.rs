//! `#[lexer]`. Small lexers are compiled; those that tests make in bulk are interpreted.

#![forbid(unsafe_code)]

mod callbacks;
mod cases;
mod linear;
mod properties;
mod reference;
mod support;
