//! `parse` on a grammar with `#[tree]`, against the parser compiled from the same file.

#[path = "../data/outline.rs"]
mod outline;

use serde_json::{Value, json};
use tablature::tree::Node;
use tablature_tests::damage::damage;
use tablature_tests::random::Random;

use self::outline::Outline;
use crate::support::{assert_holds, run};

fn texts() -> impl Iterator<Item = String> {
    let valid = "# a\nwhile ( b 1 ) : # c\n  é ;\n  while d :\n    ( ( ) \n e )\nf\n";
    let odd = ["$ ", "\" ", "300 ", "whlie ", ": ", "( ", ") ", "\n", "\n ", "# g\r\n"];
    let mut random = Random::new(3);
    (0..60).map(move |round| damage(&mut random, valid, round % 5, &odd)).chain([String::new()])
}

#[test]
fn the_tree_and_the_errors_are_those_of_the_compiled_parser() {
    for text in texts() {
        let tree = Outline::file().tree(&text);
        let output = run(&["parse", "outline.rs"], &text);
        assert_eq!(output.out, format!("{tree:#}\n"), "{text:?}");
        assert_eq!(output.status, i32::from(!tree.errors().is_empty()), "{text:?}");
        tree.errors().iter().for_each(|error| assert_holds(&output.err, &[&error.to_string()]));
    }
}

fn as_json(node: Node<'_, Outline>) -> Value {
    let (kind, span) = (format!("{:?}", node.kind()), [node.span().start, node.span().end]);
    let mut value = json!({ "kind": kind, "label": node.label(), "span": span });
    if node.is_token() {
        (value["text"], value["missing"]) = (node.text().into(), node.is_missing().into());
    } else {
        value["children"] = node.children().map(as_json).collect();
    }
    value
}

#[test]
fn json_gives_kinds_labels_spans_and_trivia() {
    for text in texts() {
        let tree = Outline::file().tree(&text);
        let trivia = tree.trivia().filter(|it| it.kind().is_some() || it.is_skipped()).map(|it| {
            let (kind, span) = (it.kind().map(|it| format!("{it:?}")), it.span());
            json!({ "kind": kind, "span": [span.start, span.end], "text": it.text(), "skipped": it.is_skipped() })
        });
        let mut expected = as_json(tree.root());
        expected["trivia"] = trivia.collect();
        assert_eq!(run(&["parse", "outline.rs", "--json"], &text).json(), expected, "{text:?}");
    }
}

#[test]
fn json_needs_a_tree() {
    run(&["parse", "calc.rs", "--json"], "1").says(2, &["`--json` needs a grammar with `#[tree]`"]);
}

#[test]
fn a_trace_comes_before_the_tree_and_a_fix_takes_its_place() {
    let traced = run(&["parse", "outline.rs", "--trace"], "a # b\n").fine();
    assert!(
        traced.ends_with(&format!("accept\n\n{:#}\n", Outline::file().tree("a\n"))),
        "{traced}"
    );
    let fixed = run(&["parse", "outline.rs", "--fix"], "whlie a: # b\n  c\n");
    assert_eq!(fixed.out, "while a: # b\n  c\n");
}

#[test]
fn a_deep_tree_takes_linear_output() {
    let depth = 20_000;
    let text = format!("{}{}", "(".repeat(depth), ")".repeat(depth));
    for options in [&[][..], &["--json"]] {
        let output = run(&[&["parse", "outline.rs"], options].concat(), &text).fine();
        assert_eq!(output.matches("List").count(), depth);
        assert!(output.len() < 500 * depth);
    }
}
