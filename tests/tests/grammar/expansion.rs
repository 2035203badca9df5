use tablature_tests::snapshot::assert_snapshot;

use crate::declared::expansion;

#[test]
fn the_expansion_is_code_that_a_person_could_review() {
    let (code, diagnostics) = expansion(
        r#"
        /// Adds numbers.
        pub parser Sums<'s>(scale: u32) for Token<'s>;
        pub rule sum -> u32 { l:sum "a" r:atom => l + r, atom }
        rule atom -> u32 { n:Number twice:"b"? => n * scale << u32::from(twice), Name "c" => text!().len() as u32 }
        "#,
    );
    assert_eq!(diagnostics.iter().count(), 0);
    assert_snapshot("grammar/snapshots/sums.txt", &prettyplease::unparse(&code.unwrap()));
}
