//! Reads the actions as Rust, to learn how each ends and what the fallible ones fail with.

use std::ops::Range;

use proc_macro2::{TokenStream, TokenTree};
use syn::parse::Parser;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Block, Expr, Stmt};

use super::Log;
use super::rust::{Atom, atoms, is_word_character, shallow_tokens};
use super::syntax::{Action, Alternative, File, Mark, Shape, selected};
use crate::console::message::Message;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// No action fails.
    None,
    /// Every failure was written as `ParseError::User { error }`, and is now just that error.
    Own,
    /// Some come from elsewhere, so they stay LALRPOP's `ParseError`.
    Wrapped,
}

pub fn examine(file: &mut File, log: &mut Log<'_>) -> Failure {
    let (mut fallible, conversion) = (Vec::new(), conversion_to(file.error_type()));
    for rule in file.rules.iter_mut().filter(|rule| rule.ty.is_some()) {
        rule.alternatives.iter_mut().for_each(drop_identity);
    }
    for alternative in file.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
        check_names(alternative, log);
        let Some(action) = &mut alternative.action else { continue };
        let Some(statements) = parse(action, log) else { continue };
        let mut exits = Exits::default();
        statements.iter().for_each(|statement| exits.visit_stmt(statement));
        (action.shape, action.leaves_early) = (shape(&statements, action), exits.are_early);
        if !action.is_fallible {
            continue;
        }
        match only_success(&statements).filter(|_| !exits.are_early) {
            Some(value) if action.shape == Shape::Expression => {
                (action.code, action.is_fallible) = (action.code[value].to_owned(), false);
            }
            _ => {
                exits.result_of(&statements);
                fallible.push((action, exits));
            }
        }
    }
    if fallible.is_empty() {
        return Failure::None;
    } else if fallible.iter().any(|(_, exits)| exits.have_other_source) {
        return Failure::Wrapped;
    }
    for (action, mut exits) in fallible {
        exits.edits.sort_by_key(|(at, _)| std::cmp::Reverse(at.start));
        for (at, edit) in exits.edits {
            let text = match edit {
                Edit::Drop => "",
                Edit::OpenConversion => &conversion,
                Edit::CloseConversion => ")",
            };
            action.code.replace_range(at, text);
        }
    }
    Failure::Own
}

/// `<x:X> => x` is the default, which is shorter, and for which the parser need not move the value.
fn drop_identity(alternative: &mut Alternative) {
    let Some(action) = alternative.action.as_ref().filter(|it| !it.is_fallible) else { return };
    let [index] = selected(&alternative.symbols)[..] else { return };
    let symbol = &mut alternative.symbols[index];
    let gives_it = match &symbol.mark {
        Mark::Named(name) => *name == action.code && !name.contains([' ', '(']),
        _ => action.code == "<>",
    };
    if gives_it {
        (symbol.mark, alternative.action) = (Mark::Chosen, None);
    }
}

fn conversion_to(ty: &str) -> String {
    let is_path = ty.chars().all(|it| is_word_character(it) || it == ':');
    if is_path { format!("{ty}::from(") } else { format!("<{ty}>::from(") }
}

fn check_names(alternative: &Alternative, log: &mut Log<'_>) {
    let Some(Action { code, at, .. }) = &alternative.action else { return };
    let symbols = &alternative.symbols;
    let is_anonymous = !symbols.iter().any(|symbol| matches!(symbol.mark, Mark::Named(_)));
    for (kind, piece) in atoms(code) {
        let (text, after) = (&code[piece.clone()], &code[piece.end..]);
        let is_query = ["span", "text", "remainder"].contains(&text)
            && after.starts_with('!')
            && !after.starts_with("!=")
            && !code[..piece.start].ends_with("::");
        let is_generated = text.strip_prefix("__").is_some_and(|name| {
            name.parse::<usize>().is_ok() || ["lookahead", "lookbehind"].contains(&name)
        });
        let error = if is_query {
            Message::error(format!("`{text}!` would become that of `grammar!`"))
                .help(format!("call your macro by a path, as in `crate::{text}!`"))
        } else if is_generated && !symbols.iter().flat_map(|it| it.variables()).any(|it| it == text)
        {
            Message::error(format!("`{text}` belongs to the code that LALRPOP generates"))
                .help("give the symbol a name, or use `@L` or `@R`")
        } else if is_anonymous && kind == Atom::Quoted && text.replace("{<>", "").contains("<>") {
            Message::error("LALRPOP puts a name of its own for the `<>` in this string")
                .help("if the string should hold `<>`, write `<\\x3e`")
        } else {
            continue;
        };
        log.add(&(at.start + piece.start..at.start + piece.end), error);
    }
}

/// An action is the body of a function.
fn parse(action: &mut Action, log: &mut Log<'_>) -> Option<Vec<Stmt>> {
    if action.code.is_empty() {
        action.code = "()".to_owned();
    }
    // The stand-in is as long, so spans are places in the code.
    let tokens = shallow_tokens(&action.code.replace("<>", "_0"));
    let statements = tokens.and_then(|tokens| Block::parse_within.parse2(tokens));
    let report = |error: syn::Error| {
        let start = action.at.start + error.span().byte_range().start;
        log.error(&(start..start), format!("this action cannot be read: {error}"));
    };
    statements.map_err(report).ok()
}

