//! Moves keywords from the automaton into a perfect hash.
//!
//! A keyword's state takes the outcome that it would have without the keyword, its *host*, which is
//! typically that of names. Minimising then melts the keywords' trie into the loop for names, and
//! the scanner looks up each lexeme that ends with the host's outcome.
//!
//! Small sets get a multiplier that sends no two keywords to one slot. Large ones are hashed and
//! displaced (Pagh, 1999), which takes linear time and space.

use super::outcomes::Outcomes;
use super::{Meaning, words};
use crate::lex::pattern::Case;
use crate::lex::{Automaton, RuleId, StateId};
use crate::ordered::{Map, Set, sort, sort_by_key};

const MAX_LENGTH: usize = 16;
const MAX_SLOTS_WITHOUT_DISPLACING: usize = 256;
const ATTEMPTS: u64 = 1000;

pub struct Keywords {
    pub host: usize,
    pub multiplier: u64,
    pub displacements: Vec<u8>,
    pub words: usize,
    pub keys: Vec<u8>,
    pub outcomes: Vec<u8>,
    pub folds_ascii: bool,
    pub folds_wide: bool,
}

struct Keyword {
    key: [u8; 16],
    outcome: usize,
    /// The states in which it wins.
    states: Vec<StateId>,
}

impl Keyword {
    /// The key as one word, as the scanner folds it.
    fn folded(&self) -> u64 {
        let key = u128::from_le_bytes(self.key);
        key as u64 ^ ((key >> 64) as u64).rotate_left(4)
    }
}

/// Takes out the largest set of keywords with one host and one case, and changes `by_state` to match.
pub fn extract(
    automaton: &Automaton,
    meanings: &[Meaning],
    outcomes: &mut Outcomes<'_>,
    by_state: &mut [usize],
) -> Option<Keywords> {
    let starts: Set<_> =
        automaton.dfa.starts[..automaton.modes].iter().flatten().copied().collect();
    let starts = Vec::from_iter(starts);
    let mut sets: Map<(usize, Case), Vec<Keyword>> = Map::new();
    for (index, meaning) in meanings.iter().enumerate() {
        let Some((text, case)) = &meaning.literal else { continue };
        let case =
            if automaton.alphabet.reads_bytes { Case::IgnoreAscii.min(*case) } else { *case };
        if text.len() > MAX_LENGTH || !text.iter().all(u8::is_ascii_graphic) {
            continue;
        }
        let ends =
            text.iter().fold(starts.clone(), |states, &byte| after(automaton, &states, byte, case));
        if let Some((host, states)) =
            host_of(RuleId::new(index), ends, automaton, outcomes, by_state)
        {
            let mut key = [0; MAX_LENGTH];
            key[..text.len()].copy_from_slice(text);
            if case != Case::Exact {
                key.make_ascii_lowercase();
            }
            sets.get_or_default((host, case)).push(Keyword {
                key,
                outcome: meaning.outcome,
                states,
            });
        }
    }
    let ((host, case), mut keywords) =
        sets.into_iter().max_by_key(|(_, keywords)| keywords.len())?;
    let mut folded = Set::new();
    keywords.retain(|keyword| folded.insert(keyword.folded()));
    let table = table(host, case, &keywords)?;
    for state in keywords.iter().flat_map(|keyword| &keyword.states) {
        by_state[state.index()] = host;
    }
    Some(table)
}

/// The states that any form of an ASCII character leads to from `states`.
fn after(automaton: &Automaton, states: &[StateId], byte: u8, case: Case) -> Vec<StateId> {
    let (lower, upper) =
        (char::from(byte.to_ascii_lowercase()), char::from(byte.to_ascii_uppercase()));
    let forms: &[char] = match (case, lower) {
        (Case::Exact, _) => &[byte.into()],
        (Case::Ignore, 's') => &[lower, upper, '\u{17F}'],
        (Case::Ignore, 'k') => &[lower, upper, '\u{212A}'],
        _ => &[lower, upper],
    };
    let mut targets = Vec::new();
    for &form in forms {
        let class = automaton.alphabet.class_of(form.into());
        targets.extend(states.iter().map(|&state| automaton.dfa.row(state)[class]));
    }
    sort(&mut targets);
    targets.dedup();
    targets
}

