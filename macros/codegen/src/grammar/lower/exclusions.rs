//! Writes `!x` out, as copies of the nonterminals that can begin with what it excludes.
//!
//! A *residual* is what is still excluded at some place. There is a copy of a nonterminal for each
//! residual that it may start with and each that it may leave, unless that would change nothing.
//! Where a run's match depends on a `fallback` or a gap, the copy keeps a test for run time.

use tablature_automata::grammar::{NonterminalId, Production, ProductionId, Symbol, TerminalId};
use tablature_automata::ordered::{Map, Set, sort, sort_by_key};

use super::{Fallible, Holding, Lowerer, PRODUCTION_LIMIT, Recipe};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::resolve::{Check, Gap, Resolved, Run};

/// The most ways through productions that are tried.
const STEP_LIMIT: usize = 1_000_000;

/// A run whose first tokens may have been seen.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Thread<'a> {
    run: &'a Run,
    matched: usize,
    is_certain: bool,
}

type Residual<'a> = Vec<Thread<'a>>;
type Start<'a> = (NonterminalId, Residual<'a>);

#[derive(Default)]
struct Study<'a> {
    /// The residuals that it may leave.
    ends: Vec<Residual<'a>>,
    excludes: bool,
    users: Set<usize>,
}

/// One way through a production.
#[derive(Clone, Default)]
struct Way<'a> {
    residual: Residual<'a>,
    /// A symbol's position, its study, and which of that one's ends it leaves.
    parts: Vec<(usize, usize, usize)>,
    tests: Vec<(usize, &'a Run)>,
}

impl Way<'_> {
    fn tidy(&mut self) {
        sort(&mut self.residual);
        self.residual.dedup();
    }
}

struct Excluder<'a> {
    productions: &'a [Production],
    recipes: &'a [Recipe],
    by_lhs: Vec<Vec<ProductionId>>,
    /// Each token, and one that `fallback` or `reclassify` may read it as.
    readings: Set<(TerminalId, TerminalId)>,
    starts: Vec<Start<'a>>,
    studies: Vec<Study<'a>>,
    known: Map<Start<'a>, usize>,
    pending: Vec<usize>,
    steps: usize,
}

fn readings(resolved: &Resolved) -> Set<(TerminalId, TerminalId)> {
    let rewrites = &resolved.rewrites;
    let guarded =
        |token| rewrites.guards.get(&token).into_iter().flatten().map(|it| it.conversion.target);
    let mut readings = Set::new();
    for (&token, to) in &rewrites.fallbacks {
        readings.extend([to.target].into_iter().chain(guarded(to.target)).map(|it| (it, token)));
    }
    rewrites.guards.keys().for_each(|&token| readings.extend(guarded(token).map(|it| (it, token))));
    readings
}

impl<'a> Excluder<'a> {
    fn study(&mut self, start: Start<'a>) -> usize {
        *self.known.get_or_insert_with(start, |start| {
            self.starts.push(start.clone());
            self.studies.push(Study::default());
            self.pending.push(self.starts.len() - 1);
            self.starts.len() - 1
        })
    }

    /// Moves a way past a terminal. Tells whether a run may end there, and whether one surely does.
    fn pass(
        &self,
        way: &mut Way<'a>,
        (at, gap): (usize, Option<Gap>),
        terminal: TerminalId,
    ) -> (bool, bool) {
        let is_always_itself = || self.readings.iter().all(|it| it.0 != terminal);
        let (mut may_end, mut ends) = (false, false);
        for Thread { run, matched, is_certain } in std::mem::take(&mut way.residual) {
            let (needed, token) = run[matched];
            if token != terminal && !self.readings.contains(&(terminal, token)) {
                continue;
            }
            let is_certain = is_certain && token == terminal && needed <= gap && is_always_itself();
            if matched + 1 < run.len() {
                way.residual.push(Thread { run, matched: matched + 1, is_certain });
            } else {
                (may_end, ends) = (true, ends || is_certain);
                way.tests.push((at, run));
            }
        }
        (may_end, ends)
    }

