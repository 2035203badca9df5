//! JavaScript's tokens, from clause 12 and annex B.1.1 of the standard.
//!
//! The standard's lexical goals are modes here, and only `relex` enters them.

use tablature::{Action, Lexer, lexer};

#[lexer(error = &'static str)]
#[mode(Operand)]
#[mode(Template)]
#[skip(r"[\t\n\v\f\r\p{Zs}\u{2028}\u{2029}\u{FEFF}]+")]
#[define(in_line = r"[^\n\r\u{2028}\u{2029}]")]
#[define(unicode = r"\\u([[:xdigit:]]{4}|\{0*(10[[:xdigit:]]{4}|[[:xdigit:]]{1,5})\})")]
#[define(name = r"([\p{ID_Start}$_]|(?&unicode))([\p{ID_Continue}$\u{200C}\u{200D}]|(?&unicode))*")]
#[define(digits = "[0-9](_?[0-9])*")]
#[define(integer = "0|[1-9](_?[0-9])*")]
#[define(radix = "0[xX][[:xdigit:]](_?[[:xdigit:]])*|0[oO][0-7](_?[0-7])*|0[bB][01](_?[01])*")]
#[define(mantissa = r"((?&integer)|0[0-9]*[89][0-9]*)(\.(?&digits)?)?|\.(?&digits)")]
#[define(number = "(?&mantissa)([eE][+-]?(?&digits))?|(?&integer)n|(?&radix)n?|0[0-7]+")]
#[define(escape = r"\\([^xu]|\r\n|x[[:xdigit:]]{2})|(?&unicode)")]
#[define(any_escape = r"\\((?s:.)|\r\n)")]
#[define(text = r"(\$*([^`\\${]|(?&any_escape))|\{)*\$*")]
#[define(class = r"\[([^\]\\\n\r\u{2028}\u{2029}]|\\(?&in_line))*\]")]
#[define(regex_part = r"[^/*\[\\\n\r\u{2028}\u{2029}]|\\(?&in_line)|(?&class)")]
#[derive(Debug, Clone, Copy, PartialEq)]
#[rustfmt::skip]
pub enum Token {
    #[token("break")] Break,
    #[token("case")] Case,
    #[token("catch")] Catch,
    #[token("class")] Class,
    #[token("const")] Const,
    #[token("continue")] Continue,
    #[token("debugger")] Debugger,
    #[token("default")] Default,
    #[token("delete")] Delete,
    #[token("do")] Do,
    #[token("else")] Else,
    #[token("enum")] Enum,
    #[token("export")] Export,
    #[token("extends")] Extends,
    #[token("false")] False,
    #[token("finally")] Finally,
    #[token("for")] For,
    #[token("function")] Function,
    #[token("if")] If,
    #[token("import")] Import,
    #[token("in")] In,
    #[token("instanceof")] Instanceof,
    #[token("new")] New,
    #[token("null")] Null,
    #[token("return")] Return,
    #[token("super")] Super,
    #[token("switch")] Switch,
    #[token("this")] This,
    #[token("throw")] Throw,
    #[token("true")] True,
    #[token("try")] Try,
    #[token("typeof")] Typeof,
    #[token("var")] Var,
    #[token("void")] Void,
    #[token("while")] While,
    #[token("with")] With,

