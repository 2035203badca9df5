//! Where the grammar allows several operators, or several places for a closing quote or bracket, asks the text itself:
//! people repeat their words and their phrases.

use alloc::vec::Vec;

use super::race::Runner;
use super::reader::Reader;
use super::slips::Kind;
use super::text::{Text, is_keyword, is_word};
use crate::Span;

/// How many bytes on each side of a slip are searched.
const REACH: usize = 8 * 1024;

/// What speaks against a place for a closing quote.
const MARK_IN_STRING: u32 = 2;
const NEW_STRING: u32 = 6;
const NEW_WORD_IN_CODE: u32 = 7;
const NEW_CONTEXT: u32 = 5;
/// And against a place for a bracket, if another makes a phrase that is also written elsewhere.
const NEW_PHRASE: u32 = 4;
/// And against an operator that is always written with other blanks around it.
const OTHER_SPACING: u32 = 5;

/// Sets each runner's doubt.
pub fn weigh(reader: &mut Reader<'_>, runners: &mut [Runner]) {
    if runners.len() < 2 {
        return;
    }
    let strings: Vec<Option<u32>> =
        runners.iter().map(|it| string_doubt(reader.text, it)).collect();
    let phrases: Vec<Option<u32>> = runners.iter().map(|it| phrase_doubt(reader, it)).collect();
    let operators: Vec<Option<u32>> = runners.iter().map(|it| operator_doubt(reader, it)).collect();
    for doubts in [strings, phrases, operators] {
        // It only ranks the places, and says nothing against slips of other kinds.
        let least = doubts.iter().flatten().min().copied().unwrap_or(0);
        for (runner, doubt) in runners.iter_mut().zip(&doubts) {
            runner.doubt += doubt.map_or(0, |doubt| doubt - least);
        }
        reader.stacks.tries += doubts.iter().flatten().count() * REACH / 32;
    }
}

/// Whether some window of `length` bytes passes `test`, near `place` but not in it.
fn occurs(text: Text<'_>, place: Span, length: usize, test: impl Fn(&[u8]) -> bool) -> bool {
    let around = text.around(place.start, REACH);
    let sides = [Span::new(around.start, place.start), Span::new(place.end, around.end)];
    length > 0 && sides.into_iter().any(|side| text.of(side).windows(length).any(&test))
}

fn is_repeated(text: Text<'_>, place: Span, typed: &[u8]) -> bool {
    occurs(text, place, typed.len(), |it| it[0] == typed[0] && it == typed)
}

fn string_doubt(text: Text<'_>, runner: &Runner) -> Option<u32> {
    let Kind::Retyped { changes, .. } = &runner.slip.kind else { return None };
    let (cut, closer) = changes.first().filter(|change| change.0.is_empty())?;
    let (start, closer) = (runner.slip.at.item.token.span.start, closer.as_bytes());
    let (inside, code) = (text.of(Span::new(start, cut.end)), text.line_after(cut.end));
    let line = Span::new(start, cut.end + code.len());
    let marks = inside.iter().filter(|it| it.is_ascii_punctuation() && **it != b'_').count();
    let is_new = |word: &&[u8]| !word[0].is_ascii_digit() && !is_repeated(text, line, word);
    // Words after another quote may be in a string anyway.
    let bare = code.iter().position(|it| closer.contains(it)).unwrap_or(code.len());
    let words = text.words(Span::new(cut.end, cut.end + bare)).take(8).filter(is_new).count();
    let after = text.of(Span::new(cut.end, text.0.end().min(cut.end + 2)));
    let is_alike = |(one, other): (&u8, &u8)| one == other || (is_word(*one) && is_word(*other));
    let is_usual = occurs(text, line, closer.len() + after.len(), |it| {
        it.starts_with(closer)
            && it[closer.len()..]
                .iter()
                .zip(after)
                .take(if code.is_empty() { 1 } else { 2 })
                .all(is_alike)
    });
    let is_known = is_repeated(text, line, &[inside, closer].concat());
    Some(
        MARK_IN_STRING * marks as u32
            + NEW_WORD_IN_CODE * words as u32
            + NEW_CONTEXT * u32::from(!is_usual)
            + NEW_STRING * u32::from(!is_known),
    )
}

fn phrase_doubt(reader: &Reader<'_>, runner: &Runner) -> Option<u32> {
    let (text, from) = (reader.text, runner.slip.at.point);
    let open = reader.closed_by(from, &runner.repair).filter(|_| runner.slip.removes == 0)?;
    // With the end of what stands before the opener, such as the name of a function.
    let start = open.span?.start - text.line_before(open.span?.start).len().min(3);
    let place = Span::new(start, from.outline.end);
    let phrase = [text.of(place), reader.literal(open.pair.closer)?.as_bytes()].concat();
    Some(NEW_PHRASE * u32::from(open.is_block || !is_repeated(text, place, &phrase)))
}

fn operator_doubt(reader: &Reader<'_>, runner: &Runner) -> Option<u32> {
    let (text, removed) = (reader.text, &runner.repair.removed);
    let literal =
        reader.literal(*runner.slip.made.first()?).filter(|it| !is_keyword(it))?.as_bytes();
    let place = Span::new(
        removed.first()?.token.span.start.checked_sub(1)?,
        removed.last()?.token.span.end + 1,
    );
    let spacing =
        |it: &[u8]| [it.first(), it.last()].map(|byte| byte.is_none_or(u8::is_ascii_whitespace));
    let is_written = |test: &dyn Fn(&[u8]) -> bool| {
        occurs(text, place, literal.len() + 2, |it| it[1..].starts_with(literal) && test(it))
    };
    let is_odd = literal.len() > 1
        && !is_written(&|it| spacing(it) == spacing(text.of(place)))
        && is_written(&|_| true);
    // An operator with no blank after it tends to have the same word after it again.
    let word =
        text.line_after(place.end - 1).split(|&it| !is_word(it)).next().filter(|it| it.len() > 2);
    let is_new = word.is_some_and(|word| !is_repeated(text, place, &[literal, word].concat()));
    Some(OTHER_SPACING * u32::from(is_odd || is_new))
}
