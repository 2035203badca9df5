//! The exact messages for the mistakes in `cases/conflicts.txt`.
//!
//! Run with `SNAPSHOTS=overwrite` to rewrite them, and read what changed as a user would.

use crate::support::check;

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/cases/conflicts.txt");

pub struct Mistake {
    pub title: String,
    pub grammar: String,
    pub report: String,
}

pub fn mistakes() -> Vec<Mistake> {
    let mistake = |block: &str| {
        let (title, rest) = block.split_once('\n').unwrap();
        let (grammar, report) = rest.split_once("---\n").unwrap_or((rest, ""));
        Mistake { title: title.into(), grammar: grammar.into(), report: report.into() }
    };
    std::fs::read_to_string(PATH).unwrap().split("=== ").skip(1).map(mistake).collect()
}

#[test]
fn each_mistake_gets_its_message() {
    let overwrites = std::env::var("SNAPSHOTS").is_ok_and(|mode| mode == "overwrite");
    let mut file = String::new();
    for Mistake { title, grammar, report } in mistakes() {
        let actual = check(&grammar).report();
        assert!(overwrites || actual.trim() == report.trim(), "{title} now gives:\n{actual}");
        file += &format!("=== {title}\n{grammar}---\n{actual}\n");
    }
    if overwrites {
        std::fs::write(PATH, file.trim_end().to_owned() + "\n").unwrap();
    }
}

#[test]
fn settled_forks_get_no_message() {
    let entry = r#"rule entry { #[fork] Name "=" Name+ }"#;
    for source in [
        format!("pub rule file {{ entry* }} {entry}"),
        r#"pub rule s { #[fork(shift)] "if" s ("else" s)?, "go" }"#.into(),
        r#"#[tables(glr)] parser P for Token; pub rule s { s s, Name }"#.into(),
        r#"#[fork] fallback "get" => Name; pub rule s { Name ":", "get" Name }"#.into(),
        format!(
            r#"#[expect_conflicts(shift_reduce = 1)] parser P for Token;
            pub rule s {{ "if" s ("else" s)?, "(" entry* ")" }} {entry}"#
        ),
    ] {
        assert_eq!(check(&source).report(), "", "{source}");
    }
}

#[test]
fn the_manual_shows_real_messages() {
    let blocks = include_str!("../../../docs/conflicts.md").split("```text\n").skip(1);
    let blocks: Vec<_> = blocks.map(|block| block.split("```").next().unwrap()).collect();
    let mistakes = mistakes();
    for pair in blocks.chunks(2) {
        let is_it = |it: &Mistake| it.grammar == pair[0] && it.report.trim() == pair[1].trim();
        assert!(mistakes.iter().any(is_it), "not among the cases:\n{}", pair.concat());
    }
    assert!(blocks.len() > 20);
}
