//! C's tokens (section 6.4).

use tablature::lexer;

#[lexer(error = &'static str)]
#[skip(r"[ \t\v\f]+|[\r\n]+")]
#[skip(r"//[^\n]*")]
#[skip(r"/\*(?s:.)*?\*/")]
#[skip(r"/\*", crate::comment::unfinished)]
// What a preprocessor leaves behind: line markers and pragmas.
#[skip(r"^[ \t]*#[ \t]*([0-9]|(line|pragma|ident)[ \t])[^\n]*")]
#[skip(r"^[ \t]*#(\\\r?\n|[^\n])*", |_| Err::<(), _>("run the preprocessor first: `cc -E`"))]
#[define(hex = "[0-9a-fA-F]")]
#[define(universal = r"\\u(?&hex){4}|\\U(?&hex){8}")]
#[define(escape = r#"\\['"?\\abfnrtv0-7]|\\x(?&hex)|(?&universal)"#)]
#[define(long = "[lL]|ll|LL")]
#[define(exponent = "[+-]?[0-9]+")]
#[derive(Debug, Clone, Copy, PartialEq)]
#[rustfmt::skip]
pub enum Token<'s> {
    #[token("auto")] Auto,
    #[token("break")] Break,
    #[token("case")] Case,
    #[token("char")] Char,
    #[token("const")] Const,
    #[token("continue")] Continue,
    #[token("default")] Default,
    #[token("do")] Do,
    #[token("double")] Double,
    #[token("else")] Else,
    #[token("enum")] Enum,
    #[token("extern")] Extern,
    #[token("float")] Float,
    #[token("for")] For,
    #[token("goto")] Goto,
    #[token("if")] If,
    #[token("inline")] Inline,
    #[token("int")] Int,
    #[token("long")] Long,
    #[token("register")] Register,
    #[token("restrict")] Restrict,
    #[token("return")] Return,
    #[token("short")] Short,
    #[token("signed")] Signed,
    #[token("sizeof")] Sizeof,
    #[token("static")] Static,
    #[token("struct")] Struct,
    #[token("switch")] Switch,
    #[token("typedef")] Typedef,
    #[token("union")] Union,
    #[token("unsigned")] Unsigned,
    #[token("void")] Void,
    #[token("volatile")] Volatile,
    #[token("while")] While,
    #[token("_Alignas")] Alignas,
    #[token("_Alignof")] Alignof,
    #[token("_Atomic")] Atomic,
    #[token("_Bool")] Bool,
    #[token("_Complex")] Complex,
    #[token("_Generic")] Generic,
    /// Reserved, but used only by the optional annex G.
    #[token("_Imaginary")] Imaginary,
    #[token("_Noreturn")] Noreturn,
    #[token("_Static_assert")] StaticAssert,
    #[token("_Thread_local")] ThreadLocal,

    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("[")] #[token("<:")] OpenBracket,
    #[token("]")] #[token(":>")] CloseBracket,
    #[token("{")] #[token("<%")] OpenBrace,
    #[token("}")] #[token("%>")] CloseBrace,
    #[token(".")] Dot,
    #[token("->")] Arrow,
    #[token("++")] Increment,
    #[token("--")] Decrement,
    #[token("&")] Ampersand,
    #[token("*")] Star,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("~")] Tilde,
    #[token("!")] Bang,
    #[token("/")] Slash,
    #[token("%")] Percent,
    #[token("<<")] ShiftLeft,
    #[token(">>")] ShiftRight,
    #[token("<")] Less,
    #[token(">")] Greater,
    #[token("<=")] LessEqual,
    #[token(">=")] GreaterEqual,
    #[token("==")] Equal,
    #[token("!=")] NotEqual,
    #[token("^")] Caret,
    #[token("|")] Bar,
    #[token("&&")] And,
    #[token("||")] Or,
    #[token("?")] Question,
    #[token(":")] Colon,
    #[token(";")] Semicolon,
    #[token("...")] Ellipsis,
    #[token(",")] Comma,
    #[token("=")] Assign,

    #[regex(r"([-+*/%&^|]|<<|>>)=")]
    #[name("a compound assignment")]
    CompoundAssign,

    /// Before `(`, `_Atomic` is always a type specifier and never a qualifier (6.7.2.4).
    #[regex(r"_Atomic\s*\(")]
    #[name("`_Atomic(`")]
    AtomicOpen,

    #[regex(r"([_\p{XID_Start}]|(?&universal))(\p{XID_Continue}|(?&universal))*")]
    #[name("a name")]
    #[placeholder("")]
    Name(&'s str),

    #[external]
    #[name("a type name")]
    #[placeholder("")]
    TypeName(&'s str),

    #[regex("([1-9][0-9]*|0[0-7]*|0[xX](?&hex)+)([uU](?&long)?|(?&long)[uU]?)?")]
    #[regex(r"(([0-9]*\.[0-9]+|[0-9]+\.)([eE](?&exponent))?|[0-9]+[eE](?&exponent))[flFL]?")]
    #[regex(r"0[xX]((?&hex)*\.(?&hex)+|(?&hex)+\.?)[pP](?&exponent)[flFL]?")]
    #[regex(r"[LuU]?'([^'\\\n]|(?&escape))+'")]
    // Ties go to the earlier rule, so these take only near misses, as one error each.
    #[regex(r"\.?[0-9]([0-9A-Za-z_.]|[eEpP][+-])*", |_| Err::<(), _>("malformed number"))]
    #[regex(r"[LuU]?'([^'\\\n]|\\.)*'", |_| Err::<(), _>("malformed character constant"))]
    #[name("a constant")]
    Constant,

    #[regex(r#"(u8|[LuU])?"([^"\\\n]|(?&escape))*""#)]
    #[regex(r#"(u8|[LuU])?"([^"\\\n]|\\.)*""#, |_| Err::<(), _>("invalid escape in a string"))]
    #[name("a string")]
    String,
}
