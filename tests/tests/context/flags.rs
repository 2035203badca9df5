//! Flags.

use quote::ToTokens;
use tablature::grammar;
use tablature_codegen::grammar::lower::Origin;

use crate::declared::{expansion, model};
use crate::support::{Token, ok, read, refused};

grammar! {
    #[tree(Kind)]
    pub parser Awaiting<'s> for Token<'s>;

    flags Await, Sum = true;

    pub rule e -> String {
        #[when(Sum)] Add = l:e "+" r:unary => format!("{l}+{r}"),
        unary,
    }
    rule unary -> String {
        Word = name:Name => name.into(),
        Later = "async" inner:unary[+Await] => format!("async {inner}"),
        #[when(Await)] Wait = "await" inner:unary => format!("await {inner}"),
        Group = "(" inner:e ")" => format!("({inner})"),
        Reset = "{" inner:e[-Await, -Sum] "}" => format!("{{{inner}}}"),
        #[when(all(Await, not(Sum)))] Both = "!" => "!".into(),
        #[when(any(Await, not(Sum)))] Either = ";" => ";".into(),
    }
}

#[test]
fn a_flag_is_false_at_an_entry_point_unless_given() {
    assert_eq!(read!(Awaiting::e(), "a + b"), ok("a+b"));
    assert_eq!(read!(Awaiting::e(), "await a"), refused(0, "`(` `{` `async` Name"));
}

#[test]
fn it_is_inherited_and_set_for_one_use() {
    assert_eq!(read!(Awaiting::e(), "async (a + await b)"), ok("async (a+await b)"));
    assert_eq!(read!(Awaiting::e(), "async a + await b").map_err(|it| it.0), Err(10));
    assert_eq!(read!(Awaiting::e(), "async { await a }").map_err(|it| it.0), Err(8));
    assert_eq!(read!(Awaiting::e(), "{ (a + b) }"), refused(5, "`)`"));
}

#[test]
fn conditions_combine_as_those_of_cfg() {
    let takes = |sign| {
        ["_", "async _", "{_}", "{async _}"]
            .map(|it| read!(Awaiting::e(), &it.replace('_', sign)).is_ok())
    };
    assert_eq!(takes("!"), [false, false, false, true]);
    assert_eq!(takes(";"), [false, true, true, true]);
}

#[test]
fn a_tree_and_a_trace_show_one_rule() {
    let tree = Awaiting::e().tree("async await a");
    assert_eq!(
        tree.to_string(),
        r#"(Later "async" inner: (Wait "await" inner: (Word name: "a")))"#
    );
    let mut names = Vec::new();
    Awaiting::e().trace(|step| names.push(step.name())).parse("async a").unwrap();
    assert_eq!(names[2..], ["unary", "unary", "e"]);
}

grammar! {
    pub parser Forms<'s> for Token<'s>;

    flags Loud;
    #[cfg(test)]
    flags Kept = true;
    #[cfg(not(test))]
    flags Kept;

    pub rule argument -> String { twice<sign[+Loud]> }
    pub rule parameter -> String { first_loud<sign> }
    pub rule whole -> String { twice<sign>[+Loud] }
    pub rule lists -> (Vec<char>, Vec<char>) { list1<sign, ",">[+Loud] ";" sign* }
    pub rule inlined -> (bool, char) { a:only_loud? b:only_loud[+Loud] => (a.is_some(), b) }
    pub rule acting -> (char, usize) { a:counted "," b:counted[+Loud] => (b.0, a.1 + b.1) }
    pub rule resuming -> Vec<char> { item* ";" all:item[+Loud]* => all }

    #[name("a sign")]
    #[note("signs are short")]
    rule sign -> char { #[when(Kept)] "+" => '+', #[when(Loud)] "!" => '!' }
    rule twice<X> -> String { a:X b:X => format!("{a}{b}") }
    rule first_loud<X> -> String { a:X[+Loud] b:X => format!("{a}{b}") }
    #[inline]
    rule only_loud -> char { #[when(Loud)] "!" => '!' }
    rule counted -> (char, usize) { name:Name length:{ name.len() } it:sign => (it, length) }
    rule item -> char { "(" sign ")", #[when(Loud)] "(" error ")" => '?' }
}

#[test]
fn on_a_template_its_argument_and_its_parameter() {
    assert_eq!(read!(Forms::argument(), "! !"), ok("!!"));
    assert_eq!(read!(Forms::whole(), "! !"), ok("!!"));
    assert_eq!(read!(Forms::parameter(), "! +"), ok("!+"));
    assert_eq!(read!(Forms::parameter(), "! !"), refused(2, "`+`"));
}

#[test]
fn on_lists_inline_rules_and_actions() {
    assert_eq!(read!(Forms::lists(), "!, +; + +"), Ok((vec!['!', '+'], vec!['+'; 2])));
    assert_eq!(read!(Forms::lists(), "!; !"), refused(3, "`+` end of input"));
    assert_eq!(read!(Forms::inlined(), "!"), Ok((false, '!')));
    assert_eq!(read!(Forms::inlined(), "! !"), refused(2, "end of input"));
    assert_eq!(read!(Forms::acting(), "ab +, cde !"), Ok(('!', 5)));
}

#[test]
fn on_an_error_alternative() {
    assert_eq!(Forms::resuming().recover(drop).parse("(+); (a b) (!)"), Ok(vec!['?', '!']));
}

#[test]
fn every_copy_has_the_name_and_the_note_of_its_rule() {
    for text in ["a", "! a"] {
        let error = Forms::parameter().parse(text).unwrap_err();
        assert_eq!(
            (&*error.to_string(), error.note()),
            ("expected a sign, found Name", Some("signs are short"))
        );
    }
}

const COPIED: &str = r#"
    flags X, Y, Z;
    pub rule s -> u32 { "a" e, "b" e[+X], "c" e[+Y, +Z], "d" !Number e[+X, +Y] }
    rule e -> u32 {
        l:e "f" r:atom => at_the_end(l, r),
        #[when(Y)] "while" inner:e "e" => when_kept(inner),
        atom,
    }
    rule atom -> u32 { n:Number => leaf(n), "a" plain, #[when(X)] "b" reset[-Z] }
    rule plain -> u32 { Number }
    rule reset -> u32 { Number, #[when(not(Z))] "c" Number }
"#;

#[test]
fn a_rule_is_copied_only_for_the_flags_that_can_matter_to_it() {
    let model = model(&COPIED.replace("!Number", "")).unwrap();
    let copies = |name| {
        let origins = model.lowered.nonterminals.iter().map(|it| &it.origin);
        origins
            .filter(
                |it| matches!(it, Origin::Rule(id) if model.resolved.rule_term(*id).text == name),
            )
            .count()
    };
    assert_eq!(["s", "e", "atom", "plain", "reset"].map(copies), [1, 4, 2, 1, 1]);
}

#[test]
fn copies_share_the_code_of_their_actions() {
    let (code, diagnostics) = expansion(COPIED);
    assert_eq!(diagnostics.iter().map(|it| it.message()).collect::<Vec<_>>(), [""; 0]);
    let code = code.unwrap().into_token_stream().to_string();
    let counts = ["at_the_end", "when_kept", "leaf"].map(|it| code.matches(it).count());
    assert_eq!(counts, [1; 3]);
}
