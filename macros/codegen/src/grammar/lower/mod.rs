//! Writes the shorthand out, which leaves a plain grammar and a recipe for each production's value.
//!
//! Optionals, groups and `#[inline]` rules become *forms* of the alternative that holds them, so
//! they cause no conflict of their own. Lists and mid-rule actions become nonterminals.

mod alternative;
mod exclusions;
mod form;
mod marks;
mod model;
mod notes;
mod productive;
mod prune;
mod term;

use tablature_automata::grammar::{Grammar, LevelId, NonterminalId, Production, Symbol};
use tablature_automata::ordered::{Map, Set, sort_by_key};

use form::Form;
pub use model::{
    Call, Holding, Lowered, Marked, Marks, Nonterminal, Origin, Part, Recipe, Reduction, Stretch,
    Value,
};

use super::resolve::{AlternativeId, Check, List, Resolved, RuleId, TermId, TermKind};
use super::syntax::Syntax;
use crate::diagnostic::{Diagnostic, Diagnostics, Place};

/// The most productions in a grammar, once it is written out.
const PRODUCTION_LIMIT: usize = 30_000;
/// The most symbols in one production. The packed tables have 15 bits for its length.
const LENGTH_LIMIT: usize = 10_000;

type Fallible<T> = Result<T, Box<Diagnostic>>;

/// Lowers a grammar, or reports why not.
pub fn lower(
    syntax: &Syntax,
    resolved: &Resolved,
    diagnostics: &mut Diagnostics,
) -> Option<Lowered> {
    let grammar = Grammar {
        terminal_levels: resolved.terminal_levels.clone(),
        end: resolved.end_of_input(),
        error: Some(resolved.error_terminal()),
        nonterminal_count: 0,
        productions: Vec::new(),
        levels: resolved.levels.clone(),
        starts: Vec::new(),
    };
    let mut lowerer = Lowerer {
        syntax,
        resolved,
        lowered: Lowered {
            grammar,
            nonterminals: Vec::new(),
            recipes: Vec::new(),
            inline_forms: Vec::new(),
            notes: Vec::new(),
        },
        rules: Map::new(),
        lists: Map::new(),
        pending_lists: Vec::new(),
        taken_lists: taken_lists(resolved),
        inline_forms: Map::new(),
        notes: Map::new(),
        depth: 0,
        steps: 0,
        carried: 0,
        place: syntax.header.name.span().into(),
    };
    lowerer.rules().map_err(|error| diagnostics.push(*error)).ok()?;
    productive::check(syntax, resolved, &lowerer.lowered, diagnostics).then_some(())?;
    let excludes = resolved.terms.iter().any(|term| matches!(term.check(), Some(Check::Not(_))));
    if excludes || !syntax.flags.is_empty() {
        let pruned = lowerer.write_out_exclusions(diagnostics).and_then(|()| lowerer.prune());
        pruned.map_err(|error| diagnostics.push(*error)).ok()?;
    }
    Some(lowerer.lowered)
}

struct Lowerer<'a> {
    syntax: &'a Syntax,
    resolved: &'a Resolved,
    lowered: Lowered,
    rules: Map<RuleId, NonterminalId>,
    lists: Map<List, NonterminalId>,
    /// Lists without productions yet. Putting them off lets an inline rule hold a list of itself.
    pending_lists: Vec<(List, NonterminalId)>,
    taken_lists: Set<List>,
    /// `None` while the rule is being written out.
    inline_forms: Map<RuleId, Option<Vec<Form>>>,
    /// The number of each note's text.
    notes: Map<String, usize>,
    depth: usize,
    steps: usize,
    carried: usize,
    /// The alternative at hand, which is blamed when a limit is passed.
    place: Place,
}

