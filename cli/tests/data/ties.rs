// Imported from ties.l. All its actions are carried over.
// `.` and `[^..]` match a character. With `#[lexer(bytes)]` they match a byte, as in flex.
// Input that ends with a condition still pushed gives a last error, which flex does not.

use tablature::lexer;

#[lexer]
#[define(word = "[abc]+")]
#[define(d = "[0-9]")]
#[mode(Loose, extends = Main)]
#[mode(Quote)]
#[mode(Raw)]
#[skip(r" +\n", |lex| lex.keep(lex.slice().len() - 1))]
#[skip("!", switch = Loose)]
#[skip(r#"""#, push = Quote)]
#[skip(r"\(", mode = [Quote, Raw], switch = Quote)]
#[skip("[ d-y]", except = "^x")]
// flex's default rule, which echoes. Remove it to make such text an error.
#[skip("(?s:.)", mode = Raw)]
#[skip("[^0-9abc]", except = "^x")]
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Token {
    #[regex(r"(?&word)\(", |lex| lex.keep(lex.slice().len() - 1))] Call, // CALL
    #[regex(r"(?&d)+\.\.", |lex| lex.keep(lex.slice().len() - 2))] Low, // LOW
    #[regex(r"(?&d)+\.?")] Number, // NUMBER
    #[token("..")] Range, // RANGE
    #[regex("ab(?&d)+", |lex| lex.keep(2))] Prefix, // PREFIX
    #[regex(r"(?<head>x+)[^\nx]", |lex| lex.keep(lex.capture("head").unwrap().len()), captures)]
    Run, // RUN
    #[regex("(?<head>y+) *=", |lex| lex.keep(lex.capture("head").unwrap().len()), captures)] Target, // TARGET
    #[regex(r"c+\n", |lex| lex.keep(lex.slice().len() - 1))] Last, // LAST
    #[regex("^x")] Margin, // MARGIN
    #[regex("a[abc]", mode = Loose)] Pair, // PAIR
    #[token("ab")] #[regex("[Bb][Aa]")] #[regex("[a-y]{2}", except = "(?&word)")] Keyword, // KEYWORD
    #[regex("(?&word)")] Name, // NAME
    #[token("!!", mode = Loose, switch = Main)] Strict, // STRICT
    #[token("\"", mode = Quote, pop)] End, // END
    #[regex(r#"[^\n"(]+"#, mode = Quote)] Text, // TEXT
    #[token("\n", mode = [Main, Quote, Raw])] Newline,
    #[token("(")] OpenParen,
    #[token("=", mode = [Main, Raw])] Equals,
}