    // These are names wherever they have no other meaning.
    #[token("as")] As,
    #[token("async")] Async,
    #[token("await")] Await,
    #[token("from")] From,
    #[token("get")] Get,
    #[token("let")] Let,
    #[token("meta")] Meta,
    #[token("of")] Of,
    #[token("set")] Set,
    #[token("static")] Static,
    #[token("target")] Target,
    #[token("yield")] Yield,

    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token(".")] Dot,
    #[token("...")] Ellipsis,
    #[token(";")] Semicolon,
    #[token(",")] Comma,
    #[token(":")] Colon,
    #[token("?")] Question,
    #[token("?.", not_followed_by = "[0-9]")] QuestionDot,
    #[token("=>")] Arrow,
    #[token("<")] Less,
    #[token(">")] Greater,
    #[token("<=")] LessEqual,
    #[token(">=")] GreaterEqual,
    #[token("==")] Equal,
    #[token("!=")] NotEqual,
    #[token("===")] StrictEqual,
    #[token("!==")] StrictNotEqual,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("%")] Percent,
    #[token("**")] StarStar,
    #[token("++")] Increment,
    #[regex("--", html_close, followed_by = ">")]
    #[token("--", not_followed_by = ">")] Decrement,
    #[token("<<")] ShiftLeft,
    #[token(">>")] ShiftRight,
    #[token(">>>")] UnsignedShift,
    #[token("&")] Ampersand,
    #[token("|")] Bar,
    #[token("^")] Caret,
    #[token("!")] Bang,
    #[token("~")] Tilde,
    #[token("&&")] And,
    #[token("||")] Or,
    #[token("??")] Coalesce,
    #[token("=")] Assign,
    #[token("+=")] PlusAssign,
    #[token("-=")] MinusAssign,
    #[token("*=")] StarAssign,
    #[token("/=")] SlashAssign,
    #[token("%=")] PercentAssign,
    #[token("**=")] StarStarAssign,
    #[token("<<=")] ShiftLeftAssign,
    #[token(">>=")] ShiftRightAssign,
    #[token(">>>=")] UnsignedShiftAssign,
    #[token("&=")] AmpersandAssign,
    #[token("|=")] BarAssign,
    #[token("^=")] CaretAssign,
    #[token("&&=")] AndAssign,
    #[token("||=")] OrAssign,
    #[token("??=")] CoalesceAssign,

    #[regex("(?&name)")]
    #[name("a name")]
    Name,

    #[regex("#(?&name)")]
    #[name("a private name")]
    HashName,

    #[regex("(?&number)")]
    #[regex("(?&number)[A-Za-z0-9_$]+", |_| Err::<(), _>("malformed number"))]
    #[name("a number")]
    Number,

    #[regex(r#""([^"\\\n\r]|(?&escape))*"|'([^'\\\n\r]|(?&escape))*'"#)]
    #[regex(r#""([^"\\\n\r]|(?&any_escape))*"|'([^'\\\n\r]|(?&any_escape))*'"#,
        |_| Err::<(), _>("malformed escape in a string"))]
    #[name("a string")]
    String,

    #[regex(r"/(?&regex_part)((?&regex_part)|\*)*/[A-Za-z0-9_$]*", mode = Operand)]
    #[name("a regular expression")]
    Regex,

    #[regex("`(?&text)`")]
    #[name("a template")]
    WholeTemplate,

    #[regex(r"`(?&text)\$\{")]
    #[name("a template")]
    TemplateHead,

    #[regex(r"\}(?&text)\$\{", mode = Template)]
    #[name("more of the template")]
    TemplateMiddle,

    #[regex(r"\}(?&text)`", mode = Template)]
    #[name("the end of the template")]
    TemplateTail,

    /// The semicolon that is left out.
    #[external]
    Implied,

    #[regex(r"(//|<!--|\A#!)(?&in_line)*")]
    #[regex(r"/\*([^*]|\*+[^*/])*\*+/")]
    #[regex(r"/\*([^*]|\*+[^*/])*\**", |_| Err::<(), _>("a comment is left unfinished"))]
    #[name("a comment")]
    #[trivia]
    Comment,
}

const LINE_BREAKS: [char; 4] = ['\n', '\r', '\u{2028}', '\u{2029}'];

/// `-->` begins a comment if it is the first token of its line.
fn html_close(lex: &mut Lexer<'_, Token>) -> Action<Token, &'static str> {
    if !is_line_start(&lex.source()[..lex.span().start]) {
        return Action::Emit(Token::Decrement);
    }
    lex.bump(lex.remainder().find(LINE_BREAKS).unwrap_or(lex.remainder().len()));
    Action::Emit(Token::Comment)
}

/// Whether the last line of `text` has only blanks and comments.
fn is_line_start(mut text: &str) -> bool {
    let is_blank =
        |it: char| (it.is_whitespace() || it == '\u{feff}') && !LINE_BREAKS.contains(&it);
    loop {
        text = text.trim_end_matches(is_blank);
        let Some(inside) = text.strip_suffix("*/") else {
            return text.is_empty() || text.ends_with(LINE_BREAKS);
        };
        // The comment holds no other `*/`, which bounds the search.
        let from = inside.rfind("*/").map_or(0, |at| at + 1);
        let Some(opener) = inside[from..].rfind("/*").map(|at| from + at) else { return false };
        if inside[opener..].contains(LINE_BREAKS) {
            return true;
        }
        text = &inside[..opener];
    }
}
