//! The lines of the user's file that a message points at.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use super::markup::{escape, prose};
use crate::console::message::Message;
use crate::console::text::Location;

/// The most lines that are shown of one place.
const MAX_LINES: usize = 6;

/// Each place marked in its lines, with its label below.
pub fn excerpt(message: &Message) -> String {
    let Some(first) = message.location() else { return String::new() };
    let text = &first.text;
    let mut lines: BTreeMap<usize, (Range<usize>, Vec<&str>)> = BTreeMap::new();
    let labels = message.labels.iter().filter(|(at, _)| Rc::ptr_eq(&at.text, text));
    for (at, label) in labels.clone() {
        let around = text.lines_around(at.range.clone());
        let (mut start, mut last) = (around.start, at.line());
        for line in text.content[around].split_inclusive('\n').take(MAX_LINES) {
            last = text.line_of(start);
            lines.entry(last).or_insert((start..start + line.trim_end().len(), Vec::new()));
            start += line.len();
        }
        lines
            .entry(last)
            .and_modify(|(_, labels)| labels.extend((!label.is_empty()).then_some(&**label)));
    }

    let indent = |line: &Range<usize>| text.content[line.clone()].find(|c| c != ' ' && c != '\t');
    let margin = lines.values().filter_map(|(line, _)| indent(line)).min().unwrap_or(0);
    let places: Vec<&Location> = labels.map(|(at, _)| at).collect();
    let mut rows = String::new();
    for (number, (line, labels)) in &lines {
        let code = marked(&text.content, (line.start + margin).min(line.end)..line.end, &places);
        rows += &format!("<tr><th>{number}<td>{code}");
        for label in labels {
            rows += &format!("<tr><th><td class=\"label\">↑ {}", prose(label));
        }
    }
    let file = text.name.rsplit(['/', '\\']).next().unwrap_or_default();
    format!(
        "<div class=\"source\"><p class=\"faint\">{}</p><table>{rows}</table></div>",
        escape(file)
    )
}

fn marked(content: &str, line: Range<usize>, places: &[&Location]) -> String {
    let ends = places.iter().flat_map(|at| [at.range.start, at.range.end]);
    let mut cuts: Vec<usize> = ends.filter(|end| line.contains(end)).collect();
    cuts.extend([line.start, line.end]);
    cuts.sort();
    cuts.dedup();
    let piece = |cut: &[usize]| {
        let html = escape(&content[cut[0]..cut[1]].replace('\t', "    "));
        let is_marked = places.iter().any(|at| at.range.contains(&cut[0]));
        if is_marked { format!("<mark>{html}</mark>") } else { html }
    };
    cuts.windows(2).map(piece).collect()
}
