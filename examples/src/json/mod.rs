//! JSON, as RFC 8259 defines it.

pub(crate) mod string;
mod value;

use std::borrow::Cow;

use tablature::{ParseError, grammar, lexer};

pub use value::Value;

#[lexer(error = &'static str)]
#[skip(r"[ \t\r\n]+")]
#[skip(r"//.*", |_| Err::<(), _>("JSON has no comments"))]
#[skip(r"/\*(?s:.)*?\*/", |_| Err::<(), _>("JSON has no comments"))]
#[derive(Debug, Clone, PartialEq)]
#[rustfmt::skip]
pub enum Token<'s> {
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token(":")] Colon,
    #[token(",")] Comma,
    #[token("null")] Null,
    #[token("true")] True,
    #[token("false")] False,

    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    // Ties go to the earlier rule, so this takes only near misses, such as `01`, as one error each.
    #[regex(r"[-+.0-9][-+.0-9A-Za-z]*", |_| Err::<f64, _>("malformed number"))]
    #[name("a number")]
    #[placeholder(0.0)]
    Number(f64),

    #[regex(r#""([^"\\\x00-\x1F])*""#, |lex| Cow::Borrowed(string::contents(lex.slice())))]
    #[regex(r#""([^"\\\n]|\\.)*""#, |lex| string::decode(lex.slice()).map(Cow::Owned))]
    #[regex(r"'[^'\n]*'|[A-Za-z_][A-Za-z0-9_]*", |_| {
        Err::<Cow<str>, _>("a string needs double quotes")
    })]
    #[name("a string")]
    #[placeholder(Cow::Borrowed(""))]
    String(Cow<'s, str>),
}

grammar! {
    pub parser Json<'s> for Token<'s>;

    #[name("a value")]
    pub rule value -> Value<'s> {
        "null" => Value::Null,
        "true" => Value::Bool(true),
        "false" => Value::Bool(false),
        number:Number => Value::Number(number),
        string:String => Value::String(string),
        "[" items:list0<value, ","> "]" => Value::Array(items),
        "{" members:list0<member, ","> "}" => Value::Object(members),
    }

    rule member -> (Cow<'s, str>, Value<'s>) { String ":" value }
}

/// The value of a JSON text, or all its errors.
pub fn parse(source: &str) -> Result<Value<'_>, Vec<ParseError<Json>>> {
    Json::value().parse(source).map_err(|_| Json::value().errors(source))
}
