//! Where tokens come from.

use super::lookahead::Lookahead;
use crate::lexer::advance::{Scanner, Whole};
use crate::parser::automaton::Terminal;
use crate::source::Window;
use crate::{Lex, LexError, Lexer, Span};
#[cfg(feature = "alloc")]
use {
    super::effect::Ended,
    crate::lexer::replay::Replay,
    crate::parser::input::{Queue, Shelved, Store, Token},
};

/// A token, the end of input or a lexical error.
pub type Lexed<'s, T> = Result<Lookahead<'s, T>, LexError<<T as Lex<'s>>::Error>>;

/// It ends with the end of input, and is not asked again after that.
pub trait Supply<'s, T: Lex<'s>> {
    /// `None` if the next token has yet to be fed.
    fn next(&mut self) -> Option<Lexed<'s, T>>;

    /// The kind that the last token, which is at `span`, would have if it were lexed again in a mode.
    fn match_again(&mut self, _span: Span, _mode: u8) -> Option<Terminal> {
        None
    }

    /// That match, in place of the last token.
    fn lex_again(&mut self, _mode: u8, _old: Terminal) -> Option<Lexed<'s, T>> {
        None
    }

    /// For a stream: the text at hand, which covers every token that has been given.
    #[inline(always)]
    fn window(&self) -> Option<Window<'s, T::Source>> {
        None
    }

    /// Gives `work` the rest of the input in a form that it can go back in.
    #[cfg(feature = "alloc")]
    fn lend(
        &mut self,
        names: &'static [&'static str],
        work: &mut Work<'_, 's, T>,
    ) -> Result<(), Ended> {
        work(&mut Queue::new(Some(core::iter::from_fn(|| self.next().map(unpack))), names))
    }
}

#[cfg(feature = "alloc")]
type Work<'w, 's, T> = dyn FnMut(&mut dyn Store<'s, T>) -> Result<(), Ended> + 'w;

#[cfg(feature = "alloc")]
pub fn unpack<'s, T: Lex<'s>>(item: Lexed<'s, T>) -> Shelved<'s, T> {
    match item {
        Ok(lookahead) => (lookahead.token(), lookahead.built.map(Ok)),
        Err(flaw) => (Token { terminal: Terminal::new(0), span: flaw.span() }, Some(Err(flaw))),
    }
}

impl<'s, T: Lex<'s>> Supply<'s, T> for Lexer<'s, T> {
    #[inline(always)]
    fn next(&mut self) -> Option<Lexed<'s, T>> {
        Some(Lookahead::lex(self))
    }

    fn match_again(&mut self, span: Span, mode: u8) -> Option<Terminal> {
        (self.own_span() == span).then(|| Whole.match_again(self, mode)?.kind)?.map(Terminal::new)
    }

    #[inline]
    fn lex_again(&mut self, mode: u8, old: Terminal) -> Option<Lexed<'s, T>> {
        Some(Lookahead::lex_again(self, mode, old))
    }

    #[cfg(feature = "alloc")]
    #[cold]
    fn lend(
        &mut self,
        _: &'static [&'static str],
        work: &mut Work<'_, 's, T>,
    ) -> Result<(), Ended> {
        work(&mut Replay::of(self))
    }
}

/// The user's own tokens.
pub struct Given<'s, S: ?Sized, I> {
    pub source: &'s S,
    pub tokens: I,
    pub last_end: usize,
}

impl<'s, T: Lex<'s>, I> Supply<'s, T> for Given<'s, T::Source, I>
where
    I: Iterator<Item = (Result<T, LexError<T::Error>>, Span)>,
{
    #[inline(always)]
    fn next(&mut self) -> Option<Lexed<'s, T>> {
        for (token, span) in &mut self.tokens {
            self.last_end = span.end;
            match token {
                Ok(token) if Lookahead::is_trivia(&token) => {}
                Ok(token) => return Some(Ok(Lookahead::given(token, span, self.source.into()))),
                Err(error) => return Some(Err(error.with_abilities(T::error_abilities))),
            }
        }
        Some(Ok(Lookahead::end_after(self.last_end, self.source.into())))
    }
}

/// The token that a push parser is fed.
impl<'s, T: Lex<'s>> Supply<'s, T> for Option<Lookahead<'s, T>> {
    #[inline(always)]
    fn next(&mut self) -> Option<Lexed<'s, T>> {
        self.take().map(Ok)
    }
}
