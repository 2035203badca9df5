//! Grammars that declare their own tokens.

#![deny(warnings)]

use tablature::{ErrorKind, grammar};

grammar! {
    pub parser Calc<'s>;
    skip r"\s+";
    token Number(f64) = r"[0-9]+";

    precedence { left "+"; }
    pub rule sum -> f64 { l:sum "+" r:sum => l + r, Number }
}

grammar! {
    pub parser Reusing for CalcToken;
    pub rule pair -> (f64, f64) { Number "+" Number }
}

#[test]
fn it_is_shorthand_for_an_enum() {
    assert_eq!(Calc::sum().parse("1 + 2 + 3"), Ok(6.0));
    assert_eq!(
        Calc::sum().parse("1 2").unwrap_err().to_string(),
        "expected `+` or end of input, found Number"
    );
    assert_eq!(Calc::sum().parse("1 - 2").unwrap_err().kind(), ErrorKind::Lexical);
    assert!(matches!(CalcToken::lexer(" 4").next(), Some(Ok(CalcToken::Number(4.0)))));
    assert_eq!(
        Script::items().parse("=").unwrap_err().expected().next().unwrap().variant(),
        Some("Literal1")
    );
    assert_eq!(Reusing::pair().parse("1 + 2"), Ok((1.0, 2.0)));
}

grammar! {
    pub parser Script;

    pub rule items -> Vec<String> { item* }
    rule item -> String {
        "let" name:Name "=" n:Hex => format!("{name}={n}"),
        "select" name:Name => format!("select {name}"),
        Quote text:Text Quote => text,
        flag:"yes" => flag.to_string(),
        "<" "<" Name ">" ">" => text!().into(),
        #[cfg(any())] "off" => unreachable!(),
    }

    fallback "soft" => Name;
    split ">>" => ">" ">";

    skip " +";
    /// A name.
    #[name("a name")]
    #[placeholder("new")]
    token Name(&str) = "[a-z]+", except = "bad";
    token Hex(u8) = r"0x[0-9a-f]+", |lex| u8::from_str_radix(&lex.slice()[2..], 16).ok();
    token Select = "select", ignore_ascii_case;
    token Yes(bool) = "yes", |_| true;
    token Quote = "'", mode = [Main, Quoted], callback = |lex| match lex.mode() {
        ScriptTokenMode::Main => lex.switch_mode(ScriptTokenMode::Quoted),
        ScriptTokenMode::Quoted => lex.switch_mode(ScriptTokenMode::Main),
    };
    token Text(String) = "[^']+", mode = Quoted;
    #[trivia]
    token Comment = r"#.*";
    #[cfg(any())]
    token Name(u8) = "x";
}

#[test]
fn rules_take_the_options_of_a_lexer() {
    let items = Script::items().parse("let off = 0x1f SELECT soft ' a # ' yes <<lets>> # let");
    assert_eq!(items.unwrap(), ["off=31", "select soft", " a # ", "true", "<<lets>>"]);
    let error = Script::items().parse("let let").unwrap_err();
    assert_eq!(error.to_string(), "expected a name, found `let`");
    assert_eq!(Script::items().recover(drop).parse("let = 0x2").unwrap(), ["new=2"]);
    assert!(Script::items().parse("select bad").is_err());
}

grammar! {
    #[tree(Kind)]
    pub parser Trees<'a>;
    skip r"\s+";
    token Plus = "+";
    token Name(&'a str) = r"[a-z]+";

    precedence { left "+" "-"; }
    pub rule file { File = value:expr }
    rule expr as Expr { Binary = left:expr op:("+" | "-") right:expr, Literal1 = Name }
}

#[test]
fn a_name_for_a_literal_is_its_kind() {
    let tree = Trees::file().tree("a + b - c");
    assert!(tree.errors().is_empty());
    let kinds: Vec<Kind> = tree.root().tokens().map(|it| it.kind()).collect();
    assert_eq!(kinds, [Kind::Name, Kind::Plus, Kind::Name, Kind::Literal2, Kind::Name]);
}
