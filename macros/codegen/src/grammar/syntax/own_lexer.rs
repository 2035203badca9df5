//! Writes out the `#[lexer]` enum that a grammar with no `for` is shorthand for.

use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{Attribute, ItemEnum, Lifetime, LitStr, Type, parse_quote};
use tablature_automata::ordered::Set;

use super::{Name, Rewrite, Spelling, Syntax, word};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::lifetimes::{fill_elided, free_in};

/// A `skip` or a `token`.
pub(super) struct Lexical {
    /// `None` for a skip.
    pub name: Option<Ident>,
    pub attributes: Vec<Attribute>,
    pub payload: Option<Type>,
    pub text: LitStr,
    /// With the comma before them. The lexer reads these.
    pub options: TokenStream,
}

/// Gives the syntax its enum, and its header the enum's lifetimes.
pub(super) fn declare(
    syntax: &mut Syntax,
    mut lexicals: Vec<Lexical>,
    diagnostics: &mut Diagnostics,
) {
    let mut literals = literals(syntax);
    let quoted: Set<Vec<u8>> = literals.iter().map(|it| it.0.clone()).collect();
    let mut errors = remove_repeats(&mut lexicals);
    errors.extend(lexicals.iter().filter_map(|it| pattern_in_disguise(it, &quoted)));
    errors.extend(forgotten_lexer(syntax, &lexicals).filter(|_| !syntax.has_gaps));
    syntax.has_gaps |= !errors.is_empty();
    errors.into_iter().for_each(|error| diagnostics.push(error));

    let (lifetimes, are_named) = lifetimes(&lexicals);
    let (mut skips, mut variants, mut named) = (Vec::new(), Vec::new(), Set::new());
    for lexical @ Lexical { attributes, text, options, .. } in &lexicals {
        let Some(name) = &lexical.name else {
            skips.push(quote!(#[skip(#text #options)]));
            continue;
        };
        let is_literal = is_literal(lexical, &quoted);
        named.extend(is_literal.then(|| text.value().into_bytes()));
        let rule = if is_literal { quote!(token) } else { quote!(regex) };
        let payload = lexical.payload.iter().map(|ty| match lifetimes.first() {
            Some(source) => fill_elided(ty.to_token_stream(), source),
            None => ty.to_token_stream(),
        });
        let is_documented = attributes.iter().any(|it| it.path().is_ident("doc"));
        let docs = (!is_documented).then(|| quote!(#[doc = "A token."]));
        variants.push(quote!(#docs #(#attributes)* #[#rule(#text #options)] #name #((#payload))*));
    }
    literals.retain(|(text, _)| !named.contains(text));
    let literals =
        literals.iter().zip(free_names(syntax, &lexicals)).map(|((text, span), name)| {
            let mut text =
                str::from_utf8(text).map_or_else(|_| Literal::byte_string(text), Literal::string);
            text.set_span(*span);
            quote!(#[doc = "A literal."] #[token(#text)] #name)
        });
    variants.splice(0..0, literals);

    let header = &mut syntax.header;
    let (visibility, name, modes) = (&header.visibility, &header.lexer, modes(&lexicals));
    let docs = format!("The tokens of the parser `{}`.", word(&header.name));
    let generics = (!lifetimes.is_empty()).then(|| quote!(<#(#lifetimes),*>));
    let item: ItemEnum = parse_quote! {
        #[doc = #docs]
        #[lexer]
        #(#[mode(#modes)])*
        #(#skips)*
        #visibility enum #name #generics { #(#variants,)* }
    };
    if are_named {
        header.lexer = parse_quote!(#name #generics);
    }
    syntax.own_lexer = Some(item);
}

/// Each literal that stands for a token in the input, once. One that only has a level is misspelt.
fn literals(syntax: &Syntax) -> Vec<(Vec<u8>, Span)> {
    let mut names: Vec<&Name> = Vec::new();
    for alternative in syntax.rules.iter().flat_map(|rule| &rule.alternatives) {
        alternative.symbols().for_each(|it| it.for_each_name(&mut |name, _| names.push(name)));
    }
    for rewrite in &syntax.rewrites {
        match rewrite {
            Rewrite::Fallback { tokens, .. } => names.extend(tokens),
            Rewrite::Split { token, parts } => names.extend([token].into_iter().chain(parts)),
            Rewrite::Reclassify { token, .. } => names.push(token),
        }
    }
    names.extend(syntax.relexes.iter().flat_map(|relex| &relex.tokens));
    let mut seen = Set::new();
    let literals = names.into_iter().filter_map(|name| match &name.spelling {
        Spelling::Literal(text) if !text.is_empty() && seen.insert(text) => {
            Some((text.clone(), name.place.first))
        }
        _ => None,
    });
    literals.collect()
}

/// A raw string is a pattern. So is that of a token with a payload, unless a rule quotes it.
fn is_literal(lexical: &Lexical, quoted: &Set<Vec<u8>>) -> bool {
    let is_raw = lexical.text.token().to_string().starts_with('r');
    lexical.name.is_some()
        && !is_raw
        && (lexical.payload.is_none() || quoted.contains(&lexical.text.value().into_bytes()))
}

/// Finds `token Name = "[a-z]+";`.
fn pattern_in_disguise(lexical: &Lexical, quoted: &Set<Vec<u8>>) -> Option<Diagnostic> {
    let text = lexical.text.value();
    let has_class =
        text.find('[').zip(text.rfind(']')).is_some_and(|(open, close)| open + 2 < close)
            || ["\\d", "\\s", "\\w", "\\p{", ".*", ".+"]
                .iter()
                .any(|it| text.contains(it) && text != *it);
    (has_class
        && is_literal(lexical, quoted)
        && !quoted.contains(&lexical.text.value().into_bytes()))
    .then(|| {
        let title = "this looks like a pattern, but without a payload a plain string is exact text";
        Diagnostic::error(lexical.text.span(), title).help(
            "write a pattern as a raw string, r\"..\"; if the text is meant, quote it in a rule",
        )
    })
}

fn remove_repeats(lexicals: &mut Vec<Lexical>) -> Vec<Diagnostic> {
    let mut seen = Set::new();
    let repeats =
        lexicals.extract_if(.., |it| it.name.as_ref().is_some_and(|it| !seen.insert(word(it))));
    let error = |name: Ident| {
        Diagnostic::error(name.span(), format!("the token `{name}` is declared twice"))
            .help("join the patterns with `|`, or write a `#[lexer]` enum, where a token may have several")
    };
    repeats.filter_map(|it| it.name).map(error).collect()
}

/// A grammar that names tokens and declares none most likely lacks its `for`.
fn forgotten_lexer(syntax: &Syntax, lexicals: &[Lexical]) -> Option<Diagnostic> {
    let is_bare = lexicals.is_empty() && syntax.rules.iter().all(|it| !is_capital(&word(&it.name)));
    let mut first = None;
    for rule in syntax.rules.iter().filter(|_| is_bare) {
        for symbol in rule.alternatives.iter().flat_map(|it| it.symbols()) {
            symbol.for_each_name(&mut |name, _| {
                if let Spelling::Word(text) = &name.spelling
                    && is_capital(text)
                    && rule.parameters.iter().all(|it| word(it) != *text)
                {
                    first.get_or_insert(name);
                }
            });
        }
    }
    let Name { spelling, place } = first?;
    let help = format!(
        "name a `#[lexer]` enum, as in `parser {} for Token;`, or write `token {spelling} = r\"..\";`",
        syntax.header.name
    );
    Some(
        Diagnostic::error(*place, format!("unknown token `{spelling}`: the grammar has no lexer"))
            .help(help),
    )
}

fn is_capital(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

/// Those that the payloads name, or else one for those that they elide. Also which of the two it is.
fn lifetimes(lexicals: &[Lexical]) -> (Vec<Lifetime>, bool) {
    let (elided, mut all) = (Lifetime::new("'__source", Span::call_site()), Vec::new());
    for ty in lexicals.iter().filter_map(|it| it.payload.as_ref()) {
        for lifetime in free_in(fill_elided(ty.to_token_stream(), &elided)) {
            all.extend((!all.contains(&lifetime)).then_some(lifetime));
        }
    }
    if all == [elided.clone()] {
        return (vec![Lifetime::new("'s", Span::call_site())], false);
    }
    all.retain(|it| *it != elided);
    (all, true)
}

/// `Literal1` and so on, less what the user has given to a token or a node.
fn free_names(syntax: &Syntax, lexicals: &[Lexical]) -> impl Iterator<Item = Ident> {
    let names = lexicals.iter().filter_map(|it| it.name.as_ref()).chain(&syntax.views);
    let taken: Set<String> = names.map(word).collect();
    (1_usize..).map(|it| format_ident!("Literal{it}")).filter(move |it| !taken.contains(&word(it)))
}

/// A mode declares itself where `mode = ..` gives it a rule.
fn modes(lexicals: &[Lexical]) -> Vec<Ident> {
    let (mut modes, mut seen) = (Vec::new(), Set::from_iter(["Main".to_owned()]));
    for lexical in lexicals {
        let trees: Vec<TokenTree> = lexical.options.clone().into_iter().collect();
        for option in trees.windows(4) {
            let [TokenTree::Punct(comma), TokenTree::Ident(key), TokenTree::Punct(equals), value] =
                option
            else {
                continue;
            };
            if (comma.as_char(), equals.as_char()) != (',', '=') || key != "mode" {
                continue;
            }
            let names: TokenStream = match value {
                TokenTree::Group(list) => list.stream(),
                one => one.clone().into(),
            };
            modes.extend(names.into_iter().filter_map(|it| match it {
                TokenTree::Ident(name) if seen.insert(word(&name)) => Some(name),
                _ => None,
            }));
        }
    }
    modes
}
