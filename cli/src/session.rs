//! Puts a project's declarations through the macros' own checks, and reports what they find.

use std::collections::BTreeMap;
use std::rc::Rc;

use proc_macro2::{Span, TokenStream};
use syn::ext::IdentExt;
use tablature_automata::grammar::NonterminalId;
use tablature_automata::lr::Tables;
use tablature_codegen::diagnostic::{Diagnostics, Place};
use tablature_codegen::grammar::emit::{self, Program, Signature};
use tablature_codegen::grammar::syntax::{self, Syntax};
use tablature_codegen::grammar::{self, Model};
use tablature_codegen::lexer::{self, Lexer};

use crate::args::Code;
use crate::console::{Console, Outcome, Stop};
use crate::message::Message;
use crate::project::{GrammarSite, Project};
use crate::run::scanner::Scanner;
use crate::text::Location;
use crate::wording::Wording;

pub struct Session<'c> {
    pub project: Project,
    pub console: &'c mut Console,
    /// All that has been reported about the declarations.
    pub messages: Vec<Message>,
    /// Whether warnings are reported too.
    pub warns: bool,
    code: &'c Code,
    lexers: BTreeMap<usize, Rc<Lexer>>,
}

/// A call of `grammar!` that has been read, but not checked.
pub struct Declared {
    site: GrammarSite,
    syntax: Option<Syntax>,
    diagnostics: Diagnostics,
}

/// A grammar that is sound as far as can be told without tables.
pub struct Parser {
    pub model: Model,
    pub lexer: Rc<Lexer>,
    /// Its lexer's position in the project.
    pub lexer_index: usize,
}

pub struct Built {
    pub tables: Tables,
    /// `None` if the grammar would not compile.
    pub program: Option<Program>,
}

impl<'c> Session<'c> {
    pub fn open(code: &'c Code, console: &'c mut Console) -> Outcome<Self> {
        let project = Project::open(code.path.as_deref(), &code.build)?;
        let mut session = Self {
            project,
            console,
            messages: Vec::new(),
            warns: false,
            code,
            lexers: BTreeMap::new(),
        };
        session.report_problems(false);
        Ok(session)
    }

    fn report_problems(&mut self, all: bool) {
        for message in self.project.take_problems(all) {
            self.report(message);
        }
    }

    fn report(&mut self, message: Message) {
        self.console.report(&message);
        self.messages.push(message);
    }

    /// `site` stands in for places that have no location.
    pub fn report_all(&mut self, diagnostics: &Diagnostics, site: Span) {
        for diagnostic in diagnostics.iter() {
            let message = self.project.sources.message(diagnostic, site);
            if self.warns || message.is_error() {
                self.report(message);
            }
        }
    }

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

    pub fn locate(&self, place: impl Into<Place>) -> Option<Location> {
        self.project.sources.locate(place)
    }

    /// Checks a lexer, the first time that it is asked for.
    pub fn lexer(&mut self, index: usize) -> Rc<Lexer> {
        if !self.lexers.contains_key(&index) {
            let (lexer, diagnostics) = lexer::analyse(&self.project.lexers[index].item);
            self.report_all(&diagnostics, lexer.declaration.name.span());
            self.lexers.insert(index, Rc::new(lexer));
        }
        Rc::clone(&self.lexers[&index])
    }

    fn lexer_of(&mut self, grammar: &Declared) -> Option<usize> {
        self.report_all(&grammar.diagnostics, grammar.site.span);
        let path = &grammar.syntax.as_ref()?.header.lexer;
        let segments: Vec<String> =
            path.segments.iter().map(|segment| syntax::word(&segment.ident)).collect();
        let found = self.project.find_lexer(&grammar.site, &segments);
        if found.is_none() {
            self.report_problems(true);
            let error = Message::error(format!("cannot find the lexer `{}`", segments.join("::")))
                .note("it must be a `#[lexer]` enum in this package, or in a dependency by path")
                .help(
                    "if it is in another file of the crate, give the path of the crate's root file",
                );
            self.report(self.locate(Place::of(path)).into_iter().fold(error, Message::at));
        }
        found
    }

    /// `None` means that errors were reported.
    pub fn parser(&mut self, grammar: Declared) -> Option<Parser> {
        let lexer_index = self.lexer_of(&grammar)?;
        let lexer = self.lexer(lexer_index);
        let mut diagnostics = Diagnostics::default();
        let model = Model::new(grammar.syntax?, lexer.vocabulary.clone(), &mut diagnostics);
        self.report_all(&diagnostics, grammar.site.span);
        Some(Parser { model: model?, lexer, lexer_index })
    }

    /// The tables, and their packed form unless there are errors.
    pub fn tables(&mut self, model: &Model) -> Option<Built> {
        let mut diagnostics = Diagnostics::default();
        let tables = model.tables(&mut diagnostics);
        let sound = tables.as_ref().filter(|_| !diagnostics.has_errors());
        let program = sound.and_then(|tables| Program::new(model, tables));
        if let (Some(tables), None) = (sound, &program) {
            // The macro's own code names the limit that was passed.
            let signature = Signature::new(&model.syntax, &model.vocabulary, &TokenStream::new());
            emit::parser(model, tables, &signature, &mut diagnostics);
        }
        self.report_all(&diagnostics, model.syntax.header.name.span());
        Some(Built { tables: tables?, program })
    }

    /// The tables of a grammar that would compile.
    pub fn sound_tables(&mut self, model: &Model) -> Outcome<(Tables, Program)> {
        self.tables(model)
            .and_then(|built| Some((built.tables, built.program?)))
            .ok_or(Stop::Faults)
    }

    pub fn scanner<'l>(&self, lexer: &'l Lexer, index: usize) -> Outcome<Scanner<'l>> {
        Scanner::new(lexer, &self.project.lexers[index].item).ok_or(Stop::Faults)
    }

    /// The code that `grammar!` would write, unless there are errors.
    pub fn expand(&mut self, grammar: Declared) -> Option<TokenStream> {
        let lexer = self.lexer_of(&grammar).map(|index| self.lexer(index))?;
        let (mut diagnostics, runtime) =
            (Diagnostics::default(), &lexer.declaration.options.runtime);
        let code =
            grammar::expand(grammar.syntax?, lexer.vocabulary.clone(), runtime, &mut diagnostics);
        self.report_all(&diagnostics, grammar.site.span);
        (!diagnostics.has_errors() && !grammar.diagnostics.has_errors() && lexer.machine.is_some())
            .then_some(code)
    }
}

fn names(grammars: &[Declared]) -> Vec<syn::Ident> {
    grammars.iter().map(Declared::name).collect()
}

impl Declared {
    /// One with a broken header goes by `_`.
    pub fn name(&self) -> syn::Ident {
        self.syntax
            .as_ref()
            .map_or(syn::Ident::new("_", self.site.span), |syntax| syntax.header.name.clone())
    }
}

impl Parser {
    pub fn name(&self) -> String {
        syntax::word(&self.model.syntax.header.name)
    }

    /// The position of an entry point among the grammar's starts. The default is the first.
    pub fn entry(&self, wanted: Option<&String>) -> Result<usize, Message> {
        let Some(wanted) = wanted else { return Ok(0) };
        let name = |&start: &NonterminalId| Wording(&self.model).nonterminal(start);
        let names: Vec<String> = self.model.lowered.grammar.starts.iter().map(name).collect();
        names.iter().position(|name| name == wanted).ok_or_else(|| {
            Message::error(format!("`{}` has no `pub rule` named `{wanted}`", self.name()))
                .help(format!("choose one of `{}`", names.join("`, `")))
        })
    }
}