impl Lowerer<'_> {
    /// Goes in the order of the source, which decides conflicts that are settled as yacc does.
    fn rules(&mut self) -> Fallible<()> {
        let (syntax, resolved) = (self.syntax, self.resolved);
        let mut rules: Vec<RuleId> = (0..resolved.rules.len()).map(RuleId::new).collect();
        rules.retain(|&rule| {
            let declaration = resolved.rule_syntax(rule, syntax);
            resolved.rule(rule).is_used && (!self.is_inline(rule) || declaration.is_entry())
        });
        sort_by_key(&mut rules, |&rule| resolved.rule(rule).declaration);
        for &rule in &rules {
            let holding =
                resolved.rule_term(rule).ty.clone().map_or(Holding::Nothing, Holding::Typed);
            let nonterminal = self.nonterminal(Origin::Rule(rule), holding);
            self.rules.insert(rule, nonterminal);
        }
        self.lowered.grammar.starts =
            resolved.entries.iter().map(|entry| self.rules[entry]).collect();
        for rule in rules {
            for &alternative in &resolved.rule(rule).alternatives {
                self.place = resolved.alternative_syntax(alternative, syntax).place;
                for form in self.alternative(alternative, true)? {
                    self.production(self.rules[&rule], Some(alternative), form)?;
                }
                while let Some((list, nonterminal)) = self.pending_lists.pop() {
                    self.list_productions(list, nonterminal)?;
                }
            }
        }
        Ok(())
    }

    fn nonterminal(&mut self, origin: Origin, holding: Holding) -> NonterminalId {
        self.lowered.nonterminals.push(Nonterminal { origin, holding });
        self.lowered.grammar.nonterminal_count += 1;
        NonterminalId::new(self.lowered.nonterminals.len() - 1)
    }

    /// Adds a production whose value is the one part of `form`.
    fn production(
        &mut self,
        lhs: NonterminalId,
        host: Option<AlternativeId>,
        mut form: Form,
    ) -> Fallible<()> {
        let reduction = Reduction::Value(form.parts.remove(0).value);
        self.add(lhs, host, form, reduction)
    }

    fn add(
        &mut self,
        lhs: NonterminalId,
        host: Option<AlternativeId>,
        form: Form,
        reduction: Reduction,
    ) -> Fallible<()> {
        if self.lowered.recipes.len() == PRODUCTION_LIMIT {
            return Err(self.too_large(&format!("{PRODUCTION_LIMIT} alternatives in a grammar")));
        }
        if form.places() > LENGTH_LIMIT {
            return Err(self.too_large(&format!("{LENGTH_LIMIT} symbols in a row")));
        }
        let error = Symbol::Terminal(self.resolved.error_terminal());
        if form.checks.iter().any(|it| form.symbols.get(it.0) == Some(&error)) {
            let title =
                "`error` is no token, so no `same_line`, `adjacent` or `!` can stand before it";
            return Err(Box::new(Diagnostic::error(self.place, title)));
        }
        let preferences =
            form.alternatives.iter().flat_map(|&id| &self.resolved.alternative(id).preferences);
        let level: Option<LevelId> = form.ending.flatten();
        let production = Production {
            lhs,
            rhs: form.symbols,
            level,
            preferences: preferences.copied().collect(),
        };
        self.lowered.grammar.productions.push(production);
        self.lowered.recipes.push(Recipe {
            host,
            alternatives: form.alternatives,
            notes: form.notes,
            marks: form.marks,
            checks: form.checks,
            runs: Vec::new(),
            reduction,
        });
        Ok(())
    }

    fn too_large(&self, limit: &str) -> Box<Diagnostic> {
        let title = format!("written out, this alternative passes the limit of {limit}");
        let help = "move some of its optionals and groups into a rule, or take `#[inline]` off a rule that it uses";
        Box::new(Diagnostic::error(self.place, title).help(help))
    }
}

/// The lists whose `Vec` or count some alternative takes. The others build nothing.
fn taken_lists(resolved: &Resolved) -> Set<List> {
    let elements = resolved.alternatives.iter().flat_map(|alternative| &alternative.elements);
    let mut pending: Vec<TermId> =
        elements.filter(|element| element.is_taken).filter_map(|element| element.term).collect();
    let (mut seen, mut taken) = (Set::new(), Set::new());
    while let Some(term) = pending.pop() {
        let inner = match &resolved.term(term).kind {
            TermKind::Terminal(_) | TermKind::Rule(_) | TermKind::Check(_) => continue,
            TermKind::Group(_) => {
                let parts = resolved.term(term).choices().flatten();
                parts.filter(|(_, usage)| !usage.is_dropped).map(|(part, _)| part).collect()
            }
            TermKind::Optional(inner) => vec![*inner],
            TermKind::List { list, .. } => {
                taken.insert(*list);
                vec![list.item]
            }
        };
        pending.extend(
            inner.into_iter().filter(|&term| resolved.term(term).ty.is_some() && seen.insert(term)),
        );
    }
    taken
}
