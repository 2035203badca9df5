//! Rules on which a lexer that backs up takes quadratic time.

use support::Document;

#[tablature::lexer]
#[skip(" ")]
#[skip(r"/\*[^*]*\*+([^*/][^*]*\*+)*/")]
#[rustfmt::skip]
enum Token {
    #[token("/")] Slash,
    #[token("*")] Star,
    #[token("x")] X,
    #[regex("(xx)+y")] Pairs,
}

pub fn count(document: &mut Document) -> Option<u64> {
    Token::lexer(document.text()).try_fold(0, |count, token| token.ok().map(|_| count + 1))
}
