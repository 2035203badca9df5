use tablature::{ErrorKind, Span, grammar};

use crate::support::{Token, expected};

grammar! {
    pub parser Blocks<'s> for Token<'s>;

    pub rule program -> Vec<String> { statement* }
    rule statement -> String {
        sum:sum ";" => sum.to_string(),
        "{" inner:statement* "}" => inner.join(","),
        bad:error ";" => format!("<{}|{}|{}>", text!(bad), bad.span().start, expected(&bad)),
    }
    pub rule sum -> i64 { l:sum "+" r:atom => l + r, atom }
    rule atom -> i64 { Number, "(" sum ")", "!" "(" error ")" => -1 }

    pub rule finished -> Vec<i64> { item+ }
    rule item -> i64 { "let" Number, "let" l:Number "=" r:Number => l * r, error => 0 }
}

fn recover(text: &str) -> (Result<String, Span>, Vec<usize>) {
    let mut errors = Vec::new();
    let result = Blocks::program().recover(|error| errors.push(error.span().start)).parse(text);
    (result.map(|statements| statements.join(" ")).map_err(|error| error.span()), errors)
}

#[test]
fn without_recover_the_first_error_ends_the_parse() {
    let error = Blocks::program().parse("1 +; 2;").unwrap_err();
    assert_eq!((error.kind(), expected(&error)), (ErrorKind::Syntax, "`(` `!` Number".into()));
}

#[test]
fn error_spans_all_that_was_dropped() {
    assert_eq!(
        recover("1; 2 + + 3 ); 4;"),
        (Ok("1 <2 + + 3 )|7|`(` `!` Number> 4".into()), vec![7])
    );
    assert_eq!(recover("1; ;").0.unwrap(), "1 <|3|`(` `{` `!` Number end of input>");
    assert_eq!(
        recover("= ? ;"),
        (Ok("<= ?|0|`(` `{` `!` Number end of input>".into()), vec![0, 2])
    );
}

#[test]
fn the_nearest_error_alternative_is_taken() {
    assert_eq!(recover("5 + !(1 2);"), (Ok("4".into()), vec![6]));
    assert_eq!(recover("{ 1; 2 2; 3; }").0.unwrap(), "1,<2 2|7|`+` `;`>,3");
}

#[test]
fn errors_close_together_are_all_reported() {
    assert_eq!(recover("+; +; +;").1, [0, 3, 6]);
}

#[test]
fn where_no_alternative_can_resume_the_input_is_repaired() {
    assert_eq!(
        recover("+; 1 1"),
        (Ok("<+|0|`(` `{` `!` Number end of input> 1".into()), vec![0, 5])
    );
}

#[test]
fn what_is_finished_before_the_error_is_kept() {
    assert_eq!(Blocks::finished().recover(drop).parse("let 7 + + let 2 = 3"), Ok(vec![7, 0, 6]));
}

#[test]
fn out_of_reach_of_an_error_alternative_the_input_is_repaired() {
    let mut helps = Vec::new();
    let result = Blocks::sum()
        .recover(|error| helps.push(error.help().unwrap().to_string()))
        .parse("(1 + 2");
    assert_eq!((result, helps), (Ok(3), vec!["insert `)`".to_owned()]));
}
