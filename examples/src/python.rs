//! The tokens of Python 3.11, as its `tokenize` module gives them.

use tablature::lexer;

#[lexer]
#[layout(newline = Newline, indent = Indent, dedent = Dedent, open = [Open], close = [Close])]
#[skip(r"[ \t\f]+")]
#[skip(r"#[^\r\n]*")]
#[skip(r"\\\r?\n")]
#[define(digits = "[0-9](_?[0-9])*")]
#[define(exponent = "[eE][+-]?(?&digits)")]
#[define(prefix = "([rR][bBfF]?|[bBfF][rR]?|[uU])?")]
#[define(escape = r"\\(\r\n|(?s:.))")]
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Token {
    #[regex(r"[_\p{XID_Start}]\p{XID_Continue}*")]
    #[name("a name")]
    Name,

    #[regex("0(_?0)*|[1-9](_?[0-9])*")]
    #[regex("0[xX](_?[0-9a-fA-F])+|0[oO](_?[0-7])+|0[bB](_?[01])+")]
    #[regex(r"((?&digits)\.(?&digits)?|\.(?&digits))(?&exponent)?[jJ]?")]
    #[regex("(?&digits)((?&exponent)[jJ]?|[jJ])")]
    #[name("a number")]
    Number,

    #[regex(r#"(?&prefix)"""([^\\]|(?&escape))*?""""#)]
    #[regex(r"(?&prefix)'''([^\\]|(?&escape))*?'''")]
    #[regex(r#"(?&prefix)"([^"\\\n]|(?&escape))+""#)]
    #[regex(r"(?&prefix)'([^'\\\n]|(?&escape))+'")]
    // Three quotes always open a long string, even one that is never closed.
    #[regex(r#"(?&prefix)"""#, not_followed_by = "\"")]
    #[regex("(?&prefix)''", not_followed_by = "'")]
    #[name("a string")]
    String,

    #[regex(r"([-+*/%&|^@<>=:]|\*\*|//|<<|>>)=?|!=|->|[~,;.]|\.\.\.")]
    #[name("an operator")]
    Operator,

    #[regex(r"[(\[{]")]
    Open,

    #[regex(r"[)\]}]")]
    Close,

    #[regex(r"\r?\n")]
    Newline,

    #[external]
    Indent,

    #[external]
    Dedent,
}

impl Token {
    /// What `tokenize` calls this type of token.
    pub fn type_name(self) -> &'static str {
        match self {
            Self::Name => "NAME",
            Self::Number => "NUMBER",
            Self::String => "STRING",
            Self::Operator | Self::Open | Self::Close => "OP",
            Self::Newline => "NEWLINE",
            Self::Indent => "INDENT",
            Self::Dedent => "DEDENT",
        }
    }
}
