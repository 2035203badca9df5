//! What the user wrote at the place where a production is reduced.

use tablature_automata::grammar::{ProductionId, Symbol, TerminalId};
use tablature_automata::lr::Tables;
use tablature_automata::lr::explain::{Choice, Fork};
use tablature_automata::ordered::Map;

use crate::grammar::Model;
use crate::grammar::lower::Origin;
use crate::grammar::resolve::{AlternativeId, List};

/// Unlike the ID of a production, a site stays the same when a fix is tried.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Site {
    /// The end of an alternative.
    End(AlternativeId),
    /// The action that is this element of an alternative.
    MidRule(AlternativeId, usize),
    /// The end of an item of a list.
    List(List),
}

impl Site {
    pub fn alternative(self) -> Option<AlternativeId> {
        match self {
            Self::End(alternative) | Self::MidRule(alternative, _) => Some(alternative),
            Self::List(_) => None,
        }
    }
}

/// Two sides of a conflict in the user's terms, whichever states it shows up in.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Clash {
    /// `None` for a shift.
    pub first: Option<Site>,
    pub second: Site,
    pub terminal: TerminalId,
}

impl Clash {
    pub fn sites(self) -> impl Iterator<Item = Site> {
        self.first.into_iter().chain([self.second])
    }
}

/// The site of each production.
pub struct Sites(Vec<Site>);

impl Sites {
    pub fn new(model: &Model) -> Self {
        let lowered = &model.lowered;
        let origin = |symbol: &Symbol| match symbol {
            Symbol::Nonterminal(id) => Some(&lowered.nonterminals[id.index()].origin),
            Symbol::Terminal(_) => None,
        };
        // A bundle has the site of its user, which comes later, or of the action that follows it.
        let mut of_users = vec![None; lowered.nonterminals.len()];
        let mut sites = Vec::new();
        for (production, recipe) in lowered.grammar.productions.iter().zip(&lowered.recipes).rev() {
            let site = match lowered.nonterminals[production.lhs.index()].origin {
                Origin::List(list) => Some(Site::List(list)),
                Origin::MidRule { alternative, element } => {
                    Some(Site::MidRule(alternative, element))
                }
                Origin::Rule(_) => recipe.host.map(Site::End),
                Origin::Bundle => of_users[production.lhs.index()].or(recipe.host.map(Site::End)),
            };
            for (position, symbol) in production.rhs.iter().enumerate() {
                if let Symbol::Nonterminal(used) = symbol {
                    of_users[used.index()] = match production.rhs.get(position + 1).and_then(origin)
                    {
                        Some(&Origin::MidRule { alternative, element }) => {
                            Some(Site::MidRule(alternative, element))
                        }
                        _ => site,
                    };
                }
            }
            sites.push(site.expect("a bundle stands before its users"));
        }
        sites.reverse();
        if !model.syntax.flags.is_empty() {
            unite_copies(&mut sites, model);
        }
        Self(sites)
    }

    pub fn clash(&self, fork: &Fork) -> Clash {
        let first = match fork.choices[0] {
            Choice::Shift => None,
            Choice::Reduce(production) => Some(self[production]),
        };
        Clash { first, second: self[reduction(fork)], terminal: fork.terminal }
    }
}

/// Gives all the copies that flags have made the site of the first.
fn unite_copies(sites: &mut [Site], model: &Model) {
    let resolved = &model.resolved;
    let (mut alternatives, mut lists) = (Map::new(), Map::new());
    for site in sites {
        match site {
            Site::End(id) | Site::MidRule(id, _) => {
                let rule = &resolved.rule_term(resolved.alternative(*id).rule).text;
                *id = *alternatives.get_or_insert((resolved.declared(*id), rule), *id);
            }
            Site::List(list) => {
                let text = |term| &resolved.term(term).text;
                *list = *lists.get_or_insert((text(list.item), list.separator.map(text)), *list);
            }
        }
    }
}

impl std::ops::Index<ProductionId> for Sites {
    type Output = Site;

    fn index(&self, production: ProductionId) -> &Site {
        &self.0[production.index()]
    }
}

/// The production of the second side, which is always a reduction.
pub fn reduction(fork: &Fork) -> ProductionId {
    match fork.choices[1] {
        Choice::Reduce(production) => production,
        Choice::Shift => unreachable!("a shift comes first"),
    }
}

pub fn forks(tables: &Tables) -> impl Iterator<Item = Fork> {
    tables.open_conflicts().flat_map(|conflict| conflict.forks())
}

/// The positions of an alternative's rule and of itself, which all uses of a template share.
pub fn written(model: &Model, id: AlternativeId) -> (usize, usize) {
    let alternative = model.resolved.alternative(id);
    (model.resolved.rule(alternative.rule).declaration, alternative.position)
}
