//! A language with layout, modes, a soft keyword, a split token and an `error` alternative.
//! The tests both compile it and give it to the command.

use tablature::{grammar, lexer};

#[lexer]
#[skip(r"[ \t]+")]
#[mode(Quoted)]
#[layout(newline = Newline, indent = Indent, dedent = Dedent, open = [Open], close = [Close])]
#[rustfmt::skip]
pub enum Token<'s> {
    #[regex(r"\r?\n")] #[name("a new line")] Newline,
    #[external] Indent,
    #[external] Dedent,
    #[token("if")] If,
    #[token("else")] Else,
    #[token("let")] Let,
    #[token("show")] Show,
    #[token(":")] Colon,
    #[token(",")] Comma,
    #[token("=")] Assign,
    #[token("+")] Plus,
    #[token("<")] Less,
    #[token(">")] Greater,
    #[token(">>")] Shift,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token("{", mode = Quoted, push = Main)] OpenHole,
    #[token("}", pop)] CloseHole,
    #[token("\"", push = Quoted)] OpenQuote,
    #[token("\"", mode = Quoted, pop)] CloseQuote,
    #[regex(r#"[^"{\n]+"#, mode = Quoted)] Text,
    #[regex("[a-z]+")] #[name("a name")] #[placeholder("x")] Name(&'s str),
    #[regex("[0-9]+")] #[name("a number")] Number(u16),
}

grammar! {
    /// A small scripting language.
    pub parser Script<'s> for Token<'s>;

    precedence {
        nonassoc "<" ">";
        left ">>";
        left "+";
    }

    fallback "show" => Name;
    split ">>" => ">" ">";

    /// A whole file.
    pub rule program { statement* }

    /// Indentation decides which `if` an `else` belongs to.
    rule statement {
        "let" Name (":" type)? "=" expr Newline,
        "show" list1<expr, ","> Newline,
        "if" expr ":" block ("else" ":" block)?,
    }

    rule block { Newline Indent statement+ Dedent }

    rule type { Name, Name between<"<", list1<type, ",">, ">"> }

    #[name("an expression")]
    rule expr {
        expr "<" expr,
        expr ">" expr,
        expr ">>" expr,
        expr "+" expr,
        Name between<"(", list0_trailing<expr, ",">, ")">,
        Name "(" error ")",
        OpenQuote (Text | "{" expr "}")* CloseQuote,
        Name,
        Number,
    }

    rule between<L, X, R> { L X R }
}
