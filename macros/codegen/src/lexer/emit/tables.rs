//! The body of `Lex::tables`.
//!
//! The struct is a constant, so that the scanner is specialised wherever it is inlined. The large
//! arrays share one static, so that they are in the binary once and the scanner needs one register.

use proc_macro2::{Literal, TokenStream};
use quote::ToTokens;
use tablature_automata::lex::pack::{Candidate, Keywords, Packed, Run, SKIP};

use super::{code, number};
use crate::lexer::{Layout, Lexer, ModeChange, Rule};

pub fn body(lexer: &Lexer) -> TokenStream {
    let Some(built) = &lexer.built else { return code!(::core::unreachable!()) };
    let (declaration, packed) = (&lexer.declaration, &built.packed);
    let Packed { return_classes, first_choice, .. } = packed;
    let mut data = Data::default();
    let targets = data.add(&packed.targets);
    let outcomes = data.add(&packed.outcomes);
    let unfinished = data.add(&packed.unfinished);
    let classes = data.add(&packed.classes);
    let wide_classes = data.add(&packed.wide_classes);
    let first = data.add(&packed.first);
    let stays = data.add(&packed.stays);
    let settled = data.add(&packed.settled);
    let keywords = option(packed.keywords.as_ref().map(|it| keywords(it, &mut data)));
    let (length, data) = (number(data.0.len()), Literal::byte_string(&data.0));

    let [kinds, modes, states, first_run_state, first_plain_state, behinds, hot_runs, first_choice] =
        [
            declaration.variants.len(),
            declaration.modes.len(),
            packed.states,
            packed.first_run_state,
            packed.first_plain_state,
            packed.behinds,
            packed.hot_runs,
            *first_choice,
        ]
        .map(number);
    let failure_words = number(packed.failure_words);
    let names = lexer.vocabulary.words.iter().map(|word| &word.display);
    let (reads_utf8, drops_bom) =
        (!declaration.options.reads_bytes, declaration.options.drops_bom());
    let starts = packed.starts.iter().map(|&start| number(start.into()));
    let return_classes = option(return_classes.map(|[alone, paired]| code!([#alone, #paired])));
    let runs = packed.runs.iter().map(run);
    let choices = packed.choices.iter().map(|choice| {
        let candidates = choice.iter().map(candidate);
        code!(&[#(#candidates),*])
    });
    let layout = option(declaration.layout.as_ref().map(layout));
    let trivia = declaration.trivia();
    let effects = built.actions.iter().map(|&rule| effect(&declaration.rules[rule]));
    code! {
        static DATA: [::core::primitive::u8; #length] = *#data;
        static NAMES: [&::core::primitive::str; #kinds] = [#(#names),*];
        const TABLES: &__lexer::Tables = &__lexer::Tables {
            kinds: #kinds,
            names: &NAMES,
            reads_utf8: #reads_utf8,
            drops_bom: #drops_bom,
            modes: #modes,
            states: #states,
            first_run_state: #first_run_state,
            first_plain_state: #first_plain_state,
            targets: #targets,
            outcomes: #outcomes,
            unfinished: #unfinished,
            starts: &[#(#starts),*],
            behinds: #behinds,
            classes: &#classes[0],
            return_classes: #return_classes,
            wide_classes: #wide_classes,
            first: #first,
            runs: &[#(#runs),*],
            hot_runs: #hot_runs,
            stays: #stays,
            keywords: #keywords,
            first_choice: #first_choice,
            choices: &[#(#choices),*],
            settled: #settled,
            failure_words: #failure_words,
            trivia: &[#(#trivia),*],
            layout: #layout,
            effects: &[#(#effects),*],
        };
        TABLES
    }
}

#[derive(Default)]
struct Data(Vec<u8>);

impl Data {
    /// Appends a table, and returns the expression for it.
    fn add(&mut self, bytes: &[u8]) -> TokenStream {
        let start = number(self.0.len());
        self.0.extend_from_slice(bytes);
        let end = number(self.0.len());
        code!(__lexer::entries(&DATA, #start, #end))
    }
}

pub fn option(value: Option<impl ToTokens>) -> TokenStream {
    match value {
        Some(value) => code!(::core::option::Option::Some(#value)),
        None => code!(::core::option::Option::None),
    }
}

fn run(run: &Run) -> TokenStream {
    let Run { is_closed, is_often_empty, .. } = run;
    let outcome = number(run.outcome);
    let closer = option(run.closer.map(|(byte, outcome)| code!((#byte, #outcome))));
    let ranges = run.ranges.iter().map(|(bit, first, extent)| code!((#bit, #first, #extent)));
    code!(__lexer::Run {
        outcome: #outcome,
        is_closed: #is_closed,
        closer: #closer,
        ranges: __lexer::if_optimised(&[#(#ranges),*]),
        is_often_empty: #is_often_empty,
    })
}

fn keywords(keywords: &Keywords, data: &mut Data) -> TokenStream {
    let Keywords { multiplier, lengths, folds_ascii, folds_wide, .. } = keywords;
    let unused = Literal::byte_string(&keywords.unused);
    let long = keywords.long.iter().map(|(text, outcome)| {
        let (text, outcome) = (Literal::byte_string(text), number(*outcome));
        code!((#text, #outcome))
    });
    let [host, words] = [keywords.host, keywords.words].map(number);
    let [keys, outcomes, displacements] =
        [&keywords.keys, &keywords.outcomes, &keywords.displacements].map(|table| data.add(table));
    code!(__lexer::Keywords {
        host: #host,
        unused: #unused,
        multiplier: #multiplier,
        displacements: #displacements,
        words: #words,
        keys: #keys,
        outcomes: #outcomes,
        long: &[#(#long),*],
        lengths: #lengths,
        folds_ascii: #folds_ascii,
        folds_wide: #folds_wide,
    })
}

fn candidate(candidate: &Candidate) -> TokenStream {
    let (outcome, before) = (number(candidate.outcome), candidate.before);
    let [followed_by, not_followed_by] = [candidate.followed_by, candidate.not_followed_by]
        .map(|context| option(context.map(number)));
    code!(__lexer::Candidate { outcome: #outcome, before: #before, followed_by: #followed_by, not_followed_by: #not_followed_by })
}

fn effect(rule: &Rule) -> TokenStream {
    let to = |change: TokenStream, mode: usize| {
        let mode = number(mode);
        code!(#change(#mode))
    };
    let change = match rule.change {
        None => code!(None),
        Some(ModeChange::Pop) => code!(Pop),
        Some(ModeChange::Push(mode)) => to(code!(Push), mode),
        Some(ModeChange::Switch(mode)) => to(code!(Switch), mode),
    };
    let (kind, modes) = (number(rule.kind.unwrap_or(SKIP)), rule.modes.iter().copied().map(number));
    code!(__lexer::Effect { kind: #kind, modes: &[#(#modes),*], change: __lexer::Change::#change })
}

fn layout(layout: &Layout) -> TokenStream {
    let [newline, indent, dedent] = [layout.newline, layout.indent, layout.dedent].map(number);
    let nesting = layout.nesting.iter().map(|&step| Literal::i8_unsuffixed(step));
    let Layout { ignored, strict_tabs, .. } = layout;
    code!(__lexer::Layout {
        newline: #newline,
        indent: #indent,
        dedent: #dedent,
        nesting: &[#(#nesting),*],
        ignored: &[#(#ignored),*],
        strict_tabs: #strict_tabs,
    })
}
