//! The ways to read a token: as itself, or by `fallback`, `split`, `reclassify`, `relex` and `insert`.

use crate::Span;
use crate::parser::automaton::walk::{Descent, Fate, run};
use crate::parser::automaton::{Entry, Part, Recent, Rewrite, States, Tables, Terminal, has_bit};
use crate::parser::input::Token;

/// The most tokens that one token is split into. The macro refuses more.
const PART_LIMIT: usize = 16;

impl Token {
    /// The parts that its `split` names, the last one first.
    pub fn parts(self, tables: &Tables<'_>) -> impl Iterator<Item = Self> {
        self.split(if let Rewrite::Split(parts) = tables.rewrite(self.terminal) {
            parts
        } else {
            &[]
        })
    }

    /// Gives each part its share of the span, the last one first.
    pub fn split(self, parts: &[Part]) -> impl Iterator<Item = Self> {
        let total: usize = parts.iter().map(|part| usize::from(part.share)).sum();
        let offset = move |shares| self.span.start + self.span.len().saturating_mul(shares) / total;
        parts.iter().rev().scan(total, move |shares, part| {
            let end = offset(*shares);
            *shares -= usize::from(part.share);
            Some(Self { terminal: part.terminal, span: Span::new(offset(*shares), end) })
        })
    }
}

#[derive(Clone, Copy)]
pub enum Reading {
    /// As this terminal: itself, its fallback, or what a guard may make of either.
    Whole(Terminal),
    /// In parts, of which the first fits.
    Split,
    /// As what matches in this mode.
    Relexed(u8),
    /// In one of the other ways, once this terminal is put in.
    After(Terminal),
}

/// Gives the kind that the token would have if it were lexed again in a mode.
pub type Rematch<'r> = dyn FnMut(u8) -> Option<Terminal> + 'r;

/// The terminals that a token may be read as, whole, best first. Each guard may hold or not.
fn terminals<'t>(tables: &Tables<'t>, own: Terminal) -> impl Iterator<Item = Terminal> + use<'t> {
    let fallback = match tables.rewrite(own) {
        Rewrite::Fallback(conversion, _) => Some(conversion.target),
        _ => None,
    };
    let guarded = match tables.rewrite(fallback.unwrap_or(own)) {
        Rewrite::Guards(_, conversions) => conversions,
        _ => &[],
    };
    [own].into_iter().chain(fallback).chain(guarded.iter().map(|conversion| conversion.target))
}

/// The best reading of a token. `takes` tells whether a terminal would be taken, perhaps after another.
pub fn choose(
    tables: &Tables<'_>,
    (terminal, recent): (Terminal, Recent),
    takes: &mut dyn FnMut(Option<Terminal>, Terminal) -> bool,
    rematch: &mut Rematch<'_>,
) -> Option<Reading> {
    let mut after = |inserted: Option<Terminal>| {
        let takes = &mut |terminal| takes(inserted, terminal);
        as_lexed(tables, terminal, takes).or_else(|| relexed(tables, terminal, takes, rematch))
    };
    after(None).or_else(|| {
        let mut listed = tables.insertions.iter().filter(|it| it.lists(recent));
        listed.find_map(|it| after(Some(it.terminal)).map(|_| Reading::After(it.terminal)))
    })
}

/// A match may run far, so it is sought only if some token of its mode could be taken.
fn relexed(
    tables: &Tables<'_>,
    terminal: Terminal,
    takes: &mut dyn FnMut(Terminal) -> bool,
    rematch: &mut Rematch<'_>,
) -> Option<Reading> {
    let Rewrite::Relex(modes) = tables.rewrite(terminal) else { return None };
    let mut fits = |kind: Terminal| as_lexed(tables, kind, takes).is_some();
    let found = modes.iter().find(|&&(mode, kinds)| {
        let own = (0..tables.end_of_input().index()).filter(|&it| has_bit(kinds, it));
        own.map(Terminal::new).any(&mut fits) && rematch(mode).is_some_and(&mut fits)
    });
    found.map(|&(mode, _)| Reading::Relexed(mode))
}

