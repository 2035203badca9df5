//! Turns symbols into terms, from the entry points on, with one rule for each use of a template.

use std::rc::Rc;

use proc_macro2::Ident;
use quote::ToTokens;
use tablature_automata::grammar::Preference;
use tablature_automata::ordered::Map;

use super::precedence::Precedence;
use super::scope::{LISTS, Meaning, Scope};
use super::{
    Alternative, AlternativeId, Element, List, Resolved, Rewrites, Rule, RuleId, Term, TermId,
    TermKind, Use, ValueType,
};
use crate::diagnostic::{Diagnostic, Place};
use crate::grammar::syntax::{self, Content, Spelling, Symbol, SymbolKind, Syntax, mentions, word};
use crate::vocabulary::Shape;

/// The most uses of templates with different arguments.
const INSTANCE_LIMIT: usize = 5_000;
/// How deeply symbols may lie in one another, once templates are written out.
const DEPTH_LIMIT: usize = 64;
/// The most symbols in one symbol, counting each mention of a parameter in a template's type.
const SIZE_LIMIT: usize = 10_000;

/// Some symbols, and how each is written.
type Used = (Vec<TermId>, Vec<Use>);

type Fallible<T> = Result<T, Box<Diagnostic>>;

pub fn instantiate(
    syntax: &Syntax,
    scope: &Scope<'_>,
    precedence: &Precedence,
    rewrites: Rewrites,
) -> Fallible<Resolved> {
    let resolved = Resolved {
        terms: Vec::new(),
        rules: Vec::new(),
        alternatives: Vec::new(),
        entries: Vec::new(),
        terminal_levels: precedence.terminal_levels.clone(),
        levels: syntax.levels.iter().map(|level| level.associativity).collect(),
        rewrites,
    };
    let mut builder = Builder {
        syntax,
        scope,
        precedence,
        resolved,
        terms: Map::new(),
        rules: Map::new(),
        bulk: Vec::new(),
        pending: Vec::new(),
        is_in_node: false,
    };
    for (index, rule) in syntax.rules.iter().enumerate().filter(|(_, rule)| rule.is_entry()) {
        let id = builder.rule(index, (Vec::new(), Vec::new()), rule.name.span().into())?;
        builder.resolved.entries.push(id);
        builder.pending.push(builder.resolved.rule(id).term);
    }
    let mut is_reached = Vec::new();
    while let Some(term) = builder.pending.pop() {
        is_reached.resize(builder.resolved.terms.len(), false);
        if !std::mem::replace(&mut is_reached[term.index()], true) {
            builder.reach(term)?;
        }
    }
    Ok(builder.resolved)
}

struct Builder<'a> {
    syntax: &'a Syntax,
    scope: &'a Scope<'a>,
    precedence: &'a Precedence,
    resolved: Resolved,
    terms: Map<(TermKind, Vec<Use>), TermId>,
    rules: Map<(usize, Used), RuleId>,
    /// The depth and size of each term.
    bulk: Vec<(usize, usize)>,
    /// Terms that stand in an alternative.
    pending: Vec<TermId>,
    /// Whether the alternative at hand is named.
    is_in_node: bool,
}

