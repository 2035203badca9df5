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

                pub fn parse_recovering(document: &mut support::Document) -> Option<u64> {
                    let mut errors = 0;
                    let sum = Parser::start().recover(|_| errors += 1).parse(document.text());
                    sum.ok().filter(|_| errors == 0)
                }
            )?
        }
    };
}

language!(c);
language!(json, "/tablature.rs");
language!(layered, "/tablature.rs");
language!(lua, "/tablature.rs");
