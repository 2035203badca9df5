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

/// Its title and its column.
fn first_error(err: &str) -> (&str, usize) {
    let mut lines = err.lines().skip_while(|it| !it.starts_with("error: "));
    let (title, place) = (lines.next().unwrap(), lines.next().unwrap());
    (title, place.rsplit(':').next().unwrap().parse().unwrap())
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
            if all.status != 0 {
                let (own, earley) = (first_error(&forked.err), first_error(&all.err));
                // Advice may move an error back to its cause, in other words.
                assert!(own == earley || own.1 < earley.1, "{case}");
                counts[0] += usize::from(own == earley);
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
