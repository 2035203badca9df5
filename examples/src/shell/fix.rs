//! Taking the parser's advice.

use tablature::{Grammar, ParseError};

/// `source` with every edit of its `errors` applied, but for those that have no spelling.
pub fn fixed<P: Grammar>(source: &[u8], errors: &[ParseError<P>]) -> Vec<u8> {
    let (mut text, mut done) = (Vec::with_capacity(source.len()), 0);
    for edit in errors.iter().flat_map(ParseError::edits) {
        if let Some(new) = edit.text() {
            text.extend_from_slice(&source[done..edit.span().start]);
            text.extend_from_slice(new.as_bytes());
            done = edit.span().end;
        }
    }
    text.extend_from_slice(&source[done..]);
    text
}
