//! The generated parsers, behind plain functions.

// Random declarations often settle nothing, and such warnings arrive as deprecations.
#![allow(deprecated)]

use std::cell::RefCell;

use tablature::tree::Node;
use tablature::{ErrorKind, Grammar, ParseError, Push, Step};
use tablature_tests::bnf::interpret::Outcome;
use tablature_tests::promises::Ways;

pub struct Compiled {
    pub parse: fn(&str) -> Outcome,
    pub push: fn(&str) -> Outcome,
    /// Also counts the reductions.
    pub trace: fn(&str) -> (Outcome, usize),
    pub recover: fn(&str) -> (Option<String>, Vec<Outcome>),
    pub ways: Ways,
}

macro_rules! compiled {
    ($parser:ident) => {
        Compiled {
            parse: |text| outcome(text, $parser::r0().parse(text)),
            push: |text| push(text, &mut $parser::r0().push(text)),
            trace: |text| {
                let mut reductions = 0;
                let result = $parser::r0()
                    .trace(|step| reductions += usize::from(!step.is_shift()))
                    .parse(text);
                (outcome(text, result), reductions)
            },
            recover: |text| {
                let mut errors = Vec::new();
                let result = $parser::r0()
                    .recover(|error| errors.push(outcome(text, Err(error))))
                    .parse(text);
                (result.ok(), errors)
            },
            ways: tablature_tests::ways!($parser::r0()),
        }
    };
}

pub struct Treed {
    /// Checks the tree of a text, and prints it.
    pub tree: fn(&str) -> String,
    /// The steps of a plain parse, if the text is valid.
    pub trace: for<'s> fn(&'s str) -> Option<Vec<Step<'s>>>,
}

macro_rules! treed {
    ($module:ident) => {
        Treed {
            tree: |text| {
                let tree = $module::P::r0().tree(text);
                tablature_tests::trees::check(&tree, &$module::P::r0().errors(text));
                tree.root().descendants().for_each($module::check_methods);
                tree.to_string()
            },
            trace: |text| {
                let mut steps = Vec::new();
                $module::P::r0().trace(|step| steps.push(step)).parse(text).ok()?;
                Some(steps)
            },
        }
    };
}

macro_rules! methods {
    ($($view:ident.$label:ident)*) => {
        pub fn check_methods(node: Node<'_, P>) {$(
            if let Some(view) = node.cast::<$view>() {
                tablature_tests::trees::check_method(node, stringify!($label), &view.$label());
            }
        )*}
    };
}

// Declares `all_parsers`, `all_forking` and `all_trees`, which give them in the order of the corpus.
include!(concat!(env!("OUT_DIR"), "/parsers.rs"));

thread_local! {
    /// What each action has made.
    pub static LOG: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

fn node(rule: &str, children: &[&str]) -> String {
    let node = format!("({})", [&[rule], children].concat().join(" "));
    LOG.with_borrow_mut(|log| log.push(node.clone()));
    node
}

fn outcome<G: Grammar>(text: &str, result: Result<String, ParseError<G>>) -> Outcome {
    match result {
        Ok(tree) => Outcome::Tree(tree),
        Err(error) if error.kind() == ErrorKind::Ambiguous => Outcome::Ambiguous,
        Err(error) => Outcome::Error {
            at: text[..error.span().start].split_whitespace().count(),
            expected: error
                .expected()
                .map(|token| token.literal().unwrap_or("$end").into())
                .collect(),
        },
    }
}

fn push<G: Grammar>(text: &str, parser: &mut dyn Push<G, Token, String>) -> Outcome {
    let fed = Token::lexer(text).spanned().try_for_each(|(token, span)| {
        let is_expected = parser.expected().any(|expected| expected.literal() == Some(&text[span]));
        let fed = parser.feed(token.unwrap(), span);
        assert_eq!(!fed.as_ref().is_err_and(|it| it.kind() == ErrorKind::Syntax), is_expected);
        fed
    });
    outcome(text, fed.and_then(|()| parser.finish()))
}
