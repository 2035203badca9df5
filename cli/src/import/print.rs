//! Writes the Rust file.

use std::fmt::{self, Display, Formatter};

use tablature_automata::grammar::{Associativity, NonterminalId, Symbol};
use tablature_codegen::diagnostic::printable;

use super::model::Model;
use super::names::{Namer, camel_case, snake_case};
use super::settle::Settled;
use super::syntax::{Alternative, Name, Piece};
use super::tokens::{Role, roles};
use crate::console::message::Message;
use crate::console::text::Text;

const WIDTH: usize = 100;

pub struct Printer<'p> {
    text: &'p Text,
    model: &'p Model,
    settled: &'p Settled,
    losses: &'p [Message],
    roles: Vec<Role>,
    rule_names: Vec<String>,
}

impl<'p> Printer<'p> {
    pub fn new(
        text: &'p Text,
        model: &'p Model,
        settled: &'p Settled,
        losses: &'p [Message],
    ) -> Self {
        let mut namer = Namer::for_rules();
        let names = model.rules.iter().map(|rule| snake_case(&rule.head.name.to_string()));
        let rule_names = names.map(|name| namer.claim(&name)).collect();
        Self { text, model, settled, losses, roles: roles(model), rule_names }
    }

    fn file_name(&self) -> &str {
        self.text.name.rsplit(['/', '\\']).next().unwrap_or_default()
    }

    fn preamble(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "// Imported from {}. Its actions are kept as comments.",
            printable(self.file_name())
        )?;
        writeln!(
            f,
            "// Give each #[external] token a pattern, or feed the parser from your own scanner."
        )?;
        for loss in self.losses {
            let line = loss.location().map_or(0, |location| location.line());
            writeln!(f, "// Line {line}: {}.", printable(&loss.title))?;
        }
        writeln!(f, "\nuse tablature::{{grammar, lexer}};\n")
    }

    fn lexer(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let begins_token = |blank: char| {
            let begins = |role: &Role| matches!(role, Role::Variant { literal: Some(text), .. } if text.starts_with(blank));
            self.roles.iter().any(begins)
        };
        let blanks: String = " \t\r\n".chars().filter(|&blank| !begins_token(blank)).collect();
        writeln!(f, "#[lexer]")?;
        if !blanks.is_empty() {
            writeln!(f, "#[skip(r\"[{}]+\")]", blanks.escape_default())?;
        }
        writeln!(f, "#[derive(Debug, Clone, Copy, PartialEq, Eq)]\npub enum Token {{")?;
        for (role, token) in self.roles.iter().zip(&self.model.tokens) {
            let Role::Variant { name, literal, description } = role else { continue };
            match literal {
                Some(literal) => write!(f, "    #[token({literal:?})] ")?,
                None => write!(f, "    #[external] ")?,
            }
            if let Some(description) = description {
                write!(f, "#[name({description:?})] ")?;
            }
            match &token.name {
                Name::Identifier(old) if old != name => writeln!(f, "{name}, // {old}")?,
                _ => writeln!(f, "{name},")?,
            }
        }
        if !self.roles.iter().any(|role| matches!(role, Role::Variant { .. })) {
            writeln!(f, "    #[external] Unused, // A lexer needs a token.")?;
        }
        writeln!(f, "}}\n")
    }

    fn header(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.model.settings.is_generalized {
            writeln!(f, "    #[tables(glr)]")?;
        } else {
            if !self.model.settings.splits_states {
                writeln!(f, "    #[tables(lalr)]")?;
            }
            let Settled { shift_reduce, reduce_reduce, .. } = self.settled;
            writeln!(
                f,
                "    #[expect_conflicts(shift_reduce = {shift_reduce}, reduce_reduce = {reduce_reduce})]"
            )?;
        }
        let name = camel_case(self.file_name().split('.').next().unwrap_or_default(), "yacc");
        let name =
            ["Parser", "Parse"].iter().find_map(|end| name.strip_suffix(end)).unwrap_or(&name);
        writeln!(f, "    pub parser {name}Parser for Token;")
    }

    fn precedence(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut lines = Vec::new();
        for (associativity, tokens) in &self.model.levels {
            let keyword = match associativity {
                Associativity::Left => "left",
                Associativity::Right => "right",
                Associativity::Nonassoc => "nonassoc",
                Associativity::Unspecified => "level",
            };
            let members = tokens.iter().filter_map(|token| self.roles[token.index()].spelling());
            let words: Vec<String> = [keyword.to_owned()].into_iter().chain(members).collect();
            lines.extend((words.len() > 1).then(|| format!("        {};\n", wrapped(&words))));
        }
        if lines.is_empty() {
            Ok(())
        } else {
            writeln!(f, "\n    precedence {{\n{}    }}", lines.concat())
        }
    }

    fn rule(&self, f: &mut Formatter<'_>, index: usize) -> fmt::Result {
        let rule = &self.model.rules[index];
        writeln!(f)?;
        if let Some(comments) = rule.comments.clone() {
            write!(f, "{}", comment(&self.text.content[comments], 4))?;
        }
        let is_start = self.model.starts.contains(&NonterminalId::new(index));
        writeln!(
            f,
            "    {}rule {} {{",
            if is_start { "pub " } else { "" },
            self.rule_names[index]
        )?;
        rule.alternatives.iter().try_for_each(|alternative| self.alternative(f, alternative))?;
        writeln!(f, "    }}")
    }

    fn alternative(&self, f: &mut Formatter<'_>, alternative: &Alternative<Symbol>) -> fmt::Result {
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
        let line = wrapped(&words);
        let action = alternative.action.as_deref().unwrap_or_default();

        let ends_in_code =
            alternative.parts.last().is_some_and(|part| matches!(part.piece, Piece::Code(_)));
        if ends_in_code || !bindings.is_empty() {
            write!(f, "        {line} => {{\n{}", comment(action, 12))?;
            bindings.iter().try_for_each(|name| writeln!(f, "            let _ = &{name};"))?;
            writeln!(f, "        }}")
        } else if action.lines().count() == 1 && line.len() + action.len() + 13 <= WIDTH {
            write!(f, "        {line},{}", comment(action, 1))
        } else {
            write!(f, "        {line},\n{}", comment(action, 12))
        }
    }

    fn prec(&self, alternative: &Alternative<Symbol>) -> Option<String> {
        let level = match self.model.level(alternative) {
            Some(_) => self.roles[alternative.prec_token()?.index()].spelling()?,
            None => self.model.default_level(alternative).map(|_| "none".to_owned())?,
        };
        Some(format!("#[prec({level})]"))
    }
}

