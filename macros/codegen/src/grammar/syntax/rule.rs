//! Reads a rule, its alternatives and their symbols.

use proc_macro2::{Ident, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, LitStr, Token, Visibility, braced, parenthesized, token};

use super::attributes::{Attributes, arguments, dead_code_lints, one_of};
use super::code::between;
use super::context::{Condition, settings};
use super::habits::{
    RULE_USAGE, bar_in_action, foreign_call, foreign_placeholder, instead_of_action,
    instead_of_symbol,
};
use super::reader::Reader;
use super::words::name;
use super::{
    Alternative, Code, Content, Element, Fork, Name, Note, Pattern, Preference, Rule, Symbol,
    SymbolKind, word,
};
use crate::diagnostic::{Diagnostic, Place};

pub(super) const GROUP_USAGE: &str =
    "a group holds no bindings or actions; bind the whole group, or make it a rule";

impl Reader<'_, '_> {
    /// Reads what follows the keyword `rule`.
    pub fn rule(
        &mut self,
        input: ParseStream<'_>,
        mut attributes: Attributes,
        visibility: Visibility,
    ) -> syn::Result<Rule> {
        let name = Ident::parse_any(input)?;
        let parameters = in_angles(input, parameter)?.map_or_else(Vec::new, |(list, _)| list);
        let view = input.parse::<Option<Token![as]>>()?.map(|_| input.parse()).transpose()?;
        self.declare_view(view.as_ref(), "`as` declares an enum of nodes");
        let ty = input.parse::<Option<Token![->]>>()?.map(|_| input.parse()).transpose()?;
        if input.peek(Token![as]) {
            return Err(input.error("`as` and its enum stand before the `->`"));
        } else if !input.peek(token::Brace) {
            return Err(input.error(RULE_USAGE));
        }
        let body;
        braced!(body in input);
        let mut alternatives = Vec::new();
        if let Some(error) = foreign_placeholder(body.cursor().token_stream()) {
            self.diagnostics.push(error);
            self.syntax.has_gaps = true;
            body.parse::<proc_macro2::TokenStream>()?;
        }
        while !body.is_empty() {
            let read = |reader: &mut Self, input: ParseStream<'_>| {
                reader.configured(input, |reader, attributes, _| {
                    reader.alternative(input, attributes)
                })
            };
            match self.attempt(&body, read) {
                Some(alternative) => alternatives.extend(alternative),
                None => {
                    // Commas also stand in templates and actions, so the next start is unknown.
                    self.syntax.has_gaps = true;
                    body.parse::<proc_macro2::TokenStream>()?;
                }
            }
        }
        let inline = |attribute: &Attribute| {
            let refuse = |_| syn::Error::new_spanned(attribute, "`#[inline]` takes no arguments");
            attribute.meta.require_path_only().map(drop).map_err(refuse)
        };
        let rule = Rule {
            docs: attributes.take_all("doc"),
            is_inline: attributes.take("inline", self.diagnostics, inline).is_some(),
            may_be_unused: attributes.take_dead_code_allowance()
                || self.syntax.header.lints.iter().any(|it| dead_code_lints(it).contains(&true)),
            display: attributes.take("name", self.diagnostics, |attribute| {
                let usage = "a string, as in `#[name(\"an expression\")]`";
                Ok(arguments(attribute, usage, <LitStr as Parse>::parse)?.value())
            }),
            note: attributes.take("note", self.diagnostics, note),
            visibility,
            name,
            parameters,
            view,
            ty,
            alternatives,
        };
        attributes.finish("a rule", self.diagnostics);
        Ok(rule)
    }

    /// Without `#[tree]` only the first is reported, as one attribute cures all.
    fn declare_view(&mut self, name: Option<&Ident>, what: &str) {
        self.syntax.views.extend(name.cloned());
        if let Some(name) = name.filter(|_| self.syntax.header.tree.is_none()) {
            self.syntax.header.tree = Some(self.syntax.header.stub_kind());
            let error =
                Diagnostic::error(name.span(), format!("{what}, but the grammar has no tree"));
            self.diagnostics.push(error.help("add `#[tree(Kind)]` before the header"));
            self.syntax.has_gaps = true;
        }
    }

    fn alternative(
        &mut self,
        input: ParseStream<'_>,
        mut attributes: Attributes,
    ) -> syn::Result<Alternative> {
        let node = node_name(input)?;
        self.declare_view(node.as_ref(), "this name makes a node");
        let start = input.cursor();
        let mut elements = Vec::new();
        while !input.is_empty() && !input.peek(Token![,]) && !input.peek(Token![=>]) {
            elements.push(element(input, node.is_some())?);
        }
        let place = Place::of(between(start, input.cursor()));
        match elements.last().map(|element| &element.content) {
            None => {
                return Err(input.error("expected a symbol; the empty alternative is written `()`"));
            }
            Some(Content::MidRule(code)) if !input.peek(Token![=>]) => {
                let message = "an action at the end of an alternative is written `=> { .. }`";
                return Err(syn::Error::new(code.place.first, message));
            }
            Some(_) => {}
        }
        let action =
            input.parse::<Option<Token![=>]>>()?.map(|arrow| self.action(input, Place::of(arrow)));
        input.parse::<Option<Token![,]>>()?;

        let mut preferences = Vec::new();
        for attribute in attributes.take_all("prefer") {
            match preference(&attribute) {
                Ok(preference) => preferences.push(preference),
                Err(error) => self.diagnostics.push_syntax_error(error),
            }
        }
        let mut forks = Vec::new();
        for attribute in attributes.take_all("fork") {
            match fork(&attribute) {
                Ok(fork) => forks.push(fork),
                Err(error) => self.diagnostics.push_syntax_error(error),
            }
        }
        let level = attributes.take("prec", self.diagnostics, |attribute| {
            arguments(
                attribute,
                "a level or a token, as in `#[prec(NEG)]` or `#[prec(\"*\")]`",
                name,
            )
        });
        let note = attributes.take("note", self.diagnostics, note);
        let condition = attributes.take("when", self.diagnostics, |attribute| {
            let usage = "a flag, or `not`, `all` or `any` of flags, as in `#[when(not(In))]`";
            // Without it, other messages would be about another grammar.
            arguments(attribute, usage, Condition::read)
                .inspect_err(|_| self.syntax.has_gaps = true)
        });
        let docs = attributes.take_all("doc");
        attributes.finish("an alternative", self.diagnostics);
        let alternative = Alternative {
            docs,
            level,
            preferences,
            forks,
            note,
            condition,
            node,
            elements,
            action,
            place,
        };
        if let Some(error) = alternative.misplaced_label(self.syntax.header.tree.is_some()) {
            self.diagnostics.push(error);
            self.syntax.has_gaps = true;
        }
        Ok(alternative)
    }

    /// A half-typed action costs only itself: the rest of the grammar is still read and built.
    fn action(&mut self, input: ParseStream<'_>, arrow: Place) -> Code {
        if input.is_empty() || input.peek(Token![,]) {
            self.diagnostics
                .push_syntax_error(syn::Error::new(arrow.last, "expected an action after `=>`"));
            return Code::broken(arrow);
        }
        let action = self.attempt(input, |_, input| {
            let start = input.cursor();
            if let Some(message) = instead_of_action(input) {
                return Err(input.error(message));
            }
            let (code, is_block) =
                Code::read_arm(input).map_err(|error| bar_in_action(start).unwrap_or(error))?;
            if !is_block && !input.is_empty() && !input.peek(Token![,]) {
                let error = input.error("expected `,` before the next alternative");
                return Err(bar_in_action(start).unwrap_or(error));
            }
            let goes_on =
                input.cursor().punct().is_some_and(|(it, _)| !",;|#".contains(it.as_char()));
            if goes_on {
                return Err(
                    input.error("an action ends with its block, so put the block in parentheses")
                );
            }
            Ok(code)
        });
        action.unwrap_or_else(|| {
            while !input.is_empty() && !input.peek(Token![,]) {
                // Another arrow means that whole alternatives are being passed over.
                self.syntax.has_gaps |= input.peek(Token![=>]);
                drop(input.parse::<TokenTree>());
            }
            self.syntax.has_broken_action = true;
            Code::broken(arrow)
        })
    }
}

