//! Turns symbols into terms, from the entry points on, with one rule for each use of a template.

use std::rc::Rc;

use proc_macro2::Ident;
use quote::ToTokens;
use tablature_automata::grammar::Preference;
use tablature_automata::ordered::{Map, Set};

use super::checks::runs;
use super::flags::{Bits, Flags, Settings};
use super::model::Fork;
use super::precedence::Precedence;
use super::scope::{LISTS, Meaning, Scope};
use super::{
    Alternative, AlternativeId, Check, Element, List, Resolved, Rewrites, Rule, RuleId, Term,
    TermId, TermKind, Use, ValueType,
};
use crate::diagnostic::{Diagnostic, Place};
use crate::grammar::syntax::{self, Content, Spelling, Symbol, SymbolKind, Syntax, mentions, word};
use crate::vocabulary::Shape;

/// The most copies of rules, for the arguments of templates and the values of flags.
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
    (precedence, flags): (&Precedence, &Flags),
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
        flags,
        resolved,
        terms: Map::new(),
        rules: Map::new(),
        bulk: Vec::new(),
        pending: Vec::new(),
        is_in_node: false,
    };
    for (index, rule) in syntax.rules.iter().enumerate().filter(|(_, rule)| rule.is_entry()) {
        let id = builder.rule(
            (index, flags.defaults),
            (Vec::new(), Vec::new()),
            rule.name.span().into(),
        )?;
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
    builder.check_conditions()?;
    Ok(builder.resolved)
}

struct Builder<'a> {
    syntax: &'a Syntax,
    scope: &'a Scope<'a>,
    precedence: &'a Precedence,
    flags: &'a Flags,
    resolved: Resolved,
    terms: Map<(TermKind, Vec<Use>), TermId>,
    rules: Map<((usize, Bits), Used), RuleId>,
    /// The depth and size of each term.
    bulk: Vec<(usize, usize)>,
    /// Terms that stand in an alternative.
    pending: Vec<TermId>,
    /// Whether the alternative at hand is named.
    is_in_node: bool,
}

