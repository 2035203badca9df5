//! Times the contenders against one another. `benches/run` starts it, and says how.

mod linear;

use race::{Entry, Inputs, Table};

macro_rules! lexers {
    ($language:ident) => {
        &[
            with_tablature::$language::lex,
            with_logos::$language::lex,
            with_c::$language::re2c,
            with_c::$language::flex,
        ]
    };
}

macro_rules! parsers {
    ($language:ident) => {
        &[
            with_tablature::$language::parse,
            with_lalrpop::$language::tables::parse,
            with_lalrpop::$language::ascent::parse,
            with_c::$language::bison,
            with_handwritten::$language::parse,
        ]
    };
}

const LEXING: Table = Table {
    section: "lex",
    peers: &["logos", "re2c", "flex -Cf"],
    entries: &[
        Entry { name: "c", input: Inputs::sqlite, contenders: lexers!(c) },
        Entry { name: "c-no-comments", input: Inputs::bare_sqlite, contenders: lexers!(c) },
        Entry { name: "json-canada", input: Inputs::canada, contenders: lexers!(json) },
        Entry { name: "json-citm", input: Inputs::citm, contenders: lexers!(json) },
        Entry { name: "json-twitter", input: Inputs::twitter, contenders: lexers!(json) },
        Entry { name: "lua", input: Inputs::lua, contenders: lexers!(lua) },
        Entry { name: "layered", input: Inputs::layered, contenders: lexers!(layered) },
        Entry { name: "13-tokens", input: Inputs::tiny, contenders: lexers!(layered) },
    ],
};

const PARSING: Table = Table {
    section: "parse",
    peers: &["LALRPOP tables", "LALRPOP ascent", "flex + Bison", "hand-written"],
    entries: &[
        Entry { name: "json-canada", input: Inputs::canada, contenders: parsers!(json) },
        Entry { name: "json-citm", input: Inputs::citm, contenders: parsers!(json) },
        Entry { name: "json-twitter", input: Inputs::twitter, contenders: parsers!(json) },
        Entry { name: "lua", input: Inputs::lua, contenders: parsers!(lua) },
        Entry { name: "layered", input: Inputs::layered, contenders: parsers!(layered) },
        Entry { name: "13-tokens", input: Inputs::tiny, contenders: parsers!(layered) },
    ],
};

fn main() {
    let (inputs, filters) = race::arguments();
    let is_chosen = |row: &str| filters.iter().any(|filter| row.starts_with(filter));

    LEXING.run(&inputs, is_chosen);
    PARSING.run(&inputs, is_chosen);
    if is_chosen("linear") {
        linear::run();
    }
}
