//! A parse that takes the first token that it cannot use for the end of input.

use super::actions::Actions;
use super::actions::Parsed;
use super::driver::{Careful, LookaheadOf, Stop, Tracer};
use super::halt::Halt;
use super::lookahead::Lookahead;
use super::run::run;
use super::setup::Setup;
use super::step::Engine;
use super::supply::{Lexed, Supply};
use crate::parser::automaton::Terminal;
use crate::parser::error::ParseError;
use crate::parser::input::Token;
use crate::source::Window;
use crate::{Lex, Lexer, Span};

/// A lexer whose input can be cut short.
struct Cut<'s, T: Lex<'s>> {
    lexer: Lexer<'s, T>,
    end: Option<usize>,
}

impl<'s, T: Lex<'s>> Supply<'s, T> for Cut<'s, T> {
    #[inline(always)]
    fn next(&mut self) -> Option<Lexed<'s, T>> {
        match self.end {
            None => Supply::next(&mut self.lexer),
            Some(end) => Some(Ok(Lookahead::end_at(end, self.lexer.source().into()))),
        }
    }

    fn match_again(&mut self, span: Span, mode: u8) -> Option<Terminal> {
        Supply::match_again(&mut self.lexer, span, mode)
    }

    #[inline]
    fn lex_again(&mut self, mode: u8, old: Terminal) -> Option<Lexed<'s, T>> {
        Supply::lex_again(&mut self.lexer, mode, old)
    }
}

/// The value, and the end of the last token that was taken.
#[inline(never)]
pub fn parse_prefix<'s, A: Actions<'s>, O, W: Tracer<'s>>(
    setup: Setup<A, O, W>,
    lexer: Lexer<'s, A::Token>,
) -> Parsed<'s, A, (O, usize)> {
    let (tables, source) = (|| Engine::<A, W>::TABLES, Window::from(lexer.source()));
    let (mut engine, output) = setup.engine(tables(), source, false);
    engine.driver.awaits_guards = true;
    let (mut supply, mut first, mut taken) = (Cut { lexer, end: None }, None, 0);
    let halt = loop {
        let Engine { stack, driver, parts, shortcuts, forking, .. } = &mut engine;
        // SAFETY: the stack and the driver are new, or a careful pace has refused an item.
        let halt = unsafe {
            let (input, readings) = ((&mut supply, source), (&mut *parts, shortcuts, forking));
            run::<Careful, _, _>((stack, tables), driver, input, readings, |it| taken = it.end)
        };
        match (refused(&halt), first.take()) {
            (None, _) => break halt,
            (Some(token), None) => {
                parts.drain().for_each(drop);
                // The error for an open mode points back at its opener.
                (supply.end, first) = (Some(token.span.start.max(taken)), Some((token, halt)));
            }
            // The phrase is incomplete. Only now is the error worth the work of its expected set.
            (Some(_), Some((token, halt))) => {
                stack.look_at(token, source.bytes());
                break halt;
            }
        }
    };
    if let Halt::Ambiguous(it) = halt {
        return Err(ParseError::ambiguous(it, tables()));
    }
    match (engine.stuck(halt), engine.ending.take()) {
        (Ok(Some(stuck)), _) => Err(stuck.error),
        (_, Some(Err(error))) => Err(error),
        // SAFETY: the input was accepted, and `Setup` promises that the entry point's value is an `O`.
        (_, Some(Ok(()))) => Ok((unsafe { engine.stack.take_output(output) }, taken)),
        (_, None) => unreachable!("only a push parser waits for tokens"),
    }
}

/// The item that could not continue the phrase, if that is why the loop ended.
fn refused<'s, A: Actions<'s>>(halt: &Halt<'s, A>) -> Option<Token> {
    let terminal = Engine::<A, ()>::TABLES.end_of_input();
    match halt {
        Halt::Stopped(Stop::Refused(_) | Stop::Inconvertible(_), token)
        | Halt::Dead(Ok(token), _) => Some(LookaheadOf::<A>::token(token)),
        Halt::Flaw(flaw) | Halt::Dead(Err(flaw), _) => Some(Token { terminal, span: flaw.span() }),
        _ => None,
    }
}
