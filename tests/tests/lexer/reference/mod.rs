//! A plain matcher, which tries every rule at every length, and random lexers to try it on.

pub mod generate;
mod pattern;

use std::fmt::{self, Display, Formatter};

use pattern::{Case, Pattern, Subject};
use tablature_codegen::lexer::analyse;

pub const MODES: [&str; 3] = ["Main", "Second", "Third"];

#[derive(Clone)]
pub struct Rule {
    /// `None` for a skip.
    pub name: Option<String>,
    pattern: Pattern,
    literal: Option<String>,
    case: Case,
    modes: Vec<usize>,
    pub change: Option<Change>,
    followed_by: Option<Pattern>,
    not_followed_by: Option<Pattern>,
    except: Option<Pattern>,
}

#[derive(Clone, Copy)]
pub enum Change {
    Push(usize),
    Pop,
    Switch(usize),
}

/// Texts are characters. If the lexer reads bytes, each stands for the byte of its own number.
#[derive(Clone)]
pub struct Specification {
    pub reads_bytes: bool,
    parents: [Option<usize>; MODES.len()],
    /// The skips come first.
    pub rules: Vec<Rule>,
}

impl Rule {
    /// The lengths at which the rule matches, whatever its contexts say.
    fn heads(&self, text: &[char], at: usize) -> Vec<usize> {
        let subject = Subject { text, case: self.case, is_prefix: false };
        let mut ends = self.pattern.ends(subject, at);
        if self.is_lazy() {
            ends.truncate(1);
        }
        let excepted =
            self.except.as_ref().map(|except| except.ends(subject, at)).unwrap_or_default();
        ends.retain(|end| !excepted.contains(end));
        ends
    }

    fn longest(&self, text: &[char], at: usize) -> Option<usize> {
        let subject = Subject { text, case: self.case, is_prefix: false };
        let holds = |context: &Pattern, end| !context.ends(subject, end).is_empty();
        let allows = |&end: &usize| {
            self.followed_by.as_ref().is_none_or(|context| holds(context, end))
                && self.not_followed_by.as_ref().is_none_or(|context| !holds(context, end))
        };
        self.heads(text, at).into_iter().filter(allows).max()
    }

    fn is_lazy(&self) -> bool {
        self.pattern.any(|part| matches!(part, Pattern::Repeat { is_lazy: true, .. }))
    }
}

impl Specification {
    /// The rules that apply in `mode`, from the winner of a tie down.
    fn ranked(&self, mode: usize) -> Vec<&Rule> {
        let mut ranked = Vec::new();
        for mode in std::iter::successors(Some(mode), |&mode| self.parents[mode]) {
            for is_literal in [true, false] {
                let applies = |rule: &&Rule| {
                    rule.modes.contains(&mode) && rule.literal.is_some() == is_literal
                };
                ranked.extend(self.rules.iter().filter(applies));
            }
        }
        ranked
    }

    /// The rule that wins at `at`, and where its match ends.
    pub fn winner(&self, mode: usize, text: &[char], at: usize) -> Option<(&Rule, usize)> {
        let matches =
            self.ranked(mode).into_iter().filter_map(|rule| Some((rule, rule.longest(text, at)?)));
        matches.min_by_key(|&(_, end)| std::cmp::Reverse(end))
    }

    /// Whether `text[at..]` could begin a match. `None` if anchors or `except` leave it in doubt.
    pub fn could_begin(&self, mode: usize, text: &[char], at: usize) -> Option<bool> {
        let mut answer = Some(false);
        for rule in self.ranked(mode) {
            let subject = Subject { text, case: rule.case, is_prefix: true };
            if !rule.pattern.ends(subject, at).contains(&text.len()) {
                continue;
            }
            let is_plain = rule.except.is_none()
                && !rule.pattern.any(|part| matches!(part, Pattern::Anchor(_)));
            let completes = |&next: &char| {
                rule.heads(&[text, &[next]].concat(), at).iter().any(|&end| end >= text.len())
            };
            // Under `$` the scanner already knows whether a line feed follows a carriage return.
            let is_open = text.last() != Some(&'\r');
            if is_plain || is_open && generate::symbols(self.reads_bytes).iter().any(completes) {
                return Some(true);
            }
            answer = None;
        }
        answer
    }

    pub fn encode(&self, text: &[char]) -> Vec<u8> {
        if self.reads_bytes {
            text.iter().map(|&c| c as u8).collect()
        } else {
            String::from_iter(text).into()
        }
    }
}

/// The enum, with rule `n` on line `n + 2`.
impl Display for Specification {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(if self.reads_bytes { "#[lexer(bytes)]" } else { "#[lexer]" })?;
        for (name, parent) in MODES.iter().zip(self.parents).skip(1) {
            let extends = parent.map(|parent| format!(", extends = {}", MODES[parent]));
            write!(f, "#[mode({name}{})]", extends.unwrap_or_default())?;
        }
        let (skips, tokens) =
            self.rules.split_at(self.rules.partition_point(|rule| rule.name.is_none()));
        skips.iter().try_for_each(|rule| write!(f, "\n{rule}"))?;
        f.write_str("enum Token {")?;
        tokens.iter().try_for_each(|rule| write!(f, "\n{rule}"))?;
        f.write_str("\n#[external] Spare }")
    }
}

impl Display for Rule {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match (&self.name, &self.literal) {
            (None, _) => write!(f, "#[skip(r\"{}\"", self.pattern),
            (_, None) => write!(f, "#[regex(r\"{}\"", self.pattern),
            (_, Some(literal)) => write!(f, "#[token({literal:?}"),
        }?;
        let modes: Vec<_> = self.modes.iter().map(|&mode| MODES[mode]).collect();
        write!(f, ", mode = [{}]", modes.join(", "))?;
        match self.case {
            Case::Exact => Ok(()),
            Case::Ascii => f.write_str(", ignore_ascii_case"),
            Case::Unicode => f.write_str(", ignore_case"),
        }?;
        match self.change {
            None => Ok(()),
            Some(Change::Push(mode)) => write!(f, ", push = {}", MODES[mode]),
            Some(Change::Pop) => f.write_str(", pop"),
            Some(Change::Switch(mode)) => write!(f, ", switch = {}", MODES[mode]),
        }?;
        let options = [
            ("followed_by", &self.followed_by),
            ("not_followed_by", &self.not_followed_by),
            ("except", &self.except),
        ];
        for (option, pattern) in options {
            pattern.iter().try_for_each(|pattern| write!(f, ", {option} = r\"{pattern}\""))?;
        }
        f.write_str(")]")?;
        self.name.iter().try_for_each(|name| write!(f, " {name},"))
    }
}

/// The specification less the rules that have this error. `None` if it is too large.
pub fn without(specification: &Specification, error: &str) -> Option<Specification> {
    let (_, diagnostics) = analyse(&syn::parse_str(&specification.to_string()).unwrap());
    if diagnostics.iter().any(|it| it.title.contains("too large")) {
        return None;
    }
    let faulty = diagnostics.iter().filter(|it| it.title.contains(error));
    let lines: Vec<_> = faulty.map(|diagnostic| diagnostic.place.line()).collect();
    let (mut rest, mut line) = (specification.clone(), 1);
    rest.rules.retain(|_| {
        line += 1;
        !lines.contains(&line)
    });
    Some(rest)
}
