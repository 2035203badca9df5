//! The benchmark's lexers in logos.

macro_rules! lexer {
    ($language:ident, $form:ident, ()) => {
        pub fn run(document: &mut support::Document) -> Option<u64> {
            support::sum_tokens!(Token::lexer(document.text().as_ref()))
        }
    };
}

forms!(c: Sum, c, lexer!());
forms!(json: Sum, json, lexer!());
forms!(layered: Sum, layered, lexer!());
forms!(lua: Sum, lua, lexer!());
