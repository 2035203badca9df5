//! Holds tokens back while a fork is open, and hands them on once its choices are known.

use core::cell::RefCell;

use super::actions::Actions;
use super::actions::WindowOf;
use super::compiled::{Compiled, Presence};
use super::driver::{Answer, Driver, LookaheadOf, Stop, Tracer};
use super::effect::Effect;
use super::halt::Halt;
use super::lookahead::Lookahead;
use super::supply::{Lexed, Supply};
use super::view::View;
use crate::Span;
use crate::parser::automaton::{
    Behind, Exhausted, Glance, Pile, Rewrite, Script, States, Tables, Terminal,
};
use crate::parser::error::grammar::{Array, Grammar};
use crate::parser::input::Token;
use crate::parser::plan::fork::{Fork, Offered};

const INLINE_TOKENS: usize = 16;
/// The most tokens that a glance takes. They and the next must fit inline.
const GLANCED: u32 = INLINE_TOKENS as u32 - 2;

type SetOf<'s, A> = <<A as Actions<'s>>::Grammar as Grammar>::Set;
/// Nothing, for a grammar without forks.
pub type ForkingOf<'s, A> =
    <<<A as Actions<'s>>::Grammar as Compiled>::Forked as Presence>::Of<Forking<'s, A>>;

struct Held<'s, A: Actions<'s>> {
    item: Lexed<'s, A::Token>,
    answer: Answer,
}

pub struct Forking<'s, A: Actions<'s>> {
    /// Those from `first` on are yet to be consumed.
    held: Pile<Option<Held<'s, A>>, INLINE_TOKENS>,
    first: u32,
    /// While a fork is open: what was behind it.
    behind: Option<Behind>,
    /// The graph is made when it is first needed, and has been offered the tokens before that index.
    graph: RefCell<(Option<Fork>, u32)>,
    glance: Glance,
    /// If no reading takes the last held item: what any would have taken.
    doom: Option<SetOf<'s, A>>,
}

impl<'s, A: Actions<'s>> Default for Forking<'s, A> {
    #[inline]
    fn default() -> Self {
        Self {
            held: Pile::default(),
            first: 0,
            behind: None,
            graph: RefCell::new((None, 0)),
            glance: Glance::default(),
            doom: None,
        }
    }
}