fn note(attribute: &Attribute) -> syn::Result<Note> {
    let usage = "a string, as in `#[note(\"a field needs a type\")]`";
    let text = arguments(attribute, usage, |input: ParseStream<'_>| {
        let text = input.parse::<LitStr>()?.value();
        input.parse::<Option<Token![,]>>().map(|_| text)
    })?;
    if text.trim().is_empty() {
        return Err(syn::Error::new_spanned(attribute, "this note has no text"));
    }
    Ok(Note { text, place: Place::of(attribute) })
}

fn preference(attribute: &Attribute) -> syn::Result<Preference> {
    let usage = "`#[prefer(shift)]` or `#[prefer(reduce)]`, or one limited like `#[prefer(shift, on = \"(\")]`";
    arguments(attribute, usage, |input: ParseStream<'_>| {
        let reduce = one_of(input, &["shift", "reduce"])? == 1;
        let is_limited = input.parse::<Option<Token![,]>>()?.is_some() && !input.is_empty();
        let on = is_limited.then(|| limit(input)).transpose()?;
        Ok(Preference { reduce, on, place: Place::of(attribute) })
    })
}

fn fork(attribute: &Attribute) -> syn::Result<Fork> {
    let mut fork = Fork { reduce: None, on: None, place: Place::of(attribute) };
    if attribute.meta.require_path_only().is_ok() {
        return Ok(fork);
    }
    let usage = "`#[fork]`, `#[fork(shift)]` or `#[fork(reduce)]`, or one limited like `#[fork(shift, on = \"(\")]`";
    arguments(attribute, usage, |input: ParseStream<'_>| {
        let mut is_limited = true;
        if !input.peek2(Token![=]) {
            fork.reduce = Some(one_of(input, &["shift", "reduce"])? == 1);
            is_limited = input.parse::<Option<Token![,]>>()?.is_some() && !input.is_empty();
        }
        fork.on = is_limited.then(|| limit(input)).transpose()?;
        Ok(fork)
    })
}

