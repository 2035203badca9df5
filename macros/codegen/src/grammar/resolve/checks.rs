//! The symbols that match no text: `same_line`, `adjacent` and `!x`.

use tablature_automata::grammar::TerminalId;

use super::scope::{Gap, Meaning, Scope};
use crate::diagnostic::Diagnostic;
use crate::grammar::syntax::{Rule, Symbol, SymbolKind};

/// The most tokens in one run of `!(..)`. The runtime remembers no more.
pub const RUN_LIMIT: usize = 3;

/// Tokens, each with what lies before it.
pub type Run = Vec<(Option<Gap>, TerminalId)>;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Check {
    Gap(Gap),
    Not(Vec<Run>),
}

/// The runs of the symbol after a `!`. `argument` gives the token that a template's parameter stands
/// for.
pub fn runs(
    symbol: &Symbol,
    (host, scope): (&Rule, &Scope<'_>),
    argument: &dyn Fn(usize) -> Option<TerminalId>,
) -> Result<Vec<Run>, Box<Diagnostic>> {
    let refuse = |symbol: &Symbol, title: &str| {
        let help = "write a token, or runs of tokens such as `!(\"{\" | \"let\" \"[\")`";
        Box::new(Diagnostic::error(symbol.place, title).help(help))
    };
    let choices = match &symbol.kind {
        SymbolKind::Group(choices) => choices.iter().map(Vec::as_slice).collect(),
        _ => vec![std::slice::from_ref(symbol)],
    };
    let mut runs = Vec::new();
    for choice in choices {
        let (mut run, mut gap) = (Run::new(), None);
        for part in choice {
            let meaning = match &part.kind {
                SymbolKind::Named(name, _) if part.label.is_none() && !part.is_dropped => {
                    scope.meaning(name, host)
                }
                _ => None,
            };
            let token = match meaning {
                Some(Meaning::Gap(own)) => {
                    gap = gap.max(Some(own));
                    continue;
                }
                Some(Meaning::Terminal(token)) => Some(token),
                Some(Meaning::Parameter(index)) => argument(index),
                _ => None,
            };
            let token = token.filter(|it| it.index() < scope.vocabulary.words.len());
            run.push((gap.take(), token.ok_or_else(|| refuse(part, "`!` excludes only tokens"))?));
        }
        if run.is_empty() || gap.is_some() {
            return Err(refuse(symbol, "each run after `!` must end with a token"));
        } else if run.len() > RUN_LIMIT {
            return Err(refuse(
                symbol,
                &format!("a run after `!` passes the limit of {RUN_LIMIT} tokens"),
            ));
        }
        runs.push(run);
    }
    Ok(runs)
}

impl Check {
    pub(super) fn text(&self, scope: &Scope<'_>) -> String {
        let runs = match self {
            Self::Gap(gap) => return gap.name().into(),
            Self::Not(runs) => runs,
        };
        let words = |run: &Run| {
            let words = run.iter().flat_map(|&(gap, token)| {
                gap.map(|it| it.name().to_owned())
                    .into_iter()
                    .chain([scope.spelling_of(token).to_string()])
            });
            words.collect::<Vec<_>>().join(" ")
        };
        let text = runs.iter().map(words).collect::<Vec<_>>().join(" | ");
        if matches!(&runs[..], [run] if matches!(run[..], [(None, _)])) {
            format!("!{text}")
        } else {
            format!("!({text})")
        }
    }
}
