use tablature::{grammar, lexer};

#[lexer]
#[skip(" +")]
enum Token {
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("%")] Percent,
    #[token("<")] Less,
    #[token(">")] Greater,
    #[token("==")] Equal,
    #[token("!=")] NotEqual,
    #[token("&&")] And,
    #[token("||")] Or,
    #[token("**")] Power,
    #[regex("[0-9]+")] Number,
}

grammar! {
    parser P for Token;

    pub rule expr {
        expr "+" expr, expr "-" expr,
        expr "*" expr, expr "/" expr, expr "%" expr,
        expr "<" expr, expr ">" expr, expr "==" expr, expr "!=" expr,
        expr "&&" expr, expr "||" expr, expr "**" expr,
        Number,
    }
}

fn main() {
    let _ = P::expr().parse("");
}
