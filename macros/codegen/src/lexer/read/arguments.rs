//! Lists of options, as in `ignore_case, push = Text`.

use proc_macro2::{Ident, Span, TokenStream};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Path, Token, bracketed, token};
use tablature_automata::lex::pattern::Case;

use crate::diagnostic::{Diagnostic, Diagnostics, Place};

pub type Result<T> = std::result::Result<T, Failure>;

/// Why an attribute could not be read.
pub enum Failure {
    Syntax(syn::Error),
    Meaning(Box<Diagnostic>),
}

impl From<syn::Error> for Failure {
    fn from(error: syn::Error) -> Self {
        Self::Syntax(error)
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Meaning(Box::new(diagnostic))
    }
}

/// Runs `read` inside a parser of syn's, which can carry only its own errors.
pub fn finish<T>(
    input: ParseStream<'_>,
    read: impl FnOnce(ParseStream<'_>) -> Result<T>,
    result: &mut Option<Result<T>>,
) -> syn::Result<()> {
    if result.insert(read(input)).is_err() {
        input.parse::<TokenStream>()?;
    }
    Ok(())
}

/// The value that [`finish`] left, unless reading failed or left tokens over.
pub fn report<T>(
    parsed: syn::Result<()>,
    result: Option<Result<T>>,
    diagnostics: &mut Diagnostics,
) -> Option<T> {
    match (result, parsed) {
        (Some(Err(Failure::Meaning(diagnostic))), _) => diagnostics.push(*diagnostic),
        (Some(Err(Failure::Syntax(error))), _) | (_, Err(error)) => {
            diagnostics.push_syntax_error(error)
        }
        (result, Ok(())) => return result?.ok(),
    }
    None
}

/// Takes the comma after an argument, and tells whether another follows.
pub fn has_more(input: ParseStream<'_>) -> Result<bool> {
    if !input.is_empty() {
        input.parse::<Token![,]>()?;
    }
    Ok(!input.is_empty())
}

pub fn name_of(ident: &Ident) -> String {
    ident.unraw().to_string()
}

/// The name of a mode or a variant, which users may well write as they would in an expression.
pub fn bare_name(input: ParseStream<'_>) -> Result<Ident> {
    let Ok(path) = input.fork().call(Path::parse_mod_style) else { return Ok(input.parse()?) };
    match path.segments.last().filter(|_| path.get_ident().is_none()) {
        None => Ok(input.parse()?),
        Some(last) => {
            let error = Diagnostic::error(Place::of(&path), "expected a name, not a path");
            Err(error.help(format!("write just `{}`", last.ident)).into())
        }
    }
}

/// One item, or a list of them in brackets.
pub fn one_or_list<T>(
    input: ParseStream<'_>,
    mut item: impl FnMut(ParseStream<'_>) -> Result<T>,
) -> Result<Vec<T>> {
    if !input.peek(token::Bracket) {
        return Ok(vec![item(input)?]);
    }
    let content = (|| {
        let content;
        bracketed!(content in input);
        Ok(content)
    })()?;
    let mut items = Vec::new();
    while if items.is_empty() { !content.is_empty() } else { has_more(&content)? } {
        items.push(item(&content)?);
    }
    Ok(items)
}

pub struct Arguments<'a> {
    input: ParseStream<'a>,
    /// Whose options these are, for messages.
    owner: &'static str,
    known: &'static [&'static str],
    seen: Vec<&'static str>,
    /// Of the latest option's name.
    pub span: Span,
}

impl<'a> Arguments<'a> {
    pub fn new(
        input: ParseStream<'a>,
        owner: &'static str,
        known: &'static [&'static str],
    ) -> Self {
        Self { input, owner, known, seen: Vec::new(), span: input.span() }
    }

    /// The name of the next option, which is one of the known ones and has not come before.
    pub fn next(&mut self) -> Result<Option<&'static str>> {
        if let Some(last) = self.seen.last() {
            if self.input.peek(Token![=]) {
                return Err(self.error(format!("`{last}` takes no value")).into());
            }
            has_more(self.input)?;
        }
        if self.input.is_empty() {
            return Ok(None);
        }
        self.span = self.input.span();
        let Ok(name) = self.input.call(Ident::parse_any).map(|name| name_of(&name)) else {
            let error = self.error(format!("expected an option of {}", self.owner));
            return Err(error.help(self.list()).into());
        };
        let Some(&option) = self.known.iter().find(|&&known| known == name) else {
            return Err(self.unknown(&name).into());
        };
        if self.seen.contains(&option) {
            return Err(self.error(format!("`{option}` is given twice")).into());
        }
        self.seen.push(option);
        Ok(Some(option))
    }

    /// The input after the `=` of the latest option. `example` shows what its value looks like.
    pub fn value(&self, example: &str) -> Result<ParseStream<'a>> {
        if self.input.parse::<Token![=]>().is_err() {
            let option = self.seen.last().unwrap_or(&"");
            let error = self.error(format!("`{option}` needs a value"));
            return Err(error.help(format!("write `{option} = {example}`")).into());
        }
        Ok(self.input)
    }

    /// What the latest option, `ignore_case` or `ignore_ascii_case`, asks for.
    pub fn case(&self) -> Result<Case> {
        self.exclude(&["ignore_case", "ignore_ascii_case"])?;
        Ok(if self.seen.contains(&"ignore_case") { Case::Ignore } else { Case::IgnoreAscii })
    }

    /// Fails if two of `options` have been given.
    pub fn exclude(&self, options: &[&str]) -> Result<()> {
        let mut given = self.seen.iter().filter(|option| options.contains(option));
        match (given.next(), given.next()) {
            (Some(first), Some(second)) => {
                Err(self.error(format!("`{second}` cannot be combined with `{first}`")).into())
            }
            _ => Ok(()),
        }
    }

    pub fn error(&self, title: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.span, title)
    }

    fn unknown(&self, name: &str) -> Diagnostic {
        let error = self.error(format!("unknown option `{name}` of {}", self.owner));
        // The first few are what users of logos will try.
        match name {
            "priority" => {
                error.help("on a tie a literal beats a pattern, and then the earlier rule wins")
            }
            "ignore" => error.help("write `ignore_case` or `ignore_ascii_case`"),
            "allow_greedy" => error.help("remove it: greedy repeats need no permission"),
            "skip" => error.help("write `#[skip(\"regex\")]` on the enum"),
            "source" | "utf8" => error.help("to lex a `&[u8]`, write `#[lexer(bytes)]`"),
            _ => match error.suggest(name, self.known.iter().copied()) {
                error if error.helps.is_empty() => error.help(self.list()),
                error => error,
            },
        }
    }

    fn list(&self) -> String {
        format!("the options are `{}`", self.known.join("`, `"))
    }
}
