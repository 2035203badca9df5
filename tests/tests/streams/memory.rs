//! Memory follows the longest token, and not the input.

use tablature::Chunks;
use tablature_tests::allocations::peak;

use crate::languages::{Outline, Script, Token, pieces};

/// Asserts that `run` needs no more for a text of 900 kB than for a third of it.
#[track_caller]
fn assert_bounded(head: &str, piece: &str, run: impl Fn(&str)) {
    let [small, large] = [300_000, 900_000].map(|bytes| {
        let text = head.to_owned() + &piece.repeat(bytes / piece.len());
        peak(|| run(&text)).1
    });
    assert!(large < small + 200_000, "{small} bytes, then {large}");
}

#[test]
fn of_chunks_even_within_a_token_that_is_too_long() {
    for (piece, errors) in [("name ", 0), ("a", 1)] {
        assert_bounded("", piece, |text| {
            let mut chunks = Chunks::<Token>::new().max_token(100);
            let fed = text
                .as_bytes()
                .chunks(1000)
                .map(|it| chunks.feed(it).filter(|it| it.0.is_err()).count());
            assert_eq!(fed.sum::<usize>(), errors);
        });
    }
}

#[test]
fn of_a_parse_even_within_a_gap() {
    for piece in ["a < b > ( /c/ ) ;              \n", "// a comment\n", "/* and no line break */"]
    {
        assert_bounded("a ;\n", piece, |text| {
            assert!(Script::count().parse_reader(text.as_bytes()).unwrap().is_ok())
        });
    }
}

#[test]
fn of_recovery_that_never_gets_back_to_the_hot_loop() {
    let line = format!("a ; b ) ; {:2000}\n", "");
    assert_bounded("", &line, |text| {
        let mut errors = 0;
        assert!(
            Script::count()
                .recover(|_| errors += 1)
                .parse_reader(pieces(text, &[4096]))
                .unwrap()
                .is_ok()
        );
        assert_eq!(errors, text.lines().count());
    });
    // A name is missing and has no placeholder, so no action runs after that.
    assert_bounded("( ) :\n  a\n", &format!("( a b ) #{:100}\n", ""), |text| {
        assert!(Outline::count().recover(drop).parse_reader(text.as_bytes()).unwrap().is_err());
    });
}
