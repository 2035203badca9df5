//! Forks, held to Earley's algorithm.

use tablature_tests::bnf::{Bnf, generate};
use tablature_tests::random::Random;

use crate::support::{LETTERS, on_code};

fn code(bnf: &Bnf) -> String {
    let rules = bnf.source.lines().map(|line| {
        let (name, alternatives) = line.split_once("->").unwrap();
        let written =
            |word: &str| if word.len() == 1 { format!("{word:?} ") } else { format!("{word} ") };
        let alternative = |it: &str| it.split_whitespace().map(written).collect::<String>() + "(),";
        format!(
            "rule {name} {{ {} }}\n",
            alternatives.split('|').map(alternative).collect::<String>()
        )
    });
    let lexer = LETTERS.replace("E }", "E, #[token(\"f\")] F }");
    format!(
        "{lexer} grammar! {{ #[tables(glr)] pub parser P for Token; pub {} }}",
        rules.collect::<String>()
    )
}

#[test]
fn random_grammars_give_the_trees_and_errors_of_earley() {
    let (mut random, mut counts) = (Random::new(2), [0; 3]);
    for _ in 0..40 {
        let bnf = generate::forking(&mut random);
        for _ in 0..5 {
            let text = bnf.text(&generate::input(&mut random, &bnf));
            let forked = on_code("parse", &code(&bnf), &["--text", &text]);
            let all =
                on_code("parse", &code(&bnf), &["--all", "--max-trees", "1", "--text", &text]);
            let case = format!("`{text}` in\n{}{forked:?}\n{all:?}", bnf.source);
            let mismatch =
                |err: &str| err.lines().find(|it| it.contains(", found ")).map(String::from);
            assert_eq!(mismatch(&forked.err), mismatch(&all.err), "{case}");
            if all.status != 0 {
                assert!(mismatch(&all.err).is_some(), "{case}");
                counts[0] += 1;
            } else if let Some(tree) = all.out.strip_prefix("1 tree\n\ntree 1\n") {
                assert_eq!((forked.status, &*forked.out), (0, tree), "{case}");
                counts[1] += 1;
            } else {
                assert!(
                    forked.status == 1 && forked.err.contains("ambiguous: one reading"),
                    "{case}"
                );
                counts[2] += 1;
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 15), "{counts:?}");
}
