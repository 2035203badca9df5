#[tablature::lexer]
#[skip(" +")]
pub enum Token {
    #[token("<script>")] Open,
    #[token("</script><img src=x onerror=\"document.title='broken'\">")] Close,
    #[token("<!--")] Comment,
    #[token("&amp;\\")] Entity,
    #[token("if")] If,
    #[token("else")] Else,
    #[regex("</b>[a-z]+")] #[name("<i>a word</i>")] Word,
}

tablature::grammar! {
    #[expect_conflicts(shift_reduce = 1)]
    pub parser Hostile for Token;

    /// The start. <script>document.title = 'broken'</script> and `<b>` are text.
    pub rule page { statement+ }

    rule statement {
        "if" statement,
        "if" statement "else" statement,
        element,
    }

    /// A piece of markup.
    rule element { "<script>" Word? Close, "<!--", Entity }
}
