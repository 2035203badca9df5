//! Which of a project's lexers and grammars a call asks about.

use syn::ext::IdentExt;
use tablature_codegen::diagnostic::Diagnostics;
use tablature_codegen::grammar::syntax;

use super::{Declared, Parser, Session};
use crate::console::message::Message;
use crate::console::{Outcome, Stop};
use crate::project::GrammarSite;

impl Session<'_> {
    /// The grammars that the call asks about.
    pub fn grammars(&self) -> Outcome<Vec<Declared>> {
        let read = |site: GrammarSite| {
            let mut diagnostics = Diagnostics::default();
            let syntax = syntax::read(
                site.tokens.clone(),
                &mut |predicate| site.cfg.holds(predicate),
                &mut diagnostics,
            );
            let mut conditions = syntax.iter().flat_map(|syntax| &syntax.header.conditions);
            conditions.all(|predicate| site.cfg.holds(predicate)).then_some(Declared {
                site,
                syntax,
                diagnostics,
            })
        };
        let mut grammars: Vec<Declared> =
            self.project.own_grammars().into_iter().filter_map(read).collect();
        if let Some(wanted) = &self.code.parser {
            let index = self.choose("parser", Some(wanted), &names(&grammars))?;
            grammars = vec![grammars.swap_remove(index)];
        }
        Ok(grammars)
    }

    /// The lexers and the grammars that the call asks about. Having none is an error.
    pub fn everything(&self) -> Outcome<(Vec<usize>, Vec<Declared>)> {
        let (lexers, grammars) = (self.own_lexers(), self.grammars()?);
        if lexers.is_empty() && grammars.is_empty() && !self.messages.iter().any(Message::is_error)
        {
            return Err(self.found_none("parser"));
        }
        Ok((lexers, grammars))
    }

    fn own_lexers(&self) -> Vec<usize> {
        if self.code.parser.is_some() { Vec::new() } else { self.project.own_lexers() }
    }

    /// The one grammar that the call asks about.
    pub fn chosen_parser(&mut self) -> Outcome<Parser> {
        let mut grammars = self.grammars()?;
        let index = self.choose("parser", None, &names(&grammars))?;
        self.parser(grammars.swap_remove(index)).ok_or(Stop::Faults)
    }

    /// The lexer of this name, or else the only one that the call's files declare or use.
    pub fn chosen_lexer(&mut self, wanted: Option<&String>) -> Outcome<usize> {
        let mut lexers = self.own_lexers();
        if lexers.is_empty() {
            for grammar in self.grammars()? {
                let found = self.lexer_of(&grammar);
                lexers.extend(found.filter(|index| !lexers.contains(index)));
            }
        }
        let names: Vec<_> =
            lexers.iter().map(|&index| self.project.lexers[index].item.ident.clone()).collect();
        let index = lexers[self.choose("lexer", wanted, &names)?];
        self.lexer(index).machine.as_ref().map(|_| index).ok_or(Stop::Faults)
    }

    /// `wanted` is a name or, to tell equal names apart, `NAME:LINE`.
    fn choose(&self, what: &str, wanted: Option<&String>, names: &[syn::Ident]) -> Outcome<usize> {
        let with_line =
            |name: &syn::Ident| format!("{}:{}", name.unraw(), name.span().start().line);
        let fits = |name: &syn::Ident| {
            wanted.is_none_or(|wanted| name.unraw() == wanted || with_line(name) == *wanted)
        };
        let fitting: Vec<usize> = (0..names.len()).filter(|&index| fits(&names[index])).collect();
        let title = match (fitting.as_slice(), wanted) {
            (&[index], _) => return Ok(index),
            _ if names.is_empty() => return Err(self.found_none(what)),
            ([], Some(wanted)) => format!("there is no {what} named `{wanted}`"),
            _ => format!("there are several {what}s, and none is chosen"),
        };
        let describe = |name: &syn::Ident| match self.locate(name.span()) {
            Some(location) => format!("`{name}` at {location}"),
            None => format!("`{name}`"),
        };
        let example = &names[fitting.first().copied().unwrap_or(0)];
        let is_unique = names.iter().filter(|name| *name == example).count() == 1;
        let example = if is_unique { example.to_string() } else { with_line(example) };
        let error = names.iter().map(describe).fold(Message::error(title), Message::note);
        Err(error
            .help(format!("choose one, as with `--{what} {example}`, or give the path of its file"))
            .into())
    }

    fn found_none(&self, what: &str) -> Stop {
        if self.messages.iter().any(Message::is_error) {
            return Stop::Faults;
        }
        let place = self
            .code
            .path
            .as_ref()
            .map_or("this package".to_owned(), |path| format!("`{}`", path.display()));
        let form = if what == "lexer" { "`#[lexer]` enum" } else { "`grammar!` block" };
        let error = Message::error(format!("found no {form} in {place}"))
            .note("what other macros would write is not seen, nor is what #[cfg] switches off")
            .help(
                "give the path of the file or package that has one, or use `--features` or `--cfg`",
            );
        error.into()
    }
}

fn names(grammars: &[Declared]) -> Vec<syn::Ident> {
    grammars.iter().map(Declared::name).collect()
}
