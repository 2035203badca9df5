//! What `recover` and the push parser cost on valid input. It builds no peer, so it is quick.

use race::{Inputs, Race, Sum};

include!("../../contenders/tablature/src/tokens.rs");

/// Runs `$parser` on `$text` in one of the three ways. Any error gives `None`.
macro_rules! run {
    (parse, $parser:expr, $text:expr) => {
        $parser.parse($text).ok()
    };
    (recover, $parser:expr, $text:expr) => {{
        let mut errors = 0;
        let value = $parser.recover(|_| errors += 1).parse($text);
        value.ok().filter(|_| errors == 0)
    }};
    (push, $parser:expr, $text:expr) => {{
        let mut parser = $parser.push($text);
        for (token, span) in Token::lexer($text).spanned() {
            parser.feed(token.ok()?, span).ok()?;
        }
        parser.finish().ok()
    }};
}

/// Each way has its own copy of the language, so that `parse` is inlined as if it stood alone.
macro_rules! language {
    ($language:ident: $($way:ident),*) => {
        mod $language {$(
            pub mod $way {
                #[allow(unused_imports)]
                use support::{binary, mix};

                include!(concat!("../../languages/", stringify!($language), "/tokens.rs"));
                include!(concat!("../../languages/", stringify!($language), "/tablature.rs"));

                pub fn run(document: &mut support::Document) -> Option<u64> {
                    run!($way, Parser::start(), document.text())
                }
            }
        )*}
    };
}

macro_rules! c11 {
    ($($way:ident),*) => {
        mod c11 {$(
            pub mod $way {
                use tablature_examples::c11::*;

                pub fn run(document: &mut support::Document) -> Option<u64> {
                    let mut scopes = Scopes::default();
                    let names = run!($way, C11::translation_unit(&mut scopes), document.text())?;
                    Some(names.iter().map(|name| name.len() as u64).fold(0, support::mix))
                }
            }
        )*}
    };
}

language!(json: parse, recover, push);
language!(lua: parse, recover, push);
c11!(parse, recover, push);

macro_rules! ways {
    ($language:ident) => {
        &[
            ("`parse`", &[("", $language::parse::run as Sum)]),
            ("`recover`", &[("", $language::recover::run)]),
            ("`push`", &[("", $language::push::run)]),
        ]
    };
}

fn main() {
    let race = Race::from_arguments();
    race.row("ways/json-canada", Inputs::canada, ways!(json));
    race.row("ways/json-citm", Inputs::citm, ways!(json));
    race.row("ways/json-twitter", Inputs::twitter, ways!(json));
    race.row("ways/lua", Inputs::lua, ways!(lua));
    race.row("ways/c11", Inputs::preprocessed_sqlite, ways!(c11));
}
