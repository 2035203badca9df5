//! `parse`, `parse_tokens` and `push`, with and without `trace` and `recover`, say the same of a text.

mod ways;

use std::collections::BTreeMap;
use std::fmt::Debug;

use tablature::{ErrorKind, Push};

use self::ways::{Fault, Input, Language, Lexed, Outcome, Steps};
use crate::languages::texts::{Sort, Texts};
use crate::languages::token::Token;
use crate::languages::{contextual, guarded, layers, resuming, soft};

const PLAIN: Steps = Steps { trace: false, recover: false };

/// The shortest text on which each claim fails, so that one fault does not hide another.
#[derive(Default)]
struct Disagreements(BTreeMap<String, (usize, String)>);

impl Disagreements {
    fn compare<T: Debug + PartialEq>(&mut self, claim: &str, text: &str, found: &T, wanted: &T) {
        if found != wanted && self.0.get(claim).is_none_or(|(length, _)| text.len() < *length) {
            let report = format!("{claim}, on {text:?}\n   found: {found:?}\n  wanted: {wanted:?}");
            self.0.insert(claim.into(), (text.len(), report));
        }
    }

    #[track_caller]
    fn assert_none(self) {
        let reports: Vec<String> = self.0.into_values().map(|(_, report)| report).collect();
        assert!(reports.is_empty(), "these do not hold:\n\n{}", reports.join("\n\n"));
    }

    /// Holds every way to take `inputs` to the first, and gives its outcome under `recover`.
    fn among<'s, L: Language>(&mut self, text: &'s str, inputs: &[Input<'_, 's>]) -> Outcome {
        let [stopped, recovered] = [false, true].map(|recover| {
            let ways = inputs.iter().flat_map(|&input| [(input, false), (input, true)]);
            let mut outcomes = ways.map(|(input, trace)| {
                let steps = Steps { trace, recover };
                (name(input, steps), L::run(text, input, steps))
            });
            let (first, wanted) = outcomes.next().unwrap();
            for (way, found) in outcomes {
                self.compare(&format!("`{way}` is as `{first}`"), text, &found, &wanted);
            }
            wanted
        });

        let unhelped = |fault: &Fault| Fault { help: None, ..fault.clone() };
        let first = recovered.reported.first().map(unhelped);
        let verdict = first.clone().map_or(recovered.result.clone(), Err);
        self.compare("`recover` first reports what stops `parse`", text, &verdict, &stopped.result);
        if let Err(fault) = &recovered.result {
            let returned = Some(unhelped(fault));
            self.compare("`recover` fails with its first error", text, &returned, &first);
        }
        recovered
    }

    /// Feeds on past refused tokens, which must leave no mark, even if a part of one fitted.
    fn after_refusals<'s, L: Language>(&mut self, text: &'s str, tokens: &[Lexed<'s>]) {
        let (mut parser, mut taken) = (L::push(text), Vec::new());
        let claim = "a refused token changes nothing";
        for lexed @ (token, span) in tokens {
            let before = format!("{:?}", parser.expected());
            match parser.feed(token.clone().unwrap(), *span).map_err(|error| error.kind()) {
                Ok(()) => taken.push(lexed.clone()),
                Err(ErrorKind::Syntax) => {
                    self.compare(claim, text, &format!("{:?}", parser.expected()), &before);
                }
                // A payload that cannot be converted ends the parse.
                Err(_) => return,
            }
        }
        let wanted = L::run(text, Input::Tokens(&taken), PLAIN).result;
        self.compare(claim, text, &parser.finish().map_err(Fault::from), &wanted);
    }
}

fn name(input: Input<'_, '_>, steps: Steps) -> String {
    let last = match input {
        Input::Text => "parse",
        Input::Tokens(_) => "parse_tokens",
        Input::Fed(_) => "push",
    };
    let step = |is_taken, name| if is_taken { name } else { "" };
    [step(steps.trace, "trace."), step(steps.recover, "recover."), last].concat()
}

fn agree<L: Language>(texts: &Texts) {
    let (mut disagreements, mut outcomes) = (Disagreements::default(), Vec::new());
    for (sort, text) in &texts.take(240) {
        let all: Vec<Lexed> = Token::lexer(text).spanned().collect();
        // A lexical error cannot be fed, so `push` is compared on the other tokens.
        let sound: Vec<Lexed> = all.iter().filter(|(token, _)| token.is_ok()).cloned().collect();
        let inputs = [Input::Text, Input::Tokens(&all), Input::Fed(&all)];
        let outcome = if sound.len() == all.len() {
            disagreements.among::<L>(text, &inputs)
        } else {
            disagreements.among::<L>(text, &[Input::Tokens(&sound), Input::Fed(&sound)]);
            disagreements.among::<L>(text, &inputs[..2])
        };
        disagreements.after_refusals::<L>(text, &sound);
        if *sort == Sort::Valid {
            disagreements.compare("a sentence is accepted", text, &outcome.reported, &Vec::new());
        }
        outcomes.push((*sort, outcome));
    }

    // The texts must go on reaching what they are meant to.
    let some = |what, holds: fn(Sort, &Outcome) -> bool| {
        assert!(outcomes.iter().any(|(sort, it)| holds(*sort, it)), "no text had {what}");
    };
    some("several errors and a value", |_, it| it.reported.len() > 1 && it.result.is_ok());
    some("a lexical error", |_, it| it.reported.iter().any(|it| it.kind == ErrorKind::Lexical));
    some("a repair", |_, it| it.reported.iter().any(|it| it.help.is_some()));
    some("a repair that is not shown", |_, it| {
        it.reported.iter().any(|it| it.kind == ErrorKind::Syntax && it.help.is_none())
    });

    disagreements.assert_none();
}

#[test]
fn on_layered_rules() {
    agree::<layers::Layers>(&layers::TEXTS);
}

#[test]
fn on_fallback_and_split() {
    agree::<soft::Soft>(&soft::TEXTS);
}

#[test]
fn on_error_alternatives() {
    agree::<resuming::Resuming>(&resuming::TEXTS);
}

#[test]
fn on_guards() {
    agree::<guarded::Guarded>(&guarded::TEXTS);
}

#[test]
fn on_guards_and_error_alternatives() {
    agree::<guarded::GuardedResuming>(&guarded::TEXTS);
}

#[test]
fn on_gaps_insertions_and_flags() {
    agree::<contextual::Contextual>(&contextual::TEXTS);
}

/// Only the ways that have a lexer can lex again.
#[test]
fn on_relex() {
    let mut disagreements = Disagreements::default();
    for (sort, text) in &contextual::RELEXING_TEXTS.take(240) {
        let outcome = disagreements.among::<contextual::Relexing>(text, &[Input::Text]);
        if *sort == Sort::Valid {
            disagreements.compare("a sentence is accepted", text, &outcome.reported, &Vec::new());
        }
    }
    disagreements.assert_none();
}
