//! The repair of last resort, where no single slip explains an error: the fewest tokens to put in and
//! to drop there, after which three fit. It tries any two insertions, and longer ones along the way out.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use super::race::{PROOF, Repair};
use super::reader::{Point, Reader, Scripted};
use super::stacks::Position;
use super::way_out::{Distances, way_out};
use crate::parser::automaton::Terminal;
use crate::parser::input::{Invention, Mark};

/// The most tokens that one repair drops. Another then follows, for the same error.
const MOST_DROPPED: usize = 1_000;
/// The longest head of the way out that is tried before the end of input.
const LONGEST_HEAD: usize = 24;
/// Any insertions are tried with so many deletions at most.
const MOST_MIXED: usize = 3;

/// Drops at least `least` items. `None` if the text has ended and cannot be finished.
pub fn search(
    reader: &mut Reader<'_>,
    distances: &mut Distances,
    from: Point,
    least: usize,
    allowance: usize,
) -> Option<Repair> {
    let mut insertions = vec![(Vec::new(), from.position)];
    let mut seen = BTreeSet::from([from.position.print]);
    let mut kinds: Vec<Terminal> = reader.kinds().collect();
    kinds.sort_by_key(|&it| reader.reel.invention(it));
    for index in 0.. {
        let Some((run, position)) = insertions.get(index).filter(|it| it.0.len() < 2).cloned()
        else {
            break;
        };
        if index > 0 && reader.stacks.tries + PROOF * MOST_MIXED * insertions.len() > allowance {
            break;
        }
        for &terminal in &kinds {
            let next = reader.stacks.shift(position, terminal).filter(|it| seen.insert(it.print));
            insertions.extend(next.map(|next| ([&run[..], &[terminal]].concat(), next)));
        }
    }
    let (any, depth) = (insertions.len(), reader.stacks.depth(from.position.stack));
    if reader.stacks.tries + depth < allowance {
        reader.stacks.tries += depth;
        let head = way_out(reader, distances, from.position, LONGEST_HEAD).unwrap_or_default();
        let positions = head.iter().scan(from.position, |it, &terminal| {
            *it = reader.stacks.shift(*it, terminal)?;
            Some(*it)
        });
        insertions.extend(positions.enumerate().map(|(last, it)| (head[..=last].to_vec(), it)));
    }

    // The best so far: its cost, the index of its insertions, and its number of deletions.
    let (mut best, mut mark) = (None::<(usize, usize, usize)>, from.mark);
    for dropped in 0..MOST_DROPPED {
        if best.is_some_and(|best| best.0 <= 2 * dropped) {
            break;
        }
        let (item, next) = reader.item(mark)?;
        let tried =
            (0..insertions.len()).filter(|&it| it == 0 || it >= any || dropped <= MOST_MIXED);
        for index in tried.filter(|_| dropped >= least && !item.is_flaw()) {
            let (run, position) = &insertions[index];
            let stops_actions =
                run.iter().any(|&it| reader.reel.invention(it) == Invention::Impossible);
            // To lose a token that was written is worse than to add one.
            let cost = 2 * dropped + run.len() + LONGEST_HEAD * usize::from(stops_actions);
            if best.is_none_or(|best| cost < best.0) && fits(reader, from, *position, mark) {
                best = Some((cost, index, dropped));
            }
        }
        if reader.is_end(&item) {
            break;
        }
        mark = next;
    }
    match best {
        Some((_, index, dropped)) => {
            let change = (dropped, &insertions[index].0[..]);
            // It was proven on the tokens as they were lexed, and may not hold once the lexer is told.
            let told = Repair::new(reader, from, change, (None, true));
            let told = told.filter(|it| is_sound(reader, it.after));
            told.or_else(|| Repair::new(reader, from, change, (None, false)))
        }
        None if reader.items(from.mark, MOST_DROPPED).len() < MOST_DROPPED => {
            finish(reader, distances, from)
        }
        None => Repair::new(reader, from, (MOST_DROPPED, &[]), (None, false)),
    }
}

/// Drops all that is left of the input, and puts in the way out.
pub fn finish(reader: &mut Reader<'_>, distances: &mut Distances, from: Point) -> Option<Repair> {
    let (left, tokens) = (
        reader.items(from.mark, usize::MAX).len(),
        way_out(reader, distances, from.position, usize::MAX)?,
    );
    Repair::new(reader, from, (left, &tokens), (None, false))
}

fn is_sound(reader: &mut Reader<'_>, point: Point) -> bool {
    reader.items(point.mark, PROOF).iter().all(|it| !it.0.is_flaw())
        && fits(reader, point, point.position, point.mark)
}

fn fits(reader: &mut Reader<'_>, from: Point, position: Position, mark: Mark) -> bool {
    let mut point = Point { position, mark, scripted: Scripted::default(), ..from };
    (0..PROOF).map(|_| reader.advance(&mut point)).find(|step| *step != Some(false)) != Some(None)
}
