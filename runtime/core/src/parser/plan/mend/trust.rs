//! Whether a repair may be shown. Wrong advice is worse than none.

use alloc::vec::Vec;

use super::outline::Open;
use super::race::{CERTAINTY, PROOF, Runner};
use super::reader::{Point, Reader};
use super::slips::{Kind, Past, Seen};
use super::spelling::misspelling;
use super::text::{is_keyword, is_operator};
use crate::Span;
use crate::parser::automaton::Terminal;
use crate::parser::error::message::Mismatch;

/// The most that a slip may cost, and how much more its next rival must.
const MOST_COST: u32 = 6;
const MARGIN: u32 = 2;
/// How far the text of a block is followed to see that nothing in it is out of place.
const LONGEST_BLOCK: usize = 8 * 1024;
/// How many tokens apart two edits may be and yet give the same tokens.
const FURTHEST_TWIN: usize = 16;

/// If the first of `runners` can be trusted: the named rule that it and its rivals all begin, if any.
pub fn trusted<'a>(
    reader: &mut Reader<'a>,
    runners: &[Runner],
    (error, expected): (&Seen, &[u8]),
    past: &Past,
) -> Option<Option<&'a str>> {
    let (best, others) = runners.split_first()?;
    let slip = &best.slip;
    // Layout's tokens cannot be typed.
    let is_visible =
        best.repair.removed.iter().all(|it| {
            it.is_flaw()
                || !reader.text.of(it.token.span).trim_ascii().is_empty()
                || reader.text.0.end() == 0
        }) && slip.made.iter().all(|&it| reader.literal(it).is_none_or(|it| !it.trim().is_empty()));
    // The stack itself asks for a closer, so another slip may follow soon after.
    let only_closes =
        slip.removes == 0 && slip.made.iter().all(|&it| reader.outlines.is_closer(it));
    let unlikeliness = if only_closes { 0 } else { slip.cost.saturating_sub(2) as usize };
    let needed = PROOF + (CERTAINTY - PROOF) * unlikeliness / 12;
    if slip.cost > MOST_COST
        || best.proof < needed
        || !is_visible
        || matches!(slip.kind, Kind::Flaw | Kind::Retreat | Kind::Reread)
    {
        return None;
    }
    if slip.kind == Kind::Plain && !is_free_of_doubt(reader, best, error, past) {
        return None;
    }
    // Two operators that touch are more likely one of another language than short of an operand.
    let offset = error.item.token.span.start;
    let around = reader.text.of(Span::new(offset.saturating_sub(1), offset + 1));
    if slip.removes == 0
        && slip.cost > MOST_COST - 1
        && around.len() == 2
        && around.iter().all(|&it| is_operator(it))
    {
        return None;
    }
    let mismatch = Mismatch { names: reader.setting.names, expected, found: error.read_as };
    let rule = |it: &Runner| match it.slip.made[..] {
        [only] if it.slip.removes == 0 && it.slip.at.point.mark == error.point.mark => {
            mismatch.stand_in(only.index())
        }
        _ => None,
    };
    let rivals: Vec<&Runner> = others
        .iter()
        .filter(|it| it.score() < best.score() + MARGIN && !are_twins(reader, best, it))
        .collect();
    let is_open_choice =
        !rivals.is_empty() || slip.made.first().is_some_and(|&it| reader.literal(it).is_none());
    match rule(best).filter(|_| is_open_choice) {
        Some(index) => rivals
            .iter()
            .all(|it| rule(it) == Some(index))
            .then(|| Some(reader.setting.names.rules[index].name)),
        None => rivals.is_empty().then_some(None),
    }
}

/// Whether two slips come to the same tokens.
fn are_twins(reader: &mut Reader<'_>, one: &Runner, other: &Runner) -> bool {
    let mut pair = [&one.slip, &other.slip];
    pair.sort_by_key(|it| reader.tape.rank(it.at.point.mark));
    let [early, late] = pair;
    let is_same_place = early.at.point.mark == late.at.point.mark;
    if (&early.kind, &late.kind) != (&Kind::Plain, &Kind::Plain) {
        return early.kind == late.kind && is_same_place && early.made == late.made;
    }
    let items = reader.items(early.at.point.mark, FURTHEST_TWIN);
    let between = if is_same_place {
        Some(0)
    } else {
        items.iter().position(|it| it.1 == late.at.point.mark).map(|it| it + 1)
    };
    let Some(between) = between else { return false };
    let spelling = |terminal: Terminal, span: Span| {
        (terminal, reader.literal(terminal).map_or(reader.text.of(span), str::as_bytes))
    };
    let tokens = |at: usize, removes: usize, made: &[Terminal]| {
        let mut tokens: Vec<_> =
            items.iter().map(|it| spelling(it.0.token.terminal, it.0.token.span)).collect();
        tokens.splice(
            at..(at + removes).min(tokens.len()),
            made.iter().map(|&it| spelling(it, Span::default())),
        );
        tokens
    };
    tokens(0, early.removes, &early.made) == tokens(between, late.removes, &late.made)
}

/// Where earlier text could not be tried, it may hold the real slip. Looks for signs of that.
fn is_free_of_doubt(reader: &mut Reader<'_>, best: &Runner, error: &Seen, past: &Past) -> bool {
    let (text, at) = (reader.text, &best.slip.at);
    let line_start = at.point.outline.end - text.line_before(at.point.outline.end).len();
    let unknown = Span::new(line_start, past.known_from.min(error.item.token.span.start));
    let keywords: Vec<&str> =
        reader.setting.literals.iter().flatten().copied().filter(|it| is_keyword(it)).collect();
    let is_misspelt = |word: &[u8]| {
        word.len() > 2
            && !keywords.iter().any(|it| it.as_bytes() == word)
            && keywords.iter().any(|it| misspelling(word, it) == Some(1))
    };
    if best.slip.cost > 1 && text.words(unknown).any(is_misspelt) {
        return false;
    }
    match (reader.closed_by(at.point, &best.repair), &best.repair.removed[..]) {
        (Some(open), []) => ends_here(reader, at.point, open, past),
        // Of the closers of several blocks, any may be the stray one.
        (None, [only])
            if best.slip.made.is_empty() && reader.outlines.is_closer(only.token.terminal) =>
        {
            past.known_from == 0 || text.begins_line(only.token.span.start).is_none()
        }
        _ => true,
    }
}

/// Whether nothing shows that `open` should have been closed before `point`.
pub fn ends_here(reader: &Reader<'_>, point: Point, open: Open, past: &Past) -> bool {
    let (text, end) = (reader.text, point.outline.end);
    match open.span.zip(open.indentation) {
        Some((opener, _)) if opener.start >= past.known_from => true,
        Some((opener, level)) => {
            let block = Span::new(opener.end, end);
            block.len() < LONGEST_BLOCK
                && text.lines(block).all(|(indentation, _)| indentation > level)
        }
        None => {
            let line = text.line_before(end);
            let count = |terminal| {
                let literal = reader.literal(terminal).unwrap_or(" ").as_bytes();
                line.windows(literal.len()).filter(|it| *it == literal).count()
            };
            line.len() == end
                || text.0.end() == 0
                || count(open.pair.opener) > count(open.pair.closer)
        }
    }
}
