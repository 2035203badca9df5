//! The tokens of every grammar here. `bison/scanner.re` has the same.

#[tablature::lexer]
#[skip(r"[ \t\r\n]+")]
#[derive(Debug, Clone, Copy)]
#[rustfmt::skip]
pub enum Token<'s> {
    #[token("=>")] Arrow,
    #[token("=")] Assign,
    #[token("<")] Less,
    #[token(">")] Greater,
    #[token("+")] Plus,
    #[token("*")] Star,
    #[token(",")] Comma,
    #[token(";")] Semicolon,
    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[regex("[A-Za-z_][A-Za-z0-9_]*")] Name(&'s str),
    #[regex("[0-9]+")] Number(&'s str),
}

/// What a name or a number adds to a checksum.
#[inline(always)]
pub fn size(text: &str) -> u64 {
    text.len() as u64
}
