//! Proposes the declarations that a group of operators lacks, by the shape of each alternative.

use tablature_automata::grammar::{Production, ProductionId, Symbol, TerminalId};
use tablature_automata::ordered::{Map, Set, sort_by_key};

use super::Edit;
use super::precedence::{Ladder, Rung};
use crate::grammar::conflict::Subject;
use crate::grammar::conflict::group::{Group, Member, is_infix};
use crate::grammar::conflict::site::{self, Site};
use crate::grammar::lower::Origin;
use crate::grammar::resolve::AlternativeId;
use crate::grammar::syntax::{Name, Spelling};

pub fn propose(subject: &Subject, group: &Group) -> Vec<Edit> {
    let mut plan = Plan { subject, ladder: Ladder::new(subject), edits: Map::new() };
    let mut members: Vec<&Member> = group.members.iter().collect();
    sort_by_key(&mut members, |member| member.continued.first().copied());
    for member in members.iter().filter(|it| !is_open_ended(subject, site::reduction(&it.fork))) {
        plan.ladder.add_token(member.fork.terminal, rung_of_next(subject, member));
    }
    let reduced: Set<_> = members.iter().map(|it| site::reduction(&it.fork)).collect();
    reduced.iter().for_each(|&id| plan.give_level(id));
    for member in &members {
        let level = subject.production(site::reduction(&member.fork)).level;
        if let Some(level) = level.filter(|&it| Some(it) == subject.level_of(member.fork.terminal))
        {
            plan.ladder.make_associative(level);
        }
    }
    plan.ladder.into_edit().into_iter().chain(plan.edits.into_values()).collect()
}

/// Where a token that follows an operand belongs.
fn rung_of_next(subject: &Subject, member: &Member) -> Rung {
    let operand = subject.production(site::reduction(&member.fork)).rhs.last();
    let continued = || member.continued.iter().map(|&id| &subject.production(id).rhs);
    if continued().any(|rhs| rhs.len() > 2 && rhs.last() == operand) {
        Rung::of_infix(subject, member.fork.terminal)
    } else if continued().any(|rhs| rhs.last() == operand) {
        Rung::APPLICATION
    } else {
        Rung::of_postfix(subject, member.fork.terminal)
    }
}

/// Forms such as `let`, `fun` and `return` reach as far to the right as they can. Casts do not.
fn is_open_ended(subject: &Subject, id: ProductionId) -> bool {
    let Production { rhs, level, .. } = subject.production(id);
    let (Some(first), None) = (rhs[0].terminal(), level) else { return false };
    let text = subject.sample(first);
    if rhs.len() > 2 {
        text != "("
    } else {
        ["return", "yield", "throw", "break"].contains(&&*text)
    }
}

struct Plan<'a> {
    subject: &'a Subject<'a>,
    ladder: Ladder<'a>,
    /// At most one for each rule, and for each of its alternatives.
    edits: Map<(usize, Option<usize>), Edit>,
}

impl Plan<'_> {
    fn give_level(&mut self, id: ProductionId) {
        let Production { rhs, level, .. } = self.subject.production(id);
        let Site::End(alternative) = self.subject.sites[id] else { return };
        if level.is_some() && !self.subject.borrows_level(id) {
            return;
        }
        let last_token = rhs.iter().rev().find_map(|symbol| symbol.terminal());
        let is_infix = is_infix(self.subject.production(id));
        match rhs[..] {
            [_, Symbol::Terminal(operator), ..] if is_infix => {
                self.infix(alternative, operator, last_token)
            }
            [_, Symbol::Nonterminal(operators), _, ..] if is_infix => {
                let origin = &self.subject.model.lowered.nonterminals[operators.index()].origin;
                if let &Origin::Rule(rule) = origin {
                    let rule = self.subject.model.resolved.rule(rule).declaration;
                    self.edits.insert((rule, None), Edit::Inline(rule));
                }
            }
            [_, _] if is_infix => self.named_level(alternative, "APPLY", Rung::APPLICATION),
            _ if is_open_ended(self.subject, id) => {
                if !last_token.is_some_and(|token| self.ladder.has(token)) {
                    self.edit(alternative, Edit::Prefer { alternative, reduce: false, on: None });
                }
            }
            [Symbol::Terminal(operator), _] if !self.ladder.has(operator) => {
                self.ladder.add_token(operator, Rung::of_prefix(&self.subject.sample(operator)));
            }
            // The forms of `a? ".." b` share one level.
            [Symbol::Terminal(_), _] if self.has_infix_form(alternative) => {}
            [Symbol::Terminal(operator), _] => {
                let rung = Rung::of_prefix(&self.subject.sample(operator));
                let name = if rung == Rung::PREFIX { "PREFIX" } else { "NEGATION" };
                self.named_level(alternative, name, rung);
            }
            _ => self.named_level(alternative, "PREFIX", Rung::PREFIX),
        }
    }

    fn has_infix_form(&self, id: AlternativeId) -> bool {
        let mut productions = self.subject.productions.iter().enumerate();
        productions.any(|(index, production)| {
            self.subject.sites[ProductionId::new(index)] == Site::End(id) && is_infix(production)
        })
    }

    fn infix(&mut self, id: AlternativeId, operator: TerminalId, last_token: Option<TerminalId>) {
        self.ladder.add_token(operator, Rung::of_infix(self.subject, operator));
        if let Some(name) = self.subject.name_of(operator).filter(|_| last_token != Some(operator))
        {
            self.edit(id, Edit::Level(id, name));
        }
    }

    fn named_level(&mut self, id: AlternativeId, word: &str, rung: Rung) {
        let name =
            Name { spelling: Spelling::Word(word.into()), place: self.subject.written(id).place };
        self.ladder.add(name.clone(), rung);
        self.edit(id, Edit::Level(id, name));
    }

    fn edit(&mut self, id: AlternativeId, edit: Edit) {
        let (rule, position) = site::written(self.subject.model, id);
        self.edits.insert((rule, Some(position)), edit);
    }
}
