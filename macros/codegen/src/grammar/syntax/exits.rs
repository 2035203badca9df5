//! Finds the `return`s and `?`s that leave an action, and tells the values that are surely not `()`.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use syn::{BinOp, Expr, Path, Stmt};

use super::code::regroup;

/// Given a `return` or a `?` and what follows it, gives what to put in its place, if anything.
type Visitor<'a> = dyn FnMut(&TokenTree, &[TokenTree]) -> Option<TokenStream> + 'a;

/// Passes over a macro's input, and over the rest of a statement once a closure or an item starts.
pub fn replace_exits(tokens: TokenStream, visit: &mut Visitor<'_>) -> TokenStream {
    replaced(&tokens, visit).unwrap_or(tokens)
}

fn replaced(tokens: &TokenStream, visit: &mut Visitor<'_>) -> Option<TokenStream> {
    let trees: Vec<TokenTree> = tokens.clone().into_iter().collect();
    let (mut output, mut has_changed, mut is_inner) = (Vec::new(), false, false);
    for (at, tree) in trees.iter().enumerate() {
        let before = &trees[..at];
        is_inner = !is_mark(tree, ';') && (is_inner || starts_inner_code(before, tree));
        let new = match tree {
            _ if is_inner => None,
            TokenTree::Group(_) if ends_macro_name(before) => None,
            TokenTree::Group(group) => replaced(&group.stream(), visit)
                .map(|inside| regroup(group.delimiter(), inside, group.span()).into()),
            TokenTree::Ident(word) if word == "return" => visit(tree, &trees[at + 1..]),
            _ if is_mark(tree, '?') && ends_operand(before) => visit(tree, &trees[at + 1..]),
            _ => None,
        };
        has_changed |= new.is_some();
        match new {
            Some(new) => output.extend(new),
            None => output.push(tree.clone()),
        }
    }
    has_changed.then(|| output.into_iter().collect())
}

pub(super) fn is_mark(tree: &TokenTree, mark: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == mark)
}

fn starts_inner_code(before: &[TokenTree], tree: &TokenTree) -> bool {
    match (before, tree) {
        (_, TokenTree::Ident(word)) => {
            ["fn", "async", "move", "macro_rules"].iter().any(|it| word == it)
        }
        _ if !is_mark(tree, '|') => false,
        ([.., TokenTree::Punct(bar)], _) if bar.as_char() == '|' => bar.spacing() == Spacing::Alone,
        ([.., TokenTree::Group(block)], _) => block.delimiter() == Delimiter::Brace,
        _ => !ends_operand(before),
    }
}

fn ends_operand(before: &[TokenTree]) -> bool {
    match before {
        [] => false,
        [.., tick, TokenTree::Ident(_)] if is_mark(tick, '\'') => false,
        [.., TokenTree::Ident(word)] => {
            !["return", "break", "mut", "if", "while", "match"].iter().any(|it| word == it)
        }
        [.., TokenTree::Punct(punct)] => punct.as_char() == '?',
        _ => true,
    }
}

fn ends_macro_name(before: &[TokenTree]) -> bool {
    matches!(before, [name @ .., bang] if is_mark(bang, '!') && ends_operand(name))
}

/// Whether its form alone shows that `code` is neither `()` nor an `Err(..)`.
pub(super) fn is_value(code: &Expr) -> bool {
    match code {
        Expr::Lit(_) | Expr::Array(_) | Expr::Struct(_) | Expr::Reference(_) | Expr::Closure(_) => {
            true
        }
        Expr::Tuple(tuple) => !tuple.elems.is_empty(),
        Expr::Binary(it) => {
            matches!(it.op, BinOp::Add(_) | BinOp::Sub(_) | BinOp::Mul(_) | BinOp::Div(_))
        }
        Expr::Path(it) => is_variant(&it.path),
        Expr::Call(call) => matches!(&*call.func, Expr::Path(it) if is_variant(&it.path)),
        Expr::Macro(it) => it.mac.path.is_ident("vec") || it.mac.path.is_ident("format"),
        Expr::Block(it) => {
            matches!(it.block.stmts.last(), Some(Stmt::Expr(last, None)) if is_value(last))
        }
        _ => false,
    }
}

fn is_variant(path: &Path) -> bool {
    let mut names = path.segments.iter().rev().map(|it| it.ident.to_string());
    let is_camel =
        |name: &str| name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase);
    match (names.next(), names.next()) {
        (Some(name), None) => ["Some", "None", "Ok"].contains(&name.as_str()),
        (Some(name), Some(owner)) => is_camel(&name) && is_camel(&owner) && name != "Err",
        _ => false,
    }
}
