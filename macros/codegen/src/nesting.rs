//! Refuses input that is nested deeply enough to overflow the stack of a recursive reader.
//!
//! Brackets nest, but so do `- - x`, `a = b = c`, `|| || x`, `if if a {} {}` and `A<B<C>>`. This reads
//! just enough of Rust to tell when those end. A flat chain such as `a + b + c` is read in a loop,
//! but its tree is as deep as it is long, so that has a limit too, and a far higher one.

use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};

use crate::diagnostic::Diagnostic;

const NESTING_LIMIT: usize = 64;
/// The most operators, calls and `else`s in one expression, for each level that may nest.
const CHAIN_PER_LEVEL: usize = 32;

pub fn check(tokens: &TokenStream) -> Result<(), Box<Diagnostic>> {
    let Some((span, is_flat)) = excess(tokens, NESTING_LIMIT) else { return Ok(()) };
    let title = match is_flat {
        true => format!(
            "this chain is longer than the limit of {} operators",
            NESTING_LIMIT * CHAIN_PER_LEVEL
        ),
        false => format!("this is nested past the limit of {NESTING_LIMIT} levels"),
    };
    let help = "move a part of it into a rule, a function or a type alias of its own";
    Err(Box::new(Diagnostic::error(span, title).help(help)))
}

/// The first token that lies more than `limit` levels deep, or too far along a chain.
pub fn first_past(tokens: &TokenStream, limit: usize) -> Option<Span> {
    excess(tokens, limit).map(|(span, _)| span)
}

/// Also tells whether it is a chain that is too long.
fn excess(tokens: &TokenStream, limit: usize) -> Option<(Span, bool)> {
    let mut runs = vec![Run::new(tokens.clone(), 1, false)];
    while let Some(run) = runs.last_mut() {
        let Some(tree) = run.trees.pop() else {
            let longest = run.longest;
            runs.pop();
            if let Some(outer) = runs.last_mut() {
                outer.inner = outer.inner.max(longest);
                outer.length();
            }
            continue;
        };
        let depth = run.outer + run.depth_at(&tree);
        if depth > limit || run.length() > limit * CHAIN_PER_LEVEL {
            return Some((tree.span(), depth <= limit));
        }
        if let TokenTree::Group(group) = tree {
            let is_expression = run.is_expression;
            runs.push(Run::new(group.stream(), depth + 1, is_expression));
        }
    }
    None
}

/// What is open without a bracket.
#[derive(Clone, Copy, PartialEq)]
enum Open {
    /// An `if`, `match`, `while` or `for`, until its block.
    Head,
    /// What takes all the rest of its expression or type, as `=`, `return`, `->` and a closure do.
    Link,
    /// A closure, between its bars.
    Parameters,
    Angle,
}

/// What the last token was.
#[derive(Clone, Copy, PartialEq)]
enum Last {
    Nothing,
    Keyword,
    Name,
    /// A literal, a `?` or the end of brackets.
    Operand,
    Block,
    Mark(char),
}

/// The tokens between one pair of brackets.
struct Run {
    /// Those still to come, last first.
    trees: Vec<TokenTree>,
    /// The depth of the brackets.
    outer: usize,
    open: Vec<Open>,
    /// Operators and keywords in a row, as in `&mut &mut x` and `x??`.
    row: usize,
    /// Of the path so far. Those of a `use` nest, though each takes little stack.
    segments: usize,
    last: Last,
    /// Whether this is surely no type, so that a `<` compares.
    is_expression: bool,
    starts_as_expression: bool,
    follows_let: bool,
    /// The operators of this expression, the longest chain in its brackets, and the greatest sum yet.
    chain: usize,
    inner: usize,
    longest: usize,
}

impl Run {
    fn new(tokens: TokenStream, outer: usize, is_expression: bool) -> Self {
        let mut trees: Vec<TokenTree> = tokens.into_iter().collect();
        trees.reverse();
        Self {
            trees,
            outer,
            open: Vec::new(),
            row: 0,
            segments: 0,
            last: Last::Nothing,
            is_expression,
            starts_as_expression: is_expression,
            follows_let: false,
            chain: 0,
            inner: 0,
            longest: 0,
        }
    }

    fn length(&mut self) -> usize {
        self.longest = self.longest.max(self.chain + self.inner);
        self.longest
    }

    fn follows_operand(&self) -> bool {
        matches!(self.last, Last::Name | Last::Operand | Last::Block)
    }

    /// Starts another statement, item of a list, or symbol of a rule.
    fn restart(&mut self) {
        self.open.clear();
        self.segments = 0;
        (self.row, self.chain, self.inner, self.last) = (0, 0, 0, Last::Nothing);
        (self.is_expression, self.follows_let) = (self.starts_as_expression, false);
    }

