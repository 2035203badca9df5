//! Runs one token through the tables and the actions.

use super::grammar::{Actions, Grammar};
use super::lookahead::Lookahead;
use super::machine::{Done, Effect, Machine, Performed};
use super::reading::{Conversion, Rewrite};
use super::simulate::States;
use super::tables::{ACCEPT, ERROR};
use super::trace::{Step, Tracer};
use super::values::Marker;
use crate::source::Slicing;
use crate::{Lex, Span};

pub(super) type MachineOf<'a, 's, A> =
    Machine<'a, <A as Actions<'s>>::Grammar, <A as Actions<'s>>::Values>;
pub(super) type LookaheadOf<'s, A> = Lookahead<'s, <A as Actions<'s>>::Token>;

/// Why a token was not simply consumed.
pub(super) enum Stop<G: Grammar> {
    Accepted,
    /// With the kind that the token was read as.
    Refused(usize),
    TooDeep,
    Failed(G::ActionError, Span),
    /// The token's text is no payload for the kind that it must be read as.
    Inconvertible(usize),
}

/// The actions and the trace.
pub(super) struct Driver<A, W> {
    pub actions: A,
    pub tracer: W,
    /// False once the stack holds no values, which only `SHARED` calls allow.
    pub is_acting: bool,
}

impl<'s, A: Actions<'s>, W: Tracer<'s>> Driver<A, W> {
    const HAS_REWRITES: bool = !A::Grammar::FAST.rewrites.is_empty();

    /// Reduces until the token is consumed. `SHARED` calls inline no action, and share one copy of them.
    ///
    /// `fitting` is a reading of the token that is known to be taken. If there is one, a guard's answer
    /// causes no reduction that would leave none, since recovery could not take that reduction back.
    ///
    /// # Safety
    /// The machine must have a free slot, and hold values if the driver is acting. So must the
    /// lookahead hold its payload, which it no longer does after `Ok`. Unless the call is `SHARED`,
    /// the driver must be acting.
    #[inline(always)]
    pub unsafe fn consume<const SHARED: bool>(
        &mut self,
        machine: &mut MachineOf<'_, 's, A>,
        lookahead: &mut LookaheadOf<'s, A>,
        mut fitting: Option<usize>,
        scratch: &mut [u16],
    ) -> Result<(), Stop<A::Grammar>> {
        let tables = machine.tables;
        let mut entry = match tables.rewrite(lookahead.kind) {
            Rewrite::Fallback(conversion)
                if Self::HAS_REWRITES
                    && with_states(machine, |states| {
                        states.falls_back(lookahead.kind, scratch)
                    }) =>
            {
                conversion.operation.into()
            }
            _ => Self::entry(machine, lookahead),
        };
        loop {
            // A conditional branch for shifts beats folding them into the operations' jump table.
            if entry >= tables.first_state {
                // SAFETY: the tables call for this shift.
                unsafe { self.shift::<SHARED>(entry, machine, lookahead) };
                break;
            }
            let performed = match entry {
                ERROR => return Err(Stop::Refused(lookahead.kind)),
                ACCEPT => return Err(Stop::Accepted),
                // SAFETY: the tables call for this operation.
                _ => unsafe { self.perform::<SHARED>(entry, machine, lookahead) },
            };
            entry = match performed {
                Ok(Done(Effect::Consumed)) => break,
                Ok(Done(Effect::Grown)) if !machine.reserve() => return Err(Stop::TooDeep),
                Ok(Done(Effect::Reduced | Effect::Grown | Effect::Converted)) => {
                    Self::entry(machine, lookahead)
                }
                Ok(Done(Effect::Guarded(held))) => {
                    let (entry, answer) = Self::entry_after_guards(held, machine, lookahead);
                    if let Some(fitting) = &mut fitting {
                        let after = |states: States<'_>| {
                            states.reading_after(entry, lookahead.kind, *fitting, scratch)
                        };
                        *fitting = with_states(machine, after).ok_or(Stop::Refused(answer))?;
                    }
                    if entry == ERROR {
                        return Err(Stop::Refused(answer));
                    }
                    entry
                }
                Ok(Done(Effect::Inconvertible(kind))) => return Err(Stop::Inconvertible(kind)),
                Err(error) => {
                    // SAFETY: the operation failed after it popped its symbols.
                    return Err(unsafe { Self::failure(error, entry, machine, lookahead) });
                }
            };
        }
        if machine.reserve() { Ok(()) } else { Err(Stop::TooDeep) }
    }

    /// Runs one reduction that leaves the lookahead alone.
    ///
    /// # Safety
    /// As for [`consume`](Self::consume), and the state must have this reduction.
    pub unsafe fn reduce(
        &mut self,
        operation: usize,
        machine: &mut MachineOf<'_, 's, A>,
        lookahead: &mut LookaheadOf<'s, A>,
    ) -> Result<(), Stop<A::Grammar>> {
        // SAFETY: the caller's promise is passed on.
        match unsafe { self.perform::<true>(operation, machine, lookahead) } {
            Ok(_) if machine.reserve() => Ok(()),
            Ok(_) => Err(Stop::TooDeep),
            // SAFETY: the operation failed after it popped its symbols.
            Err(error) => Err(unsafe { Self::failure(error, operation, machine, lookahead) }),
        }
    }

    /// The kind that the token's guards make of it at this moment.
    ///
    /// # Safety
    /// As for [`consume`](Self::consume).
    pub unsafe fn ask_guards(
        &mut self,
        machine: &mut MachineOf<'_, 's, A>,
        lookahead: &mut LookaheadOf<'s, A>,
    ) -> Result<usize, Stop<A::Grammar>> {
        let Rewrite::Guards(operation, conversions) = machine.tables.rewrite(lookahead.kind) else {
            return Ok(lookahead.kind);
        };
        // SAFETY: guards read only the lookahead, so they can be asked in any state.
        match unsafe { self.perform::<true>(operation.into(), machine, lookahead) } {
            Ok(Done(Effect::Guarded(Some(held)))) => Ok(conversions[held].kind.into()),
            Ok(_) => Ok(lookahead.kind),
            Err(error) => Err(Stop::Failed(error, lookahead.span)),
        }
    }

    #[inline(always)]
    fn entry(machine: &MachineOf<'_, 's, A>, lookahead: &LookaheadOf<'s, A>) -> usize {
        if Self::HAS_REWRITES
            && let Rewrite::Guards(operation, _) = machine.tables.rewrite(lookahead.kind)
            && !machine.tables.needs_no_lookahead(machine.state)
        {
            return operation.into();
        }
        // SAFETY: the state is of these tables, and the grammar was checked against the lexer's kinds.
        unsafe { machine.tables.action_unchecked(machine.state, lookahead.kind) }
    }

    /// The entry for the guards' answer, and that answer as a kind. The token is converted only as it
    /// is consumed, since a reduction may change the answer.
    #[inline(always)]
    fn entry_after_guards(
        held: Option<usize>,
        machine: &MachineOf<'_, 's, A>,
        lookahead: &LookaheadOf<'s, A>,
    ) -> (usize, usize) {
        let tables = machine.tables;
        match (held, tables.rewrite(lookahead.kind)) {
            (Some(held), Rewrite::Guards(_, conversions)) => {
                let Conversion { kind, operation } = conversions[held];
                let entry = tables.action(machine.state, kind.into());
                (if tables.consumes(entry) { operation.into() } else { entry }, kind.into())
            }
            _ => (tables.action(machine.state, lookahead.kind), lookahead.kind),
        }
    }

    #[inline(always)]
    unsafe fn shift<const SHARED: bool>(
        &mut self,
        state: usize,
        machine: &mut MachineOf<'_, 's, A>,
        lookahead: &mut LookaheadOf<'s, A>,
    ) {
        self.trace_shift(lookahead);
        if !SHARED || self.is_acting {
            match lookahead.built.take() {
                Some(token) => self.actions.stash(token, machine.place()),
                // SAFETY: the text is the payload, or else the token has none and it is never read.
                None if A::Grammar::HOLDS_TEXT => unsafe {
                    machine
                        .place()
                        .put(Marker::<&<A::Token as Lex<'s>>::Source>::NEW, lookahead.lexeme());
                },
                None => {}
            }
        }
        // SAFETY: the caller vouches for the shift, and the value is in place.
        unsafe { machine.shift(state, lookahead.span) }
    }

    #[inline(always)]
    fn trace_shift(&mut self, lookahead: &LookaheadOf<'s, A>) {
        if W::IS_ON {
            let text = lookahead.text(lookahead.span).raw_bytes();
            self.tracer.trace(Step::shift::<A::Grammar>(lookahead.kind, lookahead.span, text));
        }
    }

    #[inline(always)]
    unsafe fn perform<const SHARED: bool>(
        &mut self,
        operation: usize,
        machine: &mut MachineOf<'_, 's, A>,
        lookahead: &mut LookaheadOf<'s, A>,
    ) -> Performed<A::Grammar> {
        if W::IS_ON
            && let Some(reduction) = machine.tables.reduction(operation)
        {
            if reduction.is_fused {
                self.trace_shift(lookahead);
            }
            Step::reduction::<A::Grammar>(operation)
                .into_iter()
                .for_each(|step| self.tracer.trace(step));
        }
        // SAFETY: the caller vouches for the operation.
        unsafe {
            if const { SHARED } {
                self.perform_shared(operation, machine, lookahead)
            } else {
                self.actions.perform(operation, machine, lookahead)
            }
        }
    }

    #[inline(never)]
    unsafe fn perform_shared(
        &mut self,
        operation: usize,
        machine: &mut MachineOf<'_, 's, A>,
        lookahead: &mut LookaheadOf<'s, A>,
    ) -> Performed<A::Grammar> {
        // SAFETY: the caller vouches for the operation, and without actions the stack has no values.
        unsafe {
            if self.is_acting {
                self.actions.perform(operation, machine, lookahead)
            } else if machine.tables.reduction(operation).is_some() {
                machine.reduce_in_place(operation, lookahead.span)
            } else {
                Ok(Done(Effect::Guarded(None)))
            }
        }
    }

    /// # Safety
    /// The operation must have just failed.
    #[inline(always)]
    unsafe fn failure(
        error: <A::Grammar as Grammar>::ActionError,
        operation: usize,
        machine: &MachineOf<'_, 's, A>,
        lookahead: &LookaheadOf<'s, A>,
    ) -> Stop<A::Grammar> {
        let span = match machine.tables.reduction(operation) {
            // SAFETY: an action runs between the pop and the push.
            Some(reduction) => unsafe { machine.span(0, reduction.length as isize) },
            None => lookahead.span,
        };
        Stop::Failed(error, span)
    }
}

/// Shows `inspect` the states of a running machine.
#[inline(always)]
pub(super) fn with_states<G: Grammar, V, R>(
    machine: &Machine<'_, G, V>,
    inspect: impl FnOnce(States<'_>) -> R,
) -> R {
    inspect(States {
        tables: machine.tables,
        depth: machine.depth(),
        state: machine.state,
        below: &machine.states(),
        shortcuts: None,
    })
}
