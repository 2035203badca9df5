//! A repair as advice: edits of the text, and words.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use super::outline::Open;
use super::race::Repair;
use super::reader::{Point, Reader};
use super::slips::{Kind, Slip};
use super::spelling::misspelling;
use super::text::{is_keyword, is_operator, is_word};
use crate::Span;
use crate::parser::automaton::{Behind, Rewrite, Terminal};
use crate::parser::error::advice::Advice;
use crate::parser::input::{Item, Nature};
use crate::render::Excerpt;

/// The most tokens that a help names.
const MOST_NAMED: usize = 8;

impl Reader<'_> {
    fn name(&self, terminal: Terminal) -> &str {
        self.setting.names.terminals[terminal.index()]
    }

    fn quoted(&self, span: Span) -> String {
        format!("`{}`", Excerpt(self.text.of(span)))
    }

    /// Whether two bytes would lex as part of one token if they touched.
    fn would_join(&self, left: Option<&u8>, right: Option<&u8>) -> bool {
        let (Some(&left), Some(&right)) = (left, right) else { return false };
        let mut literals = self.setting.literals.iter().flatten();
        (is_word(left) && is_word(right))
            || (is_operator(left) && is_operator(right))
            || ((left == b'.' || right == b'.')
                && (left.is_ascii_digit() || right.is_ascii_digit()))
            || literals.any(|it| it.as_bytes().windows(2).any(|it| it == [left, right]))
    }

    /// `typed` with the blanks that it needs in place of `span`.
    fn spaced(&self, span: Span, typed: &str) -> String {
        let (before, after) = (
            span.start.checked_sub(1).and_then(|it| self.text.of(Span::new(it, it + 1)).first()),
            self.text.of(Span::new(span.end, span.end.saturating_add(1))).first(),
        );
        let blank = |left, right| if self.would_join(left, right) { " " } else { "" };
        match typed.as_bytes() {
            [] => blank(before, after).into(),
            bytes => [blank(before, bytes.first()), typed, blank(bytes.last(), after)].concat(),
        }
    }

    /// The text of tokens that are put in at `from`, if all have a spelling.
    fn insertion(&mut self, from: Point, made: &[Terminal]) -> Option<String> {
        let (end, next) = (from.outline.end, self.item(from.mark)?.0.token.span.start);
        let is_line_end = self.text.has_break(Span::new(end, next)) || next == self.text.0.end();
        let (mut point, mut typed) = (from, String::new());
        for &terminal in made {
            let (literal, open) = (self.literal(terminal)?, self.innermost(point));
            let block = open
                .filter(|it| is_line_end && it.is_block && it.pair.closer == terminal)
                .and_then(|it| it.span);
            let spaced = Behind::START.before(terminal, 1, b" "[..].into());
            let must_touch = !self.tables().tests.is_empty()
                && self.stacks.shift_after(point.position, terminal, spaced).is_none();
            let is_tight = must_touch
                || !is_keyword(literal)
                    && (self.is_separator(terminal) || self.outlines.is_closer(terminal));
            match block.filter(|opener| self.text.has_break(Span::new(opener.end, end + 1))) {
                Some(opener) => {
                    typed += self.text.line_break(end);
                    typed.extend(self.text.margin(opener.start).iter().map(|&it| char::from(it)));
                }
                None if end == 0 && typed.is_empty() => {}
                None if !is_tight
                    || self.would_join(typed.as_bytes().last(), literal.as_bytes().first()) =>
                {
                    typed += " "
                }
                None => {}
            }
            typed += literal;
            point.position = self.stacks.shift(point.position, terminal)?;
        }
        Some(self.spaced(Span::new(end, end), &typed))
    }

    /// Whether the first token that a repair makes is what the removed text was meant to be.
    pub fn stands_in(&self, repair: &Repair) -> bool {
        let Some(made) = repair.made.first().filter(|it| !it.span.is_empty()) else { return false };
        let is_malformed = |it: &Item| matches!(it.nature, Nature::Flaw { is_malformed: true, .. });
        let typed = self.text.of(made.span);
        let is_alike = match self.literal(made.terminal) {
            Some(literal) => misspelling(typed, literal).is_some(),
            None => Some(made.terminal) == self.setting.word && typed.iter().all(|&it| is_word(it)),
        };
        is_alike || repair.cut.is_some() || repair.removed.iter().all(is_malformed)
    }

    /// The opener that a repair at `from` closes.
    pub fn closed_by(&self, from: Point, repair: &Repair) -> Option<Open> {
        self.innermost(from)
            .filter(|open| repair.made.iter().any(|it| it.terminal == open.pair.closer))
    }

    /// For tokens that are only put in. `rule` is a named rule that any of several would begin.
    pub fn advise_insertion(
        &mut self,
        from: Point,
        made: &[Terminal],
        rule: Option<&str>,
    ) -> Advice {
        let names: Vec<&str> = made.iter().take(MOST_NAMED).map(|&it| self.name(it)).collect();
        let names = names.join(" ") + if made.len() > MOST_NAMED { " ..." } else { "" };
        let help = rule.map_or_else(
            || format!("insert {names}"),
            |rule| format!("insert {rule}, such as {names}"),
        );
        let (wanted, span) =
            (rule.map_or(names, String::from), Span::new(from.outline.end, from.outline.end));
        let text = self.insertion(from, made).filter(|_| rule.is_none());
        Advice {
            label: Some(format!("{wanted} is missing here")),
            ..Advice::new(vec![(span, text)], help)
        }
    }

    /// Also gives the words for an error that is moved back to the slip.
    pub fn advise(&mut self, slip: &Slip, repair: &Repair, rule: Option<&str>) -> (Advice, String) {
        let own = slip.at.item.token;
        let span =
            Span::new(own.span.start, repair.removed.last().map_or(0, |it| it.token.span.end));
        let (typed, made) =
            (self.quoted(span), slip.made.first().map(|&it| self.name(it).to_string()));
        match (&slip.kind, made) {
            (Kind::Retyped { changes, .. }, _) => {
                let (old, new) = (changes[0].0, &changes[0].1);
                let help = match new.trim() {
                    closer if old.is_empty() => format!("close it with `{closer}`"),
                    "" if new.is_empty() => format!("delete {}", self.quoted(old)),
                    "" => format!("replace {} with a space", self.quoted(old)),
                    plain if changes.len() > 1 => format!("write the quotes as `{plain}`"),
                    plain => format!("replace {} with `{plain}`", self.quoted(old)),
                };
                let edits =
                    changes.iter().map(|(span, text)| (*span, Some(text.clone()))).collect();
                let name = slip.made.first().map_or("this", |&it| self.name(it));
                let title = if old.is_empty() {
                    format!("{name} is left unfinished")
                } else {
                    format!("unexpected {}", self.quoted(old))
                };
                (
                    Advice {
                        label: old.is_empty().then(|| "it begins here".into()),
                        ..Advice::new(edits, help)
                    },
                    title,
                )
            }
            (Kind::KeywordAsName, made) => {
                let note = match self.tables().rewrite(own.terminal) {
                    Rewrite::Fallback(..) => format!("{typed} is a keyword here, and not a name"),
                    _ => format!("{typed} is a keyword, so it cannot be used as a name"),
                };
                let name = made.unwrap_or_default();
                (
                    Advice { note: Some(note), ..Advice::default() },
                    format!("expected {name}, found {typed}"),
                )
            }
            (_, Some(made)) if slip.removes == 0 => {
                let (wanted, found) = (rule.unwrap_or(&made), self.name(slip.at.read_as));
                let title = match wanted == found {
                    true => format!("expected one more {wanted}"),
                    false => format!("expected {wanted}, found {found}"),
                };
                (self.advise_insertion(slip.at.point, &slip.made, rule), title)
            }
            (_, Some(made)) => {
                // A token that cannot have the gap before the old one was made without it.
                let start = match repair.made[..] {
                    [only] => only.span.start.min(span.start),
                    _ => span.start,
                };
                let (gap, span) = (Span::new(start, span.start), Span::new(start, span.end));
                let literal = self.literal(slip.made[0]);
                let literal = literal.filter(|_| self.text.of(gap).trim_ascii().is_empty());
                let edit = (span, literal.map(|it| self.spaced(span, it)));
                let advice = Advice::new(vec![edit], format!("replace {typed} with {made}"));
                (advice, format!("expected {made}, found {typed}"))
            }
            (_, None) => {
                let advice = Advice::new(
                    vec![(span, Some(self.spaced(span, "")))],
                    format!("delete {typed}"),
                );
                (advice, format!("unexpected {typed}"))
            }
        }
    }
}
