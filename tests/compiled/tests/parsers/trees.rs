//! Any text gives a sound tree, and a valid one gives the tree of its trace.

use tablature::Step;
use tablature_tests::bnf::{Bnf, generate};
use tablature_tests::damage::damage;
use tablature_tests::random::Random;

use crate::harness::all_trees;
use crate::{corpus, naming};

fn tree_of_trace(bnf: &Bnf, text: &str, steps: &[Step]) -> String {
    let number = |rule: &str| rule.strip_prefix('r').map(|it| it.parse::<usize>().unwrap());
    let mut stack: Vec<Vec<String>> = Vec::new();
    for step in steps {
        if let Some(span) = step.span() {
            stack.push(vec![format!("{:?}", &text[span])]);
            continue;
        }
        let line = step.to_string();
        let symbols = Vec::from_iter(line.split_whitespace().skip(3).filter(|it| *it != "()"));
        let given = stack.split_off(stack.len() - symbols.len());
        let Some(mut node) = naming::node(number(step.name()).unwrap(), symbols.len()) else {
            stack.push(given.concat());
            continue;
        };
        for (place, children) in given.iter().enumerate() {
            let label = naming::label(bnf, place, number(symbols[place]));
            let label = label.map(|it| it + ": ").unwrap_or_default();
            node.extend(children.iter().map(|child| format!(" {label}{child}")));
        }
        stack.push(vec![format!("({node})")]);
    }
    stack.concat().concat()
}

#[test]
fn trees_of_random_grammars_are_sound() {
    let (mut random, mut valid, mut broken) = (Random::new(8), 0, 0);
    for (bnf, parser) in naming::with_trees(&corpus::all()).zip(all_trees()) {
        for round in 0..120 {
            let text = format!(" {} ", bnf.text(&generate::input(&mut random, bnf)));
            let text = damage(&mut random, &text, round % 4 / 3 * 3, &["§ ", "\n", "  "]);
            let tree = (parser.tree)(&text);
            assert!(tree.starts_with("(R0L"), "`{text}` in\n{}", bnf.source);
            match (parser.trace)(&text) {
                Some(steps) => {
                    assert_eq!(
                        tree,
                        tree_of_trace(bnf, &text, &steps),
                        "`{text}` in\n{}",
                        bnf.source
                    );
                    valid += 1;
                }
                None => broken += 1,
            }
        }
    }
    assert!(valid > 300 && broken > 300, "{valid} {broken}");
}
