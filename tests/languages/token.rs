use tablature::lexer;

#[lexer]
#[mode(Operand)]
#[skip("[ \n]+")]
#[derive(Clone, Copy, Debug)]
#[rustfmt::skip]
pub enum Token<'s> {
    #[token("let")] Let,
    #[token("type")] Type,
    #[token("all")] All,
    #[token("0")] Zero,
    #[token("||")] Or,
    #[token("&&")] And,
    #[token("&")] Ampersand,
    #[token("==")] Same,
    #[token("<")] Less,
    #[token(">")] Greater,
    #[token(">=")] AtLeast,
    #[token(">>")] Shift,
    #[token(">>=")] ShiftAssign,
    #[token("=")] Assign,
    #[token("+")] Plus,
    #[token("*")] Star,
    #[token("^")] Caret,
    #[token("!")] Bang,
    #[token(",")] Comma,
    #[token(";")] Semicolon,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[regex("[a-z]+")] #[placeholder("new")] Name(&'s str),
    // These have no placeholder, so a repair that inserts one stops the actions.
    #[regex("[0-9]+")] Number(u8),
    #[external] TypeName(&'s str),
    #[regex(r"\*[a-z$ ]+\*", mode = Operand)] #[placeholder("*x*")] Pattern(&'s str),
    #[external] Implied,
}
