//! The states that the driver visits, with fused operations and without pass-through reductions.
//!
//! Where a state would reduce `a = b` and so move to its sibling for `a`, the two are combined: on
//! those lookaheads the combined state acts as the sibling does at once (after Pager, 1977). Ten
//! layers of precedence rules then cost one step, not ten. The sibling depends on the state below,
//! so combining adds states, and it stops at a budget.

use super::{ACCEPT, ERROR, Options, lone_reduction, operation};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::lr::{Automaton, Move, State, StateId};
use crate::ordered::Map;

/// The most table cells that combined states may add.
const COMBINED_CELLS: usize = 1_000_000;
/// The most states in one combined state.
const CHAIN_LIMIT: usize = 64;

#[derive(Default)]
pub struct Row {
    pub members: Vec<StateId>,
    /// The symbol that leads here. A start state has none.
    pub symbol: Option<Symbol>,
    pub default: usize,
    /// Each terminal whose entry is not the default, in order.
    pub entries: Vec<(usize, usize)>,
    pub gotos: Vec<(NonterminalId, usize)>,
    /// If it asks one: the test, and the two twins.
    pub question: [usize; 3],
    /// Whether a question leads here, so that whatever it does depends on the next token.
    is_twin: bool,
    /// For each fork: its terminal, its number of choices, and each one's entry and standing.
    pub forks: Vec<usize>,
}

impl Row {
    /// Whether it makes the same reduction whatever comes next.
    pub fn needs_no_lookahead(&self) -> bool {
        self.entries.is_empty() && self.default != ERROR && !self.is_twin
    }

    /// Takes the default reduction away from those of `terminals` that cannot come next.
    pub fn refuse_at_once(&mut self, terminals: &[TerminalId], automaton: &Automaton) {
        if self.default == ERROR || self.entries.is_empty() {
            return;
        }
        let state = &automaton.states[self.members[0].index()];
        for terminal in terminals {
            if let Err(at) = self.entries.binary_search_by_key(&terminal.index(), |entry| entry.0)
                && state.action(*terminal).is_none()
            {
                self.entries.insert(at, (terminal.index(), ERROR));
            }
        }
    }
}

type Siblings = Map<NonterminalId, StateId>;

/// The rows of all packed states, the starts first.
pub fn explore(
    grammar: &Grammar,
    automaton: &Automaton,
    fused: &[bool],
    options: &Options<'_>,
    first_state: usize,
) -> Vec<Row> {
    let mut explorer = Explorer {
        grammar,
        automaton,
        fused,
        options,
        first_state,
        rows: Vec::new(),
        siblings: Vec::new(),
        plain: vec![None; automaton.states.len()],
        combined: Map::new(),
        gotos: vec![StateId::new(0); grammar.nonterminal_count],
    };
    for &start in &automaton.starts {
        explorer.plain(start, None);
    }
    let mut next = 0;
    while next < explorer.rows.len() {
        explorer.fill(next);
        next += 1;
    }
    explorer.rows
}

struct Explorer<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    fused: &'a [bool],
    options: &'a Options<'a>,
    first_state: usize,
    rows: Vec<Row>,
    /// For each row, the member that stands for each rule that its passes lead to.
    siblings: Vec<Siblings>,
    plain: Vec<Option<usize>>,
    combined: Map<Vec<StateId>, usize>,
    /// By nonterminal, the gotos of the row that is being filled. The others are stale.
    gotos: Vec<StateId>,
}

