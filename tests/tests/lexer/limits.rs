//! Large lexers work, and those past a limit are refused with its name.

use std::collections::BTreeSet;

use tablature_tests::random::Random;

use crate::support::Interpreted;

#[track_caller]
fn assert_refused(declaration: &str, expected: &str) {
    let errors = Interpreted::try_new(declaration).err().expect("a refusal");
    assert!(errors.len() == 1 && errors[0].contains(expected), "{errors:?}");
}

fn beside_names(pattern: &str) -> String {
    format!(
        r#"enum T {{ #[regex("[c-z]+")] Name, #[regex(r"{pattern}")] Big, #[token("+")] Plus }}"#
    )
}

fn each(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

#[test]
fn a_thousand_keywords_melt_into_the_loop_for_names() {
    let mut random = Random::new(7);
    let mut word =
        |_| (0..random.between(2, 12)).map(|_| char::from(b'a' + random.below(26) as u8)).collect();
    let words = Vec::from_iter((0..2000).map(&mut word).collect::<BTreeSet<String>>());
    let variants =
        each(words.len() / 2, |index| format!("#[token({:?})] K{index},", words[2 * index]));
    let lexer = Interpreted::new(&format!(
        r#"#[skip(" ")] enum T {{ {variants} #[regex(r"\p{{XID_Start}}\p{{XID_Continue}}*")] Name }}"#
    ));
    let items = lexer.items(words[..words.len() / 2 * 2].join(" "));
    for (index, pair) in items.chunks(2).enumerate() {
        assert_eq!((&*pair[0].0, &*pair[1].0), (&*format!("K{index}"), "Name"));
    }
    assert!(items.len() > 1900 && lexer.lexer.built.unwrap().packed.states < 10);
}

#[test]
fn automata_that_explode() {
    let message = "the rule `(a|b)*a(a|b){30}` of `Big` makes the lexer too large: the limit is 30000 DFA states";
    assert_refused(&beside_names("(a|b)*a(a|b){30}"), message);
    assert_refused(
        &beside_names("(a{1000}){1000}"),
        "`Big` makes the lexer too large: the limit is 200000 NFA states",
    );
    assert_refused(&beside_names("((a{4294967295}){4294967295}){4294967295}"), "200000 NFA states");
    assert_refused(
        &beside_names("(a?){20000}b"),
        "`Big` makes the lexer too large: the limit is 40000000 steps",
    );
    assert_refused(
        &beside_names("a{66000}"),
        "`Big` makes the lexer too large: the limit is 65000 states",
    );
}

#[test]
fn alphabets_that_are_too_large() {
    let characters =
        |count| each(count, |index| char::from_u32(0x10000 + index as u32).unwrap().into());
    assert_refused(&beside_names(&characters(3000)), "the limit is 8000000 transitions");
    assert_refused(&beside_names(&characters(30_001)), "the limit is 30000 classes");
    assert_refused(
        &beside_names(&format!("(.?){{40000}}{}", characters(20_000))),
        "40000000 steps",
    );
    let widening = each(5000, |index| format!(r"[\x{{10000}}-\x{{{:X}}}]", 0x10000 + index));
    assert_refused(&beside_names(&widening), "the limit is 10000000 steps");
    let classes = each(800, |index| format!(r"[\w\x{{{:X}}}]", 0xF0000 + index));
    assert_refused(&beside_names(&classes), "the limit is 500000 ranges");
}

#[test]
fn patterns_that_nest_too_deeply() {
    let nested = |depth| beside_names(&format!("{}a{}", "(".repeat(depth), ")".repeat(depth)));
    Interpreted::new(&nested(250));
    assert_refused(&nested(251), "the limit is 250 levels");
    assert_refused(&nested(100_000), "the limit is 250 levels");

    let chain = each(1000, |index| format!(r#"#[define(d{index} = "a(?&d{})")]"#, index + 1));
    assert_refused(
        &format!(r#"{chain} #[define(d1000 = "a")] {}"#, beside_names("(?&d0)")),
        "250 levels",
    );
    let doubling =
        each(80, |index| format!(r#"#[define(d{} = "(?&d{index})(?&d{index})")]"#, index + 1));
    assert_refused(
        &format!(r#"#[define(d0 = "a")] {doubling} {}"#, beside_names("(?&d80)")),
        "NFA states",
    );
}

#[test]
fn too_many_modes_tokens_or_rules() {
    let modes = |count| each(count, |index| format!("#[mode(M{index})]"));
    let last = r#"enum T { #[token("a", switch = M254)] A, #[token("a", mode = M254)] B }"#;
    assert_eq!(Interpreted::new(&(modes(255) + last)).items("aa")[1].0, "B");
    assert_refused(&(modes(256) + last), "too many modes: the limit is 256");
    let variants = each(10_001, |index| format!("#[external] V{index},"));
    assert_refused(&format!("enum T {{ {variants} }}"), "too many tokens: the limit is 10000");
    let rules = r#"#[token("a")]"#.repeat(20_001);
    assert_refused(&format!("enum T {{ {rules} A }}"), "too many rules: the limit is 20000");
}
