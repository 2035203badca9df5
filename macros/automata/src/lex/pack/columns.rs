//! The transition table by columns, with equal ones merged, and those for the fast path added.
//!
//! The fast path reads bytes. Where a byte does not settle the symbol, its column holds the common
//! target if all the symbols agree, and else an extra state, in which the fast path gives up. Any
//! twins come after that one.

use std::collections::HashMap;

use super::twins::Twins;
use crate::lex::{Alphabet, Dfa, StateId};

const DEAD: u32 = StateId::DEAD.index() as u32;

pub struct Columns {
    /// By column, then by state. Those of bytes come first, so that their numbers fit in a byte.
    pub all: Vec<Vec<u32>>,
    pub of_bytes: [u8; 256],
    pub of_classes: Vec<usize>,
    pub of_returns: Option<[u16; 2]>,
    /// The state of which each twin is one.
    pub twins: Vec<usize>,
}

impl Columns {
    /// The fast path also gives up on a wide character that leads to a state that `needs_care`.
    pub fn new(dfa: &Dfa, alphabet: &Alphabet, needs_care: impl Fn(usize) -> bool) -> Self {
        let mut exact = transposed(dfa);
        let give_up = dfa.states() as u32;
        let wide =
            (!alphabet.reads_bytes).then(|| wide_column(&exact, alphabet, give_up, &needs_care));
        let twins = Twins::new(&exact, alphabet, |state| {
            wide.as_ref().is_some_and(|wide| wide[state] == give_up) && !needs_care(state)
        });
        exact.iter_mut().for_each(|column| twins.extend(column));
        let returns =
            alphabet.return_before_line_feed.map(|paired| [alphabet.class_of(13), paired]);
        let mut merged = Merged::default();
        let mut of_classes = vec![None; dfa.classes];
        let mut of_class = |class: usize, merged: &mut Merged| {
            *of_classes[class].get_or_insert_with(|| merged.add(exact[class].clone()))
        };
        let shared =
            wide.as_ref().filter(|_| twins.originals.is_empty()).map(|it| merged.add(it.clone()));
        let of_bytes = std::array::from_fn(|byte| match (&wide, returns) {
            (Some(wide), _) if byte >= 0x80 => {
                shared.unwrap_or_else(|| merged.add(twins.column(byte as u8, wide, &exact))) as u8
            }
            (_, Some(pair)) if byte == 13 => {
                merged.add(common(&pair.map(|class| &exact[class]), give_up)) as u8
            }
            _ => of_class(alphabet.class_of(byte as u32), &mut merged) as u8,
        });
        let of_classes: Vec<_> =
            (0..dfa.classes).map(|class| of_class(class, &mut merged)).collect();
        let of_returns = returns.map(|pair| pair.map(|class| of_classes[class] as u16));
        Self { all: merged.columns, of_bytes, of_classes, of_returns, twins: twins.originals }
    }

    /// The fast path's next state.
    pub fn on_byte(&self, state: usize, byte: u8) -> usize {
        self.all[usize::from(self.of_bytes[usize::from(byte)])][state] as usize
    }

    pub fn is_stuck(&self, state: usize) -> bool {
        self.all.iter().all(|column| column[state] == DEAD)
    }
}

#[derive(Default)]
struct Merged {
    columns: Vec<Vec<u32>>,
    numbers: HashMap<Vec<u32>, usize>,
}

impl Merged {
    fn add(&mut self, column: Vec<u32>) -> usize {
        *self.numbers.entry(column).or_insert_with_key(|column| {
            self.columns.push(column.clone());
            self.columns.len() - 1
        })
    }
}

fn transposed(dfa: &Dfa) -> Vec<Vec<u32>> {
    let column = |class| {
        let targets = dfa.targets[class..].iter().step_by(dfa.classes);
        targets.map(|target| target.index() as u32).chain([DEAD]).collect()
    };
    (0..dfa.classes).map(column).collect()
}

fn common(columns: &[&Vec<u32>], give_up: u32) -> Vec<u32> {
    let agreed = |(state, &target): (usize, &u32)| {
        if columns.iter().all(|column| column[state] == target) { target } else { give_up }
    };
    columns[0].iter().enumerate().map(agreed).collect()
}

/// The column for bytes of wide characters. A leading byte may enter a state only if that loops on
/// all wide characters, so that it takes the rest of this one and no scan can end inside it.
fn wide_column(
    exact: &[Vec<u32>],
    alphabet: &Alphabet,
    give_up: u32,
    needs_care: impl Fn(usize) -> bool,
) -> Vec<u32> {
    let is_wide = |class: &usize| alphabet.classes[*class].iter().any(|&(_, last)| last >= 0x80);
    let columns: Vec<_> = (0..exact.len()).filter(is_wide).map(|class| &exact[class]).collect();
    let agreed = common(&columns, give_up);
    let is_safe = |target: u32| agreed[target as usize] == target && !needs_care(target as usize);
    agreed.iter().map(|&target| if is_safe(target) { target } else { give_up }).collect()
}
