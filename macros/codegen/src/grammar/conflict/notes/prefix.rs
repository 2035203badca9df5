//! A prefix operator that takes the level of the same token as an infix one.

use tablature_automata::grammar::{
    Associativity, LevelId, Production, ProductionId, Symbol, TerminalId,
};
use tablature_automata::ordered::Set;
use tablature_automata::shortest::Shortest;

use crate::diagnostic::Diagnostics;
use crate::grammar::conflict::Subject;
use crate::grammar::conflict::group::is_infix;
use crate::grammar::conflict::site::{Site, written};

/// The most steps in deriving an operand.
const OPERAND_STEPS: usize = 1_000;

pub fn check(subject: &Subject, notes: &mut Diagnostics) {
    let shortest = Shortest::favouring(subject.grammar(), subject.plain_tokens());
    let mut reported = Set::new();
    for id in subject.tables.usage.production_levels.iter().map(ProductionId::new) {
        let Production { rhs, level, .. } = subject.production(id);
        let (Site::End(host), &[Symbol::Terminal(operator), operand]) =
            (subject.sites[id], &rhs[..])
        else {
            continue;
        };
        if !subject.borrows_level(id) {
            continue;
        }
        let Some(tighter) = next_tighter(subject, operand, *level) else { continue };
        let Some(operand) = shortest.sentence(&[operand], OPERAND_STEPS) else { continue };
        if !reported.insert(written(subject.model, host)) {
            continue;
        }
        let text = [&[operator], &operand[..], &[tighter], &operand].concat();
        let read = subject.text(&text, &[], &[(1, "["), (text.len(), "]")]);
        let (operator, tighter) = (subject.token(operator), subject.token(tighter));
        let title = format!(
            "prefix {operator} takes the level of infix {operator}, which is below {tighter}"
        );
        let note = super::note(subject.written(host).place, title)
            .note(format!("example:  {}", subject.text(&text, &[], &[])))
            .note(format!("read as:  {read}"));
        notes.push(note.help(format!(
            "to bind it tighter, add `level PREFIX;` to `precedence` after the line of {tighter}, and put #[prec(PREFIX)] on this alternative"
        )));
    }
}

/// The loosest infix operator above `level`. One that groups to the right is most often a power,
/// which is meant to bind tighter than a sign.
fn next_tighter(subject: &Subject, operand: Symbol, level: Option<LevelId>) -> Option<TerminalId> {
    let grammar = subject.grammar();
    let operators = (0..grammar.productions.len()).filter_map(|index| {
        let operator = infix_operator(subject.production(ProductionId::new(index)), operand)?;
        let own = subject.level_of(operator).filter(|&own| Some(own) > level)?;
        (grammar.levels[own.index()] != Associativity::Right).then_some((own, operator))
    });
    operators.min().map(|(_, operator)| operator)
}

fn infix_operator(production: &Production, operand: Symbol) -> Option<TerminalId> {
    match production.rhs[..] {
        [first, Symbol::Terminal(operator), _] if first == operand && is_infix(production) => {
            Some(operator)
        }
        _ => None,
    }
}

impl Subject<'_> {
    /// Whether it is a prefix operator without `#[prec]`, whose token is infix in another alternative.
    pub fn borrows_level(&self, id: ProductionId) -> bool {
        let (Site::End(host), &[Symbol::Terminal(operator), operand]) =
            (self.sites[id], &self.production(id).rhs[..])
        else {
            return false;
        };
        let is_rival = |other: ProductionId| {
            self.sites[other] != self.sites[id]
                && infix_operator(self.production(other), operand) == Some(operator)
        };
        let alternatives = &self.model.lowered.recipes[id.index()].alternatives;
        alternatives.iter().chain([&host]).all(|&it| self.written(it).level.is_none())
            && (0..self.grammar().productions.len()).map(ProductionId::new).any(is_rival)
    }
}