impl<'s, A: Actions<'s>> Forking<'s, A> {
    #[inline]
    pub fn is_open(&self) -> bool {
        self.behind.is_some()
    }

    #[inline]
    pub fn holds_any(&self) -> bool {
        (self.first as usize) < self.held.len()
    }

    /// The next token that was held back, unless it is the [`last`](Self::last). It does not share
    /// a `Result` with a halt, which would keep every token of the hot loop out of registers.
    #[inline(always)]
    pub fn next(&mut self) -> Option<(LookaheadOf<'s, A>, Answer)> {
        let is_last = self.first as usize + 1 == self.held.len();
        let held = self.held[self.first].as_mut().filter(|_| !is_last || self.doom.is_none())?;
        let next = (held.item.as_mut().ok()?.moved(), held.answer);
        self.first += 1;
        if is_last {
            self.clear();
        }
        Some(next)
    }

    /// The halt at a flaw or a token that no reading takes, after which nothing is held.
    #[cold]
    pub fn last(&mut self) -> (Halt<'s, A>, Token) {
        let Held { item, .. } = self.held[self.first].take().expect("an item is held");
        let terminal = A::Grammar::FAST.end_of_input();
        let token =
            item.as_ref().map_or_else(|it| Token { terminal, span: it.span() }, Lookahead::token);
        self.clear();
        match (self.doom.take(), item) {
            (Some(expected), item) => (Halt::Dead(item, expected), token),
            (None, Err(flaw)) => (Halt::Flaw(flaw), token),
            (None, Ok(_)) => unreachable!("that is the next token"),
        }
    }

    #[inline(always)]
    fn clear(&mut self) {
        self.first = 0;
        self.held.truncate(0);
    }

    /// Frees the places of consumed tokens, which would add up where forks overlap.
    fn compact(&mut self) {
        let count = self.held.len() as u32 - self.first;
        for index in 0..count {
            self.held[index] = self.held[self.first + index].take();
        }
        self.first = 0;
        self.held.truncate(count as usize);
    }

    /// Puts a token in front of those that are held.
    #[inline]
    pub fn unread(&mut self, lookahead: LookaheadOf<'s, A>) -> Result<(), Exhausted> {
        let mut moved = Some(Held { item: Ok(lookahead), answer: None });
        if self.first > 0 {
            self.first -= 1;
            self.held[self.first] = moved;
            return Ok(());
        }
        (0..self.held.len() as u32).for_each(|it| core::mem::swap(&mut self.held[it], &mut moved));
        self.held.push(moved).map(drop)
    }

    /// Opens a fork at the first token that is held.
    #[inline]
    pub fn open(&mut self, behind: Behind) {
        if self.first > 0 {
            self.compact();
        }
        (self.behind, self.graph.get_mut().1, self.doom) = (Some(behind), 0, None);
    }

    #[inline(always)]
    fn token(&self, index: u32) -> Option<Token> {
        let held = ((index as usize) < self.held.len()).then(|| self.held[index].as_ref())??;
        held.item.as_ref().ok().map(Lookahead::token)
    }

    /// Reads on until the fork is closed, and `script` has its choices. A halt leaves it open if
    /// more tokens may be fed.
    #[inline(never)]
    pub fn explore<W: Tracer<'s>>(
        &mut self,
        real: &States<'_>,
        (driver, script): (&mut Driver<A, W>, &mut Script),
        (supply, source): (&mut dyn Supply<'s, A::Token>, WindowOf<'s, A>),
    ) -> Option<Halt<'s, A>> {
        self.follow(real, (driver, script), (supply, source)).unwrap_or_else(|Exhausted| {
            let span = self.token(self.first).map_or(Span::default(), |it| it.span);
            let end = Token { terminal: real.tables.end_of_input(), span };
            Some(Halt::Stopped(Stop::TooForked, Lookahead::made_up(end, source)))
        })
    }

    /// The choice at the fork that a token has met, if a few tokens settle it. Those after it are
    /// held either way.
    #[inline(never)]
    pub fn glance(
        &mut self,
        (tables, view, mut behind): (
            impl Fn() -> &'static Tables<'static>,
            View<'_, A::Grammar, A::Values>,
            Behind,
        ),
        Token { mut terminal, mut span }: Token,
        (supply, source): (&mut impl Supply<'s, A::Token>, WindowOf<'s, A>),
    ) -> Option<u16> {
        let (tables, (mark, mut recent)) = (tables(), view.top());
        // It holds for a machine's view, and spares each look at the stack a test.
        assert!(mark.intact == mark.depth);
        self.glance.start(mark.state, mark.depth);
        for ahead in 0..GLANCED {
            // The lexer must stay at a token that may be lexed again, or refused.
            if !matches!(tables.rewrite(terminal), Rewrite::None) || tables.tries(terminal, recent)
            {
                break;
            }
            let survivors = self.glance.take(tables, view.below(), (terminal, recent))?;
            if survivors.is_empty() || survivors.choice().is_some() {
                return survivors.choice();
            }
            if (self.first + ahead) as usize == self.held.len() {
                self.hold_next(supply)?;
            }
            let next = self.token(self.first + ahead)?;
            if const { A::Grammar::FAST.minds_context() } {
                behind.pass(recent, span);
                let text = supply.window().unwrap_or(source).bytes();
                recent = behind.before(next.terminal, next.span.start, text);
            }
            (terminal, span) = (next.terminal, next.span);
        }
        None
    }

    #[inline(always)]
    fn hold_next(&mut self, supply: &mut impl Supply<'s, A::Token>) -> Option<()> {
        // The token at the fork may yet need the last inline place.
        if self.held.len() + 1 >= INLINE_TOKENS {
            self.compact();
        }
        self.held.push(Some(Held { item: supply.next()?, answer: None })).ok().map(drop)
    }

    fn follow<W: Tracer<'s>>(
        &mut self,
        real: &States<'_>,
        (driver, script): (&mut Driver<A, W>, &mut Script),
        (supply, source): (&mut dyn Supply<'s, A::Token>, WindowOf<'s, A>),
    ) -> Result<Option<Halt<'s, A>>, Exhausted> {
        let (fork, offered) = self.graph.get_mut();
        let (fork, mut relexed) = (fork.get_or_insert_default(), None);
        if let Some(behind) = self.behind.filter(|_| *offered == self.first) {
            fork.open(real, behind)?;
        }
        let span = loop {
            if *offered as usize == self.held.len() {
                let Some(item) = supply.next() else { return Ok(Some(Halt::Starved)) };
                self.held.push(Some(Held { item, answer: None }))?;
            }
            let Some(held) = &mut self.held[*offered] else { return Err(Exhausted) };
            let lookahead = match &mut held.item {
                Ok(lookahead) => lookahead,
                Err(flaw) => break flaw.span(),
            };
            held.answer = held.answer.or_else(|| ask_guards(driver, lookahead));
            let (token, answer) =
                (lookahead.token(), answered::<A::Grammar>(lookahead.terminal, held.answer));
            let text = supply.window().unwrap_or(source).bytes();
            let rematch = &mut |mode| {
                (relexed != Some(*offered)).then(|| supply.match_again(token.span, mode))?
            };
            match fork.offer(real, (token, answer), text, rematch)? {
                Offered::Open => *offered += 1,
                Offered::Closed => {
                    self.behind = None;
                    return Ok(fork.close(script)?.map(Halt::Ambiguous));
                }
                Offered::Refused => break token.span,
                Offered::Relex(mode) => {
                    relexed = Some(*offered);
                    supply
                        .lex_again(mode, token.terminal)
                        .into_iter()
                        .for_each(|it| held.item = it);
                }
            }
        };
        let (mut expected, text) = (SetOf::<A>::ZEROED, supply.window().unwrap_or(source).bytes());
        fork.expected(real, (span, text), A::Grammar::NAMES, expected.as_mut());
        let (is_first, recovers) = (*offered == self.first, driver.recovers);
        // Only a guard that changes its answer can leave tokens after the one that is refused.
        self.held.truncate(*offered as usize + 1);
        if recovers && !is_first {
            (self.behind, self.doom) = (None, Some(expected));
            return fork.close(script).map(|_| None);
        }
        self.behind = self.behind.filter(|_| !is_first);
        Ok(self.held.pop().flatten().map(|Held { item, .. }| match item {
            Ok(lookahead) if is_first => {
                Halt::Stopped(Stop::Refused(lookahead.terminal), lookahead)
            }
            item => Halt::Dead(item, expected),
        }))
    }

    /// Where the first token that is held starts.
    #[cfg(feature = "std")]
    pub fn first_start(&self) -> Option<usize> {
        let held = self.holds_any().then(|| self.held[self.first].as_ref())??;
        Some(held.item.as_ref().map_or_else(|flaw| flaw.span(), Lookahead::span).start)
    }

    /// Gives the tokens that are held a stream's new window.
    #[cfg(feature = "std")]
    pub fn show(&mut self, window: WindowOf<'s, A>) {
        for index in self.first..self.held.len() as u32 {
            if let Some(Held { item: Ok(lookahead), .. }) = &mut self.held[index] {
                lookahead.source = window;
            }
        }
    }

    /// Puts a question to the open readings, if there are any.
    pub fn ask<R>(&self, question: impl FnOnce(&mut Fork) -> R) -> Option<R> {
        self.behind.and_then(|_| self.graph.borrow_mut().0.as_mut().map(question))
    }
}

fn ask_guards<'s, A: Actions<'s>, W: Tracer<'s>>(
    driver: &mut Driver<A, W>,
    lookahead: &mut LookaheadOf<'s, A>,
) -> Answer {
    let Rewrite::Guards(guards, _) = A::Grammar::FAST.rewrite(lookahead.terminal) else {
        return None;
    };
    // SAFETY: those are the lookahead's guards, and while the driver is acting it has its payload.
    match unsafe { driver.perform_alone(guards, lookahead) } {
        Some(Effect::Guarded(held)) => Some(held),
        _ => None,
    }
}

fn answered<G: Compiled>(own: Terminal, answer: Answer) -> Option<Terminal> {
    let Rewrite::Guards(_, conversions) = G::FAST.rewrite(own) else { return None };
    Some(answer?.map_or(own, |held| conversions[held].target))
}
