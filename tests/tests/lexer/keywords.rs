//! Keywords that leave the automaton for the perfect hash.

use crate::support::Interpreted;

/// The names of the tokens in `input`, and whether any keywords were hashed.
fn lex(options: &str, name: &str, keywords: &[&str], input: &str) -> (String, bool) {
    let variant = |(index, text)| format!("#[token({text:?})] K{index},");
    let variants: String = keywords.iter().enumerate().map(variant).collect();
    lex_with(options, &format!(r#"{variants} #[regex(r"{name}")] N"#), input)
}

fn lex_with(options: &str, variants: &str, input: &str) -> (String, bool) {
    let lexer = Interpreted::new(&format!(
        r#"#[lexer({options})] #[mode(Other)] #[skip(" ", mode = [Main, Other])] enum T {{ {variants} }}"#
    ));
    let names: Vec<_> = lexer.items(input).into_iter().map(|item| item.0).collect();
    (names.join(" "), lexer.lexer.built.unwrap().packed.keywords.is_some())
}

#[test]
fn keywords_of_every_length_differ_from_their_neighbours() {
    let alphabet = &"abcdefghijklmnopqrst".repeat(4);
    for length in (1..=18).chain(61..=64) {
        let [shorter, keyword, longer] =
            [length - 1, length, length + 1].map(|end| &alphabet[..end]);
        let input = format!("{shorter}z {keyword} {longer} {alphabet} {keyword}");
        assert_eq!(lex("", "[a-z]+", &[keyword], &input), ("N K0 N N K0".into(), length <= 62));
    }
}

#[test]
fn a_zero_byte_is_not_padding() {
    assert_eq!(lex("", "[^ ]+", &["if"], "if if\0 \0if").0, "K0 N N");
}

#[test]
fn folding_reaches_letters_only() {
    let input = "A_Z a_z a\x7Fz @_[ `_{ ſet";
    assert_eq!(
        lex("ignore_ascii_case", r"[^ \x00]+", &["a_Z", "`_{", "set"], input),
        ("K0 K0 N N K1 N".into(), true)
    );
}

#[test]
fn wide_forms_of_letters_fold_even_where_names_take_any_character() {
    let input = "aſk A\u{17F}\u{212A} éask ſſſſſſſſſ ſſſſſſſſſs";
    for name in [r"\w+", r"[^ \x00]+"] {
        assert_eq!(
            lex("ignore_case", name, &["ask", "sssssssss"], input),
            ("K0 K0 N K1 N".into(), true)
        );
    }
}

#[test]
fn keywords_that_are_patterns_are_hashed_too() {
    let variants =
        r#"#[regex(r"\bif\b")] If, #[regex("[a-z][a-zA-Z0-9_]*")] N, #[regex("[0-9]")] D"#;
    assert_eq!(lex_with("", variants, "if 1if if1 if"), ("If D N N If".into(), true));
    let variants = r#"#[regex("(?i)from")] From, #[regex("[a-zA-Z]+")] N"#;
    assert_eq!(lex_with("", variants, "FROM From fro"), ("From From N".into(), true));
}

#[test]
fn a_keyword_of_one_mode_is_a_name_in_another() {
    let variants = r#"#[token("if")] If, #[token("@", switch = Other)] At,
        #[regex("[a-z]+", mode = [Main, Other])] N"#;
    assert_eq!(lex_with("", variants, "if @ if"), ("If At N".into(), true));
}

#[test]
fn a_keyword_matches_where_the_context_of_names_fails() {
    let variants = r#"#[token("if")] If, #[regex("[a-z]+", followed_by = "=")] N,
        #[regex("[a-z=]", not_followed_by = "f")] One"#;
    let input = format!("if= iff= {}if", "a".repeat(40));
    let expected = format!("If One N One {}If", "One ".repeat(40));
    assert_eq!(lex_with("", variants, &input), (expected, true));
}

#[test]
fn names_in_a_script_whose_blocks_are_all_letters_are_scanned_once() {
    let variants = r#"#[token("if")] If, #[token("ещё")] More, #[token("→")] Arrow,
        #[regex(r"\p{XID_Start}\p{XID_Continue}*")] N"#;
    let input = format!("if ifя яif ещё ещёё→{}→中é文 имя×", "длина_1".repeat(9));
    assert_eq!(lex_with("", variants, &input).0, "If N N More N Arrow N Arrow N N ERROR");

    // A keyword in the script would tell its letters apart.
    let variants = variants.replace("ещё", "more");
    let lexer = Interpreted::new(&format!(r#"#[skip(" ")] enum T {{ {variants} }}"#));
    let input = "длина xя 名前 очень_длинное_имя_1 if";
    let mut tokens = lexer.interpreter.tokens(input.as_bytes()).unwrap();
    assert_eq!(tokens.by_ref().count(), 5);
    assert_eq!(tokens.steps(), input.len());
}
