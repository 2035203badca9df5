//! Does what `errors` does in a compiled parser, by the runtime's own plan and on the very tables
//! that `grammar!` emits.

use std::cell::Cell;
use std::collections::HashSet;

use tablature_automata::grammar::ProductionId;
use tablature_codegen::grammar::Model;
use tablature_codegen::grammar::pack::Program;
use tablature_core::__private::command::{
    self as runtime, Entry, Flat, Invention, Item, Match, Mismatch, Names, Nature, Recent, Reel,
    Rewrite, Setting, Spot, States, Tables, Terminal, Tie, Token, TooForked, Trouble, mended,
};
use tablature_core::{LexError, Span};

use super::builder::{self, Observer};
use super::scanner::{Scanned, Scanner};
use super::tree::Tree;
use super::{Fault, borrowed};
use crate::session::Parser;

pub struct Checked {
    /// By the rules, of the mended text.
    pub derivation: Tree,
    /// That of a `#[tree]` grammar.
    pub tree: Option<Flat>,
    pub faults: Vec<Fault>,
}

/// `scanned` is the plain scan of `source`.
pub fn check(
    (parser, program, entry): (&Parser, &Program, usize),
    (scanner, source, scanned): (&Scanner<'_>, &[u8], &Scanned),
    observe: &mut Observer<'_>,
) -> Checked {
    let words = &parser.model.vocabulary.words;
    let literals: Vec<_> =
        words.iter().map(|word| str::from_utf8(word.literals.first()?).ok()).collect();
    let scratch = vec![Cell::new(0); program.scratch_length(&parser.model)];
    let called = scanned.callbacks.iter().map(|span| span.start).collect();
    let rules = scanner
        .lexer
        .declaration
        .rules
        .iter()
        .filter(|_| !parser.model.resolved.rewrites.relexes.is_empty());
    let unseen =
        rules.filter(|rule| rule.callback.is_some()).filter_map(|rule| rule.kind).collect();
    borrowed::with_tables(program, |tables, names| {
        let word = program.messages.word.map(Terminal::new);
        let (setting, top) = (
            Setting { text: source.into(), openings: &[], names, literals: &literals, word },
            tables.start(entry),
        );
        let start = States {
            tables,
            depth: 0,
            top,
            recent: Recent::NONE,
            below: &|_| top,
            shortcuts: None,
            scratch: &scratch,
        };
        let expected = |states: States<'_>| {
            let mut set = vec![0; program.set_length()];
            states.expected(names, &mut set);
            states.add_note(names, &mut set);
            set
        };
        let (checked, met) = scanner.replay(source, |lexer, spot| {
            let mut reel =
                Converting { lexer, scanner, tables, source, called: &called, unseen: &unseen };
            runtime::check(setting, (start, usize::MAX), (&mut reel, spot), (&expected, true))
        });
        let faults = checked
            .faults
            .into_iter()
            .map(|it| fault(it, (&parser.model, tables, names), &met.flaws))
            .collect();
        let tree = parser.model.schema.as_ref().map(|schema| {
            borrowed::with_blueprint(&parser.model, schema, |blueprint| {
                mended(blueprint, (tables, top), (&checked.steps, &met.trivia), &mut |_| {})
            })
        });
        Checked { derivation: builder::build(tables, top, &checked.steps, observe), tree, faults }
    })
}

fn fault(
    fault: runtime::Fault,
    (model, tables, names): (&Model, &Tables<'_>, &Names<'_>),
    flaws: &[Option<LexError>],
) -> Fault {
    let runtime::Fault { trouble, span, expected, advice, opener } = fault;
    let name = |terminal: Terminal| names.terminals[terminal.index()];
    let plain = match trouble {
        Trouble::Syntax(found, _) => {
            Fault::syntax(span, Mismatch { names, expected: &expected, found })
        }
        Trouble::Flaw(Item { slot, token, .. }) => {
            match slot.and_then(|slot| flaws[slot].clone()) {
                Some(error) => Fault::lexical(error),
                None => Fault::invalid(span, name(token.terminal)),
            }
        }
        Trouble::Inconvertible(terminal) => Fault::invalid(span, name(terminal)),
        Trouble::Ambiguous(tie) => {
            let text = |entry: Entry| model.production_text(ProductionId::new(entry.production()));
            let deeds = tie.entries.map(|entry| tables.only_reduces(entry).then(|| text(entry)));
            Fault {
                title: Tie(deeds.each_ref().map(Option::as_deref)).to_string(),
                ..Fault::default()
            }
        }
        Trouble::TooForked => Fault { title: TooForked.to_string(), ..Fault::default() },
        Trouble::TooDeep => unreachable!("the command sets no limit"),
    };
    let opener = opener.map(|opener| (opener.span, name(opener.terminal).to_owned()));
    Fault { span, advice, opener, note: names.note(&expected).map(String::from), ..plain }
}

/// A lexer's tokens, with the payloads checked that need no code of the user's.
struct Converting<'c> {
    lexer: &'c mut dyn Reel,
    scanner: &'c Scanner<'c>,
    tables: &'c Tables<'c>,
    source: &'c [u8],
    /// The starts of the matches whose callback would have made the payload.
    called: &'c HashSet<usize>,
    /// The kinds that may have had one where the plain scan did not see it, because of a `relex`.
    unseen: &'c HashSet<usize>,
}

impl Converting<'_> {
    fn is_payload(&self, terminal: Terminal, span: Span) -> bool {
        self.scanner.converts(terminal.index(), &self.source[span])
    }

    /// Makes a flaw of a token whose text is no payload.
    fn checked(&self, (item, next): (Item, Spot)) -> (Item, Spot) {
        let Token { terminal, span } = item.token;
        let is_exempt = item.is_flaw()
            || self.called.contains(&span.start)
            || self.unseen.contains(&terminal.index())
            || self.scanner.is_named(terminal.index());
        if is_exempt || self.is_payload(terminal, span) {
            return (item, next);
        }
        let nature = Nature::Flaw { is_malformed: true, meant: Some(terminal) };
        (Item { nature, slot: None, ..item }, next)
    }
}

impl Reel for Converting<'_> {
    fn next(&mut self, spot: Spot) -> Option<(Item, Spot)> {
        self.lexer.next(spot).map(|next| self.checked(next))
    }

    fn amend(
        &mut self,
        spots: [Spot; 2],
        removed: &[Terminal],
        made: &[Terminal],
        end: Option<usize>,
    ) -> Option<Spot> {
        self.lexer.amend(spots, removed, made, end)
    }

    fn match_at(&self, spot: Spot, text: &[u8]) -> Option<Match> {
        self.lexer.match_at(spot, text)
    }

    fn match_again(&self, after: Spot, token: Token, mode: u8) -> Option<Terminal> {
        self.lexer.match_again(after, token, mode)
    }

    fn lex_again(&mut self, after: Spot, token: Token, mode: u8) -> Option<(Item, Spot)> {
        self.lexer.lex_again(after, token, mode).map(|next| self.checked(next))
    }

    fn changes_mode(&self, terminal: Terminal) -> bool {
        self.lexer.changes_mode(terminal)
    }

    fn invention(&self, terminal: Terminal) -> Invention {
        let variant = &self.scanner.lexer.declaration.variants[terminal.index()];
        if variant.field.is_some() { Invention::Placeholder } else { Invention::Nothing }
    }

    fn converts(&mut self, token: Token) -> bool {
        match self.tables.rewrite(token.terminal) {
            Rewrite::Fallback(conversion, true) => self.is_payload(conversion.target, token.span),
            _ => true,
        }
    }
}
