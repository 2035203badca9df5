//! Parses Rust files, and maps the spans of their tokens back to them.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use proc_macro2::{Span, TokenStream};
use tablature_codegen::diagnostic::{Diagnostic, Place};
use tablature_codegen::nesting;

use crate::console;
use crate::console::message::Message;
use crate::console::text::{Location, Text, is_utf16};

/// syn recurses on brackets and on prefix operators.
const MAX_NESTING: usize = 2_000;

#[derive(Default)]
pub struct Sources {
    /// By the name that proc-macro2 gives to each string that it parses.
    texts: HashMap<String, Rc<Text>>,
}

impl Sources {
    pub fn parse(&mut self, path: &Path) -> Result<syn::File, Message> {
        let name = relative(path).display().to_string();
        let bytes = console::read(path)?;
        match std::str::from_utf8(&bytes) {
            Ok(content) if !is_utf16(&bytes) => self.parse_text(&Text::new(name, content)),
            _ => {
                let found = if is_utf16(&bytes) { "is UTF-16" } else { "is not valid UTF-8" };
                Err(Message::error(format!("`{name}` {found}"))
                    .help("save it as UTF-8, as rustc asks"))
            }
        }
    }

    pub fn parse_text(&mut self, text: &Rc<Text>) -> Result<syn::File, Message> {
        let invalid = |what: String, at: Location| {
            let error = Message::error(format!("this is not valid Rust: {what}")).at(at);
            error.help("mend the syntax error first; `cargo check` may tell more about it")
        };
        // A shebang becomes a comment, which moves nothing.
        let tokens = match text.content.strip_prefix("#!") {
            Some(rest) if !rest.trim_start().starts_with('[') => format!("//{rest}").parse(),
            _ => text.content.parse::<TokenStream>(),
        };
        let tokens = tokens.map_err(|error| {
            let what = "a bracket, quote or comment has no partner, or a character is out of place";
            invalid(what.to_owned(), text.at(error.span().byte_range()))
        })?;
        if let Some(token) = tokens.clone().into_iter().next() {
            self.texts.insert(token.span().file(), Rc::clone(text));
        }
        if let Some(span) = nesting::first_past(&tokens, MAX_NESTING) {
            let error = Message::error(format!(
                "the code nests deeper than the limit of {MAX_NESTING} levels"
            ));
            return Err(error.at(text.at(span.byte_range())));
        }
        syn::parse2(tokens).map_err(|error| {
            let end = text.content.trim_end().len();
            invalid(error.to_string(), self.locate(error.span()).unwrap_or(text.at(end..end)))
        })
    }

    /// There is no location for a span that a macro made up.
    pub fn locate(&self, place: impl Into<Place>) -> Option<Location> {
        let Place { first, last } = place.into();
        let text = self.texts.get(&first.file())?;
        let end_of = |span: Span| (span.file() == first.file()).then(|| span.byte_range().end);
        Some(text.at(first.byte_range().start..end_of(first).max(end_of(last))?))
    }

    /// `site` stands in for a place that has no location, as the macro's call does for rustc.
    pub fn message(&self, diagnostic: &Diagnostic, site: Span) -> Message {
        let Diagnostic { severity, place, title, notes, helps, labels } = diagnostic.clone();
        let primary = self.locate(place).or_else(|| self.locate(site));
        let mut message = Message { severity, title, notes, helps, labels: Vec::new() };
        message.labels.extend(primary.map(|location| (location, String::new())));
        for (place, text) in labels {
            let Some(location) = self.locate(place) else { continue };
            match message.labels.first_mut() {
                Some((primary, label)) if primary.range == location.range && label.is_empty() => {
                    *label = text
                }
                _ => message.labels.push((location, text)),
            }
        }
        message
    }
}

/// The path from the current directory, if it lies below.
fn relative(path: &Path) -> PathBuf {
    path.strip_prefix(super::package::canonical(Path::new("."))).unwrap_or(path).to_owned()
}
