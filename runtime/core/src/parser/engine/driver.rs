//! Runs one token through the tables and the actions.

use super::actions::Actions;
use super::compiled::Compiled;
use super::effect::{Done, Effect, Performed};
use super::lookahead::Lookahead;
use super::machine::Machine;
use super::stack::Stack;
use super::values::Marker;
use crate::parser::automaton::{Entry, Rewrite, Script, Shortcuts, State, States, Terminal};
use crate::parser::error::grammar::Grammar;
use crate::parser::plan::reading::fitting_after;
use crate::source::{Slicing, Window};
use crate::{Lex, Span};

type MachineOf<'a, 's, A> = Machine<'a, <A as Actions<'s>>::Grammar, <A as Actions<'s>>::Values>;
pub type LookaheadOf<'s, A> = Lookahead<'s, <A as Actions<'s>>::Token>;

/// Why a token was not simply consumed.
pub enum Stop<G: Grammar> {
    Accepted,
    /// With the terminal that the token was read as.
    Refused(Terminal),
    TooDeep,
    /// The next move is a fork's, and the script has no choice for it.
    Forked,
    TooForked,
    Failed(G::ActionError, Span),
    /// The token's text is no payload for the terminal that it must be read as.
    Inconvertible(Terminal),
}

/// If a token's guards were asked already: the index of the first that held, if any did.
pub type Answer = Option<Option<usize>>;

/// Marks a branch as rare, so that the registers go to text that meets no fork.
#[cold]
#[inline(always)]
pub fn at_a_fork() {}

/// The closure of `.trace(..)`, or its absence.
pub trait Tracer<'s> {
    const IS_ON: bool;

    fn shift<G: Grammar>(&mut self, terminal: Terminal, span: Span, text: &'s [u8]);
    fn reduce<G: Grammar>(&mut self, production: usize);
}

impl Tracer<'_> for () {
    const IS_ON: bool = false;

    fn shift<G: Grammar>(&mut self, _: Terminal, _: Span, _: &[u8]) {}

    fn reduce<G: Grammar>(&mut self, _: usize) {}
}

/// How a token is consumed.
pub trait Pace {
    /// Whether a reduction that depends on the token waits for proof that the token will be taken.
    /// Values cannot be put back, so only this lets a parse go on after a refusal.
    const IS_CAREFUL: bool = true;
    /// Whether the reductions that need no further token follow at once.
    const IS_EAGER: bool = false;
    /// Whether the actions are called out of line, and only while the driver is acting.
    const IS_SHARED: bool = false;
}

pub struct Hasty;
pub struct Careful;
pub struct Eager;
pub struct Shared;

impl Pace for Hasty {
    const IS_CAREFUL: bool = false;
}

impl Pace for Careful {}

impl Pace for Eager {
    const IS_EAGER: bool = true;
}

impl Pace for Shared {
    const IS_SHARED: bool = true;
}

/// The actions and the trace.
pub struct Driver<A, W> {
    pub actions: A,
    pub tracer: W,
    /// False once the stack holds no values.
    pub is_acting: bool,
    /// Recovery lets a guard change its answer after a reduction, since it must accept all that
    /// `parse` does. A plain `feed` goes by the first answer, since a refusal must change nothing.
    pub awaits_guards: bool,
    /// Whether a fork is closed at an item that no reading takes, so that a repair can follow.
    pub recovers: bool,
}

