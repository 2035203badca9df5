//! Makes the manual's pages modules of the crate's documentation.

use std::fmt::Write;

/// For each name, a module whose documentation is that page of the calling crate's `docs`.
pub fn modules(names: &str) -> String {
    let mut code = String::new();
    for name in names.split_whitespace() {
        let directory = std::env::var("CARGO_MANIFEST_DIR").unwrap_or_default();
        let path = format!("{directory}/docs/{}.md", name.replace('_', "-"));
        // A checkout without symbolic links has no pages here.
        let Ok(page) = std::fs::read_to_string(&path) else { continue };
        let page = linked(&page, names);
        _ = write!(
            code,
            "#[doc = {page:?}] pub mod {name} {{ const _: &str = include_str!({path:?}); }}"
        );
    }
    code
}

/// A link to one of the pages leads to its module. One to another file keeps only its text.
fn linked(page: &str, names: &str) -> String {
    let mut linked = String::new();
    for (index, part) in page.split("\n```").enumerate() {
        let mut rest = part;
        while index % 2 == 0
            && let Some((before, after)) = rest.split_once("](")
            && let Some((before, text)) = before.rsplit_once('[')
            && let Some((target, after)) = after.split_once(')')
        {
            let (file, heading) = target.split_at(target.find('#').unwrap_or(target.len()));
            let name = file.trim_end_matches(".md").replace('-', "_");
            _ = if file.is_empty()
                || file.starts_with("https:")
                || before.matches('`').count() % 2 == 1
            {
                write!(linked, "{before}[{text}]({target})")
            } else if names.split_whitespace().any(|it| it == name) {
                write!(linked, "{before}[{text}](crate::manual::{name}{heading})")
            } else if let Some(before) = before.strip_suffix('!') {
                linked.write_str(before)
            } else {
                write!(linked, "{before}{text}")
            };
            rest = after;
        }
        _ = write!(linked, "{rest}\n```");
    }
    linked.truncate(linked.len() - "\n```".len());
    linked
}