    /// The ways through a production, and whether anything is excluded. With `only`, all but that one
    /// of its own checks are passed over.
    fn ways(
        &mut self,
        id: usize,
        residual: &Residual<'a>,
        (user, only): (Option<usize>, Option<usize>),
    ) -> (Vec<Way<'a>>, bool) {
        let (rhs, checks) = (&self.productions[id].rhs, &self.recipes[id].checks);
        let (mut ways, mut excludes) =
            (vec![Way { residual: residual.clone(), ..Way::default() }], false);
        for at in 0..=rhs.len() {
            let mut gap = None;
            for (index, (_, check)) in checks.iter().enumerate().filter(|it| it.1.0 == at) {
                match check {
                    Check::Gap(own) => gap = gap.max(Some(*own)),
                    Check::Not(runs) if only.is_none_or(|only| only == index) => {
                        ways.iter_mut().for_each(|way| {
                            way.residual.extend(runs.iter().map(|run| Thread {
                                run,
                                matched: 0,
                                is_certain: true,
                            }));
                        })
                    }
                    Check::Not(_) => {}
                }
            }
            let Some(&symbol) = rhs.get(at).filter(|_| self.steps < STEP_LIMIT) else { break };
            for mut way in std::mem::take(&mut ways) {
                way.tidy();
                self.steps += usize::from(!way.residual.is_empty());
                match symbol {
                    _ if way.residual.is_empty() => ways.push(way),
                    Symbol::Terminal(terminal) => {
                        let (may_end, ends) = self.pass(&mut way, (at, gap), terminal);
                        excludes |= may_end;
                        ways.extend((!ends).then_some(way));
                    }
                    Symbol::Nonterminal(rule) => {
                        let index = self.study((rule, std::mem::take(&mut way.residual)));
                        let study = &mut self.studies[index];
                        study.users.extend(user);
                        excludes |= study.excludes;
                        for (end, residual) in study.ends.iter().cloned().enumerate() {
                            let parts = [&way.parts[..], &[(at, index, end)]].concat();
                            ways.push(Way { residual, parts, tests: way.tests.clone() });
                        }
                    }
                }
            }
        }
        ways.iter_mut().for_each(Way::tidy);
        (ways, excludes)
    }

    /// The ways through a production, once all that they need is known.
    fn settled_ways(
        &mut self,
        id: usize,
        residual: &Residual<'a>,
        only: Option<usize>,
    ) -> (Vec<Way<'a>>, bool) {
        loop {
            let ways = self.ways(id, residual, (None, only));
            if self.pending.is_empty() {
                return ways;
            }
            while let Some(index) = self.pending.pop() {
                self.update(index);
            }
        }
    }

    fn update(&mut self, index: usize) {
        let ((rule, residual), mut has_changed) = (self.starts[index].clone(), false);
        for id in self.by_lhs[rule.index()].clone() {
            // Its own checks are in the original too, and are decided by its end.
            let excludes = self.ways(id.index(), &residual, (Some(index), Some(usize::MAX))).1;
            let ways = self.ways(id.index(), &residual, (Some(index), None)).0;
            let study = &mut self.studies[index];
            has_changed |= excludes && !std::mem::replace(&mut study.excludes, true);
            for way in ways {
                if !study.ends.contains(&way.residual) {
                    study.ends.push(way.residual);
                    has_changed = true;
                }
            }
        }
        self.pending.extend(self.studies[index].users.iter().filter(|_| has_changed));
    }
}

