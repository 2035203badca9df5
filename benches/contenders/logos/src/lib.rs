//! The benchmark's lexers in logos.

include!("tokens.rs");

macro_rules! lexers {
    ($($name:ident),*) => {$(
        pub mod $name {
            include!(concat!("../../../languages/", stringify!($name), "/tokens.rs"));

            pub fn lex(document: &mut support::Document) -> Option<u64> {
                support::sum_tokens!(Token::lexer(document.text()))
            }
        }
    )*};
}

lexers!(c, json, layered, lua);
