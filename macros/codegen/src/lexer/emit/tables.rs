//! The body of `Lex::tables`.
//!
//! The struct is a constant, so that the scanner is specialised wherever it is inlined. The large
//! arrays are statics, so that each is in the binary once.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::ToTokens;
use tablature_automata::lex::pack::{Candidate, Keywords, Packed, Run};

use super::{code, number};
use crate::lexer::{Layout, Lexer};

pub fn body(lexer: &Lexer) -> TokenStream {
    let Some(machine) = &lexer.machine else { return code!(::core::unreachable!()) };
    let (declaration, packed) = (&lexer.declaration, &machine.packed);
    let Packed { return_classes, first_choice, .. } = packed;
    let mut statics = Statics::default();
    let targets = statics.entries("TARGETS", &packed.targets);
    let outcomes = statics.entries("OUTCOMES", &packed.outcomes);
    let unfinished = statics.entries("UNFINISHED", &packed.unfinished);
    let classes = statics.bytes("CLASSES", &packed.classes);
    let wide_classes = statics.entries("WIDE_CLASSES", &packed.wide_classes);
    let first = statics.entries("FIRST", &packed.first);
    let stays = statics.entries("STAYS", &packed.stays);
    let keywords = option(packed.keywords.as_ref().map(|it| keywords(it, &mut statics)));
    let statics = statics.0;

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
    code! {
        #statics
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
            classes: #classes,
            return_classes: #return_classes,
            wide_classes: #wide_classes,
            first: #first,
            runs: &[#(#runs),*],
            hot_runs: #hot_runs,
            stays: #stays,
            keywords: #keywords,
            first_choice: #first_choice,
            choices: &[#(#choices),*],
            failure_words: #failure_words,
            layout: #layout,
        };
        TABLES
    }
}

#[derive(Default)]
struct Statics(TokenStream);

impl Statics {
    /// Declares a static, and returns a reference to it.
    fn bytes(&mut self, name: &str, bytes: &[u8]) -> TokenStream {
        let name = Ident::new(name, Span::mixed_site());
        let (length, literal) = (number(bytes.len()), Literal::byte_string(bytes));
        self.0.extend(code!(static #name: [::core::primitive::u8; #length] = *#literal;));
        code!(&#name)
    }

    fn entries(&mut self, name: &str, bytes: &[u8]) -> TokenStream {
        let bytes = self.bytes(name, bytes);
        code!(__lexer::entries(#bytes))
    }
}

fn option(value: Option<impl ToTokens>) -> TokenStream {
    match value {
        Some(value) => code!(::core::option::Option::Some(#value)),
        None => code!(::core::option::Option::None),
    }
}

fn run(run: &Run) -> TokenStream {
    let (outcome, is_closed, lead_in) = (number(run.outcome), run.is_closed, number(run.lead_in));
    let ranges = run.ranges.iter().map(|(first, extent)| code!((#first, #extent)));
    code!(__lexer::Run { outcome: #outcome, is_closed: #is_closed, ranges: &[#(#ranges),*], lead_in: #lead_in })
}

fn keywords(keywords: &Keywords, statics: &mut Statics) -> TokenStream {
    let (host, multiplier) = (number(keywords.host), keywords.multiplier);
    let displacements = statics.entries("DISPLACEMENTS", &keywords.displacements);
    let keys = statics.entries("KEYS", &keywords.keys);
    let outcomes = statics.entries("KEYWORDS", &keywords.outcomes);
    code!(__lexer::Keywords { host: #host, multiplier: #multiplier, displacements: #displacements, keys: #keys, outcomes: #outcomes })
}

fn candidate(candidate: &Candidate) -> TokenStream {
    let (outcome, before) = (number(candidate.outcome), candidate.before);
    let [followed_by, not_followed_by] = [candidate.followed_by, candidate.not_followed_by]
        .map(|context| option(context.map(number)));
    code!(__lexer::Candidate { outcome: #outcome, before: #before, followed_by: #followed_by, not_followed_by: #not_followed_by })
}

fn layout(layout: &Layout) -> TokenStream {
    let [newline, indent, dedent] = [layout.newline, layout.indent, layout.dedent].map(number);
    let nesting = layout.nesting.iter().map(|&step| Literal::i8_unsuffixed(step));
    code!(__lexer::Layout { newline: #newline, indent: #indent, dedent: #dedent, nesting: &[#(#nesting),*] })
}