impl Lowerer<'_> {
    pub(super) fn write_out_exclusions(&mut self, diagnostics: &mut Diagnostics) -> Fallible<()> {
        let by_lhs = self.lowered.grammar.productions_by_lhs();
        let productions = &std::mem::take(&mut self.lowered.grammar.productions);
        let recipes = &std::mem::take(&mut self.lowered.recipes);
        let mut excluder = Excluder {
            productions,
            recipes,
            by_lhs,
            readings: readings(self.resolved),
            starts: Vec::new(),
            studies: Vec::new(),
            known: Map::new(),
            pending: Vec::new(),
            steps: 0,
        };
        self.check_exclusions(&mut excluder, diagnostics)?;

        let (mut copies, mut made) = (Map::new(), Vec::new());
        let originals =
            (0..productions.len()).map(|id| (id, productions[id].lhs, None::<(usize, usize)>));
        let mut pending: Vec<_> = originals.collect();
        while let Some((id, lhs, copy)) = pending.pop() {
            let start = copy.map_or(Vec::new(), |(study, _)| excluder.starts[study].1.clone());
            let (mut ways, excludes) = excluder.settled_ways(id, &start, None);
            match copy {
                Some((study, end)) => {
                    ways.retain(|way| way.residual == excluder.studies[study].ends[end])
                }
                None if !excludes => ways = vec![Way::default()],
                None => {}
            }
            for way in ways {
                let (mut production, mut recipe) =
                    (Production { lhs, ..productions[id].clone() }, recipes[id].clone());
                for (at, study, end) in way.parts {
                    let (Study { ends, excludes, .. }, rule) =
                        (&excluder.studies[study], excluder.starts[study].0);
                    if *excludes || ends.len() > 1 {
                        production.rhs[at] =
                            Symbol::Nonterminal(*copies.get_or_insert_with((study, end), |&key| {
                                let copy = self.copy(rule);
                                pending.extend(
                                    excluder.by_lhs[rule.index()]
                                        .iter()
                                        .map(|it| (it.index(), copy, Some(key))),
                                );
                                copy
                            }));
                    }
                }
                recipe.runs = way.tests.into_iter().map(|(at, run)| (at, run.clone())).collect();
                made.push((id, production, recipe));
            }
            if made.len() > PRODUCTION_LIMIT || excluder.steps >= STEP_LIMIT {
                let title = format!(
                    "with the copies that `!` needs, the grammar passes the limit of {PRODUCTION_LIMIT} alternatives"
                );
                return Err(Box::new(Diagnostic::error(self.syntax.header.name.span(), title)));
            }
        }
        sort_by_key(&mut made, |it| (it.0, it.1.lhs));
        (self.lowered.grammar.productions, self.lowered.recipes) =
            made.into_iter().map(|it| (it.1, it.2)).unzip();
        Ok(())
    }

    fn copy(&mut self, original: NonterminalId) -> NonterminalId {
        let nonterminal = &self.lowered.nonterminals[original.index()];
        let holding: Holding = nonterminal.holding.clone();
        self.nonterminal(nonterminal.origin.clone(), holding)
    }

    /// Each `!` must be decided within its production, and should exclude something in some form.
    fn check_exclusions(
        &self,
        excluder: &mut Excluder<'_>,
        diagnostics: &mut Diagnostics,
    ) -> Fallible<()> {
        let mut effects = Map::new();
        for (id, recipe) in excluder.recipes.iter().enumerate() {
            for (index, (_, check)) in recipe.checks.iter().enumerate() {
                let Check::Not(_) = check else { continue };
                let term = self.resolved.check_term(check);
                let written = recipe.host.map(|host| self.resolved.declared(host));
                let place = written.map_or(term.place, |(rule, at)| {
                    self.syntax.rules[rule].alternatives[at].place
                });
                let (ways, excludes) = excluder.settled_ways(id, &Vec::new(), Some(index));
                if ways.iter().any(|way| !way.residual.is_empty()) {
                    let title =
                        format!("`{}` could reach past the end of this alternative", term.text);
                    let help = "to choose by the token after an alternative, write `#[prefer(shift)]` or `#[prefer(reduce)]` before it";
                    return Err(Box::new(Diagnostic::error(place, title).help(help)));
                }
                effects.get_or_insert(&term.text, (place, false)).1 |= excludes;
            }
        }
        let is_whole = self.syntax.switched_off.is_empty();
        for (text, (place, _)) in effects.into_iter().filter(|it| is_whole && !it.1.1) {
            let title = format!("`{text}` excludes nothing, as what follows it cannot begin so");
            diagnostics.push(Diagnostic::warning(place, title).help("remove it"));
        }
        Ok(())
    }
}
