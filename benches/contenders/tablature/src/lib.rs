//! The benchmark's languages in Tablature.

include!("tokens.rs");

pub mod backing_up;

macro_rules! language {
    ($name:ident $(, $grammar:literal)?) => {
        pub mod $name {
            include!(concat!("../../../languages/", stringify!($name), "/tokens.rs"));

            pub fn lex(document: &mut support::Document) -> Option<u64> {
                support::sum_tokens!(Token::lexer(document.text()))
            }

            $(
                #[allow(unused_imports)]
                use support::{binary, mix};

                include!(concat!("../../../languages/", stringify!($name), $grammar));

                pub fn parse(document: &mut support::Document) -> Option<u64> {
                    Parser::start().parse(document.text()).ok()
                }
            )?
        }
    };
}

pub mod json_tree {
    use tree::{Member, Value};

    include!("../../../languages/json/tokens.rs");
    include!("../../../languages/json/tree_tablature.rs");

    pub fn parse(text: &str) -> Option<Value<'_>> {
        Parser::start().parse(text).ok()
    }
}

pub mod json_validator {
    include!("../../../languages/json/tokens.rs");
    include!("../../../languages/json/validate_tablature.rs");

    pub fn run(document: &mut support::Document) -> Option<u64> {
        Parser::start().parse(document.text()).ok().map(|()| 0)
    }
}

language!(c);
language!(json, "/tablature.rs");
language!(layered, "/tablature.rs");
language!(lua, "/tablature.rs");
