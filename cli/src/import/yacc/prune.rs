//! Leaves out what Bison calls useless. Bison drops it with a warning; `grammar!` refuses it.

use std::rc::Rc;

use super::model::Model;
use crate::console::message::Message;
use crate::console::text::Text;

/// Empties the useless rules, and gives a warning for each removal.
pub fn prune(text: &Rc<Text>, model: &mut Model) -> Result<Vec<Message>, Message> {
    let productive = productive(model);
    if let Some(start) = model.starts.iter().find(|start| !productive[start.index()]) {
        let head = &model.rules[start.index()].head;
        let error = Message::error(format!("the start `{}` derives no text", head.name));
        return Err(error.at(text.at(head.at.clone())));
    }

    let mut warnings = Vec::new();
    let mut reached = vec![false; model.rules.len()];
    let mut pending: Vec<usize> = model.starts.iter().map(|start| start.index()).collect();
    while let Some(index) = pending.pop() {
        if std::mem::replace(&mut reached[index], true) {
            continue;
        }
        model.rules[index].alternatives.retain(|alternative| {
            let derives_text = alternative.rules().all(|rule| productive[rule]);
            if derives_text {
                pending.extend(alternative.rules());
            } else {
                let warning = Message::warning("left out this alternative, which derives no text");
                warnings.push(warning.at(text.at(alternative.at.clone())));
            }
            derives_text
        });
    }
    for (index, rule) in model.rules.iter_mut().enumerate().filter(|&(index, _)| !reached[index]) {
        let reason = if productive[index] { "the start cannot reach" } else { "derives no text" };
        let warning = Message::warning(format!("left out `{}`, which {reason}", rule.head.name));
        warnings.push(warning.at(text.at(rule.head.at.clone())));
        rule.alternatives.clear();
    }
    Ok(warnings)
}

/// For each rule, whether it derives some text.
fn productive(model: &Model) -> Vec<bool> {
    // Each alternative, as its rule and the number of its symbols not yet known to be productive.
    let mut waiting = Vec::new();
    let mut users = vec![Vec::new(); model.rules.len()];
    for (index, rule) in model.rules.iter().enumerate() {
        for alternative in &rule.alternatives {
            alternative.rules().for_each(|used| users[used].push(waiting.len()));
            waiting.push((index, alternative.rules().count()));
        }
    }
    let mut pending: Vec<usize> =
        waiting.iter().filter(|&&(_, count)| count == 0).map(|&(rule, _)| rule).collect();
    let mut productive = vec![false; model.rules.len()];
    while let Some(rule) = pending.pop() {
        productive[rule] = true;
        for user in std::mem::take(&mut users[rule]) {
            let (owner, count) = &mut waiting[user];
            *count -= 1;
            pending.extend((*count == 0).then_some(*owner));
        }
    }
    productive
}
