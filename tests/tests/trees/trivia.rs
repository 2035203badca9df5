//! The text between tokens, and which token it goes with.

use tablature::tree::Tree;

use crate::support::script::{Kind, Script};
use crate::support::{Token, pieces};

/// Each token between what leads and what trails it, with bars between the pieces.
fn attached(text: &str) -> Vec<String> {
    let tree: Tree<Script> = checked!(Script::file(), text);
    let tokens = tree.root().tokens();
    tokens
        .map(|it| [pieces(it.leading()), vec![it.text()], pieces(it.trailing())].concat().join("|"))
        .collect()
}

#[test]
fn there_are_four_sorts() {
    let tree = checked!(Script::file(), "let a/**/=)1 $;");
    let trivia = tree.trivia().map(|it| (it.text(), it.kind(), it.is_skipped()));
    let expected = [
        (" ", None, false),
        ("/**/", Some(Kind::Comment), false),
        (")", Some(Kind::Close), true),
        (" ", None, false),
        ("$", None, true),
    ];
    assert_eq!(Vec::from_iter(trivia), expected);
}

#[test]
fn trivia_trail_up_to_the_first_line_break() {
    assert_eq!(
        attached("# top\nlet /*a*/ # b\n # c\n a \n= /*\n*/ 1;\n# end\n"),
        ["# top|\n|let| |/*a*/| |# b", "\n |# c|\n |a| ", "\n|=| ", "/*\n*/| |1", ";|\n|# end|\n"]
    );
}

#[test]
fn a_comment_that_takes_half_of_a_crlf_still_trails() {
    assert_eq!(
        attached("let # b\r\na \r\n=\r1; # c"),
        ["let| |# b\r", "\n|a| ", "\r\n|=", "\r|1", ";| |# c"]
    );
}

#[test]
fn a_byte_order_mark_is_a_gap() {
    assert_eq!(attached("\u{feff}let a=1;")[0], "\u{feff}|let| ");
    assert_eq!(pieces(checked!(Script::file(), "\u{feff}# a").trivia()), ["\u{feff}", "# a"]);
}

#[test]
fn without_a_token_only_the_tree_has_them() {
    let tree = checked!(Script::file(), " # a\n");
    assert_eq!(pieces(tree.trivia()), [" ", "# a", "\n"]);
    assert_eq!(tree.root().leading().chain(tree.root().trailing()).count(), 0);
}

#[test]
fn a_missing_token_has_none() {
    assert_eq!(attached("let a = 1 # b"), ["let| ", "a| ", "=| ", "1| |# b", ""]);
}

#[test]
fn the_lexer_yields_trivia() {
    let tokens = Vec::from_iter(Token::lexer("/**/ + # a").flatten());
    assert_eq!(tokens, [Token::Comment, Token::Plus, Token::Comment]);
}

#[test]
fn every_way_to_parse_passes_over_them() {
    let text = "/**/ let /**/ /**/ a = # b\n 1; # c";
    assert_eq!(Script::file().parse(text), Ok(()));
    assert_eq!(Script::file().errors(text), []);
    assert_eq!(Script::file().recover(|error| panic!("{error}")).parse(text), Ok(()));
    assert_eq!(Script::file().parse_tokens(text, Token::lexer(text).spanned()), Ok(()));
    let recovering = || Script::file().recover(|error| panic!("{error}"));
    assert_eq!(recovering().parse_tokens(text, Token::lexer(text).spanned()), Ok(()));
    let (mut plain, mut mending) = (Script::file().push(text), recovering().push(text));
    for (token, span) in Token::lexer(text).spanned() {
        let token = token.unwrap();
        assert!(plain.accepts(&token, span) && mending.accepts(&token, span), "{token:?}");
        assert_eq!((plain.feed(token, span), mending.feed(token, span)), (Ok(()), Ok(())));
    }
    assert_eq!((plain.finish(), mending.finish()), (Ok(()), Ok(())));
}

#[test]
fn errors_are_those_of_the_text_with_blanks_in_their_place() {
    let errors = |text: &str| {
        let mut found = Vec::from_iter(Script::file().parse(text).err());
        found.extend(Script::file().errors(text));
        let _ = Script::file().recover(|error| found.push(error)).parse(text);
        let _ = Script::file()
            .recover(|error| found.push(error))
            .parse_tokens(text, Token::lexer(text).spanned());
        Vec::from_iter(
            found.iter().map(|it| (it.to_string(), it.span(), it.help().map(|it| it.to_string()))),
        )
    };
    for text in [
        "let /**/ = /**/ 1;",
        "let a = (1 /**/",
        "let a = 1 /**/ ) /**/ ; /**/ $",
        "let a = 1 /**/\nlet b = 2;",
    ] {
        assert_eq!(errors(text), errors(&text.replace("/**/", "    ")), "{text}");
    }
}