impl Builder<'_> {
    /// Each `#[when]` of a rule that is in use must hold for one of its copies.
    fn check_conditions(&self) -> Fallible<()> {
        let resolved = &self.resolved;
        let ids = (0..resolved.alternatives.len()).map(AlternativeId::new);
        let kept: Set<_> = ids.map(|id| resolved.declared(id)).collect();
        for rule in resolved.rules.iter().filter(|it| it.is_used && !self.syntax.flags.is_empty()) {
            for (position, written) in
                self.syntax.rules[rule.declaration].alternatives.iter().enumerate()
            {
                let flags = written.condition.iter().flat_map(|it| it.flags());
                let may_hold =
                    flags.into_iter().any(|it| self.syntax.switched_off.contains(&word(it)));
                if !kept.contains(&(rule.declaration, position)) && !may_hold {
                    let title =
                        "no setting of the flags keeps this alternative: its `#[when]` never holds";
                    let help =
                        "set its flags where a rule is used, as in `expr[+In]`, or remove it";
                    return Err(Box::new(Diagnostic::error(written.place, title).help(help)));
                }
            }
        }
        Ok(())
    }

    fn reach(&mut self, term: TermId) -> Fallible<()> {
        let kind = self.resolved.term(term).kind.clone();
        let TermKind::Rule(rule) = kind else {
            let parts = self.parts(&kind);
            self.pending.extend(parts);
            return Ok(());
        };
        self.resolved.rules[rule.index()].is_used = true;
        for (position, alternative) in
            self.resolved.rule_syntax(rule, self.syntax).alternatives.iter().enumerate()
        {
            let flags = self.resolved.rule(rule).flags;
            if alternative.condition.as_ref().is_some_and(|it| !self.flags.holds(it, flags)) {
                continue;
            }
            self.is_in_node = alternative.node.is_some();
            let elements =
                alternative.elements.iter().map(|element| self.element(element, alternative, rule));
            let elements = elements.collect::<Fallible<_>>()?;
            let preferences = alternative.preferences.iter().map(|preference| Preference {
                reduce: preference.reduce,
                on: preference.on.as_ref().and_then(|name| self.scope.terminal(&name.spelling)),
            });
            let forks = alternative.forks.iter().map(|fork| Fork {
                reduce: fork.reduce,
                on: fork.on.as_ref().and_then(|name| self.scope.terminal(&name.spelling)),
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
                forks: forks.collect(),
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
            Content::Symbol(symbol) => Some(self.symbol(symbol, (rule, Settings::default()))?),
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
            return Use { label: label.filter(|_| self.is_in_node).map(word), ..Use::default() };
        };
        let is_quoted = match self.scope.meaning(name, self.resolved.rule_syntax(host, self.syntax))
        {
            Some(Meaning::Parameter(index)) => self.resolved.rule_term(host).uses[index].is_quoted,
            _ if self.syntax.header.tree.is_none() => false,
            Some(Meaning::Terminal(token))
                if self.resolved.rewrites.insertions.iter().any(|it| it.token == token) =>
            {
                true
            }
            _ => matches!(name.spelling, Spelling::Literal(_)),
        };
        Use { label: label.filter(|_| self.is_in_node).map(word), is_quoted, is_dropped: false }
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
            TermKind::Rule(_) | TermKind::Group(_) | TermKind::Check(_) => false,
        }
    }

    fn symbol(&mut self, symbol: &Symbol, (host, outer): (RuleId, Settings)) -> Fallible<TermId> {
        let settings = self.flags.settings(symbol, outer);
        let (within, written) = ((host, settings), self.resolved.rule_syntax(host, self.syntax));
        let repeated = |item, may_be_empty| TermKind::List {
            list: List { item, separator: None },
            may_be_empty,
            may_trail: false,
        };
        let kind = match &symbol.kind {
            SymbolKind::Optional(inner) => TermKind::Optional(self.symbol(inner, within)?),
            SymbolKind::Star(inner) => repeated(self.symbol(inner, within)?, true),
            SymbolKind::Plus(inner) => repeated(self.symbol(inner, within)?, false),
            SymbolKind::Not(inner) => {
                let argument = |index: usize| match self
                    .resolved
                    .term(self.resolved.rule(host).arguments[index])
                    .kind
                {
                    TermKind::Terminal(token) => Some(token),
                    _ => None,
                };
                TermKind::Check(Check::Not(runs(inner, (written, self.scope), &argument)?))
            }
            SymbolKind::Group(choices) => {
                let mut uses = self.uses(choices.iter().flatten(), host);
                let terms: Vec<_> = choices
                    .iter()
                    .map(|choice| self.symbols(choice, within))
                    .collect::<Fallible<_>>()?;
                let parts = choices.iter().flatten().zip(terms.iter().flatten());
                for (usage, (part, &term)) in uses.iter_mut().zip(parts) {
                    usage.is_dropped = part.is_dropped && self.resolved.term(term).ty.is_some();
                }
                return self.group(terms, uses, symbol.place);
            }
            SymbolKind::Named(name, arguments) => {
                let (uses, arguments) =
                    (self.uses(arguments, host), self.symbols(arguments, within)?);
                match self.scope.meaning(name, written).expect("the names were checked") {
                    Meaning::Gap(gap) => TermKind::Check(Check::Gap(gap)),
                    Meaning::Terminal(terminal) => TermKind::Terminal(terminal),
                    Meaning::Parameter(index) => {
                        let argument =
                            self.with_flags(self.resolved.rule(host).arguments[index], settings)?;
                        return self.group(
                            vec![vec![argument]],
                            vec![Use::default()],
                            symbol.place,
                        );
                    }
                    Meaning::Rule(declaration) => {
                        let flags = settings.apply(self.resolved.rule(host).flags);
                        let rule =
                            self.rule((declaration, flags), (arguments, uses), symbol.place)?;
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

    fn symbols(&mut self, symbols: &[Symbol], within: (RuleId, Settings)) -> Fallible<Vec<TermId>> {
        symbols.iter().map(|symbol| self.symbol(symbol, within)).collect()
    }

    /// A template's argument, under the settings that the template gives it.
    fn with_flags(&mut self, id: TermId, settings: Settings) -> Fallible<TermId> {
        if settings.is_empty() {
            return Ok(id);
        }
        let Term { kind, uses, place, .. } = self.resolved.term(id);
        let (mut kind, uses, place) = (kind.clone(), uses.clone(), *place);
        let parts = self.parts(&kind).into_iter().map(|part| self.with_flags(part, settings));
        let parts: Vec<TermId> = parts.collect::<Fallible<_>>()?;
        match &mut kind {
            TermKind::Terminal(_) | TermKind::Check(_) => {}
            TermKind::Rule(rule) => {
                let Rule { declaration, flags, .. } = *self.resolved.rule(*rule);
                let rule = self.rule((declaration, settings.apply(flags)), (parts, uses), place)?;
                return Ok(self.resolved.rule(rule).term);
            }
            TermKind::Group(choices) => {
                choices.iter_mut().flatten().zip(parts).for_each(|(to, from)| *to = from)
            }
            TermKind::Optional(inner) => *inner = parts[0],
            TermKind::List { list, .. } => {
                *list = List { item: parts[0], separator: parts.get(1).copied() }
            }
        }
        self.intern(kind, uses, place)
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
            && !uses[0].is_dropped
        {
            return Ok(only);
        }
        self.intern(TermKind::Group(choices), uses, place)
    }

    fn rule(
        &mut self,
        (declaration, flags): (usize, Bits),
        arguments: Used,
        place: Place,
    ) -> Fallible<RuleId> {
        let flags = flags & self.flags.relevant[declaration];
        let key = ((declaration, flags), arguments);
        if let Some(&id) = self.rules.get(&key) {
            return Ok(id);
        }
        let id = RuleId::new(self.resolved.rules.len());
        let term = TermId::new(self.resolved.terms.len());
        self.resolved.rules.push(Rule {
            declaration,
            arguments: key.1.0.clone(),
            term,
            flags,
            is_used: false,
            alternatives: Vec::new(),
        });
        if self.resolved.rules.len() > self.syntax.rules.len() + INSTANCE_LIMIT
            && key.1.0.is_empty()
        {
            let title =
                format!("the flags make more than the limit of {INSTANCE_LIMIT} copies of rules");
            let help = "each flag that can reach a rule doubles it, so set flags nearer to their `#[when]`";
            return Err(Box::new(Diagnostic::error(place, title).help(help)));
        }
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
            text: self.text(&kind, &uses),
            ty: self.value_type(&kind, &uses),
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
            TermKind::Terminal(_) | TermKind::Check(_) => Vec::new(),
            TermKind::Rule(rule) => self.resolved.rule(*rule).arguments.clone(),
            TermKind::Group(choices) => choices.concat(),
            TermKind::Optional(inner) => vec![*inner],
            TermKind::List { list, .. } => [list.item].into_iter().chain(list.separator).collect(),
        }
    }

    fn text(&self, kind: &TermKind, uses: &[Use]) -> String {
        let text = |term: TermId| self.resolved.term(term).text.as_str();
        let parts = self.parts(kind).into_iter().map(text).collect::<Vec<_>>().join(", ");
        match *kind {
            TermKind::Terminal(terminal) => self.scope.spelling_of(terminal).to_string(),
            TermKind::Rule(rule) => {
                let name = word(&self.resolved.rule_syntax(rule, self.syntax).name);
                if parts.is_empty() { name } else { format!("{name}<{parts}>") }
            }
            TermKind::Group(_) => {
                let part = |(term, usage): (TermId, &Use)| {
                    format!("{}{}", if usage.is_dropped { "_:" } else { "" }, text(term))
                };
                let choice =
                    |parts: Vec<_>| parts.into_iter().map(part).collect::<Vec<_>>().join(" ");
                format!("({})", kind.choices(uses).map(choice).collect::<Vec<_>>().join(" | "))
            }
            TermKind::Check(ref check) => check.text(self.scope),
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

    fn value_type(&self, kind: &TermKind, uses: &[Use]) -> Option<ValueType> {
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
            TermKind::Check(_) => None,
            TermKind::Optional(inner) => Some(ValueType::Option(Rc::new(of(inner)?))),
            TermKind::List { list, .. } => Some(ValueType::Vec(Rc::new(of(&list.item)?))),
            TermKind::Group(_) => kind.choices(uses).find_map(|choice| {
                let kept = choice.iter().filter(|(_, usage)| !usage.is_dropped);
                let mut types: Vec<ValueType> = kept.filter_map(|(term, _)| of(term)).collect();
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
