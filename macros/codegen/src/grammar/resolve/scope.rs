//! What each name in a grammar stands for.

use tablature_automata::grammar::TerminalId;
use tablature_automata::ordered::{Map, Set};

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::syntax::{self, Name, Spelling, Syntax, instead_of_name, word};
use crate::vocabulary::Vocabulary;

/// The list forms: name, whether the list may be empty, and whether a separator may trail.
pub const LISTS: [(&str, bool, bool); 4] = [
    ("list0", true, false),
    ("list1", false, false),
    ("list0_trailing", true, true),
    ("list1_trailing", false, true),
];

pub const EMPTY_USAGE: &str = "the alternative that matches nothing is written `()`";

/// What must lie between two tokens. The stricter is the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    SameLine,
    Adjacent,
}

impl Gap {
    pub const ALL: [Self; 2] = [Self::SameLine, Self::Adjacent];

    pub fn name(self) -> &'static str {
        match self {
            Self::SameLine => "same_line",
            Self::Adjacent => "adjacent",
        }
    }
}

#[derive(Clone, Copy)]
pub enum Meaning {
    Parameter(usize),
    /// An index into [`Syntax::rules`].
    Rule(usize),
    Terminal(TerminalId),
    Gap(Gap),
    List {
        may_be_empty: bool,
        may_trail: bool,
    },
}

pub struct Scope<'a> {
    syntax: &'a Syntax,
    pub vocabulary: &'a Vocabulary,
    rules: Map<String, usize>,
    /// More than one terminal means that variants share a literal.
    terminals: Map<Spelling, Vec<TerminalId>>,
    /// A name that is misspelt many times is still one mistake.
    reported: Set<Spelling>,
}

impl<'a> Scope<'a> {
    pub fn new(
        syntax: &'a Syntax,
        vocabulary: &'a Vocabulary,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut terminals = Map::<Spelling, Vec<TerminalId>>::new();
        for (kind, token) in vocabulary.words.iter().enumerate() {
            let literals = token.literals.iter().cloned().map(Spelling::Literal);
            for spelling in literals.chain([Spelling::Word(token.variant.clone())]) {
                let owners = terminals.get_or_default(spelling);
                owners.push(TerminalId::new(kind));
                owners.dedup();
            }
        }
        let error = TerminalId::new(vocabulary.words.len() + 1);
        terminals.insert(Spelling::Word("error".into()), vec![error]);

        let mut scope =
            Self { syntax, vocabulary, rules: Map::new(), terminals, reported: Set::new() };
        for (index, rule) in syntax.rules.iter().enumerate() {
            let first = *scope.rules.get_or_insert(word(&rule.name), index);
            if first != index {
                let first = syntax.rules[first].name.span();
                let title = format!("rule `{}` is defined twice", word(&rule.name));
                let help =
                    format!("move these alternatives into the one on line {}", first.start().line);
                diagnostics.push(
                    Diagnostic::error(rule.name.span(), title)
                        .help(help)
                        .label(first, "first defined here"),
                );
            }
        }
        scope
    }

    pub fn terminal_count(&self) -> usize {
        self.vocabulary.words.len() + 2
    }

    pub fn terminal(&self, spelling: &Spelling) -> Option<TerminalId> {
        match self.terminals.get(spelling)?.as_slice() {
            [only] => Some(*only),
            _ => None,
        }
    }

    pub fn is_trivia(&self, terminal: TerminalId) -> bool {
        self.vocabulary.words.get(terminal.index()).is_some_and(|it| it.is_trivia)
    }

    pub fn is_rule(&self, name: &str) -> bool {
        self.rules.contains_key(name)
    }

    /// How a grammar writes a terminal: by its literal if that is its own, else by its name.
    pub fn spelling_of(&self, terminal: TerminalId) -> Spelling {
        let Some(token) = self.vocabulary.words.get(terminal.index()) else {
            return Spelling::Word("error".into());
        };
        let literal = token.literals.first().cloned().map(Spelling::Literal);
        literal
            .filter(|literal| self.terminal(literal).is_some())
            .unwrap_or_else(|| Spelling::Word(token.variant.clone()))
    }

    /// What a name means inside `rule`.
    pub fn meaning(&self, name: &Name, rule: &syntax::Rule) -> Option<Meaning> {
        let terminal = || self.terminal(&name.spelling).map(Meaning::Terminal);
        let Spelling::Word(text) = &name.spelling else { return terminal() };
        let parameter = rule.parameters.iter().position(|parameter| word(parameter) == *text);
        (parameter.map(Meaning::Parameter))
            .or_else(|| self.rules.get(text).map(|&index| Meaning::Rule(index)))
            .or_else(terminal)
            .or_else(|| Gap::ALL.into_iter().find(|gap| gap.name() == text).map(Meaning::Gap))
            .or_else(|| {
                let &(_, may_be_empty, may_trail) = LISTS.iter().find(|list| list.0 == text)?;
                Some(Meaning::List { may_be_empty, may_trail })
            })
    }

