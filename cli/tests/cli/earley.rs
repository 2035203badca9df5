//! `parse --all`

use std::collections::BTreeSet;

use tablature_tests::random::Random;

use crate::support::{Output, assert_holds, on_rules, run};

/// The first line, and the number of distinct trees.
fn trees(output: Output) -> (String, usize) {
    let text = output.fine();
    let mut blocks = text.trim_end().split("\n\ntree ");
    let heading = blocks.next().unwrap().to_owned();
    (heading, blocks.map(|block| block.split_once('\n').unwrap().1).collect::<BTreeSet<_>>().len())
}

#[test]
fn sums_have_catalan_many_trees() {
    let sum = |terms: usize, limit| {
        trees(run(&["parse", "calc.rs", "--all", "--max-trees", limit], vec!["1"; terms].join("+")))
    };
    assert_eq!(sum(1, "9"), ("1 tree".to_owned(), 1));
    assert_eq!(sum(6, "99"), ("42 trees".to_owned(), 42));
    assert_eq!(sum(21, "3"), ("6564120420 trees; showing 3, as --max-trees says".to_owned(), 3));
    assert!(sum(50, "1").0.starts_with("at least 18446744073709551615 trees"));
}

#[test]
fn cycles_have_endless_trees() {
    for (rules, text) in [(r#"pub rule s { s, "a" }"#, "a"), (r#"pub rule s { s s, "a", () }"#, "")]
    {
        let expected = ("infinitely many trees; showing 10, as --max-trees says".to_owned(), 10);
        assert_eq!(trees(on_rules("parse", rules, &["--all", "--text", text])), expected);
    }
}

#[test]
fn trees_of_the_same_shape_are_told_apart() {
    let all = |rules| on_rules("parse", rules, &["--all", "--text", "a"]);
    for rules in [r#"pub rule s { "a"? "a"? }"#, r#"pub rule s { "a", { go() } "a" }"#] {
        assert_eq!(trees(all(rules)), ("2 trees".to_owned(), 2));
    }
    let inline = r#"pub rule s { x, y } #[inline] rule x { "a" } #[inline] rule y { "a" }"#;
    assert_holds(&all(inline).fine(), &["s (way 1 of 2: x)\n", "s (way 2 of 2: y)\n"]);
}

#[test]
fn conflicts_stop_only_the_tables() {
    let palindromes = r#"pub rule s { "a" s "a", "b" s "b", () }"#;
    on_rules("parse", palindromes, &["--text", "abba"]).says(1, &["conflict", "`parse --all`"]);
    assert_eq!(trees(on_rules("parse", palindromes, &["--all", "--text", "abba"])).1, 1);
    on_rules("parse", palindromes, &["--all", "--text", "aac"])
        .says(1, &["expected `a`, `b` or end of input, found `c`", "<text>:1:3"]);
}

#[test]
fn tokens_fall_back_and_split() {
    assert_eq!(trees(run(&["parse", "script.rs", "--all"], "let show: a<b<c>> = 1 >> 2\n")).1, 1);
}

#[test]
fn right_recursion_stays_within_the_limit() {
    let text = "a".repeat(10_000);
    assert_eq!(
        trees(on_rules(
            "parse",
            r#"pub rule s { "a" s, () }"#,
            &["--all", "--max-trees", "0", "--text", &text]
        ))
        .1,
        0
    );
}

/// The ways in which `symbols` derive `text`, where only `t` derives nothing and no rule loops.
fn ways(rules: &[Vec<String>; 2], symbols: &[u8], text: &[u8]) -> usize {
    let least = symbols.iter().filter(|&&symbol| symbol != b't').count();
    match symbols {
        _ if least > text.len() => 0,
        [] => text.is_empty().into(),
        [rule @ (b's' | b't'), rest @ ..] => (0..=text.len())
            .map(|cut| match ways(rules, rest, &text[cut..]) {
                0 => 0,
                after => {
                    after
                        * rules[usize::from(rule - b's')]
                            .iter()
                            .map(|body| ways(rules, body.as_bytes(), &text[..cut]))
                            .sum::<usize>()
                }
            })
            .sum(),
        [token, rest @ ..] => {
            if text[0] == *token {
                ways(rules, rest, &text[1..])
            } else {
                0
            }
        }
    }
}

#[test]
fn counts_agree_with_trying_every_cut() {
    let (mut random, mut ambiguous) = (Random::new(1), 0);
    for _ in 0..60 {
        let body = |random: &mut Random| {
            let mut body: String =
                (0..random.between(1, 3)).map(|_| *random.pick(&['s', 't', 't', 'a'])).collect();
            body.insert(random.below(body.len() + 1), *random.pick(&['a', 'a', 'b']));
            body
        };
        let rules = [["a", "tta"], ["", "b"]].map(|fixed| {
            let bodies = fixed.map(str::to_owned).into_iter().chain([body(&mut random)]);
            bodies.collect::<BTreeSet<_>>().into_iter().collect::<Vec<_>>()
        });
        let text: String =
            (0..random.between(1, 6)).map(|_| *random.pick(&['a', 'a', 'b'])).collect();
        let written = rules.each_ref().map(|bodies| {
            let bodies = bodies.iter().map(|body| if body.is_empty() { "()" } else { body });
            bodies
                .collect::<Vec<_>>()
                .join(",")
                .replace('a', "A ")
                .replace('b', "B ")
                .replace('s', "s ")
                .replace('t', "t ")
        });
        let written = format!("pub rule s {{ {} }} rule t {{ {} }}", written[0], written[1]);
        let output =
            on_rules("parse", &written, &["--all", "--max-trees", "5000", "--text", &text]);
        let expected = ways(&rules, b"s", text.as_bytes());
        assert_eq!(
            if expected == 0 { output.says(1, &["found"]).out.len() } else { trees(output).1 },
            expected,
            "{written} on {text}"
        );
        ambiguous += usize::from(expected > 1);
    }
    assert!(ambiguous >= 10, "{ambiguous}");
}

#[test]
fn too_much_work_is_refused() {
    on_rules("parse", r#"pub rule s { s s, "a" }"#, &["--all", "--text", &"a".repeat(2_000)])
        .says(1, &["the limit of 20000000 steps"]);

    let doubling: String =
        (0..30).map(|at| format!("rule r{at} {{ r{0} r{0} }}", at + 1)).collect();
    let rules = format!(r#"pub rule s {{ "a" r0 }} {doubling} rule r30 {{ () }}"#);
    on_rules("parse", &rules, &["--all", "--text", "a"]).says(1, &["the limit of 10000000 nodes"]);
}
