//! Says the model in the words of `#[lexer]` and `grammar!`.

use tablature_automata::grammar::{Associativity, NonterminalId, Symbol};

use super::HasLiteral;
use super::model::Model;
use super::settle::Settled;
use super::syntax::{Alternative, Name, Piece};
use super::tokens::{Role, roles};
use crate::console::message::Message;
use crate::console::text::Text;
use crate::import::names::{Namer, snake_case};
use crate::import::output::{self, Action, Grammar, Lexer, Output, Rule, Variant};
use crate::import::print::comment;

pub fn write(
    text: &Text,
    model: &Model,
    settled: &Settled,
    losses: &[Message],
    scanner: Option<HasLiteral<'_>>,
) -> Output {
    let mut namer = Namer::for_rules();
    let names = model.rules.iter().map(|rule| snake_case(&rule.head.name.to_string()));
    let rule_names = names.map(|name| namer.claim(&name)).collect();
    let mut roles = roles(model);
    for role in &mut roles {
        if let (Role::Variant { name, literal, .. }, Some(has_literal)) = (role, scanner) {
            literal.take_if(|literal| !has_literal(name, literal));
        }
    }
    let writer = Writer { text, model, roles, rule_names };

    let mut preamble = vec![
        format!("Imported from {}. Its actions are kept as comments.", output::file_name(text)),
        match scanner {
            None => {
                "Give each #[external] token a pattern, or feed the parser from your own scanner."
                    .into()
            }
            Some(_) => "No rule of the lexer gives an #[external] token yet.".into(),
        },
    ];
    preamble.extend(losses.iter().map(output::loss_line));
    Output {
        preamble,
        items: vec!["use tablature::{grammar, lexer};".to_owned()],
        lexer: Some(writer.lexer()),
        grammar: Some(writer.grammar(settled)),
    }
}

struct Writer<'w> {
    text: &'w Text,
    model: &'w Model,
    roles: Vec<Role>,
    rule_names: Vec<String>,
}

impl Writer<'_> {
    fn lexer(&self) -> Lexer {
        let begins_token = |blank: char| {
            let begins = |role: &Role| matches!(role, Role::Variant { literal: Some(text), .. } if text.starts_with(blank));
            self.roles.iter().any(begins)
        };
        let blanks: String = " \t\r\n".chars().filter(|&blank| !begins_token(blank)).collect();
        let mut attributes = vec!["#[lexer]".to_owned()];
        if !blanks.is_empty() {
            attributes.push(format!("#[skip(r\"[{}]+\")]", blanks.escape_default()));
        }
        attributes.push("#[derive(Debug, Clone, Copy, PartialEq, Eq)]".to_owned());

        let tokens = self.roles.iter().zip(&self.model.tokens);
        let variants = tokens.filter_map(|(role, token)| variant(role, &token.name));
        Lexer::of_tokens(attributes, variants.collect())
    }

    fn grammar(&self, settled: &Settled) -> Grammar {
        let Settled { shift_reduce, reduce_reduce, order } = settled;
        let mut attributes = Vec::new();
        if self.model.settings.is_generalized {
            attributes.push("#[tables(glr)]".to_owned());
        } else {
            if !self.model.settings.splits_states {
                attributes.push("#[tables(lalr)]".to_owned());
            }
            attributes.push(format!(
                "#[expect_conflicts(shift_reduce = {shift_reduce}, reduce_reduce = {reduce_reduce})]"
            ));
        }
        Grammar {
            attributes,
            head: format!("pub parser {} for Token", output::parser_name(self.text, "yacc")),
            levels: self.levels(),
            rules: order.iter().map(|&index| self.rule(index)).collect(),
            ..Grammar::default()
        }
    }

    fn levels(&self) -> Vec<Vec<String>> {
        let lines = self.model.levels.iter().map(|(associativity, tokens)| {
            let keyword = match associativity {
                Associativity::Left => "left",
                Associativity::Right => "right",
                Associativity::Nonassoc => "nonassoc",
                Associativity::Unspecified => "level",
            };
            let members = tokens.iter().filter_map(|token| self.roles[token.index()].spelling());
            [keyword.to_owned()].into_iter().chain(members).collect::<Vec<_>>()
        });
        lines.filter(|words| words.len() > 1).collect()
    }

    fn rule(&self, index: usize) -> Rule {
        let rule = &self.model.rules[index];
        let is_start = self.model.starts.contains(&NonterminalId::new(index));
        Rule {
            comments: self.text.content[rule.comments.clone().unwrap_or_default()].to_owned(),
            attributes: Vec::new(),
            head: format!("{}rule {}", if is_start { "pub " } else { "" }, self.rule_names[index]),
            alternatives: rule.alternatives.iter().map(|it| self.alternative(it)).collect(),
        }
    }

    fn alternative(&self, alternative: &Alternative<Symbol>) -> output::Alternative {
        let mut words: Vec<String> = self.prec(alternative).into_iter().collect();
        let (mut namer, mut bindings) = (Namer::for_bindings(), Vec::new());
        for part in &alternative.parts {
            let mut word = match &part.piece {
                Piece::Symbol(Symbol::Nonterminal(rule)) => self.rule_names[rule.index()].clone(),
                Piece::Symbol(Symbol::Terminal(token)) => {
                    self.roles[token.index()].spelling().unwrap_or_default()
                }
                Piece::Code(code) => format!("{{\n{}        }}", comment(code, 12)),
            };
            if let Some(reference) = &part.reference {
                let name = snake_case(reference);
                let is_keyword = syn::parse_str::<syn::Ident>(&name).is_err();
                let name = namer.claim(&if is_keyword { name + "_" } else { name });
                word = format!("{name}:{word}");
                bindings.push(name);
            }
            words.push(word);
        }
        words.extend(alternative.parts.is_empty().then(|| "()".to_owned()));

        let code = alternative.action.clone().unwrap_or_default();
        let ends_in_code =
            alternative.parts.last().is_some_and(|part| matches!(part.piece, Piece::Code(_)));
        let action = if ends_in_code || !bindings.is_empty() {
            let uses = bindings.iter().map(|name| format!("            let _ = &{name};\n"));
            Action::Block(comment(&code, 12) + &uses.collect::<String>())
        } else {
            Action::Comment(code)
        };
        output::Alternative { comments: String::new(), words, action }
    }

    fn prec(&self, alternative: &Alternative<Symbol>) -> Option<String> {
        let level = match self.model.level(alternative) {
            Some(_) => self.roles[alternative.prec_token()?.index()].spelling()?,
            None => self.model.default_level(alternative).map(|_| "none".to_owned())?,
        };
        Some(format!("#[prec({level})]"))
    }
}

fn variant(role: &Role, old_name: &Name) -> Option<Variant> {
    let Role::Variant { name, literal, description } = role else { return None };
    let rule = literal.as_ref().map_or("#[external]".into(), |text| format!("#[token({text:?})]"));
    let description = description.iter().map(|text| format!("#[name({text:?})]"));
    Some(Variant {
        attributes: [rule].into_iter().chain(description).collect(),
        name: name.clone(),
        remark: match old_name {
            Name::Identifier(old) if old != name => Some(old.clone()),
            _ => None,
        },
        ..Variant::default()
    })
}
