//! The generated code: how it reads, and where it can stand.

use tablature_tests::snapshot::assert_snapshot;

use crate::support::shown;

#[test]
fn a_small_lexer_expands_to_reviewable_code() {
    let item = r#"#[lexer] #[skip(" +")] pub enum Token<'s> {
        #[token("if")] If,
        #[regex("[a-z]+")] Name(&'s str),
        #[regex("[0-9]+")] #[regex("'.'", |lex| lex.slice().as_bytes()[1], push = Main)] #[placeholder(0)] Byte(u8),
    }"#;
    // On a new thread, spans are numbered afresh, as they are in each run of the compiler.
    let expand = move || {
        let expansion = tablature_codegen::lexer::derive(item.parse().unwrap());
        prettyplease::unparse(&syn::parse2(expansion).unwrap())
    };
    let [first, second] = [(); 2].map(|()| std::thread::spawn(expand).join().unwrap());
    assert_eq!(first, second);
    let shorten = |line: &str| match line.split_once("*b\"") {
        Some((head, _)) => format!("{head}*b\"..\";\n"),
        None => format!("{line}\n"),
    };
    assert_snapshot(
        "lexer/snapshots/expansion.txt",
        &first.lines().map(shorten).collect::<String>(),
    );
}

/// Compiles only if the expansion is silent and needs nothing from the prelude.
#[deny(warnings, missing_docs, unused, clippy::pedantic, rust_2018_idioms, unreachable_pub)]
#[no_implicit_prelude]
mod strict {
    use ::tablature as renamed;

    const FIRST: u8 = 1;

    #[renamed::lexer(crate = renamed, error = (), extras = u8)]
    #[mode(Other)]
    #[skip(" ")]
    #[layout(newline = Eol, indent = Some, dedent = None)]
    #[derive(Debug)]
    pub(super) enum Option<'text> {
        #[token("\n")]
        Eol,
        #[external]
        Some,
        #[external]
        None(),
        #[token("a", push = Other)]
        Source(&'text str),
        #[token("b", |_| FIRST, mode = Other, pop)]
        Error(u8),
        #[token("1", followed_by = "$")]
        Mode { extras: u8 },
    }
}

#[test]
fn names_do_not_clash() {
    assert_eq!(
        shown(strict::Option::lexer("ab 1")),
        r#"Source("a") Error(1) Mode { extras: 1 } Eol"#
    );
}

#[test]
fn cfg_removes_variants_and_attributes() {
    #[tablature::lexer]
    #[cfg_attr(test, skip(" "))]
    #[derive(Debug)]
    enum Token {
        #[cfg(not(test))]
        #[token("a")]
        Absent(NoSuchType),
        #[cfg(test)]
        #[token("a")]
        #[cfg_attr(not(test), token("b"))]
        Present,
        #[token("b")]
        Last,
    }

    assert_eq!(shown(Token::lexer("a b")), "Present Last");
}

macro_rules! word_lexer {
    ($module:ident, $pattern:literal, $payload:ty, $callback:expr) => {
        pub mod $module {
            #[tablature::lexer]
            #[derive(Debug)]
            pub enum Token {
                #[regex($pattern, $callback)]
                Word($payload),
            }
        }
    };
}

word_lexer!(one, "a+", usize, |lex| lex.slice().len());
word_lexer!(two, "a+", usize, |_| 0);

#[test]
fn users_macros_may_write_the_same_lexer_twice() {
    assert_eq!(
        [shown(one::Token::lexer("aa")), shown(two::Token::lexer("aa"))],
        ["Word(2)", "Word(0)"]
    );
}

mod first {
    include!("included.rs");
}

mod second {
    include!("included.rs");
}

#[test]
fn a_file_may_be_included_twice() {
    assert_eq!(shown(first::Token::lexer("a")), shown(second::Token::lexer("a")));
}
