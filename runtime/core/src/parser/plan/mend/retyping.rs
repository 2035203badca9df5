//! The slips within a token: a closing quote that is missing, and characters that only look right.
//!
//! Each is a change to the text, which counts only if the lexer's automaton then matches a token.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::slips::{Kind, Past, Seen, Slips};
use super::spelling::{look_alike, misspelling};
use super::text::is_word;
use crate::Span;
use crate::parser::automaton::Terminal;
use crate::parser::input::{Invention, Nature};

const LOOK_ALIKE: u32 = 1;
const UNCLOSED: u32 = 2;
const PASSED_OVER: u32 = 4;
const MALFORMED: u32 = 5;
const OTHER_MARK: u32 = 6;
const OTHER_TOKEN: u32 = 7;
const ANY_TOKEN: u32 = 10;

/// How many places of a line are tried for a closing quote, and how many tokens before an error.
const MOST_CUTS: usize = 100;
const MOST_TOKENS: usize = 4;

impl Slips<'_, '_> {
    /// Those for a run of `count` flaws that touch, and cover `span`.
    pub fn of_flaw(
        &mut self,
        flaw: &Seen,
        (count, span): (usize, Span),
        past: &Past,
        has_effort: bool,
    ) {
        let Nature::Flaw { is_malformed, meant } = flaw.item.nature else {
            self.add(flaw, 1, &[], PASSED_OVER + UNCLOSED, Kind::Flaw);
            return self.unclosed(flaw, past);
        };
        // A stand-in is not worth the value of the parse.
        let kinds: Vec<Terminal> = self
            .reader
            .kinds()
            .filter(|&it| self.reader.reel.invention(it) != Invention::Impossible)
            .collect();
        let meant = meant.filter(|meant| kinds.contains(meant));
        self.add(
            flaw,
            count,
            &[],
            if is_malformed { OTHER_TOKEN } else { PASSED_OVER },
            Kind::Flaw,
        );
        meant.into_iter().for_each(|it| self.add(flaw, count, &[it], MALFORMED, Kind::Flaw));
        if !has_effort {
            return;
        }
        let typed = self.reader.text.of(span);
        let is_mark = matches!(typed, [mark] if mark.is_ascii_punctuation());
        for terminal in kinds {
            let (cost, kind) =
                match self.reader.literal(terminal).map(|it| (misspelling(typed, it), it)) {
                    Some((Some(cost), _)) => (cost, Kind::Plain),
                    Some((None, literal)) if is_mark && literal.len() == 1 => {
                        (OTHER_MARK, Kind::Plain)
                    }
                    None if is_malformed => (OTHER_TOKEN, Kind::Flaw),
                    _ => (ANY_TOKEN, Kind::Flaw),
                };
            self.add(flaw, count, &[terminal], cost, kind);
        }
        self.misspellings(flaw, true);
        if let Some(last) = past.recent.back().filter(|last| last.item.token.span.end == span.start)
        {
            self.misspellings(last, true);
            self.look_alikes(last);
        }
        self.look_alikes(flaw);
        self.unclosed(flaw, past);
    }

    /// The token at `seen` ends at `end` once `changes` are made, if it is then matched whole by
    /// another rule than before.
    fn retype(&mut self, seen: &Seen, end: usize, changes: Vec<(Span, String)>, cost: u32) {
        let (text, mut typed, mut at) = (self.reader.text, Vec::new(), seen.item.token.span.start);
        for (span, replacement) in &changes {
            typed.extend(text.of(Span::new(at, span.start)).iter().chain(replacement.as_bytes()));
            at = span.end;
        }
        // A character that is changed may be only the first of its token.
        let (changed, line) = (typed.len(), text.line_after(at));
        typed.extend(if end == at { &[][..] } else { &line[..line.len().min(end - at)] });
        let (spot, reel) = (self.reader.tape.spot(seen.point.mark), &self.reader.reel);
        let before =
            reel.match_at(spot, text.of(seen.item.token.span)).filter(|_| seen.item.is_flaw());
        let (made, end) = match reel.match_at(spot, &typed) {
            _ if changed == 0 => (None, at),
            Some(after)
                if after.length >= changed
                    && before.is_none_or(|it| it.outcome != after.outcome) =>
            {
                (after.kind.map(Terminal::new), at + after.length - changed)
            }
            _ => return,
        };
        self.add(seen, 1, made.as_slice(), cost, Kind::Retyped { end, changes });
    }