/// Reads `on = TOKEN`.
fn limit(input: ParseStream<'_>) -> syn::Result<Name> {
    one_of(input, &["on"])?;
    input.parse::<Token![=]>()?;
    let token = name(input)?;
    input.parse::<Option<Token![,]>>().map(|_| token)
}

/// Reads `Name =`, if that comes next. In lower case it is more likely meant as a binding.
fn node_name(input: ParseStream<'_>) -> syn::Result<Option<Ident>> {
    let is_capital = |(name, _): (Ident, _)| !word(&name).starts_with(char::is_lowercase);
    let is_named = input.peek2(Token![=]) && !input.peek2(Token![=>]);
    if !is_named || !input.cursor().ident().is_some_and(is_capital) {
        return Ok(None);
    }
    let name = input.parse()?;
    input.parse::<Token![=]>()?;
    Ok(Some(name))
}

fn element(input: ParseStream<'_>, is_in_node: bool) -> syn::Result<Element> {
    let binding = if is_in_node { Pattern::read_label(input)? } else { Pattern::read(input)? };
    let content = if input.peek(token::Brace) {
        Content::MidRule(Code::new(input.parse::<TokenTree>()?.into()))
    } else {
        Content::Symbol(symbol(input)?)
    };
    Ok(Element { binding, content })
}

