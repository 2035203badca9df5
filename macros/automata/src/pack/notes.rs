//! The notes that each kernel item lies in, from which the runtime finds the note of an error.

use std::ops::Range;

use super::words;
use crate::grammar::{Grammar, Symbol};
use crate::lr::{Item, ItemRule, StateId, Tables};
use crate::ordered::Map;
use crate::shortest::Shortest;

/// Some symbols of a production that are, or were written out from, an alternative with a note.
#[derive(Clone)]
pub struct Noted {
    pub note: u16,
    pub symbols: Range<usize>,
}

/// The notes that every one of some ways to take a token lies in, innermost first. `None` if there
/// is no way.
type Common = Option<Vec<u16>>;

/// The runtime's `ItemNotes`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct ItemNotes {
    behind: Common,
    ahead: Common,
    may_end: bool,
}

impl ItemNotes {
    /// Stands for both items from now on.
    pub(super) fn merge(&mut self, other: &Self) {
        meet(&mut self.behind, &other.behind);
        meet(&mut self.ahead, &other.ahead);
        self.may_end |= other.may_end;
    }
}

/// Tells whether `common` changed.
fn meet(common: &mut Common, other: &Common) -> bool {
    let Some(other) = other else { return false };
    let length = common.as_ref().map(Vec::len);
    let notes = common.get_or_insert_with(|| other.clone());
    notes.retain(|note| other.contains(note));
    length != Some(notes.len())
}

fn add(notes: &mut Vec<u16>, outer: u16) {
    if !notes.contains(&outer) {
        notes.push(outer);
    }
}

pub struct Notes<'g> {
    grammar: &'g Grammar,
    shortest: Shortest<'g>,
    /// By production and symbol: the notes around it there, innermost first.
    around: Vec<Vec<Vec<u16>>>,
    /// By nonterminal: the notes within it that its first token lies in.
    first: Vec<Common>,
    /// By production and dot.
    items: Vec<Vec<ItemNotes>>,
}

impl<'g> Notes<'g> {
    /// `noted` is by production, and has inner stretches before outer ones.
    pub fn new(grammar: &'g Grammar, noted: &[&[Noted]]) -> Self {
        let (mut around, mut users) = (Vec::new(), vec![Vec::new(); grammar.nonterminal_count]);
        for (index, production) in grammar.productions.iter().enumerate() {
            let mut lists = vec![Vec::new(); production.rhs.len()];
            for Noted { note, symbols } in noted[index] {
                lists[symbols.clone()].iter_mut().for_each(|list| add(list, *note));
            }
            around.push(lists);
            for symbol in &production.rhs {
                if let Symbol::Nonterminal(used) = symbol
                    && users[used.index()].last() != Some(&index)
                {
                    users[used.index()].push(index);
                }
            }
        }
        let (first, items) = (vec![None; users.len()], vec![Vec::new(); noted.len()]);
        let mut notes = Self { grammar, shortest: Shortest::new(grammar), around, first, items };
        let mut pending: Vec<usize> = (0..noted.len()).collect();
        let mut is_pending = vec![true; noted.len()];
        while let Some(index) = pending.pop() {
            is_pending[index] = false;
            notes.items[index] = notes.items_of(index);
            let lhs = grammar.productions[index].lhs.index();
            if meet(&mut notes.first[lhs], &notes.items[index][0].ahead) {
                let is_new = |user: &&usize| !std::mem::replace(&mut is_pending[**user], true);
                pending.extend(users[lhs].iter().filter(is_new));
            }
        }
        notes
    }

    fn items_of(&self, production: usize) -> Vec<ItemNotes> {
        let rhs = &self.grammar.productions[production].rhs;
        let around = &self.around[production];
        let mut items = vec![ItemNotes { behind: None, ahead: None, may_end: true }; rhs.len() + 1];
        for (at, &symbol) in rhs.iter().enumerate().rev() {
            items[at + 1].behind = Some(around[at].clone());
            items[at] = self.before(symbol, &around[at], &items[at + 1]);
        }
        items
    }

    /// The item that becomes `next` by `symbol`, but for what is behind it.
    fn before(&self, symbol: Symbol, around: &[u16], next: &ItemNotes) -> ItemNotes {
        let mut ahead = match symbol {
            // No text can go on with `error`.
            Symbol::Terminal(terminal) => (Some(terminal) != self.grammar.error).then(Vec::new),
            Symbol::Nonterminal(id) => self.first[id.index()].clone(),
        };
        if let Some(ahead) = &mut ahead {
            around.iter().for_each(|&outer| add(ahead, outer));
        }
        let may_be_empty = self.shortest.length(symbol) == 0;
        if may_be_empty {
            meet(&mut ahead, &next.ahead);
        }
        ItemNotes { behind: None, ahead, may_end: may_be_empty && next.may_end }
    }

    pub(super) fn of(&self, item: &Item<'_>) -> ItemNotes {
        let at_end = || ItemNotes { behind: None, ahead: Some(Vec::new()), may_end: false };
        match item.rule {
            ItemRule::Production(id) => self.items[id.index()][item.dot].clone(),
            ItemRule::Start(rule) if item.dot == 0 => self.before(rule.into(), &[], &at_end()),
            ItemRule::Start(_) => ItemNotes { behind: Some(Vec::new()), ..at_end() },
        }
    }

    /// Whether a note could depend on the state's items, even if all it does is pass a value on.
    pub fn needs(&self, state: StateId, tables: &Tables) -> bool {
        let mut kernel = tables.items(state).take_while(|item| item.is_kernel);
        let behind = kernel.next().and_then(|item| self.of(&item).behind);
        behind.is_some_and(|notes| !notes.is_empty()) || kernel.next().is_some()
    }
}

/// The runtime's `kernel_notes`.
pub(super) fn pack(items: &[Option<ItemNotes>]) -> Vec<u8> {
    let (mut starts, mut records, mut known) = (Vec::new(), Vec::new(), Map::new());
    for item in items {
        let start = item.as_ref().map_or(0, |item| {
            *known.get_or_insert_with(item, |item| {
                let start = 2 * items.len() + records.len();
                let [behind, ahead] =
                    [&item.behind, &item.ahead].map(|notes| notes.as_deref().unwrap_or(&[]));
                let flags = usize::from(item.ahead.is_some()) | usize::from(item.may_end) << 1;
                records.extend([flags, behind.len(), ahead.len()]);
                records.extend(behind.iter().chain(ahead).map(|&note| usize::from(note)));
                start
            })
        });
        starts.extend([start, start >> 16]);
    }
    starts.append(&mut records);
    words(starts)
}
