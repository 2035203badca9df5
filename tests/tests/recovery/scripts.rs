//! Two languages whose lexers have modes and callbacks, and one of them layout. Each comes with
//! extras and without. Every payload has a placeholder.

use std::cell::RefCell;

use tablature::{Lex, Lexer};
use tablature_tests::bnf::{Bnf, generate};
use tablature_tests::random::Random;

/// A callback's start, its mode and its name.
pub type Call = (usize, String, &'static str);

thread_local! {
    /// Kept outside the extras, as a lexer without any has side effects too.
    static CALLS: RefCell<Vec<Call>> = const { RefCell::new(Vec::new()) };
}

/// The callbacks that run during `work`, in order.
pub fn calls_during(work: impl FnOnce()) -> Vec<Call> {
    CALLS.take();
    work();
    CALLS.take()
}

fn noted<'s, T: Lex<'s, Source = str>>(lex: &Lexer<'s, T>, callback: &'static str) -> &'s str {
    let call = (lex.span().start, format!("{:?}", lex.mode()), callback);
    CALLS.with_borrow_mut(|calls| calls.push(call));
    lex.slice()
}

macro_rules! scripts {
    ($blocks:ident, $braces:ident, $($options:tt)*) => {
        /// A string ends with its line.
        pub mod $blocks {
            use super::noted;

            #[tablature::lexer($($options)*)]
            #[mode(Text)]
            #[skip(" +")]
            #[skip("#[^\n]*", |lex| { noted(lex, "comment"); })]
            #[layout(newline = Eol, indent = Indent, dedent = Dedent, open = [Open], close = [Close])]
            pub enum Token<'s> {
                #[token("\n")] Eol,
                #[external] Indent,
                #[external] Dedent,
                #[token("let")] Let,
                #[token("while")] While,
                #[token("=")] Assign,
                #[token("==")] Same,
                #[token(":")] Colon,
                #[token(",")] Comma,
                #[token("(")] Open,
                #[token(")")] Close,
                #[token("'", push = Text)] #[token("'", mode = Text, pop)] Quote,
                #[regex("[^'\n]+", |lex| noted(lex, "text"), mode = Text)]
                #[placeholder("")]
                Text(&'s str),
                #[regex("[a-zé]+", |lex| noted(lex, "name"))] #[placeholder("new")] Name(&'s str),
                #[regex("[0-9]+", |lex| noted(lex, "number").parse().ok())]
                #[placeholder(0)]
                Number(u8),
            }

            tablature::grammar! {
                pub parser Script<'s> for Token<'s>;

                /// Gives the number of statements at the top level.
                pub rule program -> usize { count:statement* => count }

                rule statement {
                    "let" Name "=" value Eol,
                    value Eol,
                    "while" value ":" Eol Indent statement+ Dedent,
                }
                rule value { value "==" atom, atom }
                rule atom { Name, Number, Name "(" list0<value, ","> ")", Quote Text? Quote }
            }
        }

        /// A string in its mode may span lines, and hold values.
        pub mod $braces {
            use super::noted;

            #[tablature::lexer($($options)*)]
            #[mode(Text)]
            #[skip("[ \n]+")]
            #[skip("#[^\n]*", |lex| { noted(lex, "comment"); })]
            pub enum Token<'s> {
                #[token("let")] Let,
                #[token("while")] While,
                #[token("=")] Assign,
                #[token("==")] Same,
                #[token(";")] Semicolon,
                #[token(",")] Comma,
                #[token("(")] Open,
                #[token(")")] Close,
                #[token("{", push = Main)] #[token("{", mode = Text, push = Main)] OpenBrace,
                #[token("}", pop)] CloseBrace,
                #[token("'", push = Text)] #[token("'", mode = Text, pop)] Quote,
                #[regex("[^'{]+", |lex| noted(lex, "text"), mode = Text)]
                #[placeholder("")]
                Text(&'s str),
                #[regex(r#""[^"\n]*""#, |lex| noted(lex, "string"))]
                #[placeholder("")]
                String(&'s str),
                #[regex("[a-zé]+", |lex| noted(lex, "name"))] #[placeholder("new")] Name(&'s str),
                #[regex("[0-9]+", |lex| noted(lex, "number").parse().ok())]
                #[placeholder(0)]
                Number(u8),
            }

            tablature::grammar! {
                pub parser Script<'s> for Token<'s>;

                /// Gives the number of statements at the top level.
                pub rule program -> usize { count:statement* => count }

                rule statement {
                    "let" Name "=" value ";",
                    value ";",
                    "while" value "{" statement* "}",
                }
                rule value { value "==" atom, atom }
                rule atom { Name, Number, String, Name "(" list0<value, ","> ")", Quote part* Quote }
                rule part { Text, "{" value "}" }
            }
        }
    };
}

scripts!(blocks, braces,);
scripts!(blocks_with_extras, braces_with_extras, extras = usize);

/// In both, `NL` ends a line, and `IN` and `OUT` move the margin.
pub const BLOCKS: &str = "
    s -> let name = e end | e end | while e : NL IN s s OUT | while e : NL IN s OUT
    e -> name | 7 | e == e | name ( ) | name ( e , e ) | name ( e , NL e ) | ' né '
    name -> a | café
    end -> NL | NL | #note NL";

pub const BRACES: &str = r#"
    s -> let name = e end | e end | while e { NL IN s s OUT } NL | while e { } NL
    e -> name | 7 | "né" | e == e | name ( ) | name ( e , e ) | ' né ' | ' a { e } '
    name -> a | café
    end -> ; NL | ; NL | ; #note NL"#;

/// A few valid statements, laid out on lines.
pub fn valid_text(random: &mut Random, bnf: &Bnf) -> String {
    let (mut text, mut depth) = (String::new(), 0);
    for _ in 0..random.between(1, 3) {
        for word in bnf.text(&generate::sentence(random, bnf)).split(' ') {
            match word {
                "NL" => text += "\n",
                "IN" => depth += 1,
                "OUT" => depth -= 1,
                _ if text.is_empty() || text.ends_with('\n') => {
                    text += &format!("{}{word}", "  ".repeat(depth));
                }
                _ => text += &format!(" {word}"),
            }
        }
    }
    text
}
