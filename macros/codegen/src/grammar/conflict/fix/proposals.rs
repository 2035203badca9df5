//! Proposals that use `#[prefer]`, `#[fork]` or `#[inline]`, or move mid-rule actions.

use tablature_automata::grammar::TerminalId;
use tablature_automata::ordered::{Map, Set};

use super::Edit;
use crate::grammar::conflict::Subject;
use crate::grammar::conflict::cause::Cause;
use crate::grammar::conflict::illustration::Illustration;
use crate::grammar::conflict::site::{Clash, Site, written};
use crate::grammar::resolve::AlternativeId;
use crate::grammar::syntax::Name;

/// The most tokens that get an attribute each on one alternative.
const MAX_LIMITED: usize = 3;
/// The most symbols that an action is moved past.
const MAX_MOVE: usize = 6;

/// A proposal for each side to win. The side that ends fewer phrases is more often meant.
pub fn preferences(subject: &Subject, cause: &Cause, all: &Set<Clash>) -> [Vec<Edit>; 2] {
    let depths = cause
        .examples
        .as_ref()
        .map(|it| it.each_ref().map(|it| Illustration::new(subject, it).depth()));
    let is_first_greedier = depths.is_none_or(|[first, second]| first <= second);
    [is_first_greedier, !is_first_greedier].map(|first_wins| {
        let found = attributes(subject, cause, all, &|clash| wish(clash, first_wins));
        let edit = |(alternative, reduce, on)| Edit::Prefer { alternative, reduce, on };
        found.into_iter().map(edit).collect()
    })
}

/// Puts `#[fork]` on one side of each clash. There is no edit if only lists and actions take part.
pub fn forks(subject: &Subject, cause: &Cause, all: &Set<Clash>) -> Vec<Edit> {
    let carrier = |clash: Clash| match (clash.first, clash.second) {
        (_, Site::End(id)) | (Some(Site::End(id)), _) => Some((id, false)),
        _ => None,
    };
    let edit = |(alternative, _, on)| Edit::Fork { alternative, reduce: None, on };
    attributes(subject, cause, all, &carrier).into_iter().map(edit).collect()
}

/// Forks that the same side wins as under the preferences. There is no edit if others are among them.
pub fn as_forks(preferences: &[Edit]) -> Vec<Edit> {
    let fork = |edit: &Edit| match edit.clone() {
        Edit::Prefer { alternative, reduce, on } => {
            Some(Edit::Fork { alternative, reduce: Some(reduce), on })
        }
        _ => None,
    };
    preferences.iter().map(fork).collect::<Option<_>>().unwrap_or_default()
}

/// The attributes that grant the `wish` of each clash: where each stands, whether it favours
/// reducing, and its `on`. There are none unless every clash has a wish.
fn attributes(
    subject: &Subject,
    cause: &Cause,
    all: &Set<Clash>,
    wish: &dyn Fn(Clash) -> Option<(AlternativeId, bool)>,
) -> Vec<(AlternativeId, bool, Option<Name>)> {
    let own: Set<Clash> = cause.group.members.iter().map(|member| member.clash).collect();
    let elsewhere: Set<Site> = all.difference(&own).flat_map(|clash| clash.sites()).collect();
    let mut wishes = Map::<_, (AlternativeId, Set<TerminalId>)>::new();
    for clash in &own {
        let Some((id, reduce)) = wish(*clash) else { return Vec::new() };
        let key = (written(subject.model, id), reduce);
        wishes.get_or_insert(key, (id, Set::new())).1.insert(clash.terminal);
    }
    let mut attributes = Vec::new();
    for (&(place, reduce), (alternative, terminals)) in &wishes {
        // An attribute must not quietly settle conflicts that have another cause.
        let is_shared = elsewhere.contains(&Site::End(*alternative))
            || wishes.contains_key(&(place, !reduce))
            || !subject.written(*alternative).preferences.is_empty()
            || !subject.written(*alternative).forks.is_empty();
        let names: Option<Vec<_>> = terminals.iter().map(|&it| subject.name_of(it)).collect();
        let limits = match names.filter(|names| is_shared && names.len() <= MAX_LIMITED) {
            Some(names) => names.into_iter().map(Some).collect(),
            None => vec![None],
        };
        attributes.extend(limits.into_iter().map(|on| (*alternative, reduce, on)));
    }
    attributes
}

/// The alternative whose preference gives a side the win, and whether it must prefer to reduce.
fn wish(clash: Clash, first_wins: bool) -> Option<(AlternativeId, bool)> {
    let (first, second) = (clash.first, Some(clash.second));
    match if first_wins { (first, second) } else { (second, first) } {
        _ if first == second => None,
        (Some(Site::End(winner)), _) => Some((winner, true)),
        (_, Some(Site::End(loser))) => Some((loser, false)),
        _ => None,
    }
}

/// Inlines the rules that the clashes reduce.
pub fn inlining(subject: &Subject, clashes: impl Iterator<Item = Clash>) -> Vec<Edit> {
    let rule = |site| match site {
        Site::End(alternative) => Some(written(subject.model, alternative).0),
        Site::MidRule(..) | Site::List(_) => None,
    };
    let rules: Set<usize> = clashes.flat_map(Clash::sites).filter_map(rule).collect();
    rules.into_iter().map(Edit::Inline).collect()
}

/// Moves all the cause's mid-rule actions past one symbol, then past two, and so on.
pub fn moves(subject: &Subject, cause: &Cause) -> Vec<Vec<Edit>> {
    let mut actions = Map::new();
    for site in cause.group.members.iter().flat_map(|member| member.clash.sites()) {
        if let Site::MidRule(id, from) = site {
            let later = &subject.model.resolved.alternative(id).elements[from + 1..];
            // Actions keep their order.
            let room = later.iter().take_while(|element| element.term.is_some()).count();
            actions.insert((written(subject.model, id), from), (id, room));
        }
    }
    let most = actions.values().map(|&(_, room)| room.min(MAX_MOVE)).max().unwrap_or(0);
    let proposal = |distance: usize| {
        let movable = actions.iter().filter(|(_, (_, room))| *room > 0);
        let edit = |(&(_, from), &(alternative, room)): (&(_, usize), &(AlternativeId, usize))| {
            Edit::Move { alternative, from, to: from + distance.min(room) }
        };
        movable.map(edit).collect()
    };
    (1..=most).map(proposal).collect()
}
