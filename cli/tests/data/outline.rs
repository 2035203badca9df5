use tablature::{grammar, lexer};

#[lexer]
#[skip(" +")]
#[layout(newline = Eol, indent = Indent, dedent = Dedent, open = [Open], close = [Close])]
#[rustfmt::skip]
pub enum Token {
    #[regex(r"\r?\n")] Eol,
    #[external] Indent,
    #[external] Dedent,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token(":")] Colon,
    #[token(";")] Semicolon,
    #[token("while")] While,
    #[regex("[0-9]+")] Number(u8),
    #[regex("[a-zé]+")] Name,
    #[regex("#.*")] #[trivia] Comment,
}

grammar! {
    #[tree(Kind)]
    pub parser Outline for Token;

    pub rule file { File = lines:line* }
    rule line as Line {
        Simple = item:item end:ending Eol,
        Loop = "while" item:item ":" Eol Indent body:line+ Dedent,
        Bad = ":" error Eol,
    }
    rule item { Name, Number, List = "(" items:item* ")" }
    #[inline]
    rule ending { Ending = ";"? }
}
