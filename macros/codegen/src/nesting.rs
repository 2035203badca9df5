//! Refuses input that is nested deeply enough to overflow the stack of a recursive reader.

use proc_macro2::{Delimiter, Punct, Spacing, Span, TokenStream, TokenTree};

use crate::diagnostic::Diagnostic;

/// The most brackets inside one another, and the most operators in a row.
const NESTING_LIMIT: usize = 64;

pub fn check(tokens: &TokenStream) -> Result<(), Box<Diagnostic>> {
    let Some(span) = first_past(tokens, NESTING_LIMIT) else { return Ok(()) };
    let title = format!("this is nested past the limit of {NESTING_LIMIT} levels");
    let help = "move a part of it into a rule, a function or a type alias of its own";
    Err(Box::new(Diagnostic::error(span, title).help(help)))
}

/// The first token that lies more than `limit` levels deep.
pub fn first_past(tokens: &TokenStream, limit: usize) -> Option<Span> {
    let mut open = vec![(tokens.clone().into_iter(), Run::default())];
    while let Some((trees, run)) = open.last_mut() {
        let Some(tree) = trees.next() else {
            open.pop();
            continue;
        };
        let depth = run.depth_after(&tree);
        if depth + open.len() > limit {
            return Some(tree.span());
        }
        if let TokenTree::Group(group) = tree {
            open.push((group.stream().into_iter(), Run::default()));
        }
    }
    None
}

/// Nesting that needs no brackets.
#[derive(Default)]
struct Run {
    /// As in `- - x`, `x??`, `&mut &mut x` and `return return x`.
    operators: usize,
    /// As in `A<B<C<`.
    angles: usize,
    /// As in `a = b = c`, `|a| |b| c` and `fn() -> fn() -> T`.
    links: usize,
    /// The last tree, if it was punctuation.
    previous: Option<(char, Spacing)>,
}

impl Run {
    fn depth_after(&mut self, tree: &TokenTree) -> usize {
        let previous = self.previous.take();
        match tree {
            TokenTree::Punct(punct) => {
                self.previous = Some((punct.as_char(), punct.spacing()));
                self.operators += 1;
                self.count_angles(punct.as_char());
                self.count_links(previous, punct);
            }
            TokenTree::Ident(word) if word == "return" || word == "break" => self.operators += 1,
            TokenTree::Ident(word) if word == "mut" || word == "const" => {}
            TokenTree::Ident(_) if matches!(previous, Some(('\'', _))) => {}
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                (self.operators, self.links) = (0, 0);
            }
            _ => self.operators = 0,
        }
        // Each `>` that closes an angle is also an operator in a row.
        self.operators.max(self.angles).max(self.links)
    }

    fn count_angles(&mut self, punct: char) {
        match punct {
            '<' => self.angles += 1,
            '>' => self.angles = self.angles.saturating_sub(1),
            // These end a comparison, whose `<` opens nothing.
            ';' | '|' | '=' | '.' => self.angles = 0,
            _ => {}
        }
    }

    fn count_links(&mut self, previous: Option<(char, Spacing)>, punct: &Punct) {
        match (previous, punct.as_char(), punct.spacing()) {
            (_, ',' | ';', _) => self.links = 0,
            (Some(('=' | '!' | '<' | '>' | '.', Spacing::Joint)), '=', _) => {}
            (_, '=' | '@', Spacing::Alone)
            | (Some(('|', Spacing::Alone)), '|', _)
            | (Some(('-', Spacing::Joint)), '>', _) => self.links += 1,
            _ => {}
        }
    }
}
