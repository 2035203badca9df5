use tablature::lexer;
use tablature::tree::{Language, Node, Trivia};
use tablature_tests::damage::damage;
use tablature_tests::random::Random;

#[lexer]
#[skip(r"\s+")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[rustfmt::skip]
pub enum Token<'s> {
    #[token("let")] Let,
    #[token("while")] While,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("=")] Assign,
    #[token(",")] Comma,
    #[token(";")] Semicolon,
    #[token(":")] Colon,
    #[token("!")] Bang,
    #[token("<")] Less,
    #[token(">")] Greater,
    #[token(">>")] Shift,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token("{")] Begin,
    #[token("}")] End,
    #[regex("[0-9]+")] Number(u8),
    #[regex("[a-zé]+")] Name(&'s str),
    #[regex("'[^'\n]*'")] Text,
    #[external] TypeName(&'s str),
    #[regex("#.*")] #[regex(r"/\*(?s:.)*?\*/")] #[trivia] Comment,
}

/// The tree of a text, once it has passed the checks that hold for every tree.
macro_rules! checked {
    ($parse:expr, $text:expr) => {{
        let tree = $parse.tree($text);
        tablature_tests::trees::check(&tree, &$parse.errors($text));
        tree
    }};
}

/// Single quotes stand for double ones in `expected`.
#[track_caller]
pub fn shows(shown: impl ToString, expected: &str) {
    assert_eq!(shown.to_string().replace('"', "'"), expected);
}

pub fn texts<'t, G: Language<Source = str>>(
    nodes: impl Iterator<Item = Node<'t, G>>,
) -> Vec<&'t str> {
    nodes.map(Node::text).collect()
}

pub fn pieces<'t, G: Language<Source = str>>(
    trivia: impl Iterator<Item = Trivia<'t, G>>,
) -> Vec<&'t str> {
    trivia.map(Trivia::text).collect()
}

/// Each beginning of `text`, and 300 copies with mistakes.
pub fn damaged(text: &str) -> Vec<String> {
    let odd = [
        "$ ", "'a ", "\" ", "/* ", "*/ ", "# c\n", "300 ", "( ", ") ", "{ ", "} ", "; ", ">> ",
        "let ", "whlie ", "\n", "\r\n", "\n   ", "é ", "“a” ",
    ];
    let mut random = Random::new(13);
    let beginnings = (0..=text.len()).filter_map(|end| text.get(..end)).map(str::to_owned);
    beginnings.chain((0..300).map(|round| damage(&mut random, text, 1 + round % 6, &odd))).collect()
}

/// A small language for the tests that need no grammar of their own.
pub mod script {
    use super::Token;

    tablature::grammar! {
        #[tree(Kind)]
        pub parser Script<'s> for Token<'s>;

        precedence { left "+"; left "*"; }

        pub rule file { File = stats:stat* }

        rule stat as Stat {
            Binding = "let" name:Name "=" value:expr ";",
            Loop = "while" cond:expr "{" body:block "}",
        }

        rule block { Block = stats:stat* }

        rule expr as Expr {
            Binary = left:expr op:("+" | "*") right:expr,
            Call = function:Name "(" arguments:list0<expr, ","> ")",
            Atom = value:(Number | Name | Text),
            Paren = "(" inner:expr ")",
        }
    }
}
