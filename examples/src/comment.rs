//! What the languages with `/* ... */` share.

use tablature::{Lex, Lexer};

/// The callback for a bare `/*`, which is the longest match only if no `*/` follows.
/// Without it, an unfinished comment would be read as `/`, `*` and a heap of other tokens.
pub fn unfinished<'s, T: Lex<'s, Source = str>>(
    lex: &mut Lexer<'s, T>,
) -> Result<(), &'static str> {
    lex.bump(lex.remainder().len());
    Err("unfinished comment")
}