impl Builder<'_> {
    fn reach(&mut self, term: TermId) -> Fallible<()> {
        let kind = self.resolved.term(term).kind.clone();
        let TermKind::Rule(rule) = kind else {
            let parts = self.parts(&kind);
            self.pending.extend(parts);
            return Ok(());
        };
        for (position, alternative) in
            self.resolved.rule_syntax(rule, self.syntax).alternatives.iter().enumerate()
        {
            self.is_in_node = alternative.node.is_some();
            let elements =
                alternative.elements.iter().map(|element| self.element(element, alternative, rule));
            let elements = elements.collect::<Fallible<_>>()?;
            let preferences = alternative.preferences.iter().map(|preference| Preference {
                reduce: preference.reduce,
                on: preference.on.as_ref().and_then(|name| self.scope.terminal(&name.spelling)),
            });
            let level =
                alternative.level.as_ref().map(|name| self.precedence.level_of(name, self.scope));
            let id = AlternativeId::new(self.resolved.alternatives.len());
            self.resolved.alternatives.push(Alternative {
                rule,
                position,
                elements,
                level,
                preferences: preferences.collect(),
            });
            self.resolved.rules[rule.index()].alternatives.push(id);
        }
        Ok(())
    }

    fn element(
        &mut self,
        element: &syntax::Element,
        host: &syntax::Alternative,
        rule: RuleId,
    ) -> Fallible<Element> {
        let term = match &element.content {
            Content::Symbol(symbol) => Some(self.symbol(symbol, rule)?),
            Content::MidRule(_) => None,
        };
        self.pending.extend(term);
        let is_bound =
            element.binding.as_ref().is_some_and(|pattern| !pattern.variables.is_empty());
        let has_value = match term {
            Some(term) => {
                self.resolved.term(term).ty.is_some()
                    || (is_bound && self.gains_value_if_bound(term))
                    || self.is_typed_parameter(&element.content, rule)
            }
            None => is_bound,
        };
        let is_discarded = element.binding.is_some() && !is_bound;
        let is_default = has_value
            && !is_discarded
            && host.action.is_none()
            && self.resolved.rule_term(rule).ty.is_some();
        let usage = match &element.content {
            Content::Symbol(symbol) => self.usage(element.label(), symbol, rule),
            Content::MidRule(_) => Use::default(),
        };
        // A mere label asks for no value.
        let is_bound =
            is_bound && (is_default || !self.is_in_node || host.codes().next().is_some());
        Ok(Element { term, usage, is_bound, is_taken: is_bound || is_default, is_default })
    }

    fn usage(&self, label: Option<&Ident>, symbol: &Symbol, host: RuleId) -> Use {
        let SymbolKind::Named(name, _) = &symbol.kind else {
            return Use { label: label.filter(|_| self.is_in_node).map(word), is_quoted: false };
        };
        let is_quoted = match self.scope.meaning(name, self.resolved.rule_syntax(host, self.syntax))
        {
            Some(Meaning::Parameter(index)) => self.resolved.rule_term(host).uses[index].is_quoted,
            _ => self.syntax.header.tree.is_some() && matches!(name.spelling, Spelling::Literal(_)),
        };
        Use { label: label.filter(|_| self.is_in_node).map(word), is_quoted }
    }

    fn uses<'s>(&self, symbols: impl IntoIterator<Item = &'s Symbol>, host: RuleId) -> Vec<Use> {
        symbols.into_iter().map(|it| self.usage(it.label.as_ref(), it, host)).collect()
    }

    /// A parameter that its rule's type mentions has a value, if only `()`, so that
    /// `rule pair<K, V> -> (K, V) { K ":" V }` takes any symbols.
    fn is_typed_parameter(&self, content: &Content, rule: RuleId) -> bool {
        let rule = self.resolved.rule_syntax(rule, self.syntax);
        let Content::Symbol(Symbol { kind: SymbolKind::Named(name, _), .. }) = content else {
            return false;
        };
        matches!(self.scope.meaning(name, rule), Some(Meaning::Parameter(_)))
            && mentions(rule.ty.to_token_stream(), &name.spelling.to_string()) > 0
    }

    /// Whether a binding turns a term without a value into a `bool`, a count or a `ParseError`.
    fn gains_value_if_bound(&self, term: TermId) -> bool {
        let Term { kind, ty, .. } = self.resolved.term(term);
        match kind {
            TermKind::Optional(_) | TermKind::List { .. } => ty.is_none(),
            TermKind::Terminal(terminal) => *terminal == self.resolved.error_terminal(),
            TermKind::Rule(_) | TermKind::Group(_) => false,
        }
    }

    fn symbol(&mut self, symbol: &Symbol, host: RuleId) -> Fallible<TermId> {
        let repeated = |item, may_be_empty| TermKind::List {
            list: List { item, separator: None },
            may_be_empty,
            may_trail: false,
        };
        let kind = match &symbol.kind {
            SymbolKind::Optional(inner) => TermKind::Optional(self.symbol(inner, host)?),
            SymbolKind::Star(inner) => repeated(self.symbol(inner, host)?, true),
            SymbolKind::Plus(inner) => repeated(self.symbol(inner, host)?, false),
            SymbolKind::Group(choices) => {
                let uses = self.uses(choices.iter().flatten(), host);
                let choices: Vec<_> = choices
                    .iter()
                    .map(|choice| self.symbols(choice, host))
                    .collect::<Fallible<_>>()?;
                return self.group(choices, uses, symbol.place);
            }
            SymbolKind::Named(name, arguments) => {
                let (uses, arguments) =
                    (self.uses(arguments, host), self.symbols(arguments, host)?);
                let meaning =
                    self.scope.meaning(name, self.resolved.rule_syntax(host, self.syntax));
                match meaning.expect("the names were checked") {
                    Meaning::Terminal(terminal) => TermKind::Terminal(terminal),
                    Meaning::Parameter(index) => {
                        return self.group(
                            vec![vec![self.resolved.rule(host).arguments[index]]],
                            vec![Use::default()],
                            symbol.place,
                        );
                    }
                    Meaning::Rule(declaration) => {
                        let rule = self.rule(declaration, (arguments, uses), symbol.place)?;
                        return Ok(self.resolved.rule(rule).term);
                    }
                    Meaning::List { may_be_empty, may_trail } => TermKind::List {
                        list: List { item: arguments[0], separator: Some(arguments[1]) },
                        may_be_empty,
                        may_trail,
                    },
                }
            }
        };
        self.intern(kind, Vec::new(), symbol.place)
    }

    fn symbols(&mut self, symbols: &[Symbol], host: RuleId) -> Fallible<Vec<TermId>> {
        symbols.iter().map(|symbol| self.symbol(symbol, host)).collect()
    }

    /// A group of one symbol is that symbol, unless the group hides it from a binding.
    fn group(
        &mut self,
        choices: Vec<Vec<TermId>>,
        uses: Vec<Use>,
        place: Place,
    ) -> Fallible<TermId> {
        if let [choice] = choices.as_slice()
            && let [only] = choice[..]
            && !self.gains_value_if_bound(only)
            && uses[0].label.is_none()
        {
            return Ok(only);
        }
        self.intern(TermKind::Group(choices), uses, place)
    }

    fn rule(&mut self, declaration: usize, arguments: Used, place: Place) -> Fallible<RuleId> {
        let key = (declaration, arguments);
        if let Some(&id) = self.rules.get(&key) {
            return Ok(id);
        }
        let id = RuleId::new(self.resolved.rules.len());
        let term = TermId::new(self.resolved.terms.len());
        self.resolved.rules.push(Rule {
            declaration,
            arguments: key.1.0.clone(),
            term,
            alternatives: Vec::new(),
        });
        if self.resolved.rules.len() > self.syntax.rules.len() + INSTANCE_LIMIT {
            return Err(self.too_large(
                &TermKind::Rule(id),
                place,
                format!("{INSTANCE_LIMIT} uses of templates"),
            ));
        }
        self.intern(TermKind::Rule(id), key.1.1.clone(), place)?;
        self.rules.insert(key, id);
        Ok(id)
    }

    fn intern(&mut self, kind: TermKind, uses: Vec<Use>, place: Place) -> Fallible<TermId> {
        let key = (kind, uses);
        if let Some(&id) = self.terms.get(&key) {
            return Ok(id);
        }
        let (kind, uses) = key.clone();
        let copies = match kind {
            TermKind::Rule(rule) => most_mentions(self.resolved.rule_syntax(rule, self.syntax)),
            _ => 1,
        };
        let parts = self.parts(&kind).into_iter().map(|part| self.bulk[part.index()]);
        let (depth, size) =
            parts.fold((1, 1), |sum, part| (sum.0.max(part.0 + 1), sum.1 + copies * part.1));
        if depth > DEPTH_LIMIT {
            return Err(self.too_large(&kind, place, format!("{DEPTH_LIMIT} levels of nesting")));
        } else if size > SIZE_LIMIT {
            return Err(self.too_large(
                &kind,
                place,
                format!("{SIZE_LIMIT} symbols in one symbol"),
            ));
        }
        let id = TermId::new(self.resolved.terms.len());
        self.bulk.push((depth, size));
        self.resolved.terms.push(Term {
            text: self.text(&kind),
            ty: self.value_type(&kind),
            kind,
            place,
            uses,
        });
        self.terms.insert(key, id);
        Ok(id)
    }

    fn too_large(&self, kind: &TermKind, place: Place, limit: String) -> Box<Diagnostic> {
        let subject = match kind {
            TermKind::Rule(rule) => format!(
                "the template `{}`",
                word(&self.resolved.rule_syntax(*rule, self.syntax).name)
            ),
            _ => "the template around this symbol".to_owned(),
        };
        let title = format!("{subject} expands without end, or past the limit of {limit}");
        Box::new(
            Diagnostic::error(place, title)
                .help("a template that uses itself must pass its parameters on unchanged"),
        )
    }

    fn parts(&self, kind: &TermKind) -> Vec<TermId> {
        match kind {
            TermKind::Terminal(_) => Vec::new(),
            TermKind::Rule(rule) => self.resolved.rule(*rule).arguments.clone(),
            TermKind::Group(choices) => choices.concat(),
            TermKind::Optional(inner) => vec![*inner],
            TermKind::List { list, .. } => [list.item].into_iter().chain(list.separator).collect(),
        }
    }

    fn text(&self, kind: &TermKind) -> String {
        let join = |terms: &[TermId], between: &str| {
            terms
                .iter()
                .map(|&term| self.resolved.term(term).text.as_str())
                .collect::<Vec<_>>()
                .join(between)
        };
        let parts = join(&self.parts(kind), ", ");
        match *kind {
            TermKind::Terminal(terminal) => self.scope.spelling_of(terminal).to_string(),
            TermKind::Rule(rule) => {
                let name = word(&self.resolved.rule_syntax(rule, self.syntax).name);
                if parts.is_empty() { name } else { format!("{name}<{parts}>") }
            }
            TermKind::Group(ref choices) => {
                format!(
                    "({})",
                    choices.iter().map(|choice| join(choice, " ")).collect::<Vec<_>>().join(" | ")
                )
            }
            TermKind::Optional(_) => format!("{parts}?"),
            TermKind::List { list: List { separator: None, .. }, may_be_empty, .. } => {
                format!("{parts}{}", if may_be_empty { '*' } else { '+' })
            }
            TermKind::List { may_be_empty, may_trail, .. } => {
                let form = LISTS.iter().find(|list| (list.1, list.2) == (may_be_empty, may_trail));
                format!("{}<{parts}>", form.expect("each list has a name").0)
            }
        }
    }

    fn value_type(&self, kind: &TermKind) -> Option<ValueType> {
        let of = |term: &TermId| self.resolved.term(*term).ty.clone();
        match kind {
            TermKind::Terminal(terminal) => {
                let word = self.scope.vocabulary.words.get(terminal.index())?;
                (word.shape != Shape::Bare).then_some(ValueType::Payload(*terminal))
            }
            TermKind::Rule(rule) => self
                .resolved
                .rule_syntax(*rule, self.syntax)
                .ty
                .as_ref()
                .map(|_| ValueType::Rule(*rule)),
            TermKind::Optional(inner) => Some(ValueType::Option(Rc::new(of(inner)?))),
            TermKind::List { list, .. } => Some(ValueType::Vec(Rc::new(of(&list.item)?))),
            TermKind::Group(choices) => choices.iter().find_map(|choice| {
                let mut types: Vec<ValueType> = choice.iter().filter_map(of).collect();
                if types.len() > 1 { Some(ValueType::Tuple(types.into())) } else { types.pop() }
            }),
        }
    }
}

/// How often the rule's type mentions its most mentioned parameter, and at least once.
fn most_mentions(rule: &syntax::Rule) -> usize {
    let count = |name: &Ident| mentions(rule.ty.to_token_stream(), &name.to_string());
    rule.parameters.iter().map(count).fold(1, usize::max)
}
