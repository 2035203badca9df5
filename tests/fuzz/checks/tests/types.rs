//! A user's type stays whole wherever the expansion writes it, as behind `&` or before `::`.

use tablature_fuzz_checks as checks;

const TYPES: [&str; 12] = [
    "dyn Send + Sync",
    "dyn Fn(u8) -> u8 + Send",
    "for<'a> fn(&'a u8) -> &'a u8",
    "&'static mut [u8]",
    "*const u8",
    "(u8, u16)",
    "(u8)",
    "[u8; 1 + 2]",
    "Box<dyn Send + Sync>",
    "Result<u8, u16>",
    "<u8 as Add>::Output",
    "alias!(u8, u16)",
];

#[test]
fn in_a_lexer() {
    for ty in TYPES {
        for declaration in [
            format!(r#"#[lexer(extras = {ty})] enum Token {{ #[token("a")] A }}"#),
            format!(r#"#[lexer(error = {ty})] enum Token {{ #[token("a")] A }}"#),
            format!(r#"#[lexer] enum Token {{ #[token("a", make)] A({ty}) }}"#),
        ] {
            assert!(checks::lexer(declaration.as_bytes()), "refused: {declaration}");
        }
    }
}

#[test]
fn in_a_grammar() {
    let (header, plain) = ("parser P<'s> for Token<'s>;", r#"pub rule a { "+" }"#);
    for ty in TYPES {
        let typed = format!(r#"rule b -> {ty} {{ "+" => make() }}"#);
        for declaration in [
            format!("#[error({ty})] {header} {plain}"),
            format!("parser P<'s>(state: {ty}) for Token<'s>; {plain}"),
            format!("{header} pub {typed}"),
            format!(r#"{header} pub rule a {{ x:b? "," y:b* => take(x, y) }} {typed}"#),
        ] {
            assert!(checks::grammar(declaration.as_bytes()), "refused: {declaration}");
        }
    }
}

#[test]
fn one_that_ends_with_a_plus_is_refused() {
    for option in ["extras", "error", "from"] {
        let declaration =
            format!(r#"#[lexer({option} = dyn Send +)] enum Token {{ #[external] A }}"#);
        assert!(!checks::lexer(declaration.as_bytes()), "accepted: {declaration}");
    }
}
