//! Times the contenders against one another. `benches/run` starts it, and says how.

mod linear;
mod peers;

use peers::{handwritten, lalrpop, logos};
use race::{Inputs, Race, Sum, Tree};

macro_rules! lexers {
    ($language:ident) => {
        &[
            ("Tablature", &[("", with_tablature::$language::lex as Sum)]),
            ("logos", logos::$language::FORMS),
            ("re2c", &[("", with_c::$language::re2c)]),
            ("flex `-Cf`", &[("", with_c::$language::flex)]),
        ]
    };
}

macro_rules! parsers {
    ($language:ident) => {
        &[
            ("Tablature", &[("", with_tablature::$language::parse as Sum)]),
            ("LALRPOP, tables", lalrpop::tables::$language::FORMS),
            ("LALRPOP, ascent", lalrpop::ascent::$language::FORMS),
            ("flex and Bison", &[("", with_c::$language::bison)]),
            ("By hand on logos", handwritten::$language::FORMS),
            ("All by hand", &[("", by_hand::$language::run)]),
        ]
    };
}

const TREE_BUILDERS: &[race::Contender<Tree>] = &[
    ("Tablature", &[("", with_tablature::json_tree::parse)]),
    ("LALRPOP, tables", lalrpop::tables::json_tree::FORMS),
    ("LALRPOP, ascent", lalrpop::ascent::json_tree::FORMS),
    ("By hand on logos", handwritten::json_tree::FORMS),
    ("All by hand", &[("", by_hand::json::tree)]),
    ("serde_json", &[("", peers::serde_json::run)]),
];

const VALIDATORS: &[race::Contender<Sum>] = &[
    ("Tablature", &[("", with_tablature::json_validator::run)]),
    ("All by hand", &[("", by_hand::json::validate)]),
    ("serde_json", &[("", peers::serde_json::validate)]),
];

fn main() {
    let race = Race::from_arguments();

    race.row("lex/c", Inputs::sqlite, lexers!(c));
    race.row("lex/c-no-comments", Inputs::bare_sqlite, lexers!(c));
    race.row("lex/json-canada", Inputs::canada, lexers!(json));
    race.row("lex/json-citm", Inputs::citm, lexers!(json));
    race.row("lex/json-twitter", Inputs::twitter, lexers!(json));
    race.row("lex/lua", Inputs::lua, lexers!(lua));
    race.row("lex/layered", Inputs::layered, lexers!(layered));
    race.row("lex/13-tokens", Inputs::tiny, lexers!(layered));

    race.row("parse/json-canada", Inputs::canada, parsers!(json));
    race.row("parse/json-citm", Inputs::citm, parsers!(json));
    race.row("parse/json-twitter", Inputs::twitter, parsers!(json));
    race.row("parse/lua", Inputs::lua, parsers!(lua));
    race.row("parse/layered", Inputs::layered, parsers!(layered));
    race.row("parse/13-tokens", Inputs::tiny, parsers!(layered));

    race.row("validate/json-canada", Inputs::canada, VALIDATORS);
    race.row("validate/json-citm", Inputs::citm, VALIDATORS);
    race.row("validate/json-twitter", Inputs::twitter, VALIDATORS);

    race.row("tree/json-canada", Inputs::canada, TREE_BUILDERS);
    race.row("tree/json-citm", Inputs::citm, TREE_BUILDERS);
    race.row("tree/json-twitter", Inputs::twitter, TREE_BUILDERS);

    linear::run(&race);
}
