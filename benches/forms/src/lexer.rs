//! A language's `tokens.rs` as a logos lexer.

use crate::Form;

/// Whatever the form, the result defines `Source`, `Token<'s>`, `Token::text` and `lalrpop_tokens`.
pub fn in_form(tokens: &str, form: Form) -> String {
    let mut tokens = tokens.to_owned();
    if form.is_bare {
        // The callback of a variant without a payload tells only whether it matched.
        tokens = tokens.replace("(&'s str),", ",").replace("(lex, 2)", "(lex, 2).is_some()");
    }
    if form.is_bytes {
        tokens = tokens.replace("regex(", "regex(b").replace("skip(", "skip(b");
    }
    let tokens = tokens.replace("&'s str", "&'s Source");
    let (skips, rest) = tokens.split_once("payloads(").expect("a list of payloads");
    let (payloads, rest) = rest.split_once(");").unwrap();
    let (variants, callbacks) = rest.split_once("\n}\n").expect("the end of `tokens!`");

    let skips: String = skips
        .lines()
        .filter_map(|line| line.trim().strip_prefix("skip(")?.strip_suffix(");"))
        .map(|skip| format!("#[logos(skip({skip}, allow_greedy = true))]\n"))
        .collect();
    let (source, utf8) = if form.is_bytes { ("[u8]", false) } else { ("str", true) };
    let (name, field, text, stream) = if form.is_bare {
        let triples = "spanned().map(|(token, span)| Ok((span.start, token?, span.end)))";
        ("Kind", "", "lexer.slice()", format!("Token::lexer(source).{triples}"))
    } else {
        ("Kind<'s>", "(text)", "text", "Token::lexer(source)".to_owned())
    };
    let item = if form.is_bare { "(usize, Token<'s>, usize)" } else { "Token<'s>" };
    let patterns: Vec<_> = payloads.split(", ").map(|it| format!("Self::{it}{field}")).collect();
    let patterns = patterns.join(" | ");

    format!(
        "use logos::{{Lexer, Logos}};

        type Source = {source};
        type Token<'s> = {name};

        #[derive(Logos, Debug, Clone, Copy)]
        #[logos(utf8 = {utf8})]
        #[allow(clippy::duplicated_attributes)]
        {skips} pub enum {name} {{ {variants} }}

        #[allow(unused, clippy::needless_lifetimes)]
        impl<'s> {name} {{
            /// The text of a name or a literal, which `lexer` has just yielded.
            #[inline(always)]
            fn text(self, lexer: &Lexer<'s, Self>) -> &'s Source {{
                match self {{ {patterns} => {text}, _ => Default::default() }}
            }}
        }}

        #[allow(unused)]
        #[inline(always)]
        fn lalrpop_tokens<'s>(source: &'s Source) -> impl Iterator<Item = Result<{item}, ()>> {{
            {stream}
        }}
        {callbacks}"
    )
}
