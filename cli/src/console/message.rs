//! Errors, warnings and notes, drawn as rustc draws them.

use std::rc::Rc;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use tablature_codegen::diagnostic::{Severity, printable};

use super::text::Location;

#[derive(Clone, Debug)]
pub struct Message {
    pub severity: Severity,
    pub title: String,
    /// The first is the place of the fault.
    pub labels: Vec<(Location, String)>,
    pub notes: Vec<String>,
    pub helps: Vec<String>,
}

impl Message {
    pub fn error(title: impl Into<String>) -> Self {
        let (labels, notes, helps) = Default::default();
        Self { severity: Severity::Error, title: title.into(), labels, notes, helps }
    }

    pub fn warning(title: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(title) }
    }

    pub fn at(self, location: Location) -> Self {
        self.label(location, "")
    }

    pub fn label(mut self, location: Location, text: impl Into<String>) -> Self {
        self.labels.push((location, text.into()));
        self
    }

    pub fn note(mut self, line: impl Into<String>) -> Self {
        self.notes.push(line.into());
        self
    }

    /// Adds what another program said.
    pub fn quoting(self, complaint: &str) -> Self {
        let lines = complaint.trim_start_matches("error: ").lines();
        lines.filter(|line| !line.trim().is_empty()).fold(self, Self::note)
    }

    pub fn help(mut self, line: impl Into<String>) -> Self {
        self.helps.push(line.into());
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub fn location(&self) -> Option<&Location> {
        self.labels.first().map(|(location, _)| location)
    }

    /// The message with colour codes, which the console may strip.
    pub fn render(&self) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let notes: Vec<String> = self.notes.iter().map(|line| printable(line)).collect();
        let notes = (!notes.is_empty()).then(|| Level::NOTE.message(notes.join("\n")));
        let group = Group::with_title(level.primary_title(printable(&self.title)))
            .elements(self.snippets())
            .elements(notes)
            .elements(self.helps.iter().map(|line| Level::HELP.message(printable(line))));
        Renderer::styled().render(&[group])
    }

    /// One snippet for each file that has a label.
    fn snippets(&self) -> Vec<Snippet<'_, Annotation<'_>>> {
        let mut remaining: Vec<_> = self.labels.iter().enumerate().collect();
        let mut snippets = Vec::new();
        while let Some(&(_, (first, _))) = remaining.first() {
            let text = &first.text;
            let (here, elsewhere): (Vec<_>, _) =
                remaining.into_iter().partition(|(_, (at, _))| Rc::ptr_eq(&at.text, text));
            remaining = elsewhere;

            let covered = here.iter().fold(first.range.clone(), |covered, (_, (at, _))| {
                covered.start.min(at.range.start)..covered.end.max(at.range.end)
            });
            let lines = text.lines_around(covered);
            let annotations = here.into_iter().map(|(index, (at, label))| {
                let kind =
                    if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
                kind.span(at.range.start - lines.start..at.range.end - lines.start)
                    .label((!label.is_empty()).then(|| printable(label)))
            });
            // The renderer disarms every other control character. The stand-in is as long.
            let source =
                text.content[lines.clone()].replace(|c| matches!(c, '\u{80}'..='\u{9f}'), "¿");
            let snippet = Snippet::source(source).line_start(text.line_of(lines.start));
            snippets.push(snippet.path(printable(&text.name)).annotations(annotations));
        }
        snippets
    }
}
