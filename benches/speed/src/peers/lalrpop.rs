//! LALRPOP's two back ends, on logos.

macro_rules! grammar {
    ($language:ident, $form:ident, $name:literal, $back_end:ident) => {
        #[allow(clippy::all, unused)]
        mod grammar {
            generated!($language, $form, concat!($name, "_", stringify!($back_end), ".rs"));
        }
    };
}

macro_rules! sum {
    ($language:ident, $form:ident, ($back_end:ident)) => {
        grammar!($language, $form, "grammar", $back_end);

        pub fn run(document: &mut support::Document) -> Option<u64> {
            grammar::StartParser::new().parse(lalrpop_tokens(document.text().as_ref())).ok()
        }
    };
}

macro_rules! tree {
    ($language:ident, $form:ident, ($back_end:ident)) => {
        grammar!($language, $form, "tree", $back_end);
        as_str!();

        pub fn run(text: &str) -> Option<tree::Value<'_>> {
            grammar::StartParser::new().parse(text.as_ref(), lalrpop_tokens(text.as_ref())).ok()
        }
    };
}

macro_rules! back_end {
    ($name:ident) => {
        pub mod $name {
            forms!(json: Sum, json, sum!($name));
            forms!(layered: Sum, layered, sum!($name));
            forms!(lua: Sum, lua, sum!($name));
            forms!(json_tree: Tree, json, tree!($name));
        }
    };
}

back_end!(tables);
back_end!(ascent);
