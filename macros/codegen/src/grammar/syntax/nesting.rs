//! Refuses input that is nested deeply enough to overflow the stack of a recursive reader.

use proc_macro2::{TokenStream, TokenTree};

use crate::diagnostic::Diagnostic;

/// The most brackets inside one another, and the most operators in a row.
pub const NESTING_LIMIT: usize = 64;

pub fn check(tokens: &TokenStream) -> Result<(), Box<Diagnostic>> {
    let mut open = vec![(tokens.clone().into_iter(), Run::default())];
    while let Some((trees, run)) = open.last_mut() {
        let Some(tree) = trees.next() else {
            open.pop();
            continue;
        };
        let depth = run.depth_after(&tree);
        if depth + open.len() > NESTING_LIMIT {
            let title = format!("this is nested past the limit of {NESTING_LIMIT} levels");
            let help = "move a part of it into a rule, a function or a type alias of its own";
            return Err(Box::new(Diagnostic::error(tree.span(), title).help(help)));
        }
        if let TokenTree::Group(group) = tree {
            open.push((group.stream().into_iter(), Run::default()));
        }
    }
    Ok(())
}

/// Nesting that needs no brackets: `- - - x`, `x???` and `A<B<C<`.
#[derive(Default)]
struct Run {
    operators: usize,
    angles: usize,
}

impl Run {
    fn depth_after(&mut self, tree: &TokenTree) -> usize {
        match tree {
            TokenTree::Punct(punct) => {
                self.operators += 1;
                match punct.as_char() {
                    '<' => self.angles += 1,
                    '>' => self.angles = self.angles.saturating_sub(1),
                    // These end a comparison, whose `<` opens nothing.
                    ';' | '|' | '=' | '.' => self.angles = 0,
                    _ => {}
                }
            }
            _ => self.operators = 0,
        }
        // Each `>` that closes an angle is also an operator in a row.
        self.operators.max(self.angles)
    }
}
