//! Recovery without an allocator: `error` alternatives only, with no look at later tokens.

use core::marker::PhantomData;

use super::actions::Actions;
use super::driver::{LookaheadOf, Tracer};
use super::effect::Ended;
use super::lookahead::Lookahead;
use super::step::{Engine, Handler, Stuck};
use super::supply::Supply;
use crate::parser::plan::error_depth;

pub struct Mending<'s, A>(PhantomData<fn(&'s (), A)>);

impl<'s, A: Actions<'s>> Mending<'s, A> {
    pub fn new() -> Self {
        Self(PhantomData)
    }

    pub fn advance(&mut self, _tokens: usize) {}

    pub fn is_idle(&self) -> bool {
        true
    }

    pub fn pull<W: Tracer<'s>>(
        &mut self,
        engine: &mut Engine<'s, A, W>,
        mut stuck: Option<Stuck<'s, A>>,
        supply: &mut dyn Supply<'s, A::Token>,
        handler: &mut Handler<'_, A::Grammar>,
    ) -> Result<(), Ended> {
        loop {
            let item = match stuck.take() {
                Some(Stuck { item, error }) => {
                    engine.report(&error, handler)?;
                    let depth = engine.stack.view().inspect(None, error_depth);
                    item.is_ok()
                        .then(|| engine.shift_error(depth.ok_or(Ended)?, error))
                        .transpose()?
                        .map(|()| item)
                }
                None => None,
            };
            let part =
                || engine.parts.pop().map(|part| Ok(Lookahead::made_up(part, engine.source)));
            let item = item.or_else(part).or_else(|| engine.is_resuming.then(|| supply.next())?);
            let Some(mut item) = item else { return Ok(()) };
            if let Ok(token) = item.as_ref().map(Lookahead::token)
                && let Some(mode) =
                    engine.prepare(token, &mut |it| supply.match_again(token.span, it))?
            {
                item = supply.lex_again(mode, token.terminal).unwrap_or(item);
            }
            stuck = engine.step(item.map(Lookahead::built), handler, &mut |_| {})?;
        }
    }

    pub fn feed<W: Tracer<'s>>(
        &mut self,
        engine: &mut Engine<'s, A, W>,
        stuck: Option<Stuck<'s, A>>,
        mut fed: Option<LookaheadOf<'s, A>>,
        handler: &mut Handler<'_, A::Grammar>,
    ) -> Result<(), Ended> {
        self.pull(engine, stuck, &mut fed, handler)
    }
}