fn symbol(input: ParseStream<'_>) -> syn::Result<Symbol> {
    if let Some(not) = input.parse::<Option<Token![!]>>()? {
        if input.is_empty() || input.peek(Token![,]) || input.peek(Token![=>]) {
            let message =
                "`!` stands before the tokens that it excludes; recovery resumes at `error`";
            return Err(syn::Error::new(not.span, message));
        }
        let inner = symbol(input)?;
        let place = Place::from(not.span).to(inner.place);
        return Ok(Symbol::new(SymbolKind::Not(Box::new(inner)), place));
    }
    if let Some(message) = instead_of_symbol(input) {
        return Err(input.error(message));
    }
    let mut symbol = if input.peek(token::Paren) {
        group(input)?
    } else {
        let name = name(input)?;
        foreign_call(&name, input)?;
        let (arguments, end) = in_angles(input, argument)?.unwrap_or((Vec::new(), name.place));
        let place = name.place.to(end);
        Symbol::new(SymbolKind::Named(name, arguments), place)
    };
    loop {
        symbol.flags = settings(input)?;
        let wrap = match input.cursor().punct().map(|(punct, _)| punct.as_char()) {
            Some('?') => SymbolKind::Optional,
            Some('*') => SymbolKind::Star,
            Some('+') => SymbolKind::Plus,
            _ => return Ok(symbol),
        };
        let place = symbol.place.to(input.parse::<proc_macro2::Punct>()?.span());
        symbol = Symbol::new(wrap(Box::new(symbol)), place);
        if let SymbolKind::Star(inner) | SymbolKind::Plus(inner) = &symbol.kind
            && std::mem::discriminant(&inner.kind) == std::mem::discriminant(&symbol.kind)
        {
            let message = "there is no `**` or `++`; a list with separators is `list0<item, \",\">`, or `list1` for at least one";
            return Err(syn::Error::new(inner.place.last, message));
        }
    }
}

fn group(input: ParseStream<'_>) -> syn::Result<Symbol> {
    let inside;
    let place = parenthesized!(inside in input).span.join().into();
    let mut choices = Vec::new();
    let mut sequence = Vec::new();
    while !inside.is_empty() {
        if inside.peek(Token![|]) {
            let bar: Token![|] = inside.parse()?;
            if sequence.is_empty() || inside.is_empty() {
                return Err(syn::Error::new(bar.span, "an empty choice is written `()`"));
            }
            choices.push(std::mem::take(&mut sequence));
        } else if inside.peek(Token![,]) {
            return Err(inside.error(
                "the choices of a group are separated by `|`; a template's arguments stand in `<..>`",
            ));
        } else if starts_binding(&inside) && inside.peek(Token![_]) {
            inside.parse::<Token![_]>().and_then(|_| inside.parse::<Token![:]>())?;
            sequence.push(Symbol { is_dropped: true, ..symbol(&inside)? });
        } else if starts_binding(&inside) && inside.peek(Ident::peek_any) {
            let label = Some(super::pattern::label(&inside)?);
            sequence.push(Symbol { label, ..symbol(&inside)? });
        } else if starts_binding(&inside) || inside.peek(token::Brace) || inside.peek(Token![=>]) {
            return Err(inside.error(GROUP_USAGE));
        } else {
            sequence.push(symbol(&inside)?);
        }
    }
    choices.push(sequence);
    Ok(Symbol::new(SymbolKind::Group(choices), place))
}

fn starts_binding(input: ParseStream<'_>) -> bool {
    input.peek2(Token![:]) && !input.peek2(Token![::]) && !input.peek(Token![::])
}

fn argument(input: ParseStream<'_>) -> syn::Result<Symbol> {
    if starts_binding(input) {
        return Err(input.error("an argument holds no binding; bind the whole, as in `x:t<a>`"));
    }
    symbol(input)
}

fn parameter(input: ParseStream<'_>) -> syn::Result<Ident> {
    if input.peek(syn::Lifetime) || starts_binding(input) {
        return Err(input.error(
            "a rule's parameters are plain names for symbols; Rust's generics go on the header",
        ));
    }
    input.parse()
}

/// Reads `<a, b>`, if it comes next, and gives the place of its `>` too.
fn in_angles<T>(
    input: ParseStream<'_>,
    read: fn(ParseStream<'_>) -> syn::Result<T>,
) -> syn::Result<Option<(Vec<T>, Place)>> {
    if input.parse::<Option<Token![<]>>()?.is_none() {
        return Ok(None);
    }
    let mut list = vec![read(input)?];
    while input.parse::<Option<Token![,]>>()?.is_some() && !input.peek(Token![>]) {
        list.push(read(input)?);
    }
    if !input.peek(Token![>]) {
        return Err(
            input.error("expected `,` or `>`; several symbols in one argument go in parentheses")
        );
    }
    Ok(Some((list, input.parse::<Token![>]>()?.span.into())))
}
