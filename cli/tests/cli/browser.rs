//! The report in Chromium. A script from `tests/browser` is added to the page and acts as a reader.

use std::process::Command;

use tablature_tests::skip::is_installed;

use crate::support::{Scratch, on_code, run};

fn passes(page: &str, checks: &str, is_dark: bool) {
    let program = std::env::var("CHROMIUM").unwrap_or_else(|_| "chromium".to_owned());
    if !is_installed(&program, "--version") {
        return;
    }
    let harness = include_str!("../browser/harness.js");
    let page = page.replacen("<title>", &format!("<script>{harness}</script><title>"), 1)
        + &format!(
            "<script>report(async () => {{ const isDark = {is_dark}; {checks} }});</script>"
        );
    let scratch = Scratch::new(&[("page.html", &page)]);
    let mut chromium = Command::new(program);
    chromium
        .args(["--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking"])
        .args(["--disable-component-update", "--disable-sync", "--window-size=1300,900"])
        .args(["--virtual-time-budget=30000", "--dump-dom"])
        .arg(format!("--blink-settings=preferredColorScheme={}", u8::from(!is_dark)))
        .arg(format!("--user-data-dir={}", scratch.0.join("profile").display()))
        .args(is_root(&scratch).then_some("--no-sandbox"))
        .arg(scratch.0.join("page.html"));
    let output = chromium.output().unwrap();
    let document = String::from_utf8_lossy(&output.stdout);
    let verdict = document.split("<output>").nth(1).and_then(|rest| rest.split('<').next());
    assert_eq!(verdict, Some("passed"), "{}", String::from_utf8_lossy(&output.stderr));
}

/// Chromium refuses to run as root with its sandbox on.
fn is_root(own: &Scratch) -> bool {
    #[cfg(unix)]
    return std::os::unix::fs::MetadataExt::uid(&own.0.metadata().unwrap()) == 0;
    #[cfg(not(unix))]
    false
}

#[test]
fn the_report_works_in_light_and_dark() {
    let page = run(&["report", "hostile.rs"], "").fine();
    for is_dark in [false, true] {
        passes(&page, include_str!("../browser/small.js"), is_dark);
    }
}

#[test]
fn the_report_stays_light_at_6000_states() {
    let variants: String = (0..100).map(|id| format!("#[token(\"t{id}\")] T{id},")).collect();
    let alternatives = |rule: usize| {
        (0..10).map(|id| format!("T{rule} T{id} T1 T2 T3 T4 T5,")).collect::<String>()
    };
    let rules: String =
        (0..100).map(|id| format!("rule r{id} {{ {} }}", alternatives(id))).collect();
    let all: String = (0..100).map(|id| format!("r{id},")).collect();
    let code = format!(
        "#[lexer] enum Token {{ {variants} #[regex(\"x{{600}}\")] Long }} grammar! {{ parser Large for Token; pub rule all {{ {all} }} {rules} }}"
    );
    passes(&on_code("report", &code, &[]).fine(), include_str!("../browser/large.js"), false);
}
