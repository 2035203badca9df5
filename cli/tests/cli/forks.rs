//! What `check` and the report say of forks.

use crate::support::{assert_holds, on_rules};

const RULES: &str = "pub rule s { entry* } rule entry { #[fork] A B A+ }";

#[test]
fn a_fork_is_no_conflict() {
    let output = on_rules("check", RULES, &[]);
    assert_eq!(output.err, "");
    assert_holds(&output.fine(), &["conflicts  none", "forks      1", "class      GLR"]);
    assert_eq!(on_rules("check", RULES, &["--json"]).json()["parsers"][0]["forks"], 1);

    let page = on_rules("report", RULES, &[]).fine();
    assert_holds(&page, &["Every fork, by state", "<dt>Forks</dt><dd>1<", "No conflicts"]);
    assert!(!page.contains("Every conflict") && !page.contains("<span class=\"badge alarm"));
}

#[test]
fn a_faulty_attribute_gets_one_error() {
    for (rules, message) in [
        ("pub rule s { #[fork(both)] A }", "`#[fork(shift)]`"),
        ("pub rule s { #[fork()] A }", "`#[fork(shift)]`"),
        ("pub rule s { #[fork = 1] A }", "`#[fork(shift)]`"),
        ("pub rule s { #[fork(shift, reduce)] A }", "`#[fork(shift)]`"),
        ("pub rule s { #[fork(at = B)] A }", "`#[fork(shift)]`"),
        ("pub rule s { #[fork(on = Absent)] A }", "`Absent`"),
        ("pub rule s { #[fork] #[fork(shift)] A }", "already has a `#[fork]`"),
        ("pub rule s { #[fork(on = B)] #[prefer(shift, on = B)] A }", "already has a `#[prefer]`"),
        ("#[fork] pub rule s { A }", "an alternative or a `fallback`"),
        (
            "#[fork] precedence { left A; } pub rule s { s A s, B }",
            "an alternative or a `fallback`",
        ),
        ("#[fork(shift)] fallback A => B; pub rule s { A, B }", "takes no arguments"),
        ("#[fork] #[fork] fallback A => B; pub rule s { A, B }", "`#[fork]`"),
    ] {
        let output = on_rules("check", rules, &["--json"]).says(1, &[message]);
        assert_eq!(output.json()["diagnostics"].as_array().unwrap().len(), 1, "{}", output.err);
    }
}