    /// Resolves a name where only a token may stand.
    pub fn expect_terminal(
        &mut self,
        name: &Name,
        diagnostics: &mut Diagnostics,
    ) -> Option<TerminalId> {
        let terminal = self.terminal(&name.spelling);
        match (&name.spelling, terminal) {
            (_, Some(it)) if self.is_trivia(it) => diagnostics.push(trivia_in_use(name)),
            (_, Some(_)) => {}
            (Spelling::Word(text), _) if self.is_rule(text) => {
                diagnostics.push(Diagnostic::error(
                    name.place,
                    format!("expected a token, but `{text}` is a rule"),
                ));
            }
            _ => self.report_unknown(name, None, diagnostics),
        }
        terminal
    }

    pub fn variants(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.vocabulary.words.iter().map(|token| token.variant.as_str())
    }

    /// Reports a name without a meaning, in `rule` or where only a token may stand.
    pub fn report_unknown(
        &mut self,
        name: &Name,
        rule: Option<&syntax::Rule>,
        diagnostics: &mut Diagnostics,
    ) {
        if !self.reported.insert(name.spelling.clone()) {
            return;
        }
        let Spelling::Word(text) = &name.spelling else {
            return diagnostics.push(self.unknown_literal(name));
        };
        let is_token = rule.is_none() || text.starts_with(char::is_uppercase);
        let kind = if is_token { "token" } else { "rule" };
        let error = Diagnostic::error(name.place, format!("unknown {kind} `{text}`"));
        let literal = Spelling::Literal(text.clone().into_bytes());
        let parameters: Vec<String> =
            rule.iter().flat_map(|rule| &rule.parameters).map(word).collect();
        let rules = self.rules.keys().map(String::as_str).chain(LISTS.map(|list| list.0));
        let rules = rules.chain(Gap::ALL.map(Gap::name));
        let symbols = parameters.iter().map(String::as_str).chain(rules).filter(|_| rule.is_some());
        diagnostics.push(if self.terminals.contains_key(&literal) {
            error.help(format!("did you mean the token `{literal}`, in quotes?"))
        } else if self.syntax.switched_off.contains(text) {
            error.help("if `#[cfg]` switches it off, put the same `#[cfg]` on this use")
        } else if ["empty", "epsilon"].contains(&text.as_str()) {
            error.help(EMPTY_USAGE)
        } else if ["eof", "eoi"].contains(&text.to_lowercase().as_str()) {
            error.help("leave it out: a `pub rule` always reads to the end of the input")
        } else {
            let mut error = error.suggest(text, symbols.chain(self.variants()));
            error.helps.extend(instead_of_name(text).filter(|_| rule.is_some()).map(String::from));
            match error {
                error
                    if is_token && error.helps.is_empty() && self.syntax.header.declares_tokens =>
                {
                    error.help(format!("declare it: `token {text} = r\"..\";`"))
                }
                error => error,
            }
        });
    }

    fn unknown_literal(&self, name: &Name) -> Diagnostic {
        let spelling = &name.spelling;
        if let Some(owners) = self.terminals.get(spelling) {
            let variant =
                |owner: &TerminalId| format!("`{}`", self.vocabulary.words[owner.index()].variant);
            let variants: Vec<String> = owners.iter().map(variant).collect();
            return Diagnostic::error(
                name.place,
                format!("the literal {spelling} belongs to more than one token"),
            )
            .help(format!("name the one that you mean: {}", variants.join(" or ")));
        }
        let error = Diagnostic::error(name.place, format!("unknown token {spelling}"));
        if *spelling == Spelling::Literal(Vec::new()) {
            return error.help(EMPTY_USAGE);
        }
        if matches!(spelling, Spelling::Literal(text) if crate::spelling::looks_like_pattern(text))
        {
            return error.note("this looks like a pattern, but a literal in a rule is exact text").help(
                "give a variant of the lexer a `#[regex(..)]`, and write that variant's name here",
            );
        }
        let literals = self.terminals.keys().filter(|known| matches!(known, Spelling::Literal(_)));
        let known: Vec<String> = literals.map(ToString::to_string).collect();
        let typed = spelling.to_string();
        match crate::spelling::closest(unquoted(&typed), known.iter().map(|known| unquoted(known)))
        {
            Some(near) => error.help(format!("did you mean `\"{near}\"`?")),
            None if self.syntax.header.declares_tokens => {
                error.help("a literal declares itself only where a rule uses it")
            }
            None => error
                .help(format!("give a variant of the lexer the attribute `#[token({spelling})]`")),
        }
    }
}

pub fn trivia_in_use(name: &Name) -> Diagnostic {
    let title = format!("`{}` is `#[trivia]`, so no parser ever sees it", name.spelling);
    Diagnostic::error(name.place, title)
        .help("leave it out here, or take `#[trivia]` off the variant")
}

fn unquoted(literal: &str) -> &str {
    literal.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(literal)
}
