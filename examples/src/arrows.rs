//! Expressions in the style of TypeScript, translated to Rust's notation.
//!
//! No fixed lookahead tells `f<A, B>(x)` from `a < b, c > d`, or `(a, b) => a` from `(a, b)`. With
//! forks each is written as it is meant: no rule covers both readings, to be sorted out afterwards.

use tablature::{ParseError, grammar, lexer};

#[lexer]
#[skip(r"\s+")]
#[derive(Debug, Clone, Copy, PartialEq)]
#[rustfmt::skip]
pub enum Token<'s> {
    #[token("=>")] Arrow,
    #[token("<")] Less,
    #[token(">")] Greater,
    #[token("+")] Plus,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token(":")] Colon,
    #[token(",")] Comma,
    #[token(";")] Semicolon,
    #[regex("[0-9]+")] #[name("a number")] Number(&'s str),
    #[regex(r"[_\p{XID_Start}]\p{XID_Continue}*")] #[name("a name")] Name(&'s str),
}

grammar! {
    pub parser Arrows<'s> for Token<'s>;

    precedence {
        right "=>";
        left "<" ">";
        left "+";
    }

    pub rule program -> String {
        () => String::new(),
        before:program e:expr ";" => before + &e + ";\n",
    }

    #[name("an expression")]
    rule expr -> String {
        digits:Number => digits.to_owned(),
        // The name may yet be a parameter, a type or a generic function.
        // `a < b > (c)` is valid both ways, and the shift makes it a call.
        #[fork(shift)] name:Name => name.to_owned(),
        f:Name "(" values:commas<expr> ")" => format!("{f}({values})"),
        f:Name "<" types:commas<ty> ">" "(" values:commas<expr> ")" => {
            format!("{f}::<{types}>({values})")
        },
        "(" values:commas<expr> ")" => format!("({values})"),
        "(" names:commas<parameter> ")" "=>" body:expr => format!("|{names}| {body}"),
        l:expr "<" r:expr => l + " < " + &r,
        l:expr ">" r:expr => l + " > " + &r,
        l:expr "+" r:expr => l + " + " + &r,
    }

    rule parameter -> String {
        name:Name => name.to_owned(),
        name:Name ":" ty:ty => format!("{name}: {ty}"),
    }

    #[name("a type")]
    rule ty -> String {
        name:Name => name.to_owned(),
        name:Name "<" types:commas<ty> ">" => format!("{name}<{types}>"),
    }

    rule commas<T> -> String { items:list1<T, ","> => items.join(", ") }
}

/// Each statement on a line, with `f::<T>(x)` for a generic call and `|a| b` for a function.
pub fn translate(source: &str) -> Result<String, ParseError<Arrows>> {
    Arrows::program().parse(source)
}
