//! Keeps names in other scripts on the fast path.
//!
//! A loop over letters must tell wide characters apart, and the fast path reads only bytes. But under
//! many leading bytes all characters are letters. Such a byte leads to a twin of the loop's state,
//! which also loops over the bytes that go on with a character. ASCII text never enters it.

use crate::lex::Alphabet;

const MAX_TWINS: usize = 4;
const FIRST_LEAD: u8 = 0xC2;
/// Under the later ones, much is unassigned.
const LAST_LEAD: u8 = 0xEF;

pub struct Twins {
    /// The state of which each is the twin. They are numbered on from the others.
    pub originals: Vec<usize>,
    /// By leading byte: the classes of its characters.
    leads: Vec<Vec<usize>>,
    first: usize,
}

impl Twins {
    /// `exact` has a column for each class, and `may_have` says which states would gain.
    pub fn new(exact: &[Vec<u32>], alphabet: &Alphabet, may_have: impl Fn(usize) -> bool) -> Self {
        let leads = (FIRST_LEAD..=LAST_LEAD).filter(|_| !alphabet.reads_bytes);
        let leads = leads.map(|lead| classes_under(lead, alphabet)).collect();
        let mut twins = Self { originals: Vec::new(), leads, first: exact[0].len() };
        let loops = |&state: &usize| {
            twins.leads.iter().any(|classes| common_target(exact, classes, state) == Some(state))
        };
        twins.originals =
            (0..twins.first).filter(|&it| may_have(it)).filter(loops).take(MAX_TWINS).collect();
        twins
    }

    /// Gives a class's column the twins' targets.
    pub fn extend(&self, column: &mut Vec<u32>) {
        for (twin, &state) in (self.first..).zip(&self.originals) {
            column.push(if column[state] as usize == state { twin as u32 } else { column[state] });
        }
    }

    /// The column of a byte of a wide character, from the one that all would share without twins.
    pub fn column(&self, byte: u8, shared: &[u32], exact: &[Vec<u32>]) -> Vec<u32> {
        let mut column = shared.to_vec();
        let classes = byte.checked_sub(FIRST_LEAD).and_then(|it| self.leads.get(usize::from(it)));
        if let Some(classes) = classes {
            for (state, target) in column.iter_mut().enumerate() {
                let common = common_target(exact, classes, state);
                if let Some(index) = self.originals.iter().position(|&it| Some(it) == common) {
                    *target = (self.first + index) as u32;
                }
            }
        }
        for (twin, &state) in (self.first..).zip(&self.originals) {
            column.push(if byte < FIRST_LEAD { twin as u32 } else { column[state] });
        }
        column
    }
}

fn common_target(exact: &[Vec<u32>], classes: &[usize], state: usize) -> Option<usize> {
    let target = exact[classes[0]][state];
    classes.iter().all(|&class| exact[class][state] == target).then_some(target as usize)
}

fn classes_under(lead: u8, alphabet: &Alphabet) -> Vec<usize> {
    let rest = lead.leading_ones() - 1;
    let first = u32::from(lead & 0x3F >> rest) << (6 * rest);
    let start = alphabet.intervals.partition_point(|interval| interval.0 <= first) - 1;
    let within =
        alphabet.intervals[start..].iter().take_while(|it| it.0 < first + (1 << (6 * rest)));
    within.map(|interval| interval.1).collect()
}