fn shape(statements: &[Stmt], action: &Action) -> Shape {
    match statements {
        _ if action.code.starts_with(['#', '/']) => Shape::Statements,
        [Stmt::Expr(Expr::Block(block), None)] if block.label.is_none() => Shape::Block,
        [Stmt::Expr(_, None)] => Shape::Expression,
        _ => Shape::Statements,
    }
}

/// Where `x` stands, if the statements are `Ok(x)`.
fn only_success(statements: &[Stmt]) -> Option<Range<usize>> {
    let [Stmt::Expr(expression, None)] = statements else { return None };
    let value = argument_of("Ok", expression)?;
    let text = value.span().source_text()?;
    // An arm that starts with a block ends with it.
    let first = atoms(&text).next().map(|(_, at)| &text[at])?;
    (!["{", "if", "match", "unsafe", "loop"].contains(&first)).then(|| value.span().byte_range())
}

fn argument_of<'e>(function: &str, expression: &'e Expr) -> Option<&'e Expr> {
    let Expr::Call(call) = expression else { return None };
    let is_named = matches!(&*call.func, Expr::Path(path) if path.path.is_ident(function));
    call.args.first().filter(|_| is_named && call.args.len() == 1)
}

/// The ways out of an action.
#[derive(Default)]
struct Exits {
    are_early: bool,
    /// The text before and after each `error` of a `ParseError::User { error }` that it fails with.
    edits: Vec<(Range<usize>, Edit)>,
    have_other_source: bool,
    /// Whether the result at hand has a `?`, behind which nothing tells what `.into()` should give.
    is_converted: bool,
}

enum Edit {
    Drop,
    OpenConversion,
    CloseConversion,
}

impl Exits {
    fn result_of(&mut self, statements: &[Stmt]) {
        match statements.last() {
            Some(Stmt::Expr(expression, None)) => self.result(expression),
            Some(Stmt::Expr(Expr::Return(_), _)) => {}
            _ => self.have_other_source = true,
        }
    }

    fn result(&mut self, expression: &Expr) {
        match expression {
            Expr::Block(inner) if inner.label.is_none() => self.result_of(&inner.block.stmts),
            Expr::If(choice) => {
                self.result_of(&choice.then_branch.stmts);
                choice.else_branch.iter().for_each(|(_, other)| self.result(other));
            }
            Expr::Match(choice) => choice.arms.iter().for_each(|arm| self.result(&arm.body)),
            Expr::Return(_) => {}
            Expr::MethodCall(call) => match (call.method.to_string().as_str(), call.args.first()) {
                ("map", _) => self.result(&call.receiver),
                ("and_then", Some(Expr::Closure(it))) => {
                    self.result(&call.receiver);
                    self.result(&it.body);
                    self.visit_expr(&it.body);
                }
                ("map_err" | "ok_or_else", Some(Expr::Closure(it))) => self.error(&it.body),
                ("ok_or", Some(error)) => self.error(error),
                _ => self.have_other_source = true,
            },
            _ => match argument_of("Err", expression) {
                Some(error) => self.error(error),
                None => self.have_other_source |= argument_of("Ok", expression).is_none(),
            },
        }
    }

    fn error(&mut self, expression: &Expr) {
        match expression {
            Expr::Block(inner) => match &inner.block.stmts[..] {
                [Stmt::Expr(value, None)] => self.error(value),
                _ => self.have_other_source = true,
            },
            Expr::Struct(it) if it.fields.len() == 1 && is_user_error(&it.path) => {
                let (kept, before, after) = match &it.fields[0].expr {
                    Expr::MethodCall(call) if self.is_converted && call.method == "into" => {
                        (&*call.receiver, Edit::OpenConversion, Edit::CloseConversion)
                    }
                    error => (error, Edit::Drop, Edit::Drop),
                };
                let (all, kept) = (it.span().byte_range(), kept.span().byte_range());
                self.edits.extend([(all.start..kept.start, before), (kept.end..all.end, after)]);
            }
            _ => self.have_other_source = true,
        }
    }
}

fn is_user_error(path: &syn::Path) -> bool {
    let names = path.segments.iter().rev().take(2).map(|segment| segment.ident.to_string());
    names.eq(["User", "ParseError"])
}

impl<'e> Visit<'e> for Exits {
    fn visit_expr(&mut self, expression: &'e Expr) {
        let exit = match expression {
            Expr::Closure(_) | Expr::Async(_) => return,
            Expr::Try(it) => Some(Some(&it.expr)),
            Expr::Return(it) => Some(it.expr.as_ref()),
            _ => None,
        };
        self.are_early |= exit.is_some();
        let outside = self.is_converted;
        self.is_converted |= matches!(expression, Expr::Try(_));
        exit.flatten().into_iter().for_each(|result| self.result(result));
        self.is_converted = outside;
        visit::visit_expr(self, expression);
    }

    fn visit_item(&mut self, _: &'e syn::Item) {}

    fn visit_macro(&mut self, call: &'e syn::Macro) {
        if may_leave(call.tokens.clone()) {
            (self.are_early, self.have_other_source) = (true, true);
        }
    }
}

fn may_leave(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|tree| match tree {
        TokenTree::Group(group) => may_leave(group.stream()),
        TokenTree::Punct(mark) => mark.as_char() == '?',
        TokenTree::Ident(word) => word == "return",
        TokenTree::Literal(_) => false,
    })
}