fn as_lexed(
    tables: &Tables<'_>,
    terminal: Terminal,
    takes: &mut dyn FnMut(Terminal) -> bool,
) -> Option<Reading> {
    if let Some(whole) = terminals(tables, terminal).find(|&terminal| takes(terminal)) {
        return Some(Reading::Whole(whole));
    }
    let Rewrite::Split(parts) = tables.rewrite(terminal) else { return None };
    as_lexed(tables, parts[0].terminal, takes).map(|_| Reading::Split)
}

/// The best reading of a token on this stack, if it cannot be lexed again.
pub fn reading(states: States<'_>, terminal: Terminal) -> Option<Reading> {
    reading_with(states, terminal, &mut |_| None)
}

pub fn reading_with(
    states: States<'_>,
    terminal: Terminal,
    rematch: &mut Rematch<'_>,
) -> Option<Reading> {
    let takes = &mut |inserted: Option<Terminal>, terminal| match inserted {
        Some(inserted) => states.takes_after(inserted, terminal),
        None => states.takes(terminal),
    };
    choose(states.tables, (terminal, states.recent), takes, rematch)
}

/// What `insert` puts in before a token that a fork has chosen to read as `terminal`.
pub fn needed_before(states: States<'_>, terminal: Terminal) -> Option<Terminal> {
    let listed = states.tables.insertions.iter().filter(|it| it.lists(states.recent));
    listed
        .map(|it| it.terminal)
        .find(|&it| !states.takes(terminal) && states.takes_after(it, terminal))
}

/// A terminal that the token may be read as, and that would be taken after the reduction `entry`.
pub fn fitting_after(states: States<'_>, entry: Entry, own: Terminal) -> Option<Terminal> {
    let (tables, mut overlay) = (states.tables, states.overlay());
    let reduction = tables.reduction(entry)?;
    let top = Descent::default().reduce(tables, &mut overlay, states.top, reduction, own);
    overlay.inspect(top, |after| terminals(tables, own).find(|&terminal| after.takes(terminal)))
}

/// If some part of a token would be refused: shows `blame` that part, and the states before it.
pub fn try_parts(states: States<'_>, token: Token, blame: &mut dyn FnMut(States<'_>, Token)) {
    let (tables, mut overlay, mut top) = (states.tables, states.overlay(), states.top);
    let mut pending = Parts::NONE;
    pending.push(token);
    while let Some(part) = pending.pop() {
        overlay.recent = overlay.recent.with_kind(part.terminal);
        let (terminal, is_part) = match overlay.inspect(top, |now| reading(now, part.terminal)) {
            Some(Reading::Split) => {
                pending.split(part, tables);
                continue;
            }
            Some(Reading::Whole(whole)) => (whole, true),
            Some(Reading::After(inserted)) => (inserted, false),
            Some(Reading::Relexed(_)) | None => {
                return overlay.inspect(top, |now| blame(now, part));
            }
        };
        let Fate::Shifted(state) = run(tables, &mut overlay, top, terminal, |_| {}) else { return };
        top = state;
        match is_part {
            true => overlay.recent = overlay.recent.then(terminal),
            false => pending.push(part),
        }
    }
}

/// The parts of a split token that are still to be read.
pub struct Parts {
    /// The next one last.
    parts: [Token; PART_LIMIT],
    length: usize,
}

impl Parts {
    pub const NONE: Self = Self {
        parts: [Token { terminal: Terminal::new(0), span: Span::new(0, 0) }; PART_LIMIT],
        length: 0,
    };

    /// Takes them all, the last one first.
    pub fn drain(&mut self) -> impl Iterator<Item = Token> {
        self.parts[..core::mem::take(&mut self.length)].iter().copied()
    }

    pub fn push(&mut self, part: Token) {
        self.parts[self.length] = part;
        self.length += 1;
    }

    /// Puts the parts of `token` in front of the others.
    pub fn split(&mut self, token: Token, tables: &Tables<'_>) {
        token.parts(tables).for_each(|part| self.push(part));
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Token> {
        self.length = self.length.checked_sub(1)?;
        Some(self.parts[self.length])
    }
}
