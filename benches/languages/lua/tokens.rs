tokens! {
    skip(r"[ \t\r\n\f]+");
    skip(r"--([^\[\n][^\n]*|\[=*([^=\[\n][^\n]*)?)?");
    skip(r"--\[=*\[", |lex| _ = long_bracket(lex, 4));
    payloads(Name, Number, String);

    #[token("and")] And,
    #[token("break")] Break,
    #[token("do")] Do,
    #[token("else")] Else,
    #[token("elseif")] Elseif,
    #[token("end")] End,
    #[token("false")] False,
    #[token("for")] For,
    #[token("function")] Function,
    #[token("goto")] Goto,
    #[token("if")] If,
    #[token("in")] In,
    #[token("local")] Local,
    #[token("nil")] Nil,
    #[token("not")] Not,
    #[token("or")] Or,
    #[token("repeat")] Repeat,
    #[token("return")] Return,
    #[token("then")] Then,
    #[token("true")] True,
    #[token("until")] Until,
    #[token("while")] While,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("//")] SlashSlash,
    #[token("%")] Percent,
    #[token("^")] Caret,
    #[token("#")] Hash,
    #[token("&")] Ampersand,
    #[token("~")] Tilde,
    #[token("|")] Bar,
    #[token("<<")] ShiftLeft,
    #[token(">>")] ShiftRight,
    #[token("==")] Equal,
    #[token("~=")] NotEqual,
    #[token("<=")] LessEqual,
    #[token(">=")] GreaterEqual,
    #[token("<")] Less,
    #[token(">")] Greater,
    #[token("=")] Assign,
    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token("::")] ColonColon,
    #[token(";")] Semicolon,
    #[token(":")] Colon,
    #[token(",")] Comma,
    #[token(".")] Dot,
    #[token("..")] Concat,
    #[token("...")] Ellipsis,
    #[regex("[A-Za-z_][A-Za-z0-9_]*")] Name(&'s str),
    #[regex(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")]
    #[regex(r"0[xX][0-9a-fA-F.]+([pP][+-]?[0-9]+)?")]
    Number(&'s str),
    #[regex(r#""([^"\\\n]|\\.|\\\n|\\z[ \t\r\n]*)*""#)]
    #[regex(r"'([^'\\\n]|\\.|\\\n|\\z[ \t\r\n]*)*'")]
    #[regex(r"\[=*\[", |lex| long_bracket(lex, 2))]
    String(&'s str),
}

/// Extends an opener, which has `fixed` characters besides its `=` signs, to its closer.
#[inline]
fn long_bracket<'s>(lex: &mut Lexer<'s, Token<'s>>, fixed: usize) -> Option<&'s str> {
    lex.bump(support::long_bracket_end(lex.remainder(), lex.slice().len() - fixed)?);
    Some(lex.slice())
}
