//! What rustc prints for each kind of mistake. `TRYBUILD=overwrite` rewrites the `.stderr` files.

#[test]
fn mistakes_give_the_pinned_errors() {
    let cases = trybuild::TestCases::new();
    for area in ["lexer", "grammar", "conflicts", "trees"] {
        cases.compile_fail(format!("{area}/*.rs"));
    }
}
