//! Says an `@L` or an `@R` with `span!`.
//!
//! Between two tokens that is simple. Beside symbols that can be empty, what LALRPOP gives depends on
//! which are empty and on its order of inlining. So each case is worked out as LALRPOP would, and
//! the shortest expression that agrees with them all is taken.

use super::instances::{Instance, Instances, Origin};
use super::syntax::{Kind, Symbol};

/// The most symbols that can be empty that are looked at on each side.
const MAX_RUN: usize = 5;

/// `None` is the whole alternative.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Place {
    Start(Option<usize>),
    End(Option<usize>),
    IfEmpty(usize, Box<[Place; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Full,
    Vanished,
    Hollow,
}

/// An end of a symbol that has tokens, or else the end of the token before the alternative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Point {
    Start(usize),
    End(usize),
    Behind,
}

/// The place of the symbol at `position`, and whether it is always LALRPOP's.
pub fn place(
    instances: &Instances,
    origin: Origin,
    symbols: &[Symbol],
    position: usize,
) -> (Place, bool) {
    let is_left = matches!(symbols[position].kind, Kind::Left);
    let (mut cases, mut is_exact) = (Vec::new(), true);
    for &(id, index) in instances.copies.get(&origin).into_iter().flatten() {
        let host = &instances.all[id];
        let parts: Vec<_> =
            host.productions[index].symbols.iter().map(|&it| &instances.all[it]).collect();
        for states in combinations(&parts, position, &mut is_exact) {
            let mut case = Case { host, parts: &parts, states: &states, is_exact: true };
            // `@L` is the end of the nothing that it matches, and `@R` its start.
            let point = if is_left { case.end(position) } else { case.start(position) };
            is_exact &= case.is_exact;
            cases.push((states.iter().map(|&state| state == State::Full).collect(), point));
        }
    }
    let real = |index: &usize| !symbols[*index].is_location();
    let starts = (position..symbols.len()).filter(real).map(|it| Place::Start(Some(it)));
    let ends = (0..position).rev().filter(real).map(|it| Place::End(Some(it)));
    let candidates: Vec<_> = if is_left {
        [Place::Start(None), Place::End(None)].into_iter().chain(starts).chain(ends).collect()
    } else {
        [Place::End(None), Place::Start(None)].into_iter().chain(ends).chain(starts).collect()
    };
    (choose(cases, &candidates, position, &mut is_exact), is_exact)
}

/// Each way for the symbols around `position` to be empty, up to one on each side that cannot be.
fn combinations(parts: &[&Instance], position: usize, is_exact: &mut bool) -> Vec<Vec<State>> {
    let may_be_empty = |index: &usize| parts[*index].may_vanish || parts[*index].may_be_hollow;
    let before: Vec<_> = (0..position).rev().take_while(may_be_empty).collect();
    let after: Vec<_> = (position + 1..parts.len()).take_while(may_be_empty).collect();
    *is_exact &= before.len().max(after.len()) <= MAX_RUN;
    let usual = |it: &&Instance| if it.may_have_tokens { State::Full } else { State::Vanished };
    let mut all = vec![parts.iter().map(usual).collect::<Vec<_>>()];
    for &index in before.iter().take(MAX_RUN).chain(after.iter().take(MAX_RUN)) {
        let Instance { may_have_tokens, may_vanish, may_be_hollow, .. } = *parts[index];
        let options = [
            (may_have_tokens, State::Full),
            (may_vanish, State::Vanished),
            (may_be_hollow, State::Hollow),
        ];
        for mut states in std::mem::take(&mut all) {
            for (_, state) in options.into_iter().filter(|option| option.0) {
                states[index] = state;
                all.push(states.clone());
            }
        }
    }
    all
}

struct Case<'c> {
    host: &'c Instance,
    parts: &'c [&'c Instance],
    states: &'c [State],
    is_exact: bool,
}

impl Case<'_> {
    /// The neighbours of a symbol when it was inlined, and some that vanish were still there.
    fn neighbours(&self, index: usize) -> (Option<usize>, Option<usize>) {
        let is_there = |&other: &usize| {
            self.states[other] != State::Vanished || self.parts[other].rank > self.parts[index].rank
        };
        ((0..index).rev().find(is_there), (index + 1..self.parts.len()).find(is_there))
    }

    fn start(&mut self, index: usize) -> Point {
        match (self.states[index], self.neighbours(index)) {
            (State::Full, _) => Point::Start(index),
            (State::Vanished, (Some(before), _)) => self.end(before),
            (State::Vanished, (None, Some(after))) => self.start(after),
            _ => self.next_token(index),
        }
    }

    fn end(&mut self, index: usize) -> Point {
        match (self.states[index], self.neighbours(index)) {
            (State::Full, _) => {
                self.is_exact &= !self.parts[index].may_end_hollow || self.ends_input(index);
                Point::End(index)
            }
            (State::Vanished, (_, Some(after))) => self.start(after),
            (State::Vanished, (Some(before), None)) => self.end(before),
            _ => self.next_token(index),
        }
    }

    /// No `span!` reaches past the alternative, so there the end of the last token must do.
    fn next_token(&mut self, index: usize) -> Point {
        let is_full = |index: &usize| self.states[*index] == State::Full;
        if let Some(next) = (index..self.parts.len()).find(is_full) {
            return Point::Start(next);
        }
        let last = (0..index).rev().find(is_full);
        self.is_exact &= self.ends_input(index);
        last.map_or(Point::Behind, Point::End)
    }

    fn ends_input(&self, index: usize) -> bool {
        !self.host.is_in_a_rule && !self.states[index + 1..].contains(&State::Full)
    }
}

/// What `span!` gives, where `is_full` tells which symbols have tokens.
fn value(place: &Place, is_full: &[bool]) -> Point {
    let last =
        |end: usize| is_full[..end].iter().rposition(|&it| it).map_or(Point::Behind, Point::End);
    match *place {
        Place::Start(None) => is_full.iter().position(|&it| it).map_or(Point::Behind, Point::Start),
        Place::End(None) => last(is_full.len()),
        Place::Start(Some(index)) if is_full[index] => Point::Start(index),
        Place::Start(Some(index)) | Place::End(Some(index)) => last(index + 1),
        Place::IfEmpty(index, ref choices) => value(&choices[usize::from(is_full[index])], is_full),
    }
}

fn choose(
    cases: Vec<(Vec<bool>, Point)>,
    candidates: &[Place],
    position: usize,
    is_exact: &mut bool,
) -> Place {
    let fitting = |cases: &[(Vec<bool>, Point)]| {
        let fits = |place: &&Place| cases.iter().all(|(is_full, it)| value(place, is_full) == *it);
        candidates.iter().find(fits).cloned()
    };
    if let Some(place) = fitting(&cases) {
        return place;
    }
    let first = &cases[0].0;
    let varying =
        (0..first.len()).filter(|&index| cases.iter().any(|it| it.0[index] != first[index]));
    let Some(index) = varying.min_by_key(|&index| (index < position, index.abs_diff(position)))
    else {
        // The cases differ in nothing that a span shows.
        *is_exact = false;
        return fitting(&cases[..1]).unwrap_or(Place::End(None));
    };
    let (full, empty) = cases.into_iter().partition(|case| case.0[index]);
    let [empty, full] = [empty, full].map(|cases| choose(cases, candidates, position, is_exact));
    if empty == full { full } else { Place::IfEmpty(index, Box::new([empty, full])) }
}
