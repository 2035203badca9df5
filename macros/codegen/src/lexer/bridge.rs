//! How a grammar learns of its lexer's tokens.
//!
//! `#[lexer]` emits a hidden `macro_rules!` that is imported under the enum's own name, as macros
//! have their own namespace. `Token! { [inner] rest }` expands to `inner! { b".." rest }`, where the
//! byte string is the [`Vocabulary`]: a row of fields, each written as its length, `:` and its bytes.

use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::Visibility;
use syn::ext::IdentExt;

use crate::lints::ours;
use crate::vocabulary::{Mode, Shape, Vocabulary, Word};

/// The hidden macro, and the `use` that gives it the enum's name and visibility.
pub fn emit(visibility: &Visibility, name: &Ident, vocabulary: &Vocabulary) -> TokenStream {
    let encoded = encode(vocabulary);
    let hidden = unique_name(name, &encoded);
    let literal = Literal::byte_string(&encoded);
    // This lint looks into other crates' macros too. An enum that is not indented is in no function.
    let allowance =
        (Span::call_site().start().column > 0).then(|| quote!(#[allow(non_local_definitions)]));
    let export =
        matches!(visibility, Visibility::Public(_)).then(|| quote!(#allowance #[macro_export]));
    let (visibility, alias) = (ours(visibility), ours(name));
    quote! {
        #[doc(hidden)]
        #export
        macro_rules! #hidden {
            ([$($inner:tt)*] $($grammar:tt)*) => { $($inner)*! { #literal $($grammar)* } };
        }
        #[doc(hidden)]
        #visibility use #hidden as #alias;
    }
}

/// Exported macros share their crate's root, so the name depends on where the enum stands.
fn unique_name(name: &Ident, encoded: &[u8]) -> Ident {
    let span = name.span();
    let mut place = format!("{} {:?}", span.file(), span.start());
    // An enum that a macro writes twice, or whose file is included twice, differs only in the number
    // of our own expansion, which only `Debug` shows.
    let shown = format!("{:?}", Span::mixed_site());
    if let Some((expansion, _)) = shown.split_once(' ').filter(|_| shown.starts_with('#')) {
        place.push_str(expansion);
    }
    let fnv = |hash: u64, byte: &u8| (hash ^ u64::from(*byte)).wrapping_mul(0x0100_0000_01B3);
    let hash = place.as_bytes().iter().chain(encoded).fold(0xCBF2_9CE4_8422_2325, fnv);
    format_ident!("__tablature_{}_{hash:016x}", name.unraw(), span = Span::call_site())
}

fn encode(vocabulary: &Vocabulary) -> Vec<u8> {
    let mut out = Vec::new();
    let mut field = |bytes: &[u8]| {
        out.extend_from_slice(format!("{}:", bytes.len()).as_bytes());
        out.extend_from_slice(bytes);
    };
    field(vocabulary.separator.as_bytes());
    field(vocabulary.lifetimes.to_string().as_bytes());
    for flag in [vocabulary.reads_bytes, vocabulary.has_error_type, vocabulary.is_broken] {
        field(&[b'0' + u8::from(flag)]);
    }
    field(vocabulary.modes.len().to_string().as_bytes());
    for mode in &vocabulary.modes {
        field(mode.name.as_bytes());
        field(&tablature_automata::pack::words(mode.kinds.iter().copied()));
    }
    for word in &vocabulary.words {
        field(word.variant.as_bytes());
        field(word.display.as_bytes());
        field(&[b'0' + word.shape as u8]);
        field(&[b'0' + u8::from(word.is_trivia)]);
        field(&[b'0' + u8::from(word.has_effect)]);
        // No token is empty, so an empty sample stands for none.
        field(word.sample.as_deref().unwrap_or_default().as_bytes());
        field(word.literals.len().to_string().as_bytes());
        word.literals.iter().for_each(|literal| field(literal));
    }
    out
}

/// The vocabulary in the first token that the hidden macro hands on.
pub fn decode(token: &TokenTree) -> Option<Vocabulary> {
    let bytes = syn::parse2::<syn::LitByteStr>(token.to_token_stream()).ok()?.value();
    let mut fields = Fields(&bytes);
    let (separator, lifetimes) = (fields.text()?, fields.number()?);
    let (reads_bytes, has_error_type, is_broken) = (fields.flag()?, fields.flag()?, fields.flag()?);
    let modes = (0..fields.number()?).map(|_| fields.mode()).collect::<Option<_>>()?;
    let mut words = Vec::new();
    while !fields.0.is_empty() {
        words.push(fields.word()?);
    }
    Some(Vocabulary { words, modes, separator, lifetimes, reads_bytes, has_error_type, is_broken })
}

struct Fields<'a>(&'a [u8]);

impl Fields<'_> {
    fn bytes(&mut self) -> Option<Vec<u8>> {
        let colon = self.0.iter().position(|&byte| byte == b':')?;
        let length = str::from_utf8(&self.0[..colon]).ok()?.parse().ok()?;
        let (field, rest) = self.0[colon + 1..].split_at_checked(length)?;
        self.0 = rest;
        Some(field.to_vec())
    }

    fn text(&mut self) -> Option<String> {
        String::from_utf8(self.bytes()?).ok()
    }

    fn number(&mut self) -> Option<usize> {
        self.text()?.parse().ok()
    }

    fn flag(&mut self) -> Option<bool> {
        Some(self.number()? == 1)
    }

    fn mode(&mut self) -> Option<Mode> {
        let (name, kinds) = (self.text()?, self.bytes()?);
        let kinds = kinds.as_chunks().0.iter().map(|&it| u16::from_le_bytes(it).into()).collect();
        Some(Mode { name, kinds })
    }

    fn word(&mut self) -> Option<Word> {
        let (variant, display) = (self.text()?, self.text()?);
        let shape = *[Shape::Bare, Shape::Text, Shape::Value].get(self.number()?)?;
        let (is_trivia, has_effect) = (self.flag()?, self.flag()?);
        let sample = Some(self.text()?).filter(|sample| !sample.is_empty());
        let literals = (0..self.number()?).map(|_| self.bytes()).collect::<Option<_>>()?;
        Some(Word { variant, display, literals, shape, is_trivia, has_effect, sample })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decoding_undoes_encoding() {
        let word = |variant: &str, shape, sample: Option<&str>, literals: &[&[u8]]| Word {
            variant: variant.into(),
            display: format!("`{variant}` 3:é"),
            literals: literals.iter().map(|literal| literal.to_vec()).collect(),
            shape,
            is_trivia: sample.is_none(),
            has_effect: sample.is_some(),
            sample: sample.map(String::from),
        };
        let vocabulary = Vocabulary {
            words: vec![
                word("Colon", Shape::Bare, Some(":"), &[b":", b"\xFF1:"]),
                word("Indent", Shape::Value, None, &[]),
            ],
            modes: vec![Mode { name: "Main".into(), kinds: vec![0, 300] }],
            separator: " ".into(),
            lifetimes: 2,
            reads_bytes: false,
            has_error_type: true,
            is_broken: false,
        };
        let token = Literal::byte_string(&encode(&vocabulary)).into();
        assert_eq!(decode(&token), Some(vocabulary));
        assert_eq!(decode(&Literal::byte_string(b"9:x").into()), None);
    }
}
