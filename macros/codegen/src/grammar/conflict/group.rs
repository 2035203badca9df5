//! Sorts the conflicts into groups that are likely to have one cause each.
//!
//! Two conflicts belong together if they reduce at the same place, or if the same alternative wants
//! to shift the same token in both. Conflicts between operators are kept apart from the rest, as are
//! those that splitting would cure, because each kind has its own fix.

use tablature_automata::analysis::First;
use tablature_automata::bit_set::BitSet;
use tablature_automata::grammar::{NonterminalId, Production, ProductionId, Symbol, TerminalId};
use tablature_automata::lr::explain::{Choice, Fork};
use tablature_automata::lr::{self, ItemRule, Method, StateId};
use tablature_automata::ordered::{Map, Set, sort_by_key};

use super::Subject;
use super::site::{self, Clash, Site};
use crate::grammar::graph::flood;

/// The most conflicts that are sorted into groups.
pub const MAX_SORTED: usize = 20_000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// An operand stands between two operators, and could belong to either.
    Operators,
    /// Only `#[tables(lalr)]` causes it.
    Merged,
    Other,
}

#[derive(Clone)]
pub struct Member {
    pub fork: Fork,
    pub clash: Clash,
    /// The productions that a shift would go on with.
    pub continued: Vec<ProductionId>,
}

pub struct Group {
    pub kind: Kind,
    /// The one that shows the cause best comes first.
    pub members: Vec<Member>,
}

/// What conflicts can have in common.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Link {
    Ends((usize, usize)),
    Reduces(Site),
    Shifts(Option<Site>, TerminalId),
}

/// The groups, in the order of the source.
pub fn groups(subject: &Subject) -> Vec<Group> {
    let mut sorter = Sorter::new(subject);
    let mut members = Vec::new();
    // The conflicts and their links are the nodes of one graph.
    let mut graph = vec![Vec::new(); site::forks(subject.tables).take(MAX_SORTED).count()];
    let mut link_nodes = Map::new();
    for (index, fork) in site::forks(subject.tables).take(MAX_SORTED).enumerate() {
        let clash = subject.sites.clash(&fork);
        let member = Member { fork, clash, continued: sorter.continued(&fork) };
        let kind = sorter.kind(&member);
        for link in links(subject, &member, kind) {
            let node = *link_nodes.get_or_insert_with((kind, link), |_| {
                graph.push(Vec::new());
                graph.len() - 1
            });
            graph[index].push(node);
            graph[node].push(index);
        }
        members.push((kind, member));
    }
    let mut groups = Vec::new();
    let mut is_grouped = vec![false; graph.len()];
    for index in 0..members.len() {
        let mut reached = flood(&graph, index, &mut is_grouped);
        reached.retain(|&node| node < members.len());
        if !reached.is_empty() {
            let mut found: Vec<_> = reached.iter().map(|&node| members[node].1.clone()).collect();
            rank(subject, &mut found);
            groups.push(Group { kind: members[index].0, members: found });
        }
    }
    sort_by_key(&mut groups, |group| site::reduction(&group.members[0].fork));
    groups
}

fn links(subject: &Subject, member: &Member, kind: Kind) -> Vec<Link> {
    let link = |site| match site {
        Site::End(alternative) => Link::Ends(site::written(subject.model, alternative)),
        _ => Link::Reduces(site),
    };
    let mut links: Vec<_> = member.clash.sites().map(link).collect();
    let terminal = member.fork.terminal;
    if kind == Kind::Operators {
        links.push(Link::Shifts(None, terminal));
    } else if !subject.production(site::reduction(&member.fork)).rhs.is_empty() {
        links.extend(
            member.continued.iter().map(|&id| Link::Shifts(Some(subject.sites[id]), terminal)),
        );
    }
    links
}

