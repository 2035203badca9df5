//! What the runtime needs to find the named groups of a pattern in a lexeme.
//!
//! A step is eight bytes, little-endian: an operation and the next step in 16 bits each, and then
//! an operand.
//!
//! | Operation | Operand |
//! |---|---|
//! | 0 takes a symbol | Its set |
//! | 1 splits | The step to try second |
//! | 2 marks the position | Twice the group's index, plus 1 at its end |
//! | 3 tests an anchor | Bit `6 * behind + ahead` for each pair that it allows |
//! | 4 matches | |

use super::pattern::{Node, Pattern, Patterns, SetId};
use super::{Ahead, Behind, Look, Nfa, NfaState};

/// The runtime takes 80 bytes of stack for each.
pub const MAX_STEPS: usize = 2500;

/// A distance in bytes from an end of the lexeme.
#[derive(Clone, Copy)]
pub enum Edge {
    AfterStart(usize),
    BeforeEnd(usize),
}

pub struct Groups {
    /// With where each starts and ends, if that is the same in every lexeme.
    pub names: Vec<(String, Option<[Edge; 2]>)>,
    /// Empty if every group is fixed.
    pub steps: Vec<[u8; 8]>,
    pub start: usize,
}

impl Groups {
    /// Whether finding one may look at the text around the lexeme.
    pub fn has_anchors(&self) -> bool {
        self.steps.iter().any(|step| step[0] == 3)
    }
}

pub struct Symbols {
    /// A bit for each of the first 128.
    pub ascii: u128,
    /// The first and the last of each range of others, in 32 bits each.
    pub ranges: Vec<[u8; 8]>,
}

/// The groups of a lexer's rules, and the sets that they share.
#[derive(Default)]
pub struct Captures {
    pub rules: Vec<Groups>,
    pub sets: Vec<Symbols>,
    ids: Vec<SetId>,
}

impl Captures {
    /// Adds the groups `names` of a pattern that has become an NFA, which bounds the time to walk
    /// it. Tells whether it is within [`MAX_STEPS`].
    pub fn add(&mut self, patterns: &Patterns, pattern: &Pattern, names: &[String]) -> bool {
        let edges = |name: &String| (name.clone(), fixed_edges(patterns, pattern, name));
        let mut groups =
            Groups { names: names.iter().map(edges).collect(), steps: Vec::new(), start: 0 };
        if groups.names.iter().any(|(_, edges)| edges.is_none()) {
            if pattern.size() > MAX_STEPS {
                return false;
            }
            let (nfa, start, marks) = Nfa::with_marks(pattern, names);
            if nfa.len() > MAX_STEPS {
                return false;
            }
            groups.start = start.index();
            groups.steps = nfa.iter().map(|&state| self.step(patterns, state)).collect();
            for (state, next, mark) in marks {
                groups.steps[state.index()] = encode(2, next.index(), mark);
            }
        }
        self.rules.push(groups);
        true
    }

    fn step(&mut self, patterns: &Patterns, state: NfaState) -> [u8; 8] {
        match state {
            NfaState::Symbol { set, next } => encode(0, next.index(), self.set(patterns, set)),
            NfaState::Split(first, second) => encode(1, first.index(), second.index()),
            NfaState::Look { look, next } => encode(3, next.index(), sides(look)),
            NfaState::Match => encode(4, 0, 0),
        }
    }

    fn set(&mut self, patterns: &Patterns, id: SetId) -> usize {
        if let Some(known) = self.ids.iter().position(|&known| known == id) {
            return known;
        }
        let mut set = Symbols { ascii: 0, ranges: Vec::new() };
        for &(first, last) in &patterns.sets[id.index()] {
            (first..=last.min(127)).for_each(|symbol| set.ascii |= 1 << symbol);
            if last > 127 {
                set.ranges.push((u64::from(last) << 32 | u64::from(first)).to_le_bytes());
            }
        }
        self.ids.push(id);
        self.sets.push(set);
        self.sets.len() - 1
    }
}

fn encode(operation: u64, next: usize, operand: usize) -> [u8; 8] {
    (operation | (next as u64) << 16 | (operand as u64) << 32).to_le_bytes()
}

fn sides(look: Look) -> usize {
    let mut bits = 0;
    for behind in Behind::ALL {
        for ahead in Ahead::ALL {
            bits |=
                usize::from(look.holds(behind, ahead)) << (6 * behind as usize + ahead as usize);
        }
    }
    bits
}

/// The names of the groups in a pattern that has become an NFA, each once and in order.
pub fn names(pattern: &Pattern) -> Vec<String> {
    fn collect(pattern: &Pattern, names: &mut Vec<String>) {
        if let Node::Group { name, .. } = pattern.node()
            && !names.contains(name)
        {
            names.push(name.clone());
        }
        pattern.node().parts().iter().for_each(|part| collect(part, names));
    }
    let mut names = Vec::new();
    collect(pattern, &mut names);
    names
}

/// The edges of a group that every match passes once, if each is a fixed distance from an end.
fn fixed_edges(patterns: &Patterns, mut pattern: &Pattern, wanted: &String) -> Option<[Edge; 2]> {
    let total = |parts: &[Pattern], more: Option<usize>| {
        parts.iter().try_fold(more?, |sum, part| Some(sum + width(patterns, part)?))
    };
    let (mut before, mut after) = (Some(0), Some(0));
    loop {
        let parts = pattern.node().parts();
        let has_it = |part: &Pattern| names(part).contains(wanted);
        match pattern.node() {
            Node::Group { name, body } if name == wanted && !has_it(body) => break,
            Node::Group { name, body } if name != wanted => pattern = body,
            Node::Sequence(_) => {
                // Of several with one name, the last counts.
                let index = parts.iter().rposition(has_it)?;
                (before, after) =
                    (total(&parts[..index], before), total(&parts[index + 1..], after));
                pattern = &parts[index];
            }
            _ => return None,
        }
    }
    let own = std::slice::from_ref(pattern);
    let start = before.map(Edge::AfterStart).or(total(own, after).map(Edge::BeforeEnd))?;
    let end = after.map(Edge::BeforeEnd).or(total(own, before).map(Edge::AfterStart))?;
    Some([start, end])
}

/// The length in bytes that all matches have.
fn width(patterns: &Patterns, pattern: &Pattern) -> Option<usize> {
    let mut widths = pattern.node().parts().iter().map(|part| width(patterns, part));
    match *pattern.node() {
        Node::Set(_) if patterns.reads_bytes => Some(1),
        Node::Set(set) => {
            let ranges = &patterns.sets[set.index()];
            let length = |symbol| char::from_u32(symbol).map_or(3, char::len_utf8);
            Some(length(ranges.first()?.0))
                .filter(|&first| first == length(ranges[ranges.len() - 1].1))
        }
        Node::Look(_) | Node::Sequence(_) | Node::Group { .. } => widths.sum(),
        Node::Choice(_) => {
            let first = widths.next()?;
            first.filter(|_| widths.all(|other| other == first))
        }
        Node::Repeat { min, max, .. } => {
            widths.next()?.filter(|_| max == Some(min))?.checked_mul(min)
        }
    }
}
