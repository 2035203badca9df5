//! Whether a token would be taken, with no change to the parse.
//!
//! Guards and conversions are the user's code, so their operations are performed. The token is only
//! borrowed: the lookahead has no payload, and generated code finds the token through [`Asked`].

use core::ptr::NonNull;

use super::actions::Actions;
use super::compiled::Compiled;
use super::driver::{Driver, LookaheadOf, Shared, Tracer};
use super::effect::{Done, Effect};
use super::lookahead::Lookahead;
use super::machine::Asked;
use super::machine::Machine;
use super::step::Engine;
use crate::lexer::token::Payload;
use crate::parser::automaton::{Entry, Rewrite, States, Terminal};
use crate::parser::input::Token;
use crate::parser::plan::reading::{Reading, reading, try_parts};
use crate::{Lex, Span};

impl<G: Compiled, V> Machine<'_, G, V> {
    #[inline(always)]
    pub fn asked(&self) -> Asked {
        self.asked
    }
}

impl<'s, T: Lex<'s>> Lookahead<'s, T> {
    /// As [`lend`](Self::lend), but from the token that is asked about, unless that was converted.
    ///
    /// # Safety
    /// As there, and `asked` must be that of the machine which runs this operation.
    #[inline]
    pub unsafe fn payload<const KIND: usize>(&mut self, asked: Asked) -> &<T as Payload<KIND>>::Type
    where
        T: Payload<KIND>,
    {
        // SAFETY: `accepts` lends a `T` of the lookahead's kind, for longer than the operation.
        unsafe {
            match asked.0 {
                Some(token) if self.built.is_none() => {
                    token.cast::<T>().as_ref().get().unwrap_unchecked()
                }
                _ => self.lend::<KIND>(),
            }
        }
    }

    /// Ends a conversion that was only asked about, and was not made.
    #[inline(always)]
    pub fn unconverted(&self) -> Done {
        Done(Effect::Guarded(None))
    }
}

/// Used as `(&Duplicate(payload)).__duplicate()`, so that method lookup finds `Clone` if it is there.
pub struct Duplicate<'a, P>(pub &'a P);

pub trait ByClone<P> {
    fn __duplicate(&self) -> Option<P>;
}

impl<P: Clone> ByClone<P> for Duplicate<'_, P> {
    fn __duplicate(&self) -> Option<P> {
        Some(self.0.clone())
    }
}

pub trait ByNoClone<P> {
    fn __duplicate(&self) -> Option<P>;
}

impl<P> ByNoClone<P> for &Duplicate<'_, P> {
    fn __duplicate(&self) -> Option<P> {
        None
    }
}

impl<'s, A: Actions<'s>, W: Tracer<'s>> Engine<'s, A, W> {
    /// Whether the token fits the stack as it is.
    ///
    /// # Safety
    /// A machine must be free to start.
    pub unsafe fn accepts(&mut self, token: &A::Token, span: Span) -> bool {
        let (tables, own) = (self.stack.tables, Terminal::new(token.__kind()));
        let (next, text) = (Token { terminal: own, span }, self.source.bytes());
        if let Some(fits) = self.ask_fork(|fork, real| fork.accepts(real, next, text)) {
            return fits;
        }
        self.stack.look_at(next, text);
        if !Driver::<A, W>::HAS_REWRITES && !Driver::<A, W>::TRIES_TOKENS {
            return self.ask(|states| states.takes(own));
        }
        let fitting = match self.ask(|states| reading(states, own)) {
            None | Some(Reading::Relexed(_)) => return false,
            Some(Reading::After(_)) if !matches!(tables.rewrite(own), Rewrite::Split(_)) => {
                return true;
            }
            Some(Reading::Whole(fitting)) => fitting,
            Some(Reading::Split | Reading::After(_)) => {
                let (whole, mut fits) = (Token { terminal: own, span }, true);
                self.ask(|states| try_parts(states, whole, &mut |_, _| fits = false));
                return fits;
            }
        };
        // Without values no guard is asked, and a token is read as whatever fits.
        if !self.driver.is_acting {
            return true;
        }
        let mut lookahead = Lookahead::end(self.source);
        (lookahead.terminal, lookahead.span) = (own, span);
        // SAFETY: the caller's promise is passed on, and each operation is for the lookahead's kind.
        unsafe {
            if let Rewrite::Fallback(conversion, _) = tables.rewrite(own)
                && fitting != own
            {
                match self.try_operation(conversion.operation, &mut lookahead, token) {
                    Some(Effect::Converted) => {}
                    effect => return effect.is_some(),
                }
            }
            let kind = lookahead.terminal;
            let Rewrite::Guards(guards, conversions) = tables.rewrite(kind) else { return true };
            match self.try_operation(guards, &mut lookahead, token) {
                Some(Effect::Guarded(Some(held))) => {
                    let conversion = conversions[held];
                    self.ask(|states| states.takes(conversion.target))
                        && self.try_operation(conversion.operation, &mut lookahead, token).is_some()
                }
                effect => effect.is_some() && self.ask(|states| states.takes(kind)),
            }
        }
    }

    fn ask<R>(&self, question: impl FnOnce(States<'_>) -> R) -> R {
        self.stack.view().inspect(self.shortcuts.get(), |states| {
            // Even a token that fits may never be fed, and so be asked about again and again.
            states.note_walk(states.depth);
            question(states)
        })
    }

    /// `None` if it fails.
    ///
    /// # Safety
    /// A machine must be free to start. The operation must be the guards or a conversion of the
    /// lookahead, which stands for `token` or was converted from it.
    unsafe fn try_operation(
        &mut self,
        operation: Entry,
        lookahead: &mut LookaheadOf<'s, A>,
        token: &A::Token,
    ) -> Option<Effect> {
        // SAFETY: these operations touch no slot and, under `Asked`, take no payload.
        let performed = unsafe {
            let mut machine = self.stack.machine(self.stack.tables);
            machine.asked = Asked(Some(NonNull::from(token).cast()));
            self.driver.perform::<Shared>(operation, &mut machine, lookahead)
        };
        let Done(effect) = performed.ok()?;
        (!matches!(effect, Effect::Inconvertible(_))).then_some(effect)
    }
}