/// The site in the most clashes is most likely at fault. Two different tokens show more than one.
fn rank(subject: &Subject, members: &mut [Member]) {
    let clashes: Set<Clash> = members.iter().map(|member| member.clash).collect();
    let mut counts = Map::<Site, usize>::new();
    clashes.iter().for_each(|clash| *counts.get_or_default(clash.second) += 1);
    sort_by_key(members, |Member { fork, clash, .. }| {
        let production = site::reduction(fork);
        let is_own = subject.production(production).rhs.contains(&Symbol::Terminal(fork.terminal));
        let token = (is_own, !subject.is_plain(fork.terminal), fork.terminal);
        (std::cmp::Reverse(counts[&clash.second]), production, token, fork.state)
    });
}

struct Sorter<'a> {
    subject: &'a Subject<'a>,
    first: First,
    /// For each nonterminal, those that stand first in its productions.
    begins_with: Vec<Vec<usize>>,
    /// For some nonterminals, whether each other one can begin it.
    corners: Map<NonterminalId, Vec<bool>>,
    /// For some states, the productions under way there, with the terminals that can continue them.
    kernels: Map<StateId, Vec<(ProductionId, BitSet)>>,
    /// Under `#[tables(lalr)]`, the clashes that splitting would leave.
    incurable: Option<Set<Clash>>,
}

impl<'a> Sorter<'a> {
    fn new(subject: &'a Subject<'a>) -> Self {
        let grammar = subject.grammar();
        let mut begins_with = vec![Vec::new(); grammar.nonterminal_count];
        for production in subject.productions.iter() {
            if let Some(Symbol::Nonterminal(first)) = production.rhs.first() {
                begins_with[production.lhs.index()].push(first.index());
            }
        }
        let is_lalr = subject.model.method() == Method::Lalr;
        let split = is_lalr.then(|| lr::build(grammar, Method::Ielr).ok()).flatten();
        let incurable =
            split.map(|it| site::forks(&it).map(|fork| subject.sites.clash(&fork)).collect());
        let (corners, kernels) = (Map::new(), Map::new());
        Self { subject, first: First::new(grammar), begins_with, corners, kernels, incurable }
    }

    fn continued(&mut self, fork: &Fork) -> Vec<ProductionId> {
        if fork.choices[0] != Choice::Shift {
            return Vec::new();
        }
        let kernel = self.kernels.get_or_insert_with(fork.state, |_| {
            let items = self.subject.tables.items(fork.state).take_while(|item| item.is_kernel);
            let with_next = |item: lr::Item| {
                let ItemRule::Production(production) = item.rule else { return None };
                let mut next = BitSet::new(self.subject.grammar().terminal_count());
                self.first.add_to(&mut next, &item.symbols[item.dot..]);
                Some((production, next))
            };
            items.filter_map(with_next).collect()
        });
        kernel.iter().filter(|it| it.1.contains(fork.terminal.index())).map(|it| it.0).collect()
    }

    fn kind(&mut self, member: &Member) -> Kind {
        if self.incurable.as_ref().is_some_and(|clashes| !clashes.contains(&member.clash)) {
            return Kind::Merged;
        }
        let reduced = self.subject.production(site::reduction(&member.fork));
        let ([_, .., Symbol::Nonterminal(operand)], Site::End(_)) =
            (&reduced.rhs[..], member.clash.second)
        else {
            return Kind::Other;
        };
        let can_be_operand = self.corners.get_or_insert_with(*operand, |_| {
            let mut marked = vec![false; self.begins_with.len()];
            flood(&self.begins_with, operand.index(), &mut marked);
            marked
        });
        let is_operator = |&id: &ProductionId| {
            let continued = self.subject.production(id);
            continued.rhs[0] == Symbol::Nonterminal(*operand)
                && can_be_operand[continued.lhs.index()]
        };
        let is_between =
            can_be_operand[reduced.lhs.index()] && member.continued.iter().any(is_operator);
        if is_between { Kind::Operators } else { Kind::Other }
    }
}

/// Whether it has an operand of one kind at each end.
pub fn is_infix(production: &Production) -> bool {
    matches!(production.rhs[..], [first @ Symbol::Nonterminal(_), .., last] if first == last)
}