impl Display for Printer<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.preamble(f)?;
        self.lexer(f)?;
        writeln!(f, "grammar! {{")?;
        self.header(f)?;
        self.precedence(f)?;
        self.settled.order.iter().try_for_each(|&index| self.rule(f, index))?;
        writeln!(f, "}}")
    }
}

/// Joins the words of a line that stands eight columns in.
fn wrapped(words: &[String]) -> String {
    let (mut line, mut column) = (String::new(), 8);
    for word in words {
        let head = word.lines().next().unwrap_or_default();
        if !line.is_empty() && column + head.len() + 2 > WIDTH {
            line.push_str("\n            ");
            column = 12;
        } else if !line.is_empty() {
            line.push(' ');
            column += 1;
        }
        line.push_str(word);
        column = word.rfind('\n').map_or(column + word.len(), |at| word.len() - at);
    }
    line
}

/// C text as line comments, which nothing in it can close.
fn comment(code: &str, indent: usize) -> String {
    let lines: Vec<String> = code.lines().map(|line| line.replace('\t', "    ")).collect();
    let margin_of = |line: &str| line.len() - line.trim_start_matches(' ').len();
    let later_lines = lines.iter().skip(1).filter(|line| !line.trim().is_empty());
    let margin = later_lines.map(|line| margin_of(line)).min().unwrap_or(0);
    let mut comment = String::new();
    for line in &lines {
        let line = printable(&line[margin.min(margin_of(line))..]);
        let line = line.strip_prefix("// ").unwrap_or(&line);
        comment.push_str(format!("{:indent$}// {line}", "").trim_end());
        comment.push('\n');
    }
    comment
}
