//! Taking the parser's advice.

use tablature::{Grammar, ParseError};

/// `source` with every edit of its `errors` applied, but for those that have no spelling.
pub fn fixed<P: Grammar>(source: &[u8], errors: &[ParseError<P>]) -> Vec<u8> {
    apply(source, errors, |offset| offset)
}

/// As [`fixed`], for errors in `String::from_utf8_lossy(source)`. Bytes that are not UTF-8 are kept.
pub(super) fn fixed_lossy<P: Grammar>(source: &[u8], errors: &[ParseError<P>]) -> Vec<u8> {
    // The offsets after each replacement character, in the decoded text and in the source.
    let (mut marks, mut decoded, mut raw) = (vec![(0, 0)], 0, 0);
    for chunk in source.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()) {
        decoded += chunk.valid().len() + char::REPLACEMENT_CHARACTER.len_utf8();
        raw += chunk.valid().len() + chunk.invalid().len();
        marks.push((decoded, raw));
    }
    apply(source, errors, |offset| {
        let (decoded, raw) = marks[marks.partition_point(|mark| mark.0 <= offset) - 1];
        raw + (offset - decoded)
    })
}

fn apply<P: Grammar>(
    source: &[u8],
    errors: &[ParseError<P>],
    in_source: impl Fn(usize) -> usize,
) -> Vec<u8> {
    let (mut text, mut done) = (Vec::with_capacity(source.len()), 0);
    for edit in errors.iter().flat_map(ParseError::edits) {
        if let Some(new) = edit.text() {
            text.extend_from_slice(&source[done..in_source(edit.span().start)]);
            text.extend_from_slice(new.as_bytes());
            done = in_source(edit.span().end);
        }
    }
    text.extend_from_slice(&source[done..]);
    text
}
