//! Advice where tokens depend on their context.

use tablature::{grammar, lexer};

#[lexer]
#[mode(Text)]
#[skip(r"\s+")]
#[rustfmt::skip]
pub enum Token {
    #[token("(")] Open,
    #[token(")")] Close,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token(";")] Semicolon,
    #[token("if")] If,
    #[token("throw")] Throw,
    #[regex("[a-z]+")] #[name("a name")] Name,
    #[regex(r"'[^'{]*\{")] Head,
    #[regex(r"\}[^']*'", mode = Text)] Tail,
}

grammar! {
    pub parser Blocks for Token;

    relex "}" => Text;

    pub rule file { statement* }
    rule statement {
        "if" "(" value ")" statement,
        "{" statement* value? "}",
        "throw" same_line value ";",
        value ";",
    }
    rule value { Name, value Head value Tail, Head value Tail }
}

fn helps(text: &str) -> Vec<String> {
    let errors = Blocks::file().errors(text);
    errors.iter().map(|it| it.help().map_or(String::new(), |it| it.to_string())).collect()
}

#[test]
fn a_repair_does_not_hide_the_next_mistake_in_a_token_that_is_lexed_again() {
    // With a `Head` for the `{`, all from the `}` to the next quote would be a `Tail`.
    let text = "if (a { b }\nc; d; e; f; g; h; i; j;\nif k) l;\n');{m}';";
    assert_eq!(helps(text), ["insert `)`", "insert `(`"]);
}

#[test]
fn a_token_that_only_a_line_break_keeps_out_says_so() {
    let notes = |text| {
        let report = Blocks::file().errors(text)[0].render("", text).to_string();
        report.contains("note: this must be on the line before")
    };
    assert_eq!(["throw\na;", "throw\n;", "throw\na b;"].map(notes), [true, false, false]);
    assert_eq!(helps("throw\na;"), [""]);
}

#[test]
fn a_closer_that_is_missing_before_its_like_is_one_more() {
    let errors = Blocks::file().errors("{\n  {\n    a;\n}\nb;\n");
    assert_eq!(errors[0].to_string(), "expected one more `}`");
}
