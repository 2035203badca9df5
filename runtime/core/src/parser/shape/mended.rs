//! Builds the tree of a text that has been repaired.

use alloc::vec::Vec;

use super::blueprint::{Blueprint, Operation};
use super::builder::Builder;
use super::flat::{Flat, MISSING};
use super::stored::Stored;
use crate::Span;
use crate::parser::automaton::{State, Tables};
use crate::parser::input::Token;
use crate::parser::plan::{Move, Step, moves};

struct Unheld {
    depth: usize,
    /// Whether the symbol is the `error` itself, so that all its orphans are known to be popped.
    is_bare: bool,
}

struct Mender<'b> {
    blueprint: &'b Blueprint<'b>,
    builder: Builder,
    trivia: Vec<Stored>,
    flawed: Vec<u32>,
    /// The symbols that hold an `error` which is in no node yet, from the bottom up.
    errors: Vec<Unheld>,
    /// The drafts that an `error` popped, which no label marks.
    popped: Vec<u32>,
    /// Whether the next token was put in, or stands for other text.
    is_made_up: bool,
}

/// `trivia` are the `#[trivia]` tokens of every reading that was tried. `observe` sees each move.
pub fn mended(
    blueprint: &Blueprint<'_>,
    (tables, start): (&Tables<'_>, State),
    (steps, trivia): (&[Step], &[(usize, Span)]),
    observe: &mut dyn FnMut(Move),
) -> Flat {
    let mut mender = Mender {
        blueprint,
        builder: Builder::new(blueprint, 6 * steps.len()),
        trivia: trivia.iter().map(|&(kind, span)| Stored::new(Some(kind), span, false)).collect(),
        flawed: Vec::new(),
        errors: Vec::new(),
        popped: Vec::new(),
        is_made_up: false,
    };
    let mut is_accepted = false;
    moves(tables, start, steps, &mut |it| {
        is_accepted |= matches!(it, Move::Accept);
        observe(it);
        mender.follow(it);
    });
    // Only where precedence leaves the rule without any valid text.
    if !is_accepted {
        mender.give_up(0);
        mender.builder.adopt(blueprint.tokens, 0, 0);
    }
    let Mender { mut builder, trivia, flawed, popped, .. } = mender;
    popped.iter().for_each(|&it| builder.drafts[it as usize].entry.label &= MISSING);
    let trivia = builder.fit(trivia);
    builder.finish_with(trivia, flawed)
}

impl Mender<'_> {
    fn follow(&mut self, next: Move) {
        match next {
            Move::Begin(Step::Drop(token)) => self.skip(Some(token.terminal.index()), token.span),
            Move::Begin(Step::Skip(span)) => self.skip(None, span),
            Move::Begin(step) => self.is_made_up = matches!(step, Step::Insert(_)),
            Move::Shift(token) => self.shift(token),
            Move::Reduce { production, length } => self.reduce(production, length),
            Move::Error(depth, _) => self.pop_into_error(depth),
            Move::Pop(depth) => self.give_up(depth),
            Move::Accept => {}
        }
    }

    fn skip(&mut self, kind: Option<usize>, span: Span) {
        self.trivia.extend((!span.is_empty()).then(|| Stored::new(kind, span, true)));
    }

    fn pop_into_error(&mut self, depth: usize) {
        let Builder { orphans, bounds, .. } = &self.builder;
        for symbol in (depth..bounds.len() - 1).rev() {
            // Those of an earlier `error` are listed already, and may be many.
            if !self.errors.pop_if(|it| it.depth == symbol).is_some_and(|it| it.is_bare) {
                self.popped.extend(&orphans[bounds[symbol] as usize..bounds[symbol + 1] as usize]);
            }
        }
        self.builder.merge(depth);
        self.errors.push(Unheld { depth, is_bare: true });
    }

    fn shift(&mut self, Token { terminal, span }: Token) {
        let draft = self.builder.drafts.len();
        self.builder.shift(terminal.index(), span);
        if self.is_made_up {
            self.flawed.push(draft as u32);
            self.builder.drafts[draft].entry.label = if span.is_empty() { MISSING } else { 0 };
        }
    }

    fn reduce(&mut self, production: usize, length: usize) {
        let (base, first) = (self.builder.bounds.len() - 1 - length, self.builder.drafts.len());
        self.builder.reduce(self.blueprint, production, length);
        let mut is_handed_on = false;
        while let Some(Unheld { depth, .. }) = self.errors.pop_if(|it| it.depth >= base) {
            match self.innermost_node(production, depth - base) {
                Some(nth) => self.flawed.push((first + nth) as u32),
                None => is_handed_on = true,
            }
        }
        self.errors.extend(is_handed_on.then_some(Unheld { depth: base, is_bare: false }));
    }

    /// Which of the nodes that a production makes is the first to hold the symbol at `place`.
    fn innermost_node(&self, production: usize, mut place: usize) -> Option<usize> {
        let mut nodes = 0;
        for operation in self.blueprint.operations(production) {
            match operation {
                Operation::Gap(gap) => place += usize::from(gap <= place),
                Operation::Node { places: [first, end], .. } if (first..end).contains(&place) => {
                    return Some(nodes);
                }
                Operation::Node { .. } => nodes += 1,
                Operation::Label { .. } => {}
            }
        }
        None
    }

    /// Turns the tokens of the symbols from `depth` up into skipped trivia.
    fn give_up(&mut self, depth: usize) {
        let Builder { drafts, orphans, bounds, .. } = &mut self.builder;
        let is_token = |kind: u16| kind < self.blueprint.tokens;
        let entries = orphans.drain(bounds[depth] as usize..).map(|it| drafts[it as usize].entry);
        let count: u32 = entries.map(|it| if is_token(it.kind) { 1 } else { it.extent }).sum();
        let kept = drafts.len() as u32 - count;
        bounds.truncate(depth + 1);
        for entry in drafts.split_off(kept as usize).into_iter().map(|it| it.entry) {
            if is_token(entry.kind) && entry.start < entry.extent {
                let span = Span::new(entry.start as usize, entry.extent as usize);
                self.skip(Some(entry.kind.into()), span);
            }
        }
        self.flawed.retain(|&it| it < kept);
        self.popped.retain(|&it| it < kept);
        self.errors.retain(|it| it.depth < depth);
    }
}
