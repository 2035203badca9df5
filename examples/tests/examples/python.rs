//! The expected tokens are those of Python 3.11's `tokenize`.

use tablature::Span;
use tablature_examples::python::Token;

/// Each token as its type's first letters and its text.
fn tokens(source: &str) -> String {
    let show = |(token, span): (Result<Token, _>, Span)| {
        format!("{}<{}>", &token.map_or("ERROR", Token::type_name)[..2], &source[span])
    };
    Token::lexer(source).spanned().map(show).collect::<Vec<_>>().join(" ")
}

#[test]
fn indentation_makes_tokens() {
    assert_eq!(
        tokens("if a:\r\n  # no token\r\n\r\n  (b,\r\nc)\r\nd \\\r\n e"),
        "NA<if> NA<a> OP<:> NE<\r\n> IN<  > OP<(> NA<b> OP<,> NA<c> OP<)> NE<\r\n> \
         DE<> NA<d> NA<e> NE<>"
    );
    assert_eq!(tokens("\u{feff}a:\n\tb"), "NA<a> OP<:> NE<\n> IN<\t> NA<b> NE<> DE<>");
}

#[test]
fn literals_end_where_python_ends_them() {
    assert_eq!(
        tokens("1if 0x_f 1_0.e-1j 1...real"),
        "NU<1> NA<if> NU<0x_f> NU<1_0.e-1j> NU<1.> OP<.> OP<.> NA<real> NE<>"
    );
    assert_eq!(
        tokens(r#"Rb'\'' "" '''a\''''"""b"""" " größe"#),
        r#"ST<Rb'\''> ST<""> ST<'''a\''''> ST<"""b"""> ST<" "> NA<größe> NE<>"#
    );
}

#[test]
fn an_unfinished_long_string_is_one_error() {
    assert!(tokens("x = '''a'\nb").starts_with("NA<x> OP<=> ER<'''a'\nb>"));
}
