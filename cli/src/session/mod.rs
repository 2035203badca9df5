//! Puts a project's declarations through the macros' own checks, and reports what they find.

mod choice;

use std::collections::BTreeMap;
use std::rc::Rc;

use proc_macro2::{Span, TokenStream};
use tablature_automata::grammar::NonterminalId;
use tablature_automata::lr::Tables;
use tablature_codegen::diagnostic::{Diagnostics, Place};
use tablature_codegen::grammar::pack::Program;
use tablature_codegen::grammar::syntax::{self, Syntax};
use tablature_codegen::grammar::{self, Model};
use tablature_codegen::lexer::{self, Lexer};

use crate::args::Code;
use crate::console::message::Message;
use crate::console::text::Location;
use crate::console::{Console, Outcome, Stop};
use crate::describe::wording::Wording;
use crate::project::{GrammarSite, Project};
use crate::run::scanner::Scanner;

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
    fn report_all(&mut self, diagnostics: &Diagnostics, site: Span) {
        for diagnostic in diagnostics.iter() {
            let message = self.project.sources.message(diagnostic, site);
            if self.warns || message.is_error() {
                self.report(message);
            }
        }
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
        // A grammar that declares its tokens has no lexer until all of it can be read.
        let syntax =
            grammar.syntax.as_ref().filter(|it| !(it.header.declares_tokens && it.has_gaps))?;
        let path = &syntax.header.lexer;
        let segments: Vec<String> =
            path.segments.iter().map(|segment| syntax::word(&segment.ident)).collect();
        let found = self.project.find_lexer(&grammar.site, &segments);
        self.report_problems(found.is_none());
        if found.is_none() {
            let error = Message::error(format!("cannot find the lexer `{}`", segments.join("::")))
                .note("it must be a `#[lexer]` enum in this package, or in a dependency")
                .note("an enum that another macro writes is not seen")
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
        let program = sound.and_then(|tables| model.program(tables, &mut diagnostics));
        self.report_all(&diagnostics, model.syntax.header.name.span());
        Some(Built { tables: tables?, program })
    }

    /// Reports the notes on a grammar, if it would compile.
    pub fn notes(&mut self, model: &Model, built: &Built) {
        if built.program.is_some() {
            let notes = grammar::conflict::notes(model, &built.tables);
            self.report_all(&notes, model.syntax.header.name.span());
        }
    }

    /// The tables of a grammar that would compile.
    pub fn sound_tables(&mut self, model: &Model) -> Outcome<(Tables, Program)> {
        self.tables(model)
            .and_then(|built| Some((built.tables, built.program?)))
            .ok_or(Stop::Faults)
    }

    pub fn scanner<'l>(&mut self, lexer: &'l Lexer, index: usize) -> Outcome<Scanner<'l>> {
        let scanner = Scanner::new(lexer, &self.project.lexers[index].item).ok_or(Stop::Faults)?;
        if scanner.lacks_names {
            let warning = Message::warning("names cannot stand for the #[external] tokens");
            self.report(
                warning.note("as literals, they would hide a rule or pass a limit of the lexer"),
            );
        }
        Ok(scanner)
    }

    /// The code that `grammar!` would write, unless there are errors.
    pub fn expand(&mut self, grammar: Declared) -> Option<TokenStream> {
        let lexer = self.lexer_of(&grammar).map(|index| self.lexer(index))?;
        let (mut diagnostics, runtime) =
            (Diagnostics::default(), &lexer.declaration.options.runtime);
        let syntax = grammar.syntax?;
        let mut code = syntax.own_lexer.as_ref().map(lexer::plain_enum).unwrap_or_default();
        code.extend(grammar::expand(
            syntax,
            lexer.vocabulary.clone(),
            runtime,
            grammar::Profile::Release,
            &mut diagnostics,
        ));
        self.report_all(&diagnostics, grammar.site.span);
        (!diagnostics.has_errors() && !grammar.diagnostics.has_errors() && lexer.built.is_some())
            .then_some(code)
    }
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
