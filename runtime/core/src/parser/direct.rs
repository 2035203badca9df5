//! Parses up to the first error, with the lexer, the driver and the actions in one loop.

use super::builder::Setup;
use super::driver::{Driver, LookaheadOf, Stop, with_states};
use super::error::ParseError;
use super::grammar::{Actions, Array, Grammar};
use super::lookahead::Lookahead;
use super::reading::{Parts, Rewrite};
use super::stack::Stack;
use super::trace::Tracer;
use crate::source::Slicing;
use crate::{Lex, LexError, Lexer, Span};

/// Where tokens come from. It ends with the end of input, and is not asked again after that.
pub(super) trait Input<'s, T: Lex<'s>> {
    fn next(&mut self) -> Result<Lookahead<'s, T>, LexError<T::Error>>;
    fn source(&self) -> &'s T::Source;
}

impl<'s, T: Lex<'s>> Input<'s, T> for Lexer<'s, T> {
    #[inline(always)]
    fn next(&mut self) -> Result<Lookahead<'s, T>, LexError<T::Error>> {
        Lookahead::lex(self)
    }

    #[inline(always)]
    fn source(&self) -> &'s T::Source {
        Lexer::source(self)
    }
}

/// The user's own tokens.
pub(super) struct Given<'s, S: ?Sized, I> {
    pub source: &'s S,
    pub tokens: I,
}

impl<'s, T: Lex<'s>, I> Input<'s, T> for Given<'s, T::Source, I>
where
    I: Iterator<Item = (Result<T, LexError<T::Error>>, Span)>,
{
    #[inline(always)]
    fn next(&mut self) -> Result<Lookahead<'s, T>, LexError<T::Error>> {
        match self.tokens.next() {
            Some((token, span)) => token.map(|token| Lookahead::given(token, span, self.source)),
            None => Ok(Lookahead::end(self.source)),
        }
    }

    #[inline(always)]
    fn source(&self) -> &'s T::Source {
        self.source
    }
}

/// Out of line, so that a program with many calls has one copy of the loop.
#[inline(never)]
pub(super) fn parse<'s, A: Actions<'s>, O, W: Tracer<'s>, I: Input<'s, A::Token>>(
    setup: Setup<A, O, W>,
    input: impl FnOnce() -> I,
) -> Result<O, ParseError<A::Grammar>> {
    let tables = const { if W::IS_ON { A::Grammar::PLAIN } else { A::Grammar::FAST } };
    let has_rewrites = const { !A::Grammar::FAST.rewrites.is_empty() };
    let mut input = input();
    let mut driver = Driver { actions: setup.actions, tracer: setup.tracer, is_acting: true };
    let mut stack = Stack::new(tables, setup.entry_point, setup.max_depth);
    let mut scratch = <A::Grammar as Grammar>::Scratch::ZEROED;
    let mut parts = Parts::NONE;

    // SAFETY: the stack is new.
    let mut machine = unsafe { stack.machine(tables) };
    let ending = loop {
        machine.mark();
        let part = if has_rewrites { parts.pop() } else { None };
        let mut lookahead: LookaheadOf<'s, A> = match part {
            Some((kind, span)) => Lookahead::made_up(kind, span, input.source()),
            None => match input.next() {
                Ok(lookahead) => lookahead,
                Err(error) => break Err(error),
            },
        };
        if has_rewrites
            && let Rewrite::Split(pieces) = tables.rewrite(lookahead.kind)
            && with_states(&machine, |states| states.splits(lookahead.kind, scratch.as_mut()))
        {
            parts.split(pieces, lookahead.span);
            continue;
        }
        let scratch = if has_rewrites { scratch.as_mut() } else { &mut [] };
        // SAFETY: the loop ends at the first stop, and each token is consumed once.
        let step = unsafe { driver.consume::<false>(&mut machine, &mut lookahead, None, scratch) };
        if let Err(stop) = step {
            break Ok((stop, lookahead.span));
        }
    };
    drop(machine);

    match ending {
        // SAFETY: `Setup` promises that the entry point's value is an `O`.
        Ok((Stop::Accepted, _)) => Ok(unsafe { stack.take_output(setup.output) }),
        Ok((stop, span)) => {
            let length = input.source().raw_bytes().len();
            Err(ParseError::stopped(stop, span, length, &stack, stack.at_last_shift(), None))
        }
        Err(error) => Err(ParseError::lexical(error, &stack, stack.now(), None)),
    }
}
