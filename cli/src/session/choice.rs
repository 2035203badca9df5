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
    pub fn everything(&mut self, lexer: Option<&String>) -> Outcome<(Vec<usize>, Vec<Declared>)> {
        if lexer.is_some() {
            return Ok((vec![self.chosen_lexer(lexer)?], Vec::new()));
        }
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
        Ok(lexers[self.choose("lexer", wanted, &names)?])
    }

    /// `wanted` is a name or, to tell equal names apart, `NAME:LINE`.
    fn choose(&self, what: &str, wanted: Option<&String>, names: &[syn::Ident]) -> Outcome<usize> {
        let fits = |name| wanted.is_none_or(|wanted| goes_by(name, wanted));
        let fitting: Vec<usize> = (0..names.len()).filter(|&index| fits(&names[index])).collect();
        let title = match (fitting.as_slice(), wanted) {
            (&[index], _) => return Ok(index),
            _ if names.is_empty() => return Err(self.found_none(what)),
            ([], Some(wanted)) => format!("there is no {what} named `{wanted}`"),
            (_, Some(wanted)) => format!("there are several {what}s named `{wanted}`"),
            (_, None) => format!("there are several {what}s, and none is chosen"),
        };
        let describe = |name: &syn::Ident| match self.locate(name.span()) {
            Some(location) => format!("`{name}` at {location}"),
            None => format!("`{name}`"),
        };
        let is_alike = |name: &&syn::Ident| {
            wanted.is_some_and(|wanted| name.to_string().eq_ignore_ascii_case(wanted))
        };
        let likeliest = fitting.first().map(|&index| &names[index]).or(names.iter().find(is_alike));
        let likeliest = likeliest.unwrap_or(&names[0]);
        let example = [likeliest.unraw().to_string(), with_line(likeliest)]
            .into_iter()
            .find(|text| names.iter().filter(|name| goes_by(name, text)).count() == 1);
        let help = match example {
            Some(text) => {
                format!("choose one, as with `--{what} {text}`, or give the path of its file")
            }
            None => "give the path of its file".to_owned(),
        };
        Err(names.iter().map(describe).fold(Message::error(title), Message::note).help(help).into())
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

fn with_line(name: &syn::Ident) -> String {
    format!("{}:{}", name.unraw(), name.span().start().line)
}

fn goes_by(name: &syn::Ident, text: &str) -> bool {
    name.unraw() == text || with_line(name) == text
}

fn names(grammars: &[Declared]) -> Vec<syn::Ident> {
    grammars.iter().map(Declared::name).collect()
}