    fn look_alikes(&mut self, seen: &Seen) {
        let Span { start, end } = seen.item.token.span;
        let line =
            self.reader.text.line_after(start).utf8_chunks().next().map_or("", |it| it.valid());
        let span = |(at, character): (usize, char)| {
            Span::new(start + at, start + at + character.len_utf8())
        };
        let Some(first) = line.chars().next() else { return };
        let line_end = start + line.len();
        // Where line breaks are tokens, a blank that begins a line may change its indentation.
        let newline = self.reader.reel.match_at(self.reader.tape.spot(seen.point.mark), b"\n");
        let is_in_margin = self.reader.text.line_before(start).trim_ascii().is_empty();
        if is_in_margin
            && look_alike(first) == Some(" ")
            && newline.is_some_and(|it| it.kind.is_some())
        {
            return;
        }
        let own = line.char_indices().take_while(|it| it.0 == 0 || start + it.0 <= end);
        for (place, plain) in own.filter_map(|it| Some((it, look_alike(it.1)?))).take(MOST_CUTS) {
            self.retype(seen, line_end, vec![(span(place), plain.into())], LOOK_ALIKE);
        }
        // Both quotes of a string, which may also be those of another language.
        let is_quote =
            |it: char| matches!(look_alike(it), Some("\"" | "'")) || matches!(it, '"' | '\'' | '`');
        let is_like_first = |it: char| {
            it == first || (look_alike(first).is_some() && look_alike(it) == look_alike(first))
        };
        let lasts = line.char_indices().skip(1).filter(|it| is_quote(first) && is_like_first(it.1));
        for (nth, last) in lasts.take(3).enumerate() {
            for quote in ["\"", "'"].into_iter().filter(|it| !it.starts_with(first)) {
                let changes = [(0, first), last].map(|place| (span(place), quote.into()));
                let cost =
                    LOOK_ALIKE + 2 * (nth as u32 + u32::from(look_alike(first) != Some(quote)));
                self.retype(seen, span(last).end, changes.into(), cost);
            }
        }
    }

    /// The item at `error`, or a token just before it, has run on for want of its end.
    pub fn unclosed(&mut self, error: &Seen, past: &Past) {
        let has_no_literal = |seen: &&Seen| self.reader.literal(seen.item.token.terminal).is_none();
        let earlier =
            past.recent.iter().rev().take(2 * MOST_TOKENS).filter(has_no_literal).take(MOST_TOKENS);
        let earlier: Vec<&Seen> = earlier.collect();
        for seen in [error].into_iter().chain(earlier) {
            let open = self.reader.innermost(seen.point).map(|open| open.pair.closer);
            match open.filter(|&closer| self.reader.reel.changes_mode(closer)) {
                Some(closer) => self.leave_mode(seen, closer),
                None if seen.item.nature == Nature::Unclosed => {}
                None if seen.item.is_flaw() || self.reader.literal(seen.read_as).is_none() => {
                    self.close_token(seen)
                }
                None => {}
            }
        }
    }

    /// Where the item at `seen` may have been meant to end: within its first line, and not in a word.
    fn cuts(&self, seen: &Seen) -> Vec<usize> {
        let Span { start, end } = seen.item.token.span;
        let line = self.reader.text.line_after(start);
        let line = line[..line.len().min(end - start)].trim_ascii_end();
        let is_cut = |&at: &usize| line.get(at).is_none_or(|&next| !is_word(next));
        (1..=line.len()).filter(is_cut).take(MOST_CUTS).map(|at| start + at).collect()
    }

    fn close_token(&mut self, seen: &Seen) {
        let text = self.reader.text.of(seen.item.token.span);
        let marks = text
            .iter()
            .take(4)
            .skip_while(|&&it| is_word(it))
            .take_while(|it| it.is_ascii_punctuation());
        let mut closer = String::new();
        for (count, &mark) in marks.enumerate() {
            closer.insert(
                0,
                b"([{<".iter().position(|&it| it == mark).map_or(mark, |at| b")]}>"[at]).into(),
            );
            let blank = if count > 0 && text.get(count + 1) == Some(&b' ') { " " } else { "" };
            for at in self.cuts(seen) {
                let change = (Span::new(at, at), [blank, &closer].concat());
                self.retype(seen, at, vec![change], UNCLOSED);
            }
        }
    }

    fn leave_mode(&mut self, seen: &Seen, closer: Terminal) {
        let Some(literal) = self.reader.literal(closer) else { return };
        if seen.item.is_flaw() || self.reader.is_end(&seen.item) {
            return self.add(seen, 0, &[closer], UNCLOSED + 1, Kind::Plain);
        }
        for end in self.cuts(seen) {
            let kind = Kind::Retyped { end, changes: vec![(Span::new(end, end), literal.into())] };
            self.add(seen, 1, &[seen.item.token.terminal, closer], UNCLOSED, kind);
        }
    }
}
