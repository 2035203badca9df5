// A parser with one token of lookahead. Each language adds `start` and `expr`.

use support::{Document, binary, kind, mix};

struct Parser<'s> {
    lexer: Lexer<'s, Token<'s>>,
    /// `None` at the end of the input, and after a lexical error.
    token: Option<Token<'s>>,
}

pub fn run(document: &mut Document) -> Option<u64> {
    let mut parser = Parser { lexer: Token::lexer(document.text().as_ref()), token: None };
    let sum = parser.advance().start()?;
    let at_end = parser.lexer.span().start == document.text().len();
    at_end.then_some(sum)
}

impl<'s> Parser<'s> {
    #[inline]
    fn advance(&mut self) -> &mut Self {
        self.token = self.lexer.next().and_then(Result::ok);
        self
    }

    #[inline(always)]
    fn at(&self, wanted: Token<'_>) -> bool {
        self.token.as_ref().is_some_and(|token| kind(token) == kind(&wanted))
    }

    #[inline(always)]
    fn eat(&mut self, wanted: Token<'_>) -> bool {
        let found = self.at(wanted);
        if found {
            self.advance();
        }
        found
    }

    #[inline(always)]
    fn expect(&mut self, wanted: Token<'_>) -> Option<()> {
        self.eat(wanted).then_some(())
    }

    #[inline(always)]
    fn length(&self, token: Token<'s>) -> u64 {
        token.text(&self.lexer).len() as u64
    }

    #[inline(always)]
    fn leaf(&mut self, sum: u64) -> Option<u64> {
        self.advance();
        Some(sum)
    }

    #[inline(always)]
    fn name(&mut self) -> Option<u64> {
        let Some(name @ Token::Name { .. }) = self.token else { return None };
        self.leaf(self.length(name))
    }

    #[inline(always)]
    fn list(
        &mut self,
        separator: Token<'_>,
        item: impl Fn(&mut Self) -> Option<u64>,
    ) -> Option<u64> {
        let mut sum = item(self)?;
        while self.eat(separator) {
            sum = mix(sum, item(self)?);
        }
        Some(sum)
    }

    #[inline]
    fn exprs(&mut self) -> Option<u64> {
        self.list(Token::Comma, |parser| parser.expr(0))
    }
}
