//! Modes, extras and callbacks.

use std::cell::RefCell;

use tablature::{Action, Lexer};

use crate::support::{damaged, pieces, shows};

type Log = RefCell<Vec<usize>>;

#[tablature::lexer(extras = &'s Log)]
#[mode(Comment)]
#[mode(Text)]
#[skip(r"\s+")]
#[rustfmt::skip]
enum Token {
    #[regex("[a-z]+", log)] Name,
    #[token("(", push = Main)] #[token("$(", mode = Text, push = Main)] Open,
    #[token(")", pop)] Close,
    #[token("'", push = Text)] Quote,
    #[token("'", mode = Text, pop)] Unquote,
    #[regex("[^'$]+", mode = Text)] Piece,
    #[token("/*", mode = [Main, Comment], push = Comment)]
    #[token("*/", mode = Comment, pop)]
    #[regex("[^*/]+|[*/]", mode = Comment)]
    #[trivia]
    Remark,
    #[regex("#.*", log)] #[trivia] Note,
    #[token("@", |_| Action::Emit(Token::Note))] At,
}

fn log(lex: &mut Lexer<'_, Token>) {
    lex.extras.borrow_mut().push(lex.span().start);
}

tablature::grammar! {
    #[tree(Kind)]
    parser Strings for Token;

    pub rule file { File = items:item* }
    rule item { Name, group, Quoted = Quote parts:(Piece | group)* Unquote }
    rule group { Group = Open items:item* ")" }
}

#[test]
fn a_comment_in_a_mode_is_several_trivia() {
    let log = Log::default();
    let tree = checked!(Strings::file().extras(&log), "'a$(b)'/*c/**/*/");
    shows(&tree, "(File items: (Quoted ''' parts: 'a' parts: (Group '$(' items: 'b' ')') '''))");
    assert_eq!(pieces(tree.trivia()), ["/*", "c", "/*", "*/", "*/"]);
}

#[test]
fn a_callback_may_make_trivia() {
    let log = Log::default();
    let tree = checked!(Strings::file().extras(&log), "a@b");
    assert_eq!(Vec::from_iter(tree.trivia().map(|it| it.kind())), [Some(Kind::Note)]);
    assert_eq!(tree.errors().len(), 0);
}

#[test]
fn callbacks_run_once_on_valid_and_on_broken_text() {
    for text in ["a # b\n(c)  d", "a # b\n(c)) d", "a # b\n(c %  d"] {
        let log = Log::default();
        assert_eq!(Strings::file().extras(&log).tree(text).source(), text);
        assert_eq!(log.into_inner(), [0, 2, 7, text.len() - 1], "{text}");
    }
}

#[test]
fn damaged_text_gives_a_tree_and_runs_no_callback_twice() {
    for text in damaged("a ( b 'c $( d ) e' /* f /* g */ */ ) # h\ni ") {
        let log = Log::default();
        let tree = Strings::file().extras(&log).tree(&text);
        assert!(log.borrow().is_sorted_by(|left, right| left < right), "{text}: {log:?}");
        tablature_tests::trees::check(&tree, &Strings::file().extras(&log).errors(&text));
    }
}
