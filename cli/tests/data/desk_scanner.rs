// Imported from desk.l. Left to port: 2 actions, each kept below after "To port".
// `.` and `[^..]` match a character. With `#[lexer(bytes)]` they match a byte, as in flex.

use tablature::lexer;

#[lexer]
#[define(digit = "[0-9]")]
#[define(letter = "[A-Z_a-z]")]
#[mode(Comment)]
#[skip(r"/\*", switch = Comment)]
#[skip(r"\*/", mode = Comment, switch = Main)]
#[skip(r".|\n", mode = Comment)]
#[skip(r"[\t ]+")]
// To port, from line 15: <<EOF>> { yyerror("open comment"); return END; }
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Token {
    // To port, from line 17: {DIGIT}+ {
    //     yylval.number = atoi(yytext);
    //     return NUMBER;
    // }
    #[regex("(?&digit)+")] Number, // NUMBER
    #[token("<=")] LessEqual, // LESS_EQUAL
    #[token("let")] Let, // LET
    #[regex("(?&letter)((?&letter)|(?&digit))*")] Id, // ID
    #[token("\n")] Newline,
    #[token("\u{c}")] U000C,
    #[token("\r")] CarriageReturn,
    #[token("!")] Bang,
    #[token("\"")] DoubleQuote,
    #[token("#")] Hash,
    #[token("$")] Dollar,
    #[token("%")] Percent,
    #[token("&")] Ampersand,
    #[token("'")] Quote,
    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("*")] Star,
    #[token("+")] Plus,
    #[token(",")] Comma,
    #[token("-")] Minus,
    #[token(".")] Dot,
    #[token("/")] Slash,
    #[token(":")] Colon,
    #[token(";")] Semicolon,
    #[token("<")] Less,
    #[token("=")] Equals,
    #[token(">")] Greater,
    #[token("?")] Question,
    #[token("@")] At,
    #[token("[")] OpenBracket,
    #[token("\\")] Backslash,
    #[token("]")] CloseBracket,
    #[token("^")] Caret,
    #[token("`")] Backtick,
    #[token("{")] OpenBrace,
    #[token("|")] Bar,
    #[token("}")] CloseBrace,
    #[token("~")] Tilde,
    #[regex(r"[^\t\n\x0C\r -\~]")] #[name("another character")] Other,
    #[external] End, // END
}
