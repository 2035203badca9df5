//! A yacc grammar with its names resolved.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use tablature_automata::grammar::{Associativity, LevelId, NonterminalId, Symbol, TerminalId};

use super::syntax::{Alternative, Declared, File, Mention, Name, Part, Piece, Settings};
use crate::console::message::Message;
use crate::console::text::Text;

/// yacc's `error`, which is always the first token.
pub const ERROR: TerminalId = TerminalId::new(0);

#[derive(Debug)]
pub struct Token {
    pub name: Name,
    pub alias: Option<String>,
    /// Where it got its alias.
    pub declared_at: Range<usize>,
    pub is_described: bool,
    /// Whether it is another name for the end of input.
    pub is_end: bool,
    pub level: Option<LevelId>,
}

#[derive(Debug)]
pub struct Rule {
    pub head: Mention,
    pub comments: Option<Range<usize>>,
    pub alternatives: Vec<Alternative<Symbol>>,
}

#[derive(Debug, Default)]
pub struct Model {
    pub tokens: Vec<Token>,
    pub levels: Vec<(Associativity, Vec<TerminalId>)>,
    pub rules: Vec<Rule>,
    pub starts: Vec<NonterminalId>,
    pub settings: Settings,
}

impl Alternative<Symbol> {
    pub fn symbols(&self) -> impl DoubleEndedIterator<Item = Symbol> {
        self.parts.iter().filter_map(|part| match part.piece {
            Piece::Symbol(symbol) => Some(symbol),
            Piece::Code(_) => None,
        })
    }

    pub fn rules(&self) -> impl Iterator<Item = usize> {
        self.symbols().filter_map(|symbol| match symbol {
            Symbol::Nonterminal(rule) => Some(rule.index()),
            Symbol::Terminal(_) => None,
        })
    }

    pub fn tokens(&self) -> impl DoubleEndedIterator<Item = TerminalId> {
        self.symbols().filter_map(as_token)
    }

    pub fn prec_token(&self) -> Option<TerminalId> {
        self.prec.and_then(as_token)
    }
}

fn as_token(symbol: Symbol) -> Option<TerminalId> {
    match symbol {
        Symbol::Terminal(token) => Some(token),
        Symbol::Nonterminal(_) => None,
    }
}

impl Model {
    pub fn alternatives(&self) -> impl Iterator<Item = &Alternative<Symbol>> {
        self.rules.iter().flat_map(|rule| &rule.alternatives)
    }

    /// The level that an alternative would have if it said nothing.
    pub fn default_level(&self, alternative: &Alternative<Symbol>) -> Option<LevelId> {
        self.tokens[alternative.tokens().next_back()?.index()].level
    }

    pub fn level(&self, alternative: &Alternative<Symbol>) -> Option<LevelId> {
        match alternative.prec_token() {
            Some(token) => self.tokens[token.index()].level,
            None if self.settings.only_explicit_levels => None,
            None => self.default_level(alternative),
        }
    }
}

pub fn resolve(text: &Rc<Text>, file: File) -> Result<Model, Vec<Message>> {
    let model = Model { settings: file.settings, ..Model::default() };
    let mut resolver = Resolver { text, model, symbols: HashMap::new(), errors: Vec::new() };
    let error = resolver.add_token(&Name::Identifier("error".to_owned()));
    resolver.symbols.insert(Name::Identifier("YYerror".to_owned()), Symbol::Terminal(error));

    for declared in &file.tokens {
        resolver.declare(declared);
    }
    for (associativity, members) in &file.levels {
        resolver.level(*associativity, members);
    }
    for mention in &file.typed {
        if let Some(Symbol::Terminal(token)) = resolver.symbols.get(&mention.name) {
            resolver.model.tokens[token.index()].is_described = true;
        }
    }
    for head in file.definitions.iter().map(|d| &d.head).chain(&file.nonterminals) {
        resolver.add_rule(head);
    }
    let alternatives = file.definitions.iter().flat_map(|definition| &definition.alternatives);
    // A name in `%prec` is a token even if it was never declared.
    for mention in alternatives.filter_map(|alternative| alternative.prec.as_ref()) {
        resolver.token(mention);
    }
    let starts =
        if file.starts.is_empty() { vec![file.definitions[0].head.clone()] } else { file.starts };
    starts.iter().for_each(|start| resolver.start(start));
    for definition in file.definitions {
        let Symbol::Nonterminal(rule) = resolver.symbol(&definition.head) else { continue };
        for alternative in definition.alternatives {
            let alternative = resolver.alternative(alternative);
            resolver.model.rules[rule.index()].alternatives.push(alternative);
        }
        let comments = &mut resolver.model.rules[rule.index()].comments;
        *comments = comments.take().or(definition.comments);
    }
    if resolver.errors.is_empty() { Ok(resolver.model) } else { Err(resolver.errors) }
}

