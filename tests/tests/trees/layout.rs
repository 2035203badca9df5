use tablature::tree::Node;

use crate::support::{damaged, pieces, shows};

#[tablature::lexer]
#[skip(" +")]
#[layout(newline = Eol, indent = Indent, dedent = Dedent, open = [Open], close = [Close])]
#[derive(Debug, PartialEq)]
#[rustfmt::skip]
enum Token {
    #[regex(r"\r?\n")] Eol,
    #[external] Indent,
    #[external] Dedent,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token(":")] Colon,
    #[token("while")] While,
    #[regex("[a-z]+")] Name,
    #[regex(r"#[^\r\n]*")] #[regex(r"/\*(?s:.)*?\*/")] #[trivia] Comment,
}

tablature::grammar! {
    #[tree(Kind)]
    parser Outline for Token;

    pub rule file { File = lines:line* }
    rule line as Line { Simple = item Eol, Loop = "while" item ":" Eol body:block }
    rule block { Block = Indent lines:line+ Dedent }
    rule item { Name, "(" item* ")" }
}

#[test]
fn layout_tokens_are_leaves_and_not_missing() {
    let tree = checked!(Outline::file(), "while a:\n  b");
    shows(
        &tree,
        r"(File lines: (Loop 'while' 'a' ':' '\n' body: (Block '  ' lines: (Simple 'b' '') '')))",
    );
    assert!(!tree.root().descendants().any(|it| it.is_missing() || it.has_error()));
    let last = tree.root().tokens().rev().take(2).map(Node::kind);
    assert_eq!(Vec::from_iter(last), [Kind::Dedent, Kind::Eol]);
}

#[test]
fn a_block_ends_with_its_last_line_and_dropped_newlines_are_gaps() {
    let tree = checked!(Outline::file(), "while a:\n  (b\n)\n\n  # c\nd\n");
    let block = tree.root().descendants().find_map(Node::cast::<Block>).unwrap();
    assert_eq!(block.text(), "  (b\n)\n");
    assert_eq!(pieces(tree.trivia()), [" ", "\n", "\n  ", "# c", "\n"]);
}

#[test]
fn a_comment_on_a_line_of_its_own_leads_the_next_token() {
    let tree = checked!(Outline::file(), "a # b\n# c\nd\n");
    let lines = Vec::from_iter(tree.root().children());
    assert_eq!(
        (pieces(lines[0].trailing()), pieces(lines[1].leading())),
        (vec![], vec!["# c", "\n"])
    );
}

#[test]
fn the_layout_passes_over_trivia() {
    use Token::*;
    let tokens = Vec::from_iter(Token::lexer("a\n      # b\n  c # d\n# e\n  f").flatten());
    assert_eq!(
        tokens,
        [Name, Eol, Comment, Indent, Name, Comment, Eol, Comment, Name, Eol, Dedent]
    );
}

#[test]
fn an_indent_after_trivia_on_its_line_is_empty() {
    let spans = Vec::from_iter(Token::lexer("a\n  /*\n*/ b").spanned().map(|it| it.1));
    assert_eq!(spans[2..5], [4..9, 10..10, 10..11].map(Into::into));
}

#[test]
fn every_comment_is_kept() {
    for text in [
        "while a:\n  /* b */ c\n",
        "while a: # b\n    # c\n  d\n/* e */ f",
        "/* a\n*/b # c",
        "while a:\n  /* b\n*/ c\n",
        "while a:\n/* b\n  */ c\n",
        "while a:\n/* b\n  */ c)\n",
    ] {
        let tree = checked!(Outline::file(), text);
        let comments = tree.trivia().filter(|it| it.kind() == Some(Kind::Comment));
        assert_eq!(
            comments.count(),
            text.matches('#').count() + text.matches("/*").count(),
            "{tree:?}"
        );
    }
}

#[test]
fn damaged_text_gives_a_derivation() {
    for text in damaged("while a : # b\n  while ( c\n d ) :\n    e\n\n  # f\n  /* g */ h\ni\n") {
        let tree = checked!(Outline::file(), &text);
        for it in tree.root().descendants().filter_map(Node::cast::<Loop>) {
            assert!(it.body().lines().count() > 0, "{text}");
        }
    }
}
