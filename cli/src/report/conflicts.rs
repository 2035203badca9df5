//! A card for each conflict, with both of its trees.

use std::collections::BTreeMap;

use tablature_automata::lr::explain::{Choice, Explainer, Fork, Verdict};
use tablature_automata::lr::{Conflict, Tables};

use super::data::Data;
use super::markup::{Name, escape, prose};
use super::{View, badge, derivation, names};
use crate::message::Message;
use crate::wording::Wording;

/// The steps of one search for an ambiguity, and of all together. After those, examples only.
const STEPS_EACH: usize = 100_000;
const STEPS_IN_ALL: usize = 3_000_000;

/// The most cards that get trees.
const MOST_DRAWN: usize = 500;

/// The most tokens and states that a card lists.
const MOST_LISTED: usize = 40;

pub fn view(wording: Wording<'_>, tables: &Tables, messages: &[Message], data: &mut Data) -> View {
    let mut content = diagnostics(messages);
    let mut index = Vec::new();
    let mut explainer = None;
    for (number, forks) in causes(tables).iter().enumerate() {
        let kind =
            if forks[0].choices[0] == Choice::Shift { "shift/reduce" } else { "reduce/reduce" };
        let title = format!("{kind} on {}", wording.terminal(forks[0].terminal));
        let name = Name { target: Some(format!("conflict-{number}")), ..names::other(title) };
        data.add_to_index(&name, format!("conflict: {}", choice(wording, forks[0].choices[1])));
        let (verdict, trees) = match number < MOST_DRAWN {
            true => explanation(
                wording,
                &forks[0],
                explainer.get_or_insert_with(|| Explainer::new(tables)),
            ),
            false => {
                (String::new(), format!("<p>Only the first {MOST_DRAWN} conflicts are drawn.</p>"))
            }
        };
        content += &format!(
            "<article class=\"card\" id=\"conflict-{number}\"><header><h2>{}</h2>{verdict}<span></span></header>{}{trees}</article>\n",
            escape(&name.text),
            places(wording, forks)
        );
        index.push(name);
    }
    if index.is_empty() {
        content += "<section class=\"card\"><h2>No conflicts</h2><p>In every state, the next token decides what the parser does.</p></section>";
    }
    let mut view = View::new("conflicts", "Conflicts", index.into_iter(), content);
    let counts = tables.counts();
    if !tables.conflicts.is_empty() {
        view.label += &badge("alarm", &(counts.shift_reduce + counts.reduce_reduce).to_string());
    }
    view
}

fn diagnostics(messages: &[Message]) -> String {
    if messages.is_empty() {
        return String::new();
    }
    let lines = |message: &Message| anstream::adapter::strip_str(&message.render()).to_string();
    let blocks = messages.iter().map(|it| {
        format!("<pre>{}</pre>", lines(it).lines().map(escape).collect::<Vec<_>>().join("\n"))
    });
    format!(
        "<section class=\"card\"><h2>What the compiler will say</h2>{}</section>",
        blocks.collect::<String>()
    )
}

/// The forks of all conflicts. Those between the same actions in the same states go together.
fn causes(tables: &Tables) -> Vec<Vec<Fork>> {
    let mut causes: BTreeMap<_, Vec<Fork>> = BTreeMap::new();
    for fork in tables.conflicts.iter().flat_map(Conflict::forks) {
        // What a shift competes for depends on the token, and two reductions are alike on any.
        let shifted = (fork.choices[0] == Choice::Shift).then_some(fork.terminal);
        causes.entry((fork.choices[1], fork.choices[0], shifted)).or_default().push(fork);
    }
    causes.into_values().collect()
}

fn choice(wording: Wording<'_>, choice: Choice) -> String {
    match choice {
        Choice::Shift => "shift".to_owned(),
        Choice::Reduce(production) => format!("reduce {}", wording.production(production)),
    }
}

fn places(wording: Wording<'_>, forks: &[Fork]) -> String {
    let place = |fork: &Fork| {
        let token = names::terminal(wording, fork.terminal).html();
        format!("<a href=\"#state-{0}\">state {0}</a> on {token}", fork.state.index())
    };
    let listed: Vec<String> = forks.iter().take(MOST_LISTED).map(place).collect();
    let rest =
        (forks.len() > MOST_LISTED).then(|| format!(", and {} more", forks.len() - MOST_LISTED));
    format!("<p class=\"symbols\">{}{}</p>", listed.join(", "), rest.unwrap_or_default())
}

/// The verdict's badge, and the trees.
fn explanation(
    wording: Wording<'_>,
    fork: &Fork,
    explainer: &mut Explainer<'_>,
) -> (String, String) {
    let found =
        explainer.explain(fork, STEPS_EACH.min(STEPS_IN_ALL.saturating_sub(explainer.steps())));
    let (verdict, meaning) = match found.verdict {
        Verdict::Ambiguous => ("ambiguous", "One text has two trees."),
        Verdict::NeedsLookahead => {
            ("needs more lookahead", "The next token does not tell these texts apart.")
        }
        Verdict::Undecided => {
            ("undecided", "The search found no text with two trees, nor that there is none.")
        }
    };
    let sides = found.examples.iter().flatten().zip(fork.choices).map(|(example, side)| {
        let tree = derivation::svg(wording, example);
        format!(
            "<div><p><code>{}</code></p><div class=\"scroll\">{tree}</div></div>",
            escape(&choice(wording, side))
        )
    });
    let settled = match wording.0.syntax.header.expected_conflicts {
        Some(_) => " `#[expect_conflicts]` takes the first.",
        None => "",
    };
    let text = match found.examples {
        Some(_) => {
            prose(&format!("{meaning} The dot marks where the parser must choose.{settled}"))
        }
        None => "No text of a useful size reaches this conflict.".to_owned(),
    };
    (
        badge("alarm", verdict),
        format!("<p>{text}</p><div class=\"pair\">{}</div>", sides.collect::<String>()),
    )
}
