//! The benchmark's languages in LALRPOP, on logos.

include!("../../logos/src/tokens.rs");

macro_rules! back_end {
    ($name:ident, $language:ident, |$lexer:ident| $tokens:expr) => {
        pub mod $name {
            include!(concat!("../../../languages/", stringify!($language), "/tokens.rs"));

            #[allow(clippy::all, unused)]
            mod grammar {
                include!(concat!(
                    env!("OUT_DIR"),
                    "/",
                    stringify!($language),
                    "_",
                    stringify!($name),
                    ".rs"
                ));
            }

            pub fn parse(document: &mut support::Document) -> Option<u64> {
                let $lexer = Token::lexer(document.text());
                grammar::StartParser::new().parse($tokens).ok()
            }
        }
    };
}

macro_rules! languages {
    ($($language:ident),*) => {$(
        pub mod $language {
            back_end!(tables, $language, |lexer| {
                lexer.spanned().map(|(token, span)| Ok((span.start, token?, span.end)))
            });
            back_end!(ascent, $language, |lexer| lexer);
        }
    )*};
}

languages!(json, layered, lua);
