//! A small language with all of them at once.

use tablature::{grammar, lexer};

#[lexer]
#[mode(Operand)]
#[skip(r"\s+")]
#[rustfmt::skip]
pub enum Token<'s> {
    #[token("/")] Slash,
    #[token("++")] Increment,
    #[token(";")] Semicolon,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token("return")] Return,
    #[token("for")] For,
    #[token("in")] In,
    #[token("let")] Let,
    #[token("gen")] Gen,
    #[token("yield")] Yield,
    #[regex("[a-z]+")] #[placeholder("_")] Name(&'s str),
    #[regex(r"/[^/\n]+/", mode = Operand)] #[placeholder("/_/")] Regex(&'s str),
    #[external] Implied,
}

grammar! {
    #[tree(Kind)]
    pub parser Script<'s> for Token<'s>;

    relex "/" => Operand;
    insert Implied before line_break | "}" | end;
    fallback "let" => Name;
    flags In = true, Yield;

    pub rule program -> String { Program = all:statement* => all.join(" ") }
    rule semicolon { ";", Implied }
    rule block -> String { Block = "{" all:statement* "}" => format!("{{{}}}", all.join(" ")) }
    rule statement -> String {
        Exit = "return" value:(same_line expr)? semicolon => format!("return({});", value.unwrap_or_default()),
        Loop = "for" "(" a:expr[-In] "in" b:expr ")" c:statement => format!("for({a},{b}){c}"),
        Generator = "gen" body:block[+Yield] => format!("gen{body}"),
        block,
        Plain = !("{" | "let" "[") value:expr semicolon => format!("{value};"),
    }
    rule expr -> String {
        #[when(In)]
        Within = a:expr "in" b:unary => format!("({a} in {b})"),
        Divide = a:expr "/" b:unary => format!("({a}/{b})"),
        unary,
    }
    rule unary -> String {
        #[when(Yield)]
        Give = "yield" a:operand => format!("(yield {a})"),
        After = a:operand same_line "++" => format!("({a}++)"),
        Before = "++" a:operand => format!("(++{a})"),
        operand,
    }
    rule operand -> String {
        Atom = text:(Name | Regex) => text.to_owned(),
        Object = "{" "}" => "{}".to_owned(),
        Index = a:operand adjacent "[" b:expr[+In] "]" => format!("{a}[{b}]"),
    }
}

/// The value, or the first error, in which all the ways of running must agree.
fn read(text: &str) -> Result<String, String> {
    let parsed = Script::program().parse(text).map_err(|error| error.to_string());
    let mut reported = Vec::new();
    let recovered = Script::program().recover(|it| reported.push(it.to_string())).parse(text);
    assert_eq!(reported.first(), parsed.as_ref().err(), "{text}");
    assert!(recovered.is_ok_and(|it| parsed.as_ref().ok().is_none_or(|parsed| *parsed == it)));
    let (errors, tree) = (Script::program().errors(text), Script::program().tree(text));
    assert_eq!((errors.is_empty(), tree.errors()), (parsed.is_ok(), &errors[..]), "{text}");
    assert_eq!(Script::program().trace(drop).tree(text).to_string(), tree.to_string());
    parsed
}

#[test]
fn a_slash_is_lexed_again_only_where_it_is_refused() {
    assert_eq!(read("a / b / c").unwrap(), "((a/b)/c);");
    assert_eq!(read("/ b / / c").unwrap(), "(/ b //c);");
    assert_eq!(read("return\n/x/").unwrap(), "return(); /x/;");
}

#[test]
fn a_semicolon_is_implied_before_what_is_listed() {
    assert_eq!(
        read("a\nb { c } d").unwrap_err(),
        "expected `/`, `++`, `;`, `in` or end of input, found `{`"
    );
    assert_eq!(read("a\nb\n{ c } d").unwrap(), "a; b; {c;} d;");
    assert_eq!(read("a\n/ b").unwrap(), "(a/b);");
}

#[test]
fn the_gap_decides_whether_an_alternative_goes_on() {
    assert_eq!(read("a ++\nb").unwrap(), "(a++); b;");
    assert_eq!(read("a\n++ b").unwrap(), "a; (++b);");
    assert_eq!(read("return a\nreturn\u{2028}a").unwrap(), "return(a); return(); a;");
    assert_eq!(read("a[b]").unwrap(), "a[b];");
    assert!(read("a [b]").is_err());
}

#[test]
fn a_run_is_excluded_as_it_was_lexed() {
    assert_eq!(read("{} a / {}").unwrap(), "{} (a/{});");
    assert_eq!(read("let; a / let[b]").unwrap(), "let; (a/let[b]);");
    assert!(read("let[b]").is_err());
}

#[test]
fn flags_are_inherited_until_they_are_set() {
    assert_eq!(read("for (a[b in c] in d in e) f").unwrap(), "for(a[(b in c)],(d in e))f;");
    assert_eq!(read("gen { { yield a } }").unwrap(), "gen{{(yield a);}}");
    assert!(read("yield a").is_err());
}

#[test]
fn a_repair_gets_implied_tokens_for_nothing() {
    let tree = Script::program().tree("{ a");
    assert_eq!(
        tree.to_string(),
        r#"(Program all: (Block "{" all: (Plain value: (Atom text: "a") "") (MISSING "}")))"#
    );
}
