use tablature_tests::skip::is_installed;

use crate::support::{LETTERS, Scratch, assert_holds, on_code, on_rules, run};

#[test]
fn the_page_stands_alone_and_users_text_stays_text() {
    let page = run(&["report", "hostile.rs"], "").fine();
    assert_holds(
        &page,
        &["&lt;script&gt;document.title", "<code>&lt;b&gt;</code>", "FIRST", "FOLLOW", "ambiguous"],
    );
    assert_eq!((page.matches("<script").count(), page.matches("</script").count()), (2, 2));
    for foreign in ["<img", "<!--", "<b>", "<i>", "://", "<link", "url("] {
        assert!(!page.contains(foreign), "{foreign}");
    }
    assert_eq!(page, run(&["report", "hostile.rs"], "").fine());
}

#[test]
fn a_grammar_with_conflicts_still_gets_its_page() {
    let output = on_rules("report", r#"pub rule s { s s, "a" }"#, &[]).says(1, &["conflict"]);
    assert_eq!(output.out.matches("<svg class=\"tree\"").count(), 2);
}

/// The samples on the card of a rule.
fn samples<'p>(page: &'p str, rule: &str) -> Vec<&'p str> {
    let card = page.split(&format!("id=\"rule-{rule}\"")).nth(1).unwrap();
    let blocks = card.split("</article>").next().unwrap().split("<pre>").skip(1);
    blocks.map(|block| block.split('<').next().unwrap()).collect()
}

#[test]
fn each_kind_of_rule_has_samples() {
    let rules = "pub rule s { A both<t> sign E } rule t { B C?, D } rule both<X> { X X }
        #[inline] rule sign { A } pub rule other { E E }";
    let page = on_rules("report", rules, &[]).fine();
    assert_eq!(samples(&page, "t"), ["b c", "d"]);
    assert_eq!(samples(&page, "other"), ["e e"]);
    on_rules("parse", rules, &["--text", &format!("a {} a e", samples(&page, "both")[0])]).fine();
    for text in [samples(&page, "s")[0], samples(&page, "sign")[0]] {
        on_rules("parse", rules, &["--text", text]).fine();
    }
}

#[test]
fn precedence_is_listed_from_the_tightest() {
    let rules = "precedence { nonassoc A; left B; level NEG; }
        pub rule s { s A s, s B s, #[prec(NEG)] B s, C }";
    let page = on_rules("report", rules, &[]).fine();
    let table = page.split("<th>Groups").nth(1).unwrap().split("</table>").next().unwrap();
    let text: String = table.split('<').filter_map(|it| Some(it.split_once('>')?.1)).collect();
    assert_eq!(text, "1B s 2b left to right3a does not chain");
}

#[test]
fn conflicts_are_counted_by_cause() {
    let output = on_rules("report", "pub rule s { s A s, s B s, s C s, D }", &[]).says(1, &[]);
    let phrases =
        ["1 cause of", "9 shift/reduce", "<span class=\"badge alarm\">1<", "<mark>s A s<"];
    assert_holds(&output.out, &phrases);
}

#[test]
fn conflicts_are_called_expected_only_if_their_count_is() {
    for (count, is_expected) in [(1, true), (2, false)] {
        let code = format!(
            "{LETTERS} grammar! {{ #[expect_conflicts(shift_reduce = {count})] parser P for Token;
            pub rule s {{ s s, A }} }}"
        );
        assert_eq!(on_code("report", &code, &[]).out.contains("first side wins"), is_expected);
    }
}

#[test]
fn doc_comments_keep_their_blocks() {
    let docs =
        "One\nline.\n# Forms\n- `a`,\n  alone\n- b\n1. c\n2. d\n\n|x|\n|y|\n```text\n- <e>\n```\nf";
    let page = on_rules("report", &format!("#[doc = {docs:?}] pub rule s {{ A }}"), &[]).fine();
    let expected = [
        r#"<p class="doc">One line.</p><h3>Forms</h3>"#,
        r#"<p class="doc item"><code>a</code>, alone</p><p class="doc item">b</p>"#,
        r#"<p class="doc">1. c</p><p class="doc">2. d</p>"#,
        "<pre>|x|\n|y|</pre><pre>- &lt;e&gt;</pre><p class=\"doc\">f</p>",
    ];
    assert_holds(&page, &[&expected.concat()]);
}

#[test]
fn a_lexer_alone_gets_a_page() {
    let scratch = Scratch::new(&[("g.rs", LETTERS)]);
    assert_eq!(scratch.run(&["report", "g.rs", "-o", "page.html"]).fine(), "");
    assert_holds(
        &std::fs::read_to_string(scratch.0.join("page.html")).unwrap(),
        &["id=\"token-E\""],
    );
    scratch.run(&["report", "g.rs", "-o", "absent/page.html"]).says(2, &["cannot write"]);
}

#[test]
fn no_option_is_ignored_and_no_source_overwritten() {
    let scratch = Scratch::new(&[("g.rs", LETTERS)]);
    assert!(scratch.run(&["report", "g.rs", "-o", "-"]).fine().starts_with("<!doctype html>"));
    scratch.run(&["report", "--dot", "lr", "--lexer", "Token"]).says(2, &["no LR automaton"]);
    scratch.run(&["report", "-o", "g.rs"]).says(2, &["will not write", "help:"]);
    assert_eq!(std::fs::read_to_string(scratch.0.join("g.rs")).unwrap(), LETTERS);
}

#[test]
fn graphs_name_what_the_user_wrote() {
    let lexer = r#"#[lexer] enum T { #[regex(r#_"[^"]|[0-9]+"_#)] Word }"#.replace('_', "");
    let dfa = on_code("report", &lexer, &["--dot", "dfa"]).fine();
    assert_holds(
        &dfa,
        &[
            r#"[label="[^\"0-9]"]"#,
            r#"[label="[0-9]"]"#,
            r#"doublecircle, xlabel="Word""#,
            "\"start Main\" -> 0",
        ],
    );
    assert_holds(&on_code("report", &lexer, &["--dot", "nfa"]).fine(), &["[label=\"ε\"]"]);
    assert_holds(
        &run(&["report", "calc.rs", "--dot", "lr"], "").fine(),
        &[r#"expr → expr • \"+\" expr\l"#, "State 12"],
    );
}

#[test]
fn graphviz_reads_the_graphs() {
    if !is_installed("dot", "-V") {
        return;
    }
    for graph in ["nfa", "dfa", "lr"] {
        let scratch =
            Scratch::new(&[("g.dot", &run(&["report", "hostile.rs", "--dot", graph], "").fine())]);
        let drawn = std::process::Command::new("dot")
            .args(["-Tplain", "g.dot"])
            .current_dir(&scratch.0)
            .output()
            .unwrap();
        assert_eq!(
            (drawn.status.code(), String::from_utf8_lossy(&drawn.stderr).as_ref()),
            (Some(0), "")
        );
    }
}
