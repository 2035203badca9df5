//! `!x`.

use std::cell::Cell;

use tablature::grammar;

use crate::support::{Token, ok, read, refused};

grammar! {
    #[tree(Kind)]
    pub parser Statements<'s> for Token<'s>;

    fallback "let" "async" => Name;

    pub rule statement -> String {
        Block = "{" "}" => "block".into(),
        Function = "async" same_line "!" "!" => "function".into(),
        Plain = !("{" | "let" "(" | "async" same_line "!" | "(" "(" "(") value:e ";" => value,
    }
    rule e -> String {
        Sum = l:e "+" r:atom => format!("{l}+{r}"),
        atom,
    }
    rule atom -> String {
        Word = name:Name => name.into(),
        Object = "{" "}" => "{}".into(),
        Group = "(" inner:e ")" => format!("({inner})"),
        Call = callee:atom "(" ")" => format!("{callee}()"),
        Shout = inner:atom "!" => format!("{inner}!"),
    }
}

#[test]
fn only_the_beginning_is_excluded() {
    assert_eq!(read!(Statements::statement(), "{}"), ok("block"));
    assert_eq!(read!(Statements::statement(), "a + {} + ({});"), ok("a+{}+({})"));
    assert_eq!(read!(Statements::statement(), "{} + a;"), refused(3, "end of input"));
}

#[test]
fn a_run_is_refused_at_its_last_token() {
    assert_eq!(read!(Statements::statement(), "((a + (((b)))));"), ok("((a+(((b)))))"));
    assert_eq!(read!(Statements::statement(), "(((a)));"), refused(2, "`{` Name"));
}

#[test]
fn tokens_count_as_they_were_lexed() {
    assert_eq!(read!(Statements::statement(), "let + let();"), ok("let+let()"));
    assert_eq!(read!(Statements::statement(), "a();"), ok("a()"));
    assert_eq!(read!(Statements::statement(), "let();"), refused(3, "`+` `!` `;`"));
}

#[test]
fn a_run_may_ask_for_one_line() {
    assert_eq!(read!(Statements::statement(), "async !!"), ok("function"));
    assert_eq!(read!(Runs::line(&Cell::new("")), "+\n!"), Ok(()));
    assert_eq!(read!(Runs::line(&Cell::new("")), "+ !"), refused(2, "`;`"));
}

#[test]
fn a_tree_and_a_trace_show_one_rule() {
    let tree = Statements::statement().tree("a + {};");
    assert_eq!(
        tree.to_string(),
        r#"(Plain value: (Sum l: (Word name: "a") "+" r: (Object "{" "}")) ";")"#
    );
    let mut names = Vec::new();
    let parse =
        Statements::statement().trace(|step| names.extend((!step.is_shift()).then(|| step.name())));
    parse.parse("a + b;").unwrap();
    assert_eq!(names, ["atom", "e", "atom", "e", "statement"]);
}

grammar! {
    pub parser Runs<'s>(kind: &Cell<&'s str>) for Token<'s>;

    split ">>" => ">" ">";
    reclassify name:Name => Type if *name == kind.get();

    pub rule line { !("+" same_line "!") "+" ("!" | ";") }
    pub rule listed -> Vec<&'s str> { !("+" "!") all:sign* ";" ";" => all }
    pub rule templated -> (&'s str, &'s str) { but<"+", sign> but<"!", sign> }
    pub rule inlined -> &'s str { !"+" it:either => it, ";" either }
    pub rule acting -> (usize, &'s str) { !"+" at:{ kind.get().len() } it:sign => (at, it) }
    pub rule typed -> &'s str { !(Name "!") name:Type sign => name }
    pub rule parts { !(">" "!") ">"+ sign }
    pub rule noted { "(" !"+" described ")" }

    rule sign -> &'s str { ("+" | "!" | ",") => text!() }
    rule but<Not, X> -> X { !Not X }
    #[inline]
    rule either -> &'s str { "+" => "plus", "," "+" => "comma" }
    #[name("a sign")]
    #[note("signs are short")]
    rule described { sign }
}

#[test]
fn a_run_reaches_through_a_list() {
    let kind = &Cell::new("");
    assert_eq!(read!(Runs::listed(kind), "+ + ! ;;"), Ok(vec!["+", "+", "!"]));
    assert_eq!(read!(Runs::listed(kind), ";;"), Ok(vec![]));
    assert_eq!(read!(Runs::listed(kind), "+ ! ;;"), refused(2, "`+` `;` `,`"));
}

#[test]
fn a_parameter_may_be_excluded_and_restricted() {
    let kind = &Cell::new("");
    assert_eq!(read!(Runs::templated(kind), "! +"), Ok(("!", "+")));
    assert_eq!(read!(Runs::templated(kind), "+ +"), refused(0, "`!` `,`"));
    assert_eq!(read!(Runs::templated(kind), ", !"), refused(2, "`+` `,`"));
}

#[test]
fn before_inline_rules_and_actions() {
    let kind = &Cell::new("abc");
    assert_eq!(read!(Runs::inlined(kind), ", +"), Ok("comma"));
    assert_eq!(read!(Runs::inlined(kind), "+"), refused(0, "`;` `,`"));
    assert_eq!(read!(Runs::acting(kind), "!"), Ok((3, "!")));
    assert_eq!(read!(Runs::acting(kind), "+"), refused(0, "`!` `,`"));
}

#[test]
fn a_reclassified_token_counts_as_lexed_and_a_split_one_as_its_parts() {
    let kind = &Cell::new("t");
    assert_eq!(read!(Runs::typed(kind), "t +"), Ok("t"));
    assert_eq!(read!(Runs::typed(kind), "t !"), refused(2, "`+` `,`"));
    assert_eq!(read!(Runs::parts(kind), ">> !"), Ok(()));
    assert!(read!(Runs::parts(kind), "> !").is_err());
}

#[test]
fn a_copy_keeps_the_name_and_the_note_of_its_rule() {
    let error = Runs::noted(&Cell::new("")).parse("(+)").unwrap_err();
    assert_eq!(error.to_string(), "expected a sign, found `+`");
    assert_eq!(error.note(), Some("signs are short"));
}
