//! What becomes of a match: its parts, its length, and its place in the layout.

#![forbid(unsafe_code)]

mod against_regex;
mod captures;
mod keep;
mod layout;
mod many;
mod owned;

use std::fmt::Debug;

use tablature::{Lex, Lexer};

/// Each token as `Debug` shows it, and each error as `!`.
fn shown<'s, T: Lex<'s> + Debug>(lexer: Lexer<'s, T>) -> String {
    let items = lexer.map(|item| item.map_or("!".into(), |token| format!("{token:?}")));
    items.collect::<Vec<_>>().join(" ")
}
