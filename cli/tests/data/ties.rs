// Imported from ties.l. All its actions are carried over.
// `.` and `[^..]` match a character. With `#[lexer(bytes)]` they match a byte, as in flex.
// Input that ends with a condition still pushed gives a last error, which flex does not.

use tablature::lexer;

#[lexer]
#[define(word = "[abc]+")]
#[define(d = "[0-9]")]
#[mode(Loose)]
#[mode(Quote)]
#[mode(Raw)]
#[skip(r" +\n", |lex| lex.keep(lex.slice().len() - 1), mode = [Main, Loose])]
#[skip("!", mode = [Main, Loose], switch = Loose)]
#[skip(r#"""#, mode = [Main, Loose], push = Quote)]
#[skip(r"\(", mode = [Quote, Raw], switch = Quote)]
#[skip("[ d-y]", mode = [Main, Loose], except = "^x")]
// flex's default rule, which echoes. Remove it to make such text an error.
#[skip("(?s:.)", mode = Raw)]
#[skip("[^0-9abc]", mode = [Main, Loose], except = "^x")]
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Token {
    #[regex(r"(?&word)\(", |lex| lex.keep(lex.slice().len() - 1), mode = [Main, Loose])] Call, // CALL
    #[regex(r"(?&d)+\.\.", |lex| lex.keep(lex.slice().len() - 2), mode = [Main, Loose])] Low, // LOW
    #[regex(r"(?&d)+\.?", mode = [Main, Loose])] Number, // NUMBER
    #[token("..", mode = [Main, Loose])] Range, // RANGE
    #[regex("ab(?&d)+", |lex| lex.keep(2), mode = [Main, Loose])] Prefix, // PREFIX
    #[regex(r"(?<head>x+)[^\nx]", |lex| lex.keep(lex.capture("head").unwrap().len()), captures, mode = [Main, Loose])]
    Run, // RUN
    #[regex("(?<head>y+) *=", |lex| lex.keep(lex.capture("head").unwrap().len()), captures, mode = [Main, Loose])]
    Target, // TARGET
    #[regex(r"c+\n", |lex| lex.keep(lex.slice().len() - 1), mode = [Main, Loose])] Last, // LAST
    #[regex("^x", mode = [Main, Loose])] Margin, // MARGIN
    #[regex("a[abc]", mode = Loose)] Pair, // PAIR
    #[token("ab")]
    #[regex("[Bb][Aa]", mode = [Main, Loose])]
    #[regex("[a-y]{2}", mode = [Main, Loose], except = "(?&word)")]
    Keyword, // KEYWORD
    #[regex("(?&word)", mode = [Main, Loose])] Name, // NAME
    #[token("!!", mode = Loose, switch = Main)] Strict, // STRICT
    #[token("\"", mode = Quote, pop)] End, // END
    #[regex(r#"[^\n"(]+"#, mode = Quote)] Text, // TEXT
    #[token("\n", mode = [Main, Loose, Quote, Raw])] Newline,
    #[token("(", mode = [Main, Loose])] OpenParen,
    #[token("=", mode = [Main, Loose, Raw])] Equals,
}
