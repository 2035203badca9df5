//! Errors and warnings about a declaration, and the tokens that make rustc print them.

use proc_macro2::{Delimiter, Group, Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

/// A stretch of the user's source. Stable Rust cannot join spans, so both ends are kept.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub first: Span,
    pub last: Span,
}

impl Place {
    /// The place of a piece of syntax.
    pub fn of(syntax: impl ToTokens) -> Self {
        let mut spans = syntax.into_token_stream().into_iter().map(|token| token.span());
        let first = spans.next().unwrap_or_else(Span::call_site);
        Self { first, last: spans.last().unwrap_or(first) }
    }

    /// From the start of this place to the end of `other`.
    pub fn to(self, other: impl Into<Place>) -> Self {
        Self { first: self.first, last: other.into().last }
    }

    /// The line on which the place starts, counted from 1.
    pub fn line(self) -> usize {
        self.first.start().line
    }
}

impl From<Span> for Place {
    fn from(span: Span) -> Self {
        Self { first: span, last: span }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    /// Only `cargo tablature check` gives these.
    Note,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub place: Place,
    /// One line that says what is wrong.
    pub title: String,
    /// The lines below the title. They make sense without `labels`, which rustc cannot show.
    pub notes: Vec<String>,
    /// What to write instead.
    pub helps: Vec<String>,
    /// Other places that take part, for `cargo tablature` to underline.
    pub labels: Vec<(Place, String)>,
}

impl Diagnostic {
    pub fn error(place: impl Into<Place>, title: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            place: place.into(),
            title: title.into(),
            notes: Vec::new(),
            helps: Vec::new(),
            labels: Vec::new(),
        }
    }

    pub fn warning(place: impl Into<Place>, title: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(place, title) }
    }

    pub fn note(mut self, line: impl Into<String>) -> Self {
        self.notes.push(line.into());
        self
    }

    pub fn help(mut self, line: impl Into<String>) -> Self {
        self.helps.push(line.into());
        self
    }

    pub fn label(mut self, place: impl Into<Place>, text: impl Into<String>) -> Self {
        self.labels.push((place.into(), text.into()));
        self
    }

    /// Adds "did you mean" if one of `candidates` is near `name`.
    pub fn suggest<'a>(self, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        match crate::spelling::closest(name, candidates) {
            Some(candidate) => self.help(format!("did you mean `{candidate}`?")),
            None => self,
        }
    }

    /// The title, notes and helps as lines, with control characters escaped.
    pub fn message(&self) -> String {
        let notes = self.notes.iter().map(|note| format!("\n  {}", printable(note)));
        let helps = self.helps.iter().map(|help| format!("\nhelp: {}", printable(help)));
        [printable(&self.title)].into_iter().chain(notes).chain(helps).collect()
    }
}

/// `text` with escapes for the characters that would steer a terminal.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        let reorders = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if character.is_control() || reorders {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

impl ToTokens for Diagnostic {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Place { first, last } = self.place;
        let mut message = Literal::string(&self.message());
        tokens.extend(match self.severity {
            Severity::Error => {
                // rustc underlines from the macro's path to its braces.
                message.set_span(last);
                let mut braces = Group::new(Delimiter::Brace, message.into_token_stream());
                braces.set_span(last);
                quote_spanned!(first=> ::core::compile_error! #braces)
            }
            Severity::Warning => {
                // Using a deprecated item is the only way that a stable macro can warn.
                let name = quote_spanned!(first=> TABLATURE);
                quote!(const _: () = { #[deprecated(note = #message)] const #name: () = (); #name };)
            }
            Severity::Note => return,
        });
    }
}

/// Collects what the checks find, so that one build reports every mistake.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.0.push(diagnostic);
    }

    pub fn push_syntax_error(&mut self, error: syn::Error) {
        for error in error {
            let place = Place::of(error.to_compile_error());
            self.push(Diagnostic::error(place, error.to_string()));
        }
    }

    pub fn has_errors(&self) -> bool {
        self.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.0.iter()
    }
}

impl ToTokens for Diagnostics {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.iter().for_each(|diagnostic| diagnostic.to_tokens(tokens));
    }
}