struct Resolver<'t> {
    text: &'t Rc<Text>,
    model: Model,
    symbols: HashMap<Name, Symbol>,
    errors: Vec<Message>,
}

impl Resolver<'_> {
    fn about(&self, mention: &Mention, predicate: &str) -> Message {
        Message::error(format!("`{}` {predicate}", mention.name))
            .at(self.text.at(mention.at.clone()))
    }

    fn add_token(&mut self, name: &Name) -> TerminalId {
        let id = TerminalId::new(self.model.tokens.len());
        let is_end = matches!(name, Name::Identifier(name) if name == "YYEOF");
        let token = Token {
            name: name.clone(),
            alias: None,
            declared_at: 0..0,
            is_described: false,
            is_end,
            level: None,
        };
        self.model.tokens.push(token);
        self.symbols.insert(name.clone(), Symbol::Terminal(id));
        id
    }

    fn token(&mut self, mention: &Mention) -> TerminalId {
        match self.symbols.get(&mention.name) {
            None => self.add_token(&mention.name),
            Some(&Symbol::Terminal(token)) => token,
            Some(Symbol::Nonterminal(_)) => {
                self.errors.push(self.about(mention, "is a rule, but a token is needed here"));
                ERROR
            }
        }
    }

    fn declare(&mut self, declared: &Declared) -> TerminalId {
        let id = self.token(&declared.mention);
        let token = &mut self.model.tokens[id.index()];
        token.is_end |= declared.number == Some(0);
        token.is_described |= declared.is_described;
        if let Some(alias) = &declared.alias {
            // As in Bison, an alias stays with the first token that claims it.
            let owner =
                self.symbols.entry(Name::String(alias.clone())).or_insert(Symbol::Terminal(id));
            if *owner == Symbol::Terminal(id) && token.alias.is_none() {
                token.alias = Some(alias.clone());
                token.declared_at = declared.mention.at.clone();
            }
        }
        id
    }

    fn level(&mut self, associativity: Associativity, members: &[Declared]) {
        let level = LevelId::new(self.model.levels.len());
        let mut tokens = Vec::new();
        for member in members {
            let token = self.declare(member);
            match self.model.tokens[token.index()].level.replace(level) {
                Some(_) => {
                    self.errors.push(self.about(&member.mention, "already has a precedence"))
                }
                None => tokens.push(token),
            }
        }
        self.model.levels.push((associativity, tokens));
    }

    fn add_rule(&mut self, head: &Mention) {
        match self.symbols.get(&head.name) {
            Some(Symbol::Nonterminal(_)) => {}
            Some(Symbol::Terminal(_)) => {
                self.errors.push(self.about(head, "is a token, so it can have no rules"));
            }
            None => {
                let id = NonterminalId::new(self.model.rules.len());
                self.symbols.insert(head.name.clone(), Symbol::Nonterminal(id));
                self.model.rules.push(Rule {
                    head: head.clone(),
                    comments: None,
                    alternatives: Vec::new(),
                });
            }
        }
    }

    fn symbol(&mut self, mention: &Mention) -> Symbol {
        if let Some(&symbol) = self.symbols.get(&mention.name) {
            return symbol;
        }
        if matches!(&mention.name, Name::Identifier(name) if name != "YYEOF" && name != "YYUNDEF") {
            let error = self.about(mention, "is neither a token nor a rule");
            self.errors.push(error.help("declare it with `%token`, or give it a rule"));
        }
        Symbol::Terminal(self.add_token(&mention.name))
    }

    fn start(&mut self, mention: &Mention) {
        match self.symbols.get(&mention.name) {
            Some(Symbol::Nonterminal(rule)) if self.model.starts.contains(rule) => {}
            Some(&Symbol::Nonterminal(rule)) => self.model.starts.push(rule),
            _ => self.errors.push(self.about(mention, "is the start, but is not a rule")),
        }
    }

    fn alternative(&mut self, written: Alternative<Mention>) -> Alternative<Symbol> {
        let prec = written.prec.map(|mention| self.symbol(&mention));
        let parts = written.parts.into_iter().map(|Part { piece, reference }| {
            let piece = match piece {
                Piece::Symbol(mention) => Piece::Symbol(self.symbol(&mention)),
                Piece::Code(code) => Piece::Code(code),
            };
            Part { piece, reference }
        });
        Alternative { at: written.at, parts: parts.collect(), prec, action: written.action }
    }
}