impl<'s, A: Actions<'s>, W: Tracer<'s>> Driver<A, W> {
    pub const HAS_REWRITES: bool = !A::Grammar::FAST.rewrites.is_empty();
    const HAS_GUARDS: bool = A::Grammar::FAST.has_guards();
    pub const HAS_FORKS: bool = A::Grammar::FAST.forks.is_some();
    const ASKS: bool = !A::Grammar::FAST.questions.is_empty();
    pub const TRIES_TOKENS: bool = A::Grammar::FAST.tries_tokens();
    pub const HOLDS_TOKENS: bool = A::Grammar::FAST.holds_tokens();

    /// Reduces until the token is consumed. `fitting` is a reading of it that is known to be taken.
    ///
    /// # Safety
    /// The machine must have a free slot, and hold values if the driver is acting. So must the
    /// lookahead hold its payload, which it no longer does after `Ok`. Unless the pace is shared,
    /// the driver must be acting.
    #[inline(always)]
    pub unsafe fn consume<P: Pace>(
        &mut self,
        machine: &mut MachineOf<'_, 's, A>,
        lookahead: &mut LookaheadOf<'s, A>,
        mut fitting: Option<Terminal>,
        (shortcuts, answer): (&mut Shortcuts, Answer),
    ) -> Result<(), Stop<A::Grammar>> {
        let (tables, mut is_taken) = (machine.tables, false);
        let mut entry = match tables.rewrite(lookahead.terminal) {
            Rewrite::Fallback(conversion, _)
                if Self::TRIES_TOKENS && fitting.is_some_and(|it| it != lookahead.terminal) =>
            {
                // The fallback may have guards, whose first answer is yet to be proven.
                fitting = fitting.filter(|_| self.awaits_guards);
                conversion.operation
            }
            _ => Self::entry::<P>(machine, lookahead, &mut fitting, shortcuts),
        };
        loop {
            loop {
                // A conditional branch for shifts beats folding them into the operations' jump table.
                if let Some(state) = tables.shift(entry) {
                    // SAFETY: the tables call for this shift.
                    unsafe { self.shift::<P>(state, machine, lookahead) };
                    break;
                }
                let performed = match entry {
                    Entry::ERROR => return Err(Stop::Refused(lookahead.terminal)),
                    Entry::ACCEPT => return Err(Stop::Accepted),
                    _ if Self::HAS_FORKS && tables.is_fork(entry) => {
                        at_a_fork();
                        let position =
                            machine.script().and_then(Script::pop).ok_or(Stop::Forked)?;
                        entry = tables.chosen(machine.state, lookahead.terminal, position);
                        continue;
                    }
                    _ if Self::HAS_FORKS
                        && Self::HAS_GUARDS
                        && answer.is_some()
                        && tables.asks_guards(entry, lookahead.terminal) =>
                    {
                        Ok(Done(Effect::Guarded(answer.flatten())))
                    }
                    // SAFETY: the tables call for this operation.
                    _ => unsafe { self.perform::<P>(entry, machine, lookahead) },
                };
                entry = match performed {
                    Ok(Done(Effect::Consumed)) => break,
                    Ok(Done(Effect::Grown)) if !machine.reserve() => return Err(Stop::TooDeep),
                    Ok(_) if is_taken && !tables.needs_no_lookahead(machine.state) => return Ok(()),
                    Ok(Done(Effect::Reduced | Effect::Grown | Effect::Converted)) => {
                        Self::entry::<P>(machine, lookahead, &mut fitting, shortcuts)
                    }
                    Ok(Done(Effect::Guarded(held))) => {
                        let state = machine.state;
                        self.entry_after_guards::<P>(
                            held,
                            machine,
                            lookahead,
                            &mut fitting,
                            shortcuts,
                        )
                        .inspect_err(|_| machine.state = state)?
                    }
                    Ok(Done(Effect::Inconvertible(terminal))) => {
                        return Err(Stop::Inconvertible(terminal));
                    }
                    Err(error) => {
                        // SAFETY: the operation failed after it popped its symbols.
                        return Err(unsafe { Self::failure(error, entry, machine, lookahead) });
                    }
                };
            }
            if !machine.reserve() {
                return Err(Stop::TooDeep);
            }
            match P::IS_CAREFUL || Self::TRIES_TOKENS {
                true => machine.mark_with(shortcuts),
                false => machine.mark(),
            }
            if !P::IS_EAGER || !tables.needs_no_lookahead(machine.state) {
                return Ok(());
            }
            (is_taken, entry) =
                (true, Self::entry::<P>(machine, lookahead, &mut fitting, shortcuts));
        }
    }

    /// Makes the reductions that `error` as the lookahead causes, as long as the state passes `test`.
    ///
    /// # Safety
    /// The machine must have a free slot, and hold values if the driver is acting.
    pub unsafe fn reduce_while(
        &mut self,
        test: impl Fn(State) -> bool,
        machine: &mut MachineOf<'_, 's, A>,
        source: Window<'s, <A::Token as Lex<'s>>::Source>,
    ) -> Result<(), Stop<A::Grammar>> {
        let (tables, mut lookahead) = (machine.tables, Lookahead::end(source));
        loop {
            let entry = tables.entry(machine.state, tables.error_terminal());
            if !test(machine.state) || !tables.only_reduces(entry) {
                return Ok(());
            }
            // SAFETY: the state has this reduction, and an operation fails only after its pop.
            unsafe {
                self.perform::<Shared>(entry, machine, &mut lookahead)
                    .map_err(|error| Self::failure(error, entry, machine, &lookahead))?;
            }
            if !machine.reserve() {
                return Err(Stop::TooDeep);
            }
        }
    }

    /// What to do next. A careful pace refuses the token rather than lose a gamble.
    #[inline(always)]
    fn entry<P: Pace>(
        machine: &mut MachineOf<'_, 's, A>,
        lookahead: &LookaheadOf<'s, A>,
        fitting: &mut Option<Terminal>,
        shortcuts: &Shortcuts,
    ) -> Entry {
        let (tables, state, terminal) = (machine.tables, machine.state, lookahead.terminal);
        if Self::HAS_GUARDS
            && let Rewrite::Guards(operation, _) = tables.rewrite(terminal)
            && !tables.needs_no_lookahead(state)
        {
            return operation;
        }
        // SAFETY: the state is of these tables, and the grammar was checked against the lexer's kinds.
        let mut entry = unsafe { tables.entry_unchecked(state, terminal) };
        if Self::ASKS && tables.is_question(entry) {
            let recent = machine.recent();
            entry = tables.answered(&mut machine.state, terminal, recent);
        }
        // SAFETY: as above.
        let is_gamble = || unsafe { tables.is_gamble(machine.state, terminal) };
        if P::IS_CAREFUL && tables.shift(entry).is_none() && is_gamble() && fitting.is_none() {
            if !machine.takes(entry, terminal, shortcuts) {
                entry = Entry::ERROR;
            }
            *fitting = Some(terminal);
        }
        // The next token to be tried may have other answers.
        if Self::ASKS && entry == Entry::ERROR {
            machine.state = state;
        }
        entry
    }

    /// The entry for the guards' answer. The token is converted only as it is consumed, since a
    /// reduction may change the answer. A careful pace makes none that would leave no reading.
    #[inline(always)]
    fn entry_after_guards<P: Pace>(
        &self,
        held: Option<usize>,
        machine: &mut MachineOf<'_, 's, A>,
        lookahead: &LookaheadOf<'s, A>,
        fitting: &mut Option<Terminal>,
        shortcuts: &Shortcuts,
    ) -> Result<Entry, Stop<A::Grammar>> {
        let (tables, own) = (machine.tables, lookahead.terminal);
        let conversion = match (held, tables.rewrite(own)) {
            (Some(held), Rewrite::Guards(_, conversions)) => Some(conversions[held]),
            _ => None,
        };
        let answer = conversion.map_or(own, |conversion| conversion.target);
        let recent = machine.recent();
        let entry = tables.answered(&mut machine.state, answer, recent);
        if entry == Entry::ERROR {
            return Err(Stop::Refused(answer));
        }
        // Only after a fork's choice is it known whether the token is consumed or asked again.
        let entry = match Self::HAS_FORKS && tables.is_fork(entry) {
            true => {
                let position = machine.script().and_then(Script::pop).ok_or(Stop::Forked)?;
                let chosen = tables.chosen(machine.state, answer, position);
                if conversion.is_some() && !tables.only_reduces(chosen) {
                    // The converted token meets this fork again, and there was room for its choice.
                    machine.script().map(|script| script.push(position));
                }
                chosen
            }
            false => entry,
        };
        if !tables.only_reduces(entry) {
            return Ok(conversion.map_or(entry, |conversion| conversion.operation));
        }
        if P::IS_CAREFUL && fitting.is_none_or(|it| tables.entry(machine.state, it) != entry) {
            *fitting = Some(if machine.takes(entry, answer, shortcuts) {
                answer
            } else if self.awaits_guards || fitting.is_some() {
                let after = |states: States<'_>| fitting_after(states, entry, own);
                machine.view().inspect(shortcuts.get(), after).ok_or(Stop::Refused(answer))?
            } else {
                return Err(Stop::Refused(answer));
            });
        }
        Ok(entry)
    }

    #[inline(always)]
    unsafe fn shift<P: Pace>(
        &mut self,
        state: State,
        machine: &mut MachineOf<'_, 's, A>,
        lookahead: &mut LookaheadOf<'s, A>,
    ) {
        self.trace_shift(lookahead);
        self.actions.note_shift(lookahead);
        if !P::IS_SHARED || self.is_acting {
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
        unsafe { machine.shift(state, machine.extent_of(lookahead)) }
    }

    #[inline(always)]
    fn trace_shift(&mut self, lookahead: &LookaheadOf<'s, A>) {
        if W::IS_ON {
            let text = lookahead.text(lookahead.span).raw_bytes();
            self.tracer.shift::<A::Grammar>(lookahead.terminal, lookahead.span, text);
        }
    }

    #[inline(always)]
    pub(super) unsafe fn perform<P: Pace>(
        &mut self,
        operation: Entry,
        machine: &mut MachineOf<'_, 's, A>,
        lookahead: &mut LookaheadOf<'s, A>,
    ) -> Performed<A::Grammar> {
        if W::IS_ON
            && let Some(reduction) = machine.tables.reduction(operation)
        {
            if reduction.is_fused {
                self.trace_shift(lookahead);
            }
            self.tracer.reduce::<A::Grammar>(operation.production());
        }
        // SAFETY: the caller vouches for the operation.
        unsafe {
            if const { P::IS_SHARED } {
                self.perform_shared(operation, machine, lookahead)
            } else {
                self.actions.perform(operation.index(), machine, lookahead)
            }
        }
    }

    /// # Safety
    /// The tables must call for the operation, on a lookahead that has its payload if the driver is acting.
    #[inline(never)]
    pub unsafe fn perform_shared(
        &mut self,
        operation: Entry,
        machine: &mut MachineOf<'_, 's, A>,
        lookahead: &mut LookaheadOf<'s, A>,
    ) -> Performed<A::Grammar> {
        // SAFETY: the caller vouches for the operation, and without actions the stack has no values.
        unsafe {
            if self.is_acting {
                self.actions.perform(operation.index(), machine, lookahead)
            } else if machine.tables.reduction(operation).is_some() {
                machine.reduce_in_place(operation.index(), lookahead)
            } else {
                Ok(Done(Effect::Guarded(None)))
            }
        }
    }

    /// `None` if it fails, or no code of the user's may run.
    ///
    /// # Safety
    /// The operation must be the guards or a conversion of the lookahead, which has its payload.
    #[inline(never)]
    pub(super) unsafe fn perform_alone(
        &mut self,
        operation: Entry,
        lookahead: &mut LookaheadOf<'s, A>,
    ) -> Option<Effect> {
        if const { !Self::HAS_REWRITES } || !self.is_acting {
            return None;
        }
        // A plan is reading the real stack, and these operations touch none.
        let mut stack = Stack::new(A::Grammar::FAST, 0, 0);
        // SAFETY: the stack is new, and the caller vouches for the operation.
        let performed = unsafe {
            self.perform_shared(operation, &mut stack.machine(A::Grammar::FAST), lookahead)
        };
        performed.ok().map(|done| done.0)
    }

    /// # Safety
    /// The operation must have just failed.
    #[inline(always)]
    unsafe fn failure(
        error: <A::Grammar as Grammar>::ActionError,
        operation: Entry,
        machine: &MachineOf<'_, 's, A>,
        lookahead: &LookaheadOf<'s, A>,
    ) -> Stop<A::Grammar> {
        let span = match (machine.blamed(), machine.tables.reduction(operation)) {
            (Some(span), _) => span,
            // SAFETY: an action runs between the pop and the push.
            (None, Some(reduction)) => unsafe { machine.span(0, reduction.length as isize) },
            (None, None) => lookahead.span,
        };
        Stop::Failed(error, span)
    }
}