/// The host of a literal rule whose text leads to `ends`, and those of them in which it wins.
/// There is none unless a lookup would be right in every mode, and the host can grow longer.
fn host_of(
    rule: RuleId,
    ends: Vec<StateId>,
    automaton: &Automaton,
    outcomes: &mut Outcomes<'_>,
    by_state: &[usize],
) -> Option<(usize, Vec<StateId>)> {
    // Keys are padded with zeros, so a keyword followed by one must never be looked up.
    let zero = automaton.alphabet.class_of(0);
    if ends.iter().any(|&state| automaton.dfa.row(state)[zero] != StateId::DEAD) {
        return None;
    }
    let matches = |state: &StateId| &automaton.dfa.matches[state.index()];
    let (won, others): (Vec<_>, Vec<_>) = ends.into_iter().partition(|state| {
        matches(state)
            .first()
            .is_some_and(|found| found.rule == Some(rule) && automaton.is_certain(found))
    });
    let host = outcomes.of(&matches(won.first()?)[1..]);
    let is_hosted = |state: &StateId| by_state[state.index()] == host;
    let is_right = outcomes.is_certain(host)
        && won.iter().all(|state| outcomes.of(&matches(state)[1..]) == host)
        && !others.iter().any(is_hosted);
    (is_right && automaton.dfa.row(won[0]).iter().any(is_hosted)).then_some((host, won))
}

fn table(host: usize, case: Case, keywords: &[Keyword]) -> Option<Keywords> {
    let folded: Vec<_> = keywords.iter().map(Keyword::folded).collect();
    let doubled = |&slots: &usize| Some(2 * slots);
    let least = (folded.len() + 1).next_power_of_two();
    let plain = std::iter::successors(Some(least), doubled)
        .take_while(|&slots| slots <= MAX_SLOTS_WITHOUT_DISPLACING)
        .map(|slots| (slots, 1));
    let (multiplier, placement) =
        plain.chain([(2 * least, least / 2)]).find_map(|(slots, buckets)| {
            (1..=ATTEMPTS).map(multiplier).find_map(|multiplier| {
                Some((multiplier, Placement::find(&folded, multiplier, slots, buckets)?))
            })
        })?;
    let key_words = if keywords.iter().any(|keyword| keyword.key[8] != 0) { 2 } else { 1 };
    let occupants = || placement.occupants.iter().map(|index| index.map(|index| &keywords[index]));
    Some(Keywords {
        host,
        multiplier,
        displacements: words(placement.displacements.iter().copied()),
        words: key_words,
        keys: occupants()
            .flat_map(|it| it.map_or([0; 16], |it| it.key).into_iter().take(8 * key_words))
            .collect(),
        folds_ascii: case != Case::Exact,
        folds_wide: case == Case::Ignore,
        outcomes: words(
            occupants().map(|keyword| keyword.map_or(host, |it| it.outcome)).chain([host]),
        ),
    })
}

/// Odd numbers with well-mixed bits.
fn multiplier(attempt: u64) -> u64 {
    let mix = |word: u64| (word ^ word >> 31).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    mix(mix(mix(attempt))) | 1
}

struct Placement {
    /// By slot: a keyword's index.
    occupants: Vec<Option<usize>>,
    displacements: Vec<usize>,
}

impl Placement {
    fn find(folded: &[u64], multiplier: u64, slots: usize, buckets: usize) -> Option<Self> {
        let hash = |index: usize| folded[index].wrapping_mul(multiplier);
        let home = |index: usize| (hash(index) >> (64 - slots.ilog2())) as usize;
        let mut placement = Self { occupants: vec![None; slots], displacements: vec![0; buckets] };
        if buckets == 1 {
            let is_free = |index| placement.occupants[home(index)].replace(index).is_none();
            return (0..folded.len()).all(is_free).then_some(placement);
        }
        let mut members = vec![Vec::new(); buckets];
        for index in 0..folded.len() {
            members[(hash(index) >> 32) as usize & (buckets - 1)].push(index);
        }
        let mut order: Vec<_> = (0..buckets).collect();
        sort_by_key(&mut order, |&bucket| std::cmp::Reverse(members[bucket].len()));
        for bucket in order {
            let occupants = &mut placement.occupants;
            let fits = |shift: &usize| {
                members[bucket].iter().all(|&index| occupants[home(index) ^ shift].is_none())
            };
            let shift = (0..slots).find(fits)?;
            for &index in &members[bucket] {
                if occupants[home(index) ^ shift].replace(index).is_some() {
                    return None;
                }
            }
            placement.displacements[bucket] = shift;
        }
        Some(placement)
    }
}
