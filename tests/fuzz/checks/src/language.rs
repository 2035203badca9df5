//! A language with as many of the macros' features as fit, and values that show when they leak.

use std::rc::Rc;

use tablature::{grammar, lexer};

#[lexer(extras = Rc<()>, error = &'static str)]
#[skip(r"[ \t]+")]
#[skip(r"/\*(?s:.)*?\*/")]
#[skip(r"^#[^\r\n]*$")]
#[mode(Quoted)]
#[layout(newline = Eol, indent = Indent, dedent = Dedent, open = [Open], close = [Close])]
#[derive(Clone, Debug, PartialEq)]
#[rustfmt::skip]
pub enum Token<'s> {
    #[regex(r"\r?\n")] Eol,
    #[external] Indent,
    #[external] Dedent,
    #[token("if", ignore_case)] If,
    #[token("else")] Else,
    #[token("let")] Let,
    #[token("type")] Type,
    #[token(";")] Semicolon,
    #[token(":")] Colon,
    #[token(",")] Comma,
    #[token("=")] Assign,
    #[token("+")] Plus,
    #[token("..")] Range,
    #[token("<")] Less,
    #[token(">")] Greater,
    #[token(">>")] Shift,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token("{", mode = Quoted, push = Main)] OpenHole,
    #[token("}", pop)] CloseHole,
    #[token("\"", push = Quoted)] OpenQuote,
    #[token("\"", mode = Quoted, pop)] CloseQuote,
    #[regex(r#"[^"{]+"#, |lex| Rc::clone(&lex.extras), mode = Quoted)] Text(Rc<()>),
    #[regex(r"\p{XID_Start}\p{XID_Continue}*", except = "__.*")] #[placeholder("x")] Name(&'s str),
    #[external] #[placeholder("T")] TypeName(&'s str),
    #[regex("[0-9]+")] #[placeholder(0)] Byte(u8),
    #[regex(r"[0-9]+\.[0-9]*", not_followed_by = r"\.")]
    #[regex("[0-9]+[a-z]+", |_| Err::<f64, _>("malformed number"))] Float(f64),
}

/// The text of each part that was reduced, each with a hold on the counter.
pub type Parts<'s> = Vec<(&'s str, Rc<()>)>;

grammar! {
    #[error(&'static str)]
    #[stack(8)]
    pub parser Language<'s>(counter: &Rc<()>) for Token<'s>;

    precedence {
        nonassoc "<" ">" "..";
        left ">>";
        left "+";
    }

    fallback "type" => Name;
    split ">>" => ">" ">";
    reclassify name:Name => TypeName if name.starts_with(char::is_uppercase);

    pub rule program -> Parts<'s> { all:statement* => all.concat() }

    rule statement -> Parts<'s> {
        "let" Name saved:{ Rc::clone(counter) } (":" type)? "=" mut parts:expr ";"? Eol => {
            parts.push((text!(), saved));
            parts
        }
        "type" TypeName "=" type Eol => Vec::new(),
        "if" test:expr ":" then:block other:("else" ":" block)? => [test, then, other.unwrap_or_default()].concat(),
    }

    rule block -> Parts<'s> { Eol Indent all:statement+ Dedent => all.concat() }

    rule type { TypeName ("<" list1<type, ","> ">")? }

    #[name("an expression")]
    rule expr -> Parts<'s> {
        left:expr operator right:expr => [left, right].concat(),
        atom,
    }

    #[inline]
    rule operator { "<", ">", "..", ">>", "+" }

    rule atom -> Parts<'s> {
        Name "(" all:list0_trailing<expr, ","> ")" => all.concat(),
        "(" expr ")",
        "(" error ")" => vec![(text!(), Rc::clone(counter))],
        OpenQuote all:piece* CloseQuote => all.concat(),
        byte:Byte => if byte == 13 { Err("unlucky")? } else { Vec::new() },
        Name => vec![(text!(), Rc::clone(counter))],
        Float => Vec::new(),
    }

    rule piece -> Parts<'s> { hold:Text => vec![(text!(), hold)], "{" expr "}" }
}
