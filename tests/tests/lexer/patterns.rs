//! The syntax of patterns, and what `#[lexer]` tells grammars.

use crate::support::Interpreted;

/// Those of `texts` that the rule matches in full.
fn matched<'a>(options: &str, rule: &str, texts: &[&'a str]) -> Vec<&'a str> {
    let lexer = Interpreted::new(&format!(
        "#[lexer({options})] #[define(x = \"x\")] enum T {{ #[{rule}] A }}"
    ));
    texts
        .iter()
        .copied()
        .filter(|text| lexer.items(text) == [("A".into(), 0, text.len())])
        .collect()
}

#[test]
fn patterns_mean_what_they_do_in_the_regex_crate() {
    // Each has the options of the lexer, a rule, texts that it matches and texts that it does not.
    let cases: &[(&str, &str, &[&str], &[&str])] = &[
        ("", r#"regex(r"\d\w\s")"#, &["1a ", "٣é\u{a0}"], &["a1 "]),
        ("", r#"regex(r"(?-u)\d\w\s")"#, &["1a "], &["٣a ", "1é "]),
        (
            "",
            r#"regex(r"[\p{Greek}&&\p{Lu}][a-z--b][[:^alpha:]~~0]")"#,
            &["Σa1", "Σcé"],
            &["σa1", "Σb1", "Σa0"],
        ),
        (
            "",
            r#"regex(r"\p{Zl}\P{L}\p{sc!=Latin}")"#,
            &["\u{2028}1σ"],
            &["\u{2028}aσ", "\u{2028}1a"],
        ),
        ("", r#"regex(r"[^\x{0}-\x{D7FF}]")"#, &["\u{E000}", "\u{10FFFF}"], &["\u{D7FF}"]),
        ("", r#"regex(".")"#, &["\r", "𝄞"], &["\n"]),
        ("", r#"regex("(?R).(?s).")"#, &["a\n"], &["\ra"]),
        ("", r#"regex(r"(?R)a$\r^b|c$\r^\n")"#, &["a\rb"], &["c\r\n"]),
        ("", r#"regex(r"(?R)(?-R)a$\r|.")"#, &["\r"], &["a\r"]),
        ("", r#"regex("(?i-u)éa")"#, &["éA"], &["Éa"]),
        ("", r#"regex("(?x) a [b c] # d\n (?-x)[b c]")"#, &["ab "], &["a  "]),
        ("", r#"regex("(?U)a.*b")"#, &["axb"], &["abb"]),
        ("", r#"regex("(.*?)+b")"#, &["aab"], &["abab"]),
        ("", r#"regex("a(?i)b|c")"#, &["aB", "C"], &["AB"]),
        ("", r#"regex(r"(?i)\P{Ll}(?&x)")"#, &["1X"], &["ax", "Ax"]),
        ("", r#"regex(r"(\(?&x)")"#, &["(&x", "&x"], &["x"]),
        ("", r#"regex(r"(?-m)a$\n?")"#, &["a"], &["a\n"]),
        ("", r#"regex("(?<n>a){2,3}")"#, &["aa", "aaa"], &["a", "aaaa"]),
        ("ignore_case", r#"regex("k(?-i)k")"#, &["Kk", "\u{212A}k"], &["KK"]),
        ("ignore_ascii_case", r#"regex("k[^q]é")"#, &["Kxé"], &["\u{212A}xé", "kQé", "kxÉ"]),
        ("ignore_case", r#"token("k", ignore_ascii_case)"#, &["K"], &["\u{212A}"]),
        ("bytes", r#"regex("..")"#, &["é", "ab"], &["éé"]),
        ("bytes", r#"regex(r"(?u:\p{L}+)é")"#, &["aσ中𐐀é"], &["→é"]),
        ("bytes", r#"regex(r"\xEF\xBB\xBF")"#, &["\u{feff}"], &["ï»¿"]),
        ("bytes, ignore_case", r#"token("éa")"#, &["ÉA"], &["ea"]),
    ];
    for &(options, rule, yes, no) in cases {
        assert_eq!(matched(options, rule, &[yes, no].concat()), yes, "{rule}");
    }
}

#[test]
fn every_character_finds_its_class() {
    let lexer = Interpreted::new(
        r#"#[lexer(keep_bom)] enum T { #[regex(r"\s")] Space, #[regex(r"\p{Cc}")] Control, #[regex(r"[\p{Han}𝄞-𝄢]")] Picked, #[regex("(?s).")] Other }"#,
    );
    let text: String =
        ('\0'..='\u{3100}').chain(('\u{3100}'..=char::MAX).step_by(61)).chain('𝄜'..='𝄤').collect();
    let tokens = lexer.interpreter.tokens(text.as_bytes()).unwrap();
    for (character, (kind, span)) in text.chars().zip(tokens) {
        let is_picked = matches!(character, '\u{4E00}'..='\u{9FA5}' | '𝄞'..='𝄢');
        let expected: &[usize] = match character {
            _ if character.is_whitespace() => &[0],
            _ if character.is_control() => &[1],
            _ if is_picked => &[2],
            '\0'..='\u{2E7F}' | '𝄜'..='𝄤' | '\u{40000}'.. => &[3],
            _ => &[2, 3],
        };
        assert!(
            expected.contains(&kind.unwrap()) && span.len() == character.len_utf8(),
            "{character:?}"
        );
    }
}

#[test]
fn grammars_get_names_and_readable_samples() {
    let lexer = Interpreted::new(
        r#"#[skip(r"\s+")] enum T<'s> {
            #[token("a")] #[token("an")] Article,
            #[token("\n", ignore_case)] r#Break,
            #[regex(r"\p{L}\w*")] Name(&'s str),
            #[regex("[0-9]+")] #[name("a number")] Number(u8),
            #[regex("\"[^\"]*\"")] Text(&'static str),
            #[external] Other,
        }"#,
    );
    let vocabulary = &lexer.lexer.vocabulary;
    let words = vocabulary.words.iter().map(|word| {
        format!(
            "{} {} {:?} {}",
            word.variant,
            word.display,
            word.shape,
            word.sample.as_deref().unwrap_or("-")
        )
    });
    let expected = [
        "Article `a` Bare a",
        "Break `\\n` Bare \n",
        "Name Name Text b",
        "Number a number Value 1",
        "Text Text Value \"\"",
        "Other Other Bare -",
    ];
    assert_eq!(words.collect::<Vec<_>>(), expected);
    assert_eq!(vocabulary.separator, " ");
}

#[test]
fn the_automaton_is_minimal() {
    let lexer = Interpreted::new(r#"enum T { #[regex("(a|b)*abb|(b|a)*abb")] A }"#);
    let dfa = lexer.lexer.built.unwrap().automaton.minimal_dfa();
    let expected = ">1: 1->2 2->1\n 2: 1->2 2->3\n 3: 1->2 2->4\n 4: [rule 0] 1->2 2->1\n";
    assert_eq!(format!("{dfa:?}"), expected);
}
