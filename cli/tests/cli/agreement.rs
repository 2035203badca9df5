//! `generate` and `parse` against parsers that the macros compiled from the same files.

#[allow(dead_code)]
#[path = "../../../tests/languages/mod.rs"]
mod languages;
#[allow(dead_code)]
#[path = "../data/script.rs"]
mod script;

use bumpalo::Bump;
use tablature::{ErrorKind, Grammar, ParseError, Step};
use tablature_examples::{c11, calc, infer, json, lua, minijava, straight_line};
use tablature_tests::damage::damage;
use tablature_tests::random::Random;

use self::languages::texts::Texts;
use self::languages::{contextual, layers, resuming, soft};
use crate::support::{Output, run};

/// The lexical and syntax errors of a text, rendered. `None` if an action ended the parse.
type Errors = Option<Vec<String>>;

fn rendered<T, G: Grammar>(text: &str, result: Result<T, Vec<ParseError<G>>>) -> Errors {
    let render = |error: ParseError<G>| {
        (error.kind() != ErrorKind::Action).then(|| error.render("<stdin>", text).to_string())
    };
    result.err().into_iter().flatten().map(render).collect()
}

fn sentences(file: &str, options: &[&str]) -> Vec<String> {
    let output = run(&[&["generate", file, "--json", "--count", "200"], options].concat(), "");
    assert!(!output.err.contains("refused every sentence"), "{}", output.err);
    serde_json::from_str(&output.fine()).unwrap()
}

/// Every sentence is accepted, by the compiled parser as far as its actions let it get.
fn accepts(sentences: &[String], compiled: impl Fn(&str) -> Errors) {
    let verdicts = sentences.iter().filter_map(|text| Some((text, compiled(text)?)));
    let finished =
        verdicts.inspect(|(text, errors)| assert_eq!(errors.join("\n"), "", "{text}")).count();
    assert!(finished >= 20, "actions refused all but {finished}");
}

/// Both say the same, to the letter, of sentences with words dropped, doubled, moved and spoilt.
fn agrees(file: &str, sentences: &[String], rounds: usize, compiled: impl Fn(&str) -> Errors) {
    let (mut random, mut invalid) = (Random::new(6), 0);
    for round in 0..rounds {
        let longest = (0..5).map(|_| random.pick(sentences)).max_by_key(|text| text.len()).unwrap();
        let odd_words = ["$ ", "99999999999 ", "\"\n", "1e ", "& "];
        let text = damage(&mut random, longest, round % 4, &odd_words);
        let Some(expected) = compiled(&text) else { continue };
        // Only the compiled lexer can run a callback that refuses its token.
        if !expected
            .iter()
            .any(|error| ["malformed", "double quotes"].iter().any(|it| error.contains(it)))
        {
            says_the_same(file, &text, &expected);
            invalid += usize::from(!expected.is_empty());
        }
    }
    assert!(invalid >= rounds / 4, "only {invalid} were invalid");
}

fn says_the_same(file: &str, text: &str, expected: &[String]) {
    assert_errors(&run(&["parse", file], text), text, expected);
}

fn assert_errors(output: &Output, text: &str, expected: &[String]) {
    let found: Vec<&str> =
        output.err.split("\n\n").filter(|block| block.starts_with("error")).collect();
    assert_eq!(found.join("\n"), expected.join("\n"), "{text}");
    assert_eq!(output.status, i32::from(!expected.is_empty()));
}

fn holds(file: &str, rounds: usize, compiled: impl Fn(&str) -> Errors) {
    let sentences = sentences(file, &[]);
    accepts(&sentences, &compiled);
    agrees(file, &sentences, rounds, &compiled);
}

fn example(file: &str) -> String {
    format!("../../../examples/src/{file}")
}

fn script_errors(text: &str) -> Errors {
    rendered(text, Err::<(), _>(script::Script::program().errors(text)))
}

#[test]
fn script() {
    holds("script.rs", 60, script_errors);
}

#[test]
fn json() {
    holds(&example("json/mod.rs"), 16, |text| rendered(text, json::parse(text)));
}

#[test]
fn lua() {
    holds(&example("lua/grammar.rs"), 12, |text| {
        rendered(text, lua::parse(text.as_bytes(), &Bump::new()))
    });
}

#[test]
fn minijava() {
    holds(&example("minijava/grammar.rs"), 8, |text| {
        rendered(text, minijava::parse(text, &Bump::new()))
    });
}

