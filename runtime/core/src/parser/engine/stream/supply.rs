//! A stream's tokens, as the hot loop takes them.

use crate::lexer::advance::Scanner;
use crate::lexer::stream::inlet::Inlet;
use crate::parser::automaton::Terminal;
use crate::parser::engine::lookahead::Lookahead;
use crate::parser::engine::supply::{Lexed, Supply};
use crate::source::Window;
use crate::{Lex, LexError, Lexer, Span};

pub struct Reading<'a, 'r, 's, T: Lex<'s>> {
    pub lexer: &'a mut Lexer<'s, T>,
    pub inlet: &'a mut Inlet<'r>,
}

impl<'s, T: Lex<'s>> Reading<'_, '_, 's, T> {
    /// What the lexer gave, with spans that count from the start of the stream.
    #[inline(always)]
    fn lifted(
        &self,
        kind: usize,
        built: Option<T>,
        error: Option<LexError<T::Error>>,
    ) -> Option<Lexed<'s, T>> {
        let start = self.inlet.edge.buffer.start();
        match Lookahead::lexed(self.lexer, kind, built, error) {
            Ok(_) if kind > T::SHAPES.len() => None,
            Ok(mut lookahead) => {
                (lookahead.span, lookahead.source.start) = (lookahead.span.forward(start), start);
                Some(Ok(lookahead))
            }
            Err(error) => Some(Err(self.inlet.edge.lifted(error))),
        }
    }
}

impl<'s, T: Lex<'s>> Supply<'s, T> for Reading<'_, '_, 's, T> {
    #[inline(always)]
    fn next(&mut self) -> Option<Lexed<'s, T>> {
        let (mut built, mut error) = (None, None);
        let kind = self.lexer.advance_past_trivia(self.inlet, &mut built, &mut error);
        self.lifted(kind, built, error)
    }

    fn match_again(&mut self, span: Span, mode: u8) -> Option<Terminal> {
        let is_last = self.lexer.own_span().forward(self.inlet.edge.buffer.start()) == span;
        is_last.then(|| self.inlet.match_again(self.lexer, mode)?.kind)?.map(Terminal::new)
    }

    #[inline(never)]
    fn lex_again(&mut self, mode: u8, old: Terminal) -> Option<Lexed<'s, T>> {
        let (mut built, mut error) = (None, None);
        let mut kind =
            self.lexer.lex_again(self.inlet, (mode, old.index()), &mut built, &mut error);
        // A callback has skipped the match, and the caller must have some token in its place.
        while kind == T::SHAPES.len() + 2 && self.inlet.pull() {
            kind = self.lexer.advance_past_trivia(self.inlet, &mut built, &mut error);
        }
        self.lifted(kind, built, error)
    }

    #[inline(always)]
    fn window(&self) -> Option<Window<'s, T::Source>> {
        Some(Window { text: self.lexer.own_source(), start: self.inlet.edge.buffer.start() })
    }
}
