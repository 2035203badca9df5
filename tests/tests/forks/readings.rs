//! Forks beside all the other ways to read a token.

use tablature::{grammar, lexer};
use tablature_tests::damage::damage;
use tablature_tests::promises::Promises;
use tablature_tests::random::Random;

#[lexer]
#[mode(Operand)]
#[skip(r"\s+")]
#[rustfmt::skip]
pub enum Token<'s> {
    #[token("<")] Less,
    #[token(">")] Greater,
    #[token(">>")] Shift,
    #[token("/")] Slash,
    #[token(",")] Comma,
    #[token(";")] Semicolon,
    #[token("=>")] Arrow,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token("union")] Union,
    #[token("of")] Of,
    #[regex("[a-zA-Z]+")] #[placeholder("_")] Name(&'s str),
    #[regex(r"/[^/\n]+/", mode = Operand)] #[placeholder("/_/")] Regex(&'s str),
    #[external] #[placeholder("_")] Constant(&'s str),
    #[external] Implied,
}

grammar! {
    #[tree(Kind)]
    pub parser Script<'s> for Token<'s>;

    precedence { right "=>"; left "<" ">"; left ">>"; left "/"; }
    relex "/" => Operand;
    insert Implied before line_break | end;
    split ">>" => ">" ">";
    fallback "of" => Name;
    #[fork] fallback "union" => Name;
    reclassify name:Name => Constant if name.starts_with('K');

    pub rule program -> String { Program = all:statement* => all.join(" ") }
    rule end { ";", Implied }
    rule statement -> String {
        Declare = "union" name:Name end => format!("union:{name};"),
        Loop = "of" "of" end => "loop;".into(),
        Plain = value:expr end => format!("{value};"),
    }
    rule ty -> String {
        Simple = name:Name => name.into(),
        Generic = name:Name "<" all:list1<ty, ","> ">" => format!("{name}[{}]", all.join(",")),
    }
    rule parameter -> String { Parameter = name:Name => name.into() }
    rule expr -> String {
        #[fork(shift)]
        Variable = name:Name => name.into(),
        Literal = text:(Regex | Constant) => format!("'{text}'"),
        Call = name:Name "<" all:list1<ty, ","> ">" same_line "(" it:expr ")" => format!("{name}[{}]({it})", all.join(",")),
        Lambda = "(" all:list1<parameter, ","> ")" "=>" body:expr => format!("fn({}){body}", all.join(",")),
        Tuple = "(" all:list1<expr, ","> ")" => format!("{{{}}}", all.join(",")),
        Binary = a:expr "<" b:expr => format!("({a}<{b})"),
        Binary = a:expr ">" b:expr => format!("({a}>{b})"),
        Binary = a:expr ">>" b:expr => format!("({a}>>{b})"),
        Binary = a:expr "/" b:expr => format!("({a}/{b})"),
    }
}

const CASES: [(&str, &str); 14] = [
    ("a < b > ( c )", "a[b](c);"),
    ("a < b > c", "((a<b)>c);"),
    ("a < b >\n( c )", "((a<b)>{c});"),
    ("a < b < c >> ( d )", "a[b[c]](d);"),
    ("a < b < c >> d", "((a<b)<(c>>d));"),
    ("a < of > ( of )", "a[of](of);"),
    ("a < K > ( c )", "((a<'K')>{c});"),
    ("a < b\nc < d", "(a<b); (c<d);"),
    ("a < /x/ / b", "(a<('/x/'/b));"),
    ("( a , b , /x/ )", "{a,b,'/x/'};"),
    ("( a , of ) => ( a , b ) ;", "fn(a,of){a,b};"),
    ("union a ; union < a", "union:a; (union<a);"),
    ("union\na", "union:a;"),
    ("union ; union union", "union; union:union;"),
];

#[test]
fn each_reading_reads_tokens_in_its_own_way() {
    for (text, value) in CASES {
        assert_eq!(Script::program().parse(text).as_deref(), Ok(value), "{text}");
        let recovered = Script::program().recover(|error| panic!("{text}: {error}")).parse(text);
        assert_eq!(recovered.as_deref(), Ok(value), "{text}");
        let tree = Script::program().tree(text);
        assert_eq!(
            (tree.errors(), &Script::program().errors(text)[..]),
            (&[][..], &[][..]),
            "{text}"
        );
        // After an error the same text takes the careful way.
        let later = Script::program().recover(drop).parse(&format!("x x ; {text}")).unwrap();
        assert!(later.ends_with(value), "{text}: {later}");
    }
}

#[test]
fn forty_nested_forks_are_followed_together() {
    let text = format!("{}a{}", "(".repeat(40), ")".repeat(40));
    assert_eq!(
        Script::program().parse(&text).unwrap(),
        format!("{}a{};", "{".repeat(40), "}".repeat(40))
    );
    assert!(Script::program().parse(&vec!["a"; 2_000].join("<")).is_ok());
}

#[test]
fn damaged_texts_keep_the_promises_and_give_sound_trees() {
    let (mut random, mut promises) = (Random::new(3), Promises::default());
    let ways = tablature_tests::ways!(Script::program());
    for round in 0..600 {
        let text = [(); 3].map(|()| random.pick(&CASES).0).join("\n");
        let text = damage(&mut random, &text, round % 4, &["§ ", "\n", "union ", ">> ", "/ "]);
        promises.of_any_text(&ways, &text);
        promises.of_placeholders(&ways, &text);
        if round % 4 == 1 {
            promises.of_advice(&ways, &text);
        }
        let tree = Script::program().tree(&text);
        tablature_tests::trees::check(&tree, &Script::program().errors(&text));
    }
    promises.assert_kept();
}