#[test]
fn c11() {
    holds(&example("c11/grammar.rs"), 4, |text| rendered(text, c11::parse(text)));
}

#[test]
fn the_gap_that_a_malformed_token_leaves_is_no_second_error() {
    for (text, count) in [
        ("let a = 99999\n", 1),
        ("show 99999 + 99999\n", 2),
        ("let a = $\n", 1),
        ("let 99999\n", 1),
    ] {
        let expected = script_errors(text).unwrap();
        assert_eq!(expected.len(), count, "{expected:?}");
        says_the_same("script.rs", text, &expected);
    }
}

#[test]
fn errors_at_one_place_come_in_the_same_order() {
    let text = "if a:\n    if b:\n& show 1\n";
    says_the_same("script.rs", text, &script_errors(text).unwrap());
}

#[test]
fn languages_whose_actions_can_fail() {
    let calculate = |text: &str| calc::Calculator::default().evaluate(text);
    accepts(&sentences(&example("calc.rs"), &["--sample", "Name=pi"]), |text| {
        rendered(text, calculate(text).map_err(|error| vec![error]))
    });
    accepts(&sentences(&example("infer/mod.rs"), &["--size", "2"]), |text| {
        rendered(text, infer::infer(text).map_err(|error| vec![error]))
    });
    accepts(&sentences(&example("straight_line.rs"), &[]), |text| {
        rendered(text, straight_line::Program::compile(text).map_err(|error| vec![error]))
    });
}

/// The tokens' texts and the rules of a printed tree, in the order of the steps that built it.
fn bottom_up(tree: &str) -> Vec<&str> {
    let (mut open, mut finished) = (Vec::new(), Vec::new());
    for line in tree.lines() {
        let depth = (line.len() - line.trim_start().len()) / 2;
        finished.extend(open.drain(depth..).rev());
        open.push(line.rsplit(' ').next().unwrap().trim_matches('"'));
    }
    finished.extend(open.into_iter().rev());
    finished
}

/// What a step adds to a printed tree, which has no nodes for repetitions and mid-rule actions.
fn node<'s>(step: Step<'s>, text: &'s str) -> Option<&'s str> {
    let is_rule = step.name().chars().all(char::is_alphabetic);
    step.span().map(|span| &text[span.start..span.end]).or(is_rule.then_some(step.name()))
}

/// The command gives what `errors` does, or else the tree that `trace` shows.
/// The tests of `grammar!` hold the other ways of running to those two, on the same texts.
fn runs_as(parser: &str, texts: &Texts, compiled: fn(&str) -> (Errors, Vec<&str>)) {
    for (_, text) in &texts.take(60) {
        let output = run(&["parse", "../../../tests/languages/mod.rs", "--parser", parser], text);
        let (errors, nodes) = compiled(text);
        assert_errors(&output, text, &errors.unwrap());
        if output.status == 0 {
            assert_eq!(bottom_up(&output.out), nodes, "{text}");
        }
    }
}

macro_rules! compiled {
    ($parser:ty) => {
        |text| {
            let (errors, mut nodes) = (<$parser>::program().errors(text), Vec::new());
            let _ = <$parser>::program().trace(|step| nodes.extend(node(step, text))).parse(text);
            (rendered(text, Err::<(), _>(errors)), nodes)
        }
    };
}

#[test]
fn layered_rules() {
    runs_as("Layers", &layers::TEXTS, compiled!(layers::Layers));
}

#[test]
fn fallback_and_split() {
    runs_as("Soft", &soft::TEXTS, compiled!(soft::Soft));
}

#[test]
fn error_alternatives() {
    runs_as("Resuming", &resuming::TEXTS, compiled!(resuming::Resuming));
}

#[test]
fn gaps_insertions_and_flags() {
    runs_as("Contextual", &contextual::TEXTS, compiled!(contextual::Contextual));
}

#[test]
fn relex() {
    runs_as("Relexing", &contextual::RELEXING_TEXTS, compiled!(contextual::Relexing));
}

#[test]
fn sentences_whose_tokens_depend_on_context() {
    let of = |parser| sentences("../../../tests/languages/mod.rs", &["--parser", parser]);
    accepts(&of("Contextual"), |text| {
        rendered(text, Err::<(), _>(contextual::Contextual::program().errors(text)))
    });
    accepts(&of("Relexing"), |text| {
        rendered(text, Err::<(), _>(contextual::Relexing::program().errors(text)))
    });
}