impl<'a> Explorer<'a> {
    fn state(&self, id: StateId) -> &'a State {
        &self.automaton.states[id.index()]
    }

    fn add(&mut self, members: Vec<StateId>, symbol: Option<Symbol>, siblings: Siblings) -> usize {
        self.rows.push(Row { members, symbol, ..Row::default() });
        self.siblings.push(siblings);
        self.first_state + self.rows.len() - 1
    }

    fn plain(&mut self, state: StateId, symbol: Option<Symbol>) -> usize {
        if let Some(entry) = self.plain[state.index()] {
            return entry;
        }
        let entry = self.add(vec![state], symbol, Siblings::new());
        self.plain[state.index()] = Some(entry);
        entry
    }

    fn fill(&mut self, index: usize) {
        let members = self.rows[index].members.clone();
        let (default, mut entries) = match members[..] {
            [only] => self.plain_actions(self.state(only)),
            _ => self.combined_actions(members[0], &self.siblings[index].clone()),
        };
        for (terminal, choices) in &self.state(members[0]).forks {
            let mut cell = vec![terminal.index(), choices.len()];
            for &(choice, standing) in choices {
                cell.push(match choice {
                    Move::Shift(target) => self.shift(*terminal, target),
                    Move::Reduce(production) => operation(production),
                });
                cell.push(standing as usize);
            }
            self.rows[index].forks.extend(cell);
            entries.retain(|entry| entry.0 != terminal.index());
            let at = entries.partition_point(|entry| entry.0 < terminal.index());
            entries.insert(at, (terminal.index(), self.first_state - 2));
        }
        if let Some(question) = &self.state(members[0]).question {
            entries.retain(|entry| !question.asked.contains(entry.0));
            entries.extend(question.asked.iter().map(|terminal| (terminal, self.first_state - 1)));
            entries.sort_unstable();
            let [no, yes] = question.twins.map(|twin| self.plain(twin, self.rows[index].symbol));
            self.rows[index].question = [question.test, no, yes];
            for twin in [no, yes] {
                self.rows[twin - self.first_state].is_twin = true;
            }
        }
        let gotos = self.merged_gotos(&members).expect("members that disagree are not combined");
        for &(nonterminal, target) in &gotos {
            self.gotos[nonterminal.index()] = target;
        }
        let targets = gotos.iter().map(|goto| (goto.0, self.goto(goto.0))).collect();
        let row = &mut self.rows[index];
        (row.default, row.entries, row.gotos) = (default, entries, targets);
    }

    fn shift(&mut self, terminal: TerminalId, target: StateId) -> usize {
        if terminal == self.grammar.end {
            return ACCEPT;
        }
        match self.state(target).default_reduction {
            Some(production) if self.fused[production.index()] => operation(production),
            _ => self.plain(target, Some(Symbol::Terminal(terminal))),
        }
    }

    fn plain_actions(&mut self, state: &State) -> (usize, Vec<(usize, usize)>) {
        let mut entries = Vec::with_capacity(state.shifts.len());
        for &(terminal, target) in &state.shifts {
            entries.push((terminal.index(), self.shift(terminal, target)));
        }
        for (production, lookaheads) in &state.reductions {
            if Some(*production) != state.default_reduction {
                entries
                    .extend(lookaheads.iter().map(|terminal| (terminal, operation(*production))));
            }
        }
        if state.default_reduction.is_some() {
            entries.extend(state.barred.iter().map(|terminal| (terminal.index(), ERROR)));
        }
        if entries.len() > state.shifts.len() {
            entries.sort_unstable();
        }
        (state.default_reduction.map_or(ERROR, operation), entries)
    }

    fn combined_actions(
        &mut self,
        first: StateId,
        siblings: &Siblings,
    ) -> (usize, Vec<(usize, usize)>) {
        let follow = |explorer: &Self, from: &State, terminal: Option<TerminalId>| {
            let act = |state: &State| match terminal {
                Some(terminal) => state.action_or_default(terminal),
                None => state.default_reduction.map(Move::Reduce),
            };
            let mut action = act(from);
            while let Some(Move::Reduce(production)) = action
                && let Some(rule) = explorer.passed_to(production)
            {
                let sibling = explorer.state(siblings[&rule]);
                // A state can ask its question or fork only when it is really on top.
                if terminal.is_some_and(|terminal| sibling.hesitates(terminal)) {
                    return act(explorer.state(first));
                }
                action = act(sibling);
            }
            action
        };
        let default = match follow(self, self.state(first), None) {
            Some(Move::Reduce(production)) => operation(production),
            _ => ERROR,
        };
        let mut entries = Vec::new();
        for (terminal, from) in self.deciders(first, siblings).into_iter().enumerate() {
            let (terminal, Some(from)) = (TerminalId::new(terminal), from) else { continue };
            let entry = match follow(self, from, Some(terminal)) {
                Some(Move::Shift(target)) => self.shift(terminal, target),
                Some(Move::Reduce(production)) => operation(production),
                None => ERROR,
            };
            entries.extend((entry != default).then_some((terminal.index(), entry)));
        }
        (default, entries)
    }

    /// For each terminal, the first state along the default passes that does not just pass it on.
    /// If that asks a question, it is `first`.
    fn deciders(&self, first: StateId, siblings: &Siblings) -> Vec<Option<&'a State>> {
        let next =
            |state: &&State| Some(self.state(siblings[&self.passed_to(state.default_reduction?)?]));
        let chain: Vec<_> = std::iter::successors(Some(self.state(first)), next).collect();
        let mut deciders = vec![None; self.grammar.terminal_count()];
        for &state in chain.iter().rev() {
            let mut decide = |terminal: usize, by| deciders[terminal] = Some(by);
            state.shifts.iter().for_each(|it| decide(it.0.index(), state));
            state.barred.iter().for_each(|it| decide(it.index(), state));
            let others = state.reductions.iter().filter(|it| Some(it.0) != state.default_reduction);
            others.flat_map(|it| it.1.iter()).for_each(|it| decide(it, state));
            let asked = state.question.iter().flat_map(|it| it.asked.iter());
            asked.for_each(|it| decide(it, chain[0]));
        }
        deciders
    }

    /// The rule that a production hands its value to, if that is all it does.
    fn passed_to(&self, production: ProductionId) -> Option<NonterminalId> {
        self.options.passes[production.index()].then(|| self.grammar.production(production).lhs)
    }

    /// In order. `None` if two members disagree on one.
    fn merged_gotos(&self, members: &[StateId]) -> Option<Vec<(NonterminalId, StateId)>> {
        let mut merged = self.state(members[0]).gotos.clone();
        for &goto in members[1..].iter().flat_map(|&member| &self.state(member).gotos) {
            match merged.binary_search_by_key(&goto.0, |known| known.0) {
                Ok(at) if merged[at] != goto => return None,
                Ok(_) => {}
                Err(at) => merged.insert(at, goto),
            }
        }
        Some(merged)
    }

    /// The packed state after `nonterminal`, from the row that is being filled.
    fn goto(&mut self, mut nonterminal: NonterminalId) -> usize {
        let mut landing = self.gotos[nonterminal.index()];
        for _ in 0..CHAIN_LIMIT {
            match lone_reduction(self.state(landing)).and_then(|lone| self.passed_to(lone)) {
                Some(rule) if !(self.options.is_needed)(landing) => {
                    (nonterminal, landing) = (rule, self.gotos[rule.index()]);
                }
                _ => break,
            }
        }
        let symbol = Some(Symbol::Nonterminal(nonterminal));
        let Some((members, siblings)) = self.chain(landing) else {
            return self.plain(landing, symbol);
        };
        if let Some(&entry) = self.combined.get(&members) {
            return entry;
        }
        let is_affordable =
            (self.combined.len() + 1) * self.grammar.terminal_count() <= COMBINED_CELLS;
        if !is_affordable || self.merged_gotos(&members).is_none() {
            return self.plain(landing, symbol);
        }
        let entry = self.add(members.clone(), symbol, siblings);
        self.combined.insert(members, entry);
        entry
    }

    /// `landing` and the states that passes lead to from it, if there are any and no cycle.
    fn chain(&self, landing: StateId) -> Option<(Vec<StateId>, Siblings)> {
        let (mut members, mut siblings) = (vec![landing], Siblings::new());
        let mut next = 0;
        while let Some(&member) = members.get(next) {
            // Recovery pops to a state that shifts `error`, so it must know which member was on top.
            if self.state(member).shifts.iter().any(|it| Some(it.0) == self.grammar.error) {
                return None;
            }
            for rule in self
                .state(member)
                .reductions
                .iter()
                .filter_map(|(production, _)| self.passed_to(*production))
            {
                let sibling = self.gotos[rule.index()];
                if members[..=next].contains(&sibling) || members.len() == CHAIN_LIMIT {
                    return None;
                }
                if siblings.insert(rule, sibling).is_none() {
                    members.push(sibling);
                }
            }
            next += 1;
        }
        (members.len() > 1).then_some((members, siblings))
    }
}
