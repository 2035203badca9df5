//! Finishes code that stops at a `.` or a `::`, with something that parses and is one error.
//!
//! There an editor asks for completions. rust-analyzer expands the macro with and without a name
//! at the cursor, and can answer only if the two expansions agree up to that point.

use proc_macro2::{Group, Spacing, TokenStream, TokenTree};
use quote::quote_spanned;

use crate::diagnostic::Diagnostic;

/// The nesting of `tokens` must have been checked.
pub fn finish(tokens: TokenStream) -> TokenStream {
    finished(tokens.clone()).unwrap_or(tokens)
}

/// `None` if there was nothing to finish.
fn finished(tokens: TokenStream) -> Option<TokenStream> {
    let mut trees: Vec<TokenTree> = tokens.into_iter().collect();
    let mut has_changed = false;
    for at in (0..trees.len()).rev() {
        let (before, tree) = (&trees[at.saturating_sub(2)..at], &trees[at]);
        match tree {
            // Another macro's input need not be Rust.
            TokenTree::Group(_) if before.iter().any(|tree| is_one_of(tree, "!")) => {}
            TokenTree::Group(group) => {
                let Some(inside) = finished(group.stream()) else { continue };
                let mut rebuilt = Group::new(group.delimiter(), inside);
                rebuilt.set_span(group.span());
                (trees[at], has_changed) = (rebuilt.into(), true);
            }
            _ if trees.get(at + 1).is_none_or(|next| is_one_of(next, ",;")) => {
                let Some(ending) = ending(before, tree) else { continue };
                trees.splice(at + 1..at + 1, ending);
                has_changed = true;
            }
            _ => {}
        }
    }
    has_changed.then(|| trees.into_iter().collect())
}

fn ending(before: &[TokenTree], last: &TokenTree) -> Option<TokenStream> {
    let span = last.span();
    match before {
        [.., receiver] if is_one_of(last, ".") && !is_one_of(receiver, ".") => {
            // Every type has `into`, and an error as its index keeps the compiler from asking into what.
            let error = Diagnostic::error(span, "expected a field or a method after `.`");
            Some(quote_spanned!(span=> into()[#error]))
        }
        [TokenTree::Ident(_), TokenTree::Punct(colon)]
            if is_one_of(last, ":")
                && (colon.as_char(), colon.spacing()) == (':', Spacing::Joint) =>
        {
            Some(quote_spanned!(span=> __a_name_is_missing_here))
        }
        _ => None,
    }
}

fn is_one_of(tree: &TokenTree, characters: &str) -> bool {
    matches!(tree, TokenTree::Punct(punct) if characters.contains(punct.as_char()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_unfinished_code_changes() {
        for whole in ["a.b, 1.., .., 1., f(x..)", "m!(a.), macro_rules! m { (a::) => {} }", "a:,"] {
            assert!(finished(whole.parse().unwrap()).is_none(), "{whole}");
        }
        for half in ["a.", "f(a.b., 1)", "{ let x = a.; }", "|lex| lex.", "Expr::", "[A::, B::]"] {
            assert!(syn::parse2::<syn::Expr>(finish(half.parse().unwrap())).is_ok(), "{half}");
        }
    }
}
