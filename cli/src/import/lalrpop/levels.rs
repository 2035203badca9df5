//! Writes `#[precedence]` out as one rule for each level, which is what it means in LALRPOP.
//!
//! A `precedence` block would be shorter, but takes more texts: `a * -b` where `-` binds looser.

use std::collections::{BTreeMap, HashSet};

use super::Log;
use super::syntax::{Alternative, File, Kind, Rule, Side, Symbol, walk, walk_mut};
use crate::console::message::Message;

pub fn split(file: &mut File, log: &mut Log<'_>) {
    let mut names: HashSet<String> = file.rules.iter().map(|rule| rule.name.clone()).collect();
    for rule in std::mem::take(&mut file.rules) {
        if rule.alternatives.iter().any(|it| it.level.is_some() || it.side.is_some()) {
            file.rules.extend(split_rule(rule, &mut names, log));
        } else {
            file.rules.push(rule);
        }
    }
}

/// The loosest level comes first, and keeps the rule's name.
fn split_rule(mut rule: Rule, names: &mut HashSet<String>, log: &mut Log<'_>) -> Vec<Rule> {
    if !rule.parameters.is_empty() {
        log.error(&rule.at, "a macro cannot have levels of precedence");
    }
    let levels = by_level(std::mem::take(&mut rule.alternatives), log);
    let loosest = levels.keys().next_back().copied();
    let mut rules: Vec<Rule> = Vec::new();
    for (level, members) in levels {
        let mut this = rule.clone();
        if Some(level) != loosest {
            this.name += &level.to_string();
            while !names.insert(this.name.clone()) {
                this.name.push('_');
            }
            this.visibility.clear();
            this.comments.clear();
        }
        let tighter = rules.last().map(|rule| rule.name.as_str());
        for (side, mut alternative) in members {
            if tighter.is_none() && side != Side::All {
                log.error(&alternative.at, "the first level can have no associativity");
            }
            let names = [this.name.as_str(), tighter.unwrap_or_default()];
            redirect(&mut alternative.symbols, &rule.name, side, names);
            this.alternatives.push(alternative);
        }
        this.alternatives.extend(tighter.map(|name| Alternative {
            at: rule.at.clone(),
            symbols: vec![Symbol::plain(Kind::Rule(name.to_owned(), Vec::new()), &rule.at)],
            ..Alternative::default()
        }));
        rules.push(this);
    }
    rules.reverse();
    rules
}

/// An alternative that says nothing has the level and the side of the one before it.
fn by_level(
    alternatives: Vec<Alternative>,
    log: &mut Log<'_>,
) -> BTreeMap<u32, Vec<(Side, Alternative)>> {
    let mut levels = BTreeMap::<_, Vec<_>>::new();
    let (mut level, mut side, mut conditions) = (0, Side::All, Vec::new());
    for alternative in alternatives {
        if let Some(own) = alternative.level {
            (level, side, conditions) = (own, Side::All, alternative.cfgs.clone());
        } else if levels.is_empty() {
            log.error(&alternative.at, "the first alternative needs a `#[precedence]`");
        }
        if let Some(own) = alternative.side {
            side = own;
            conditions.extend(alternative.cfgs.iter().cloned());
        }
        if conditions.iter().any(|condition| !alternative.cfgs.contains(condition)) {
            let error = Message::error("a level that depends on a `#[cfg]` cannot be carried over");
            log.add(
                &alternative.at,
                error.help("give this its own `#[precedence]` and `#[assoc]`"),
            );
        }
        levels.entry(level).or_default().push((side, alternative));
    }
    levels
}

fn redirect(symbols: &mut [Symbol], rule: &str, side: Side, [same, tighter]: [&str; 2]) {
    let is_recursive = |it: &Symbol| matches!(&it.kind, Kind::Rule(name, _) if name == rule);
    let (count, mut seen) = (walk(symbols).filter(|it| is_recursive(it)).count(), 0);
    walk_mut(symbols, &mut |symbol| {
        if is_recursive(symbol) {
            seen += 1;
            let stays = match side {
                Side::Left => seen == 1,
                Side::Right => seen == count,
                Side::None => false,
                Side::All => true,
            };
            symbol.kind = Kind::Rule(if stays { same } else { tighter }.to_owned(), Vec::new());
        }
    });
}
