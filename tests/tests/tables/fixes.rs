//! Every message keeps the rules of wording, and every fix that it offers works.

use tablature_automata::grammar::TerminalId;
use tablature_automata::lr::Tables;
use tablature_codegen::diagnostic::{Diagnostic, Diagnostics};
use tablature_codegen::grammar::Model;
use tablature_codegen::grammar::conflict::{self, Cause, Fix, Remedy, Verdict};
use tablature_interpreter::Interpreter;
use tablature_tests::bnf::generate::{self, Declarations};
use tablature_tests::bnf::{Bnf, cases};
use tablature_tests::random::Random;

use crate::messages::mistakes;
use crate::support::{Checked, check, source_of};

/// The examples as the user sees them, read by the real lexer. Those with `error` or a token that
/// has no text are left out.
fn examples(checked: &Checked, error: &Diagnostic) -> Vec<Vec<TerminalId>> {
    let texts = error.notes.iter().filter_map(|note| note.strip_prefix("example:"));
    let lex = |text: &str| {
        let text = text.replace('•', "");
        let tokens = Interpreter::new(&checked.lexer).unwrap().tokens(text.as_bytes()).unwrap();
        tokens.map(|(kind, _)| TerminalId::new(kind.unwrap())).collect()
    };
    texts.filter(|text| !text.contains("error") && !text.contains("Indent")).map(lex).collect()
}

fn assert_well_worded(cause: &Cause, error: &Diagnostic) {
    let message = error.message();
    let kinds = ["shift/reduce conflict", "reduce/reduce conflict"];
    assert!(kinds.iter().any(|kind| error.title.starts_with(kind)), "{message}");
    assert_eq!(message.contains("ambiguous"), cause.verdict == Verdict::Ambiguous, "{message}");
    assert!(!message.contains("state ") && !message.contains("__"), "{message}");
    let hides_price =
        |help: &String| help.contains("#[prefer") && !message.contains("is then an error");
    assert!(
        cause.verdict == Verdict::Ambiguous || !error.helps.iter().any(hides_price),
        "{message}"
    );
    assert!(!error.helps.is_empty(), "{message}");
}

fn is_valid(tables: &Tables, text: &[TerminalId]) -> bool {
    (0..tables.automaton.starts.len()).any(|start| tables.accepts(start, text))
}

/// Returns the number of fixes.
fn check_fixes(source: &str) -> usize {
    let checked = check(source);
    let causes = conflict::explain(&checked.model, &checked.tables);
    let mut fixes = 0;
    for (cause, error) in &causes {
        assert_well_worded(cause, error);
        let Remedy::Fix(fix) = &cause.remedy else { continue };
        let fixed = check_fix(&checked, fix, causes.len() == 1, source);
        for text in examples(&checked, error) {
            assert!(is_valid(&fixed, &text), "{source}\n{}", error.message());
        }
        for option in &cause.options {
            check_fix(&checked, option, causes.len() == 1, source);
        }
        fixes += 1;
    }
    fixes
}

/// Returns the tables that the fix gives.
fn check_fix(checked: &Checked, fix: &Fix, is_last: bool, source: &str) -> Tables {
    let Checked { model, tables, .. } = checked;
    let mut syntax = model.syntax.clone();
    fix.edits.iter().for_each(|edit| edit.apply(model, &mut syntax));
    let mut found = Diagnostics::default();
    let fixed = Model::new(syntax, model.vocabulary.clone(), &mut found).unwrap();
    let fixed = fixed.tables(&mut found).unwrap();
    if is_last && model.syntax.header.expected_conflicts.is_none() {
        assert!(!found.has_errors(), "{source}\n{}\n{found:#?}", checked.report());
    }
    if let Some(lost) = &fix.casualty {
        let start = model.lowered.grammar.starts.iter().position(|&it| it == lost.start).unwrap();
        let text = lost.tokens();
        assert!(tables.accepts(start, &text) && !fixed.accepts(start, &text), "{source}");
    }
    fixed
}

#[test]
fn in_the_pinned_mistakes() {
    let fixes: usize = mistakes().iter().map(|mistake| check_fixes(&mistake.grammar)).sum();
    assert!(fixes > 40);
}

#[test]
fn in_random_grammars() {
    let mut random = Random::new(7);
    let mut fixes = 0;
    for _ in 0..60 {
        let declarations =
            *random.pick(&[Declarations::None, Declarations::PrecedenceAndPreferences]);
        let bnf = generate::grammar(&mut random, declarations);
        fixes += check_fixes(&with_shorthand(&mut random, &source_of(&bnf)));
    }
    assert!(fixes > 20);
}

/// Puts `?`, `*`, `+` or a mid-rule action on some of the uses of rules.
fn with_shorthand(random: &mut Random, source: &str) -> String {
    let mut previous = "";
    let word = |word| {
        let is_use = std::mem::replace(&mut previous, word) != "rule" && word.starts_with('r');
        match random.below(16) {
            _ if !is_use || !word.ends_with(char::is_numeric) => word.into(),
            0 => format!("{word}?"),
            1 => format!("{word}*"),
            2 => format!("{word}+"),
            3 => format!("{{ act() }} {word}"),
            _ => word.into(),
        }
    };
    source.split(' ').map(word).collect::<Vec<String>>().join(" ")
}

#[test]
fn the_cases_get_one_error_with_their_verdict() {
    for case in cases::all() {
        let Some(is_ambiguous) = case.is_ambiguous else { continue };
        let checked = check(&source_of(&case.bnf));
        let titles: Vec<_> = checked.diagnostics.iter().map(|error| &error.title).collect();
        let is_right = |title: &&String| title.contains("ambiguous") == is_ambiguous;
        assert!(
            titles.len() == 1 && titles.iter().all(is_right),
            "{}\n{}",
            case.id,
            checked.report()
        );
    }
}

/// So many statements, each of which lacks a second token of lookahead.
fn many_causes(count: usize) -> Checked {
    let lines = (0..count).map(|i| format!("k{i} a{i} : u | k{i} b{i} : v"));
    let rules: String = (0..count).map(|i| format!("a{i} -> x \n b{i} -> x \n")).collect();
    check(&source_of(&Bnf::new(&format!(
        "s -> {} \n {rules}",
        lines.collect::<Vec<_>>().join(" | ")
    ))))
}

#[test]
fn hundreds_of_causes_get_examples_and_fixes_up_to_the_limit() {
    let errors = many_causes(203).diagnostics;
    assert_eq!(errors.len(), 201);
    assert!(errors[..200].iter().all(|error| error.notes[0].starts_with("example:")));
    assert!(errors[..200].iter().all(|error| error.helps[0].contains("#[inline]")));
    assert_eq!(
        errors[200].title,
        "3 more conflicts are not explained, past the limit of 200 causes or 20000 conflicts"
    );
}
