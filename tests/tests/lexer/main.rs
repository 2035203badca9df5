//! `#[lexer]`. Small lexers are compiled; those that tests make in bulk are interpreted.

#![forbid(unsafe_code)]

mod api;
mod callbacks;
mod cases;
mod diagnostics;
mod expansion;
mod keywords;
mod layout;
mod limits;
mod linear;
mod modes;
mod patterns;
mod properties;
mod reference;
mod support;
