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

#[test]
fn the_documentation_shows_the_grammar_as_one_block_of_text() {
    let text = r#"pub parser P for Token; precedence { left "a" B; }
        pub rule s -> u8 { #[prec(B)] a:t<(A | B C)>? { f() } !C "\n```\n<b>[x]"+ => 1, () }
        rule t<X> { X* }"#;
    let code = expansion(text).0.unwrap();
    let code = quote::quote!(#code).to_string();
    let listing = r#"
# Grammar

```text
precedence {
    left "a" B;
}
pub rule s {
    #[prec(B)] t<(A | B C)>? !C "\n```\n<b>[x]"+,
    (),
}
rule t<X> {
    X*,
}
```"#;
    assert!(code.contains(&quote::quote!(#[cfg_attr(doc, doc = #listing)]).to_string()), "{code}");
}
