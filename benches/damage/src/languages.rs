//! The parsers of three examples, behind one trait. None has an `error` alternative.

use bumpalo::Bump;
use tablature::{Grammar, ParseError, Span};
use tablature_examples::{c11, json, lua};

use crate::{Class, Token};

pub struct Recovered {
    pub has_value: bool,
    pub errors: usize,
}

pub trait Language {
    /// As in the names of rows.
    const NAME: &str;
    type Parser: Grammar;

    /// `None` if there is a lexical error.
    fn tokens(text: &str) -> Option<Vec<Token>>;
    fn is_valid(text: &str) -> bool;
    fn errors(text: &str) -> Vec<ParseError<Self::Parser>>;
    fn recover(text: &str) -> Recovered;
}

macro_rules! language {
    ($language:ident, $name:literal, $parser:ty, $parse:expr, $tokens:ty $(, but $trivia:pat)?, { $($classes:tt)* }) => {
        pub struct $language;

        impl Language for $language {
            const NAME: &str = $name;
            type Parser = $parser;

            fn tokens(text: &str) -> Option<Vec<Token>> {
                let token = |(token, span): (Result<_, _>, Span)| {
                    Some(Token { span, class: match token.ok()? { $($classes)* } })
                };
                let is_seen = |(_token, _): &(Result<$tokens, _>, _)| true $(&& !matches!(_token, Ok($trivia)))?;
                <$tokens>::lexer(text.as_ref()).spanned().filter(is_seen).map(token).collect()
            }

            fn is_valid(text: &str) -> bool {
                $parse.parse(text.as_ref()).is_ok()
            }

            fn errors(text: &str) -> Vec<ParseError<$parser>> {
                $parse.errors(text.as_ref())
            }

            fn recover(text: &str) -> Recovered {
                let mut errors = 0;
                let has_value = $parse.recover(|_| errors += 1).parse(text.as_ref()).is_ok();
                Recovered { has_value, errors }
            }
        }
    };
}

language!(Lua, "lua", lua::Lua, lua::Lua::block(&Bump::new()), lua::Token, but lua::Token::Comment, {
    lua::Token::Name(_) => Class::Name,
    lua::Token::String(_) => Class::String,
    _ => Class::Other,
});

language!(C, "c", c11::C11, c11::C11::translation_unit(&mut c11::Scopes::default()), c11::Token, {
    c11::Token::Name(_) => Class::Name,
    c11::Token::String => Class::String,
    _ => Class::Other,
});

language!(Json, "json", json::Json, json::Json::value(), json::Token, {
    json::Token::String(_) => Class::String,
    _ => Class::Other,
});
