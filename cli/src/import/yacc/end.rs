//! Takes the end of input out of the rules, as `grammar!` has no name for it.

use std::rc::Rc;

use tablature_automata::grammar::Symbol;

use super::model::Model;
use super::syntax::{Alternative, Part, Piece};
use crate::console::message::Message;
use crate::console::text::Text;

/// Drops it where nothing else could follow, with a warning. Anywhere else it is an error.
pub fn remove(text: &Rc<Text>, model: &mut Model) -> Vec<Message> {
    let is_final = final_rules(model);
    let mut messages = Vec::new();
    for (index, is_final) in is_final.into_iter().enumerate() {
        let mut alternatives = std::mem::take(&mut model.rules[index].alternatives);
        for alternative in &mut alternatives {
            let kept = if is_final { before_end(model, alternative) } else { &alternative.parts };
            let dropped = alternative.parts.split_off(kept.len());
            let end_in = |parts: &[_]| parts.iter().find_map(|part| end_name(model, part));
            let message = match (end_in(&alternative.parts), end_in(&dropped)) {
                (Some(name), _) => {
                    Message::error(format!("`{name}` cannot be carried over as the end of input"))
                        .note("more may follow this alternative's use of it")
                        .note("it becomes an ordinary token, for your scanner to give last")
                }
                (None, Some(name)) => {
                    Message::warning(format!("left out `{name}`, the end of input"))
                        .note("nothing else can follow here, so the language is the same")
                }
                (None, None) => continue,
            };
            messages.push(message.at(text.at(alternative.at.clone())));
        }
        model.rules[index].alternatives = alternatives;
    }
    messages
}

fn end_name(model: &Model, part: &Part<Symbol>) -> Option<String> {
    let Piece::Symbol(Symbol::Terminal(token)) = part.piece else { return None };
    let token = &model.tokens[token.index()];
    token.is_end.then(|| token.name.to_string())
}

fn before_end<'a>(model: &Model, alternative: &'a Alternative<Symbol>) -> &'a [Part<Symbol>] {
    let last = alternative.parts.iter().rposition(|part| end_name(model, part).is_none());
    &alternative.parts[..last.map_or(0, |last| last + 1)]
}

/// For each rule, whether only the end of input can follow it.
fn final_rules(model: &Model) -> Vec<bool> {
    let mut last_in = vec![Vec::new(); model.rules.len()];
    let mut followed = Vec::new();
    for (index, rule) in model.rules.iter().enumerate() {
        for parts in rule.alternatives.iter().map(|it| before_end(model, it)) {
            for (at, part) in parts.iter().enumerate() {
                if let Piece::Symbol(Symbol::Nonterminal(used)) = part.piece {
                    let list =
                        if at + 1 == parts.len() { &mut last_in[index] } else { &mut followed };
                    list.push(used.index());
                }
            }
        }
    }
    let mut is_final = vec![true; model.rules.len()];
    while let Some(rule) = followed.pop() {
        is_final[rule] = false;
        followed.append(&mut last_in[rule]);
    }
    is_final
}