    fn depth_at(&mut self, tree: &TokenTree) -> usize {
        let before = self.open.len() + self.row + self.segments / 4;
        match tree {
            TokenTree::Punct(mark) => self.mark(mark.as_char(), mark.spacing() == Spacing::Joint),
            TokenTree::Ident(word) => self.word(&word.to_string()),
            TokenTree::Literal(_) => self.operand(Last::Operand),
            // An attribute changes nothing around it.
            TokenTree::Group(_) if self.last == Last::Mark('#') => self.last = Last::Keyword,
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                let head = self.open.iter().rposition(|&it| it == Open::Head);
                if let Some(head) = head.filter(|_| self.follows_operand()) {
                    self.open.truncate(head);
                }
                (self.row, self.last) = (0, Last::Block);
                return before;
            }
            TokenTree::Group(_) => {
                self.chain += usize::from(self.follows_operand());
                (self.row, self.last) = (0, Last::Operand);
                return before;
            }
        }
        self.open.len() + self.row + self.segments / 4
    }

    fn operand(&mut self, kind: Last) {
        // No expression goes on with a second operand.
        if self.follows_operand() {
            self.restart();
        }
        (self.row, self.last) = (0, kind);
    }

    fn word(&mut self, word: &str) {
        if self.last == Last::Mark('\'') {
            self.last = Last::Keyword;
            return;
        } else if self.last == Last::Block && !matches!(word, "else" | "as" | "in") {
            self.restart();
        }
        match word {
            "for" if self.eat('<') => self.pass_binder(),
            "if" | "match" | "while" | "for" => self.open.push(Open::Head),
            "return" | "break" | "yield" | "become" | "in" => self.open.push(Open::Link),
            "let" => {
                // In `let a = b && let c = d`, the first has ended.
                if self.last == Last::Mark('&') {
                    self.open.pop_if(|it| *it == Open::Link);
                }
                self.follows_let = true;
            }
            "else" => self.chain += 1,
            "as" => (self.chain, self.is_expression) = (self.chain + 1, false),
            "fn" | "impl" | "dyn" | "struct" | "enum" | "trait" | "type" | "where" | "use" => {
                self.is_expression = false;
            }
            "mut" | "ref" | "const" | "move" | "async" | "unsafe" | "static" | "box" | "loop"
            | "extern" => {}
            "raw"
                if self.last == Last::Mark('&')
                    && matches!(self.trees.last(), Some(TokenTree::Ident(_))) => {}
            _ => return self.operand(Last::Name),
        }
        if word == "extern" {
            self.trees.pop_if(|it| matches!(it, TokenTree::Literal(_)));
        }
        self.last = Last::Keyword;
    }

    /// Passes over the lifetimes of a `for<'a, 'b>`, which is no operand.
    fn pass_binder(&mut self) {
        while self.eat('\'') {
            self.trees.pop_if(|it| matches!(it, TokenTree::Ident(_)));
            self.eat(',');
        }
        if !self.eat('>') {
            self.open.push(Open::Angle);
            self.is_expression = false;
        }
    }

    fn is_next(&self, mark: char) -> bool {
        matches!(self.trees.last(), Some(TokenTree::Punct(next)) if next.as_char() == mark)
    }

    fn eat(&mut self, mark: char) -> bool {
        self.is_next(mark) && self.trees.pop().is_some()
    }

    fn mark(&mut self, mark: char, is_joint: bool) {
        let (is_infix, top) = (self.follows_operand(), self.open.last().copied());
        let segments = std::mem::take(&mut self.segments);
        match mark {
            ';' => return self.restart(),
            ',' => {
                let list =
                    self.open.iter().rposition(|it| matches!(it, Open::Angle | Open::Parameters));
                let Some(list) = list else { return self.restart() };
                self.open.truncate(list + 1);
                (self.row, self.last) = (0, Last::Nothing);
                return;
            }
            '=' if is_joint && self.eat('>') => {
                self.restart();
                self.is_expression = true;
                return;
            }
            '#' | '\'' => {
                if self.last == Last::Block {
                    self.restart();
                }
                self.eat('!');
                self.last = Last::Mark(mark);
                return;
            }
            '=' | '!' | '<' if is_joint && self.eat('=') => self.close_angles(),
            '-' if is_joint && self.eat('>') => {
                self.open.push(Open::Link);
                self.is_expression = false;
            }
            '=' => {
                self.is_expression |= self.follows_let && top != Some(Open::Angle);
                self.follows_let &= top == Some(Open::Angle);
                self.open.push(Open::Link);
            }
            '@' => self.open.push(Open::Link),
            '.' if is_joint && self.eat('.') => {
                self.eat('=');
                self.open.extend((!is_infix).then_some(Open::Link));
            }
            ':' if is_joint && self.eat(':') => self.segments = segments + 1,
            ':' => {
                // A binding of a rule, a field or a type's ascription is no operator.
                self.chain = self.chain.saturating_sub(1);
                self.is_expression = false;
            }
            '<' => self.angle(is_joint),
            '>' => match self.open.iter().rposition(|&it| it == Open::Angle) {
                Some(angle) => {
                    self.open.truncate(angle);
                    (self.row, self.last) = (0, Last::Operand);
                    return;
                }
                // `>>=` assigns.
                None => _ = is_joint && self.last != Last::Mark('>') && self.eat('='),
            },
            '|' => self.bar(is_joint),
            '&' if is_infix && is_joint && self.eat('&') => self.close_angles(),
            '.' => self.close_angles(),
            _ => {}
        }
        (self.row, self.chain) = (self.row + 1, self.chain + 1);
        self.last = if mark == '?' && is_infix { Last::Operand } else { Last::Mark(mark) };
    }

    /// What comes now cannot stand in generics, so those were comparisons.
    fn close_angles(&mut self) {
        while self.open.pop_if(|it| *it == Open::Angle).is_some() {}
    }

    fn angle(&mut self, is_joint: bool) {
        let is_double = is_joint && self.is_next('<');
        // No type has a number or a `=` after `<<`.
        let is_shift = is_double
            && match &self.trees[..] {
                [.., TokenTree::Punct(after), _] => after.as_char() == '=',
                rest => matches!(rest, [.., TokenTree::Literal(_), _]),
            };
        let is_operator = match self.last {
            Last::Name => self.is_expression || is_shift,
            _ => self.follows_operand(),
        };
        if is_operator {
            _ = is_double && self.eat('<');
        } else {
            self.open.push(Open::Angle);
            self.is_expression = false;
        }
    }

    fn bar(&mut self, is_joint: bool) {
        if let Some(start) = self.open.iter().rposition(|&it| it == Open::Parameters) {
            self.open.truncate(start);
            self.open.push(Open::Link);
            self.is_expression = true;
        } else if self.follows_operand() {
            _ = is_joint && self.eat('|');
            self.close_angles();
        } else if matches!(self.last, Last::Mark('*' | '+')) && !self.is_expression {
            // This is likely `(a* | b)`. If it is a closure, it must still come to a limit in time.
            self.chain += CHAIN_PER_LEVEL / 4;
        } else {
            self.open.push(Open::Parameters);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn verdict(start: &str, piece: &str, count: usize) -> Option<bool> {
        let tokens = format!("{start} {}", piece.repeat(count)).parse().unwrap();
        excess(&tokens, NESTING_LIMIT).map(|(_, is_flat)| is_flat)
    }

    #[test]
    fn what_a_reader_recurses_on_is_refused() {
        #[rustfmt::skip]
        let pieces = [
            "- ", "&mut ", "&'a ", "&raw const ", "- #[a] ", "a = ", "a += ", "a <<= ", "a >>= ", "a @ ", ".. a + ",
            "|| ", "move || ", "|a, b| ", "|a: A<B, C>| ", "async move || ", "for<'a> || ", "|| -> A {} + || a = ",
            "if ", "match ", "while ", "if !", "for a in ", "for A {} in ", "if let A {} = ", "let a = ",
            "return a + ", "break 'a ", "return {} as A + ", "a = f::<A, B> = ", "a = <A>::b = ",
        ];
        for piece in pieces {
            for start in ["", "=>"] {
                assert_eq!(verdict(start, piece, 100), Some(false), "{start} {piece}");
            }
        }
        for piece in [
            "A<",
            "A<b, ",
            "A<1, ",
            "A<B = ",
            "A<B: ",
            "<",
            "A<<",
            "fn() -> ",
            "extern \"C\" fn() -> ",
            "impl Fn() -> ",
            "&dyn A<",
            "t<a*, ",
        ] {
            for start in ["", "=> a as", "=> let a:", "=> f::<", "=> {}", "Node ="] {
                assert_eq!(verdict(start, piece, 100), Some(false), "{start} {piece}");
            }
        }
        assert_eq!(verdict("use", "a::", 300), Some(false));
        let mixed = "- - - - - - - - (".repeat(10) + &")".repeat(10);
        assert_eq!(verdict("", &mixed, 1), Some(false));
    }

    #[test]
    fn flat_code_is_not_nested() {
        #[rustfmt::skip]
        let pieces = [
            "1 << 0, ", "A << 1, ", "f(a) < b, ", "a < b && ", "a <= b || ", "a = b; ", "|a| a, ", "a | ", "A::<B>::c() + ",
            "if a < b {} ", "if let A = a {} else ", "let A = a && ", "for a in b {} ", "match a {} ", "'a: loop {} ",
            "A if a < b => c, ", "A | B => {} ", "0..=1 | ", "a.b()?.", "#[a] ", "fn f<T>() -> A<T> {} ", "impl<T> A for B<T> {} ",
            "a:A? ", "a* | ", "t<a, b> ", "t<a> | ", "(a b)? ",
        ];
        for piece in pieces {
            assert_eq!(verdict("", piece, 200), None, "{piece}");
        }
        for piece in ["a < b, ", "A << B, ", "a << b | "] {
            assert_eq!(verdict("=>", &format!("[{}]", piece.repeat(200)), 1), None, "{piece}");
        }
    }

    #[test]
    fn only_a_huge_chain_is_refused() {
        for piece in ["a + ", "a.", "()", "a as ", "if a {} else ", "a + |b| "] {
            assert_eq!(verdict("", piece, 3_000), Some(true), "{piece}");
        }
        let chain = "+ a ".repeat(1_500);
        assert_eq!(verdict(&format!("((a {chain}))"), &chain, 1), Some(true));
        assert_eq!(verdict("", &format!("a {chain},"), 3), None);
    }
}
