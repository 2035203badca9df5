//! However any bytes are cut, a stream must give what the whole text gives.

#[path = "../../../tests/streams/languages.rs"]
pub(crate) mod languages;

use languages::{Script, check_outline, check_script, pieces, shown};

/// The input is a text for either of the `languages`, and its length says how it is cut.
pub fn streams(input: &[u8]) -> bool {
    let sizes = [1 + input.len() % 7, 0, 1 + input.len() % 61];
    // With broken UTF-8 and a limit there is no whole text to ask.
    let [whole, cut] = [&[usize::MAX][..], &sizes].map(|sizes| {
        let mut errors = Vec::new();
        let parser = Script::program().max_token(40).recover(|error| errors.push(error));
        shown((parser.parse_reader(pieces(input, sizes)).unwrap(), errors), None)
    });
    assert_eq!(cut, whole);
    let text = &*String::from_utf8_lossy(input);
    check_script(text, &[&sizes]).min(check_outline(text, &[&sizes])) == 0
}
