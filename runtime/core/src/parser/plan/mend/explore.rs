//! Follows a fork along a tape.

use crate::Span;
use crate::parser::automaton::{Ambiguity, Behind, Exhausted, Rewrite, Script, States};
use crate::parser::input::{Item, Mark, Reel, Tape};
use crate::parser::plan::fork::{Fork, Offered};
use crate::source::Window;

pub enum Explored {
    /// With the rank up to which the script holds.
    Closed(u64, Option<Ambiguity>),
    /// No reading gets past the item after this place, which is at that span. The fork is still open.
    Dead(Mark, Span),
    /// A push parser must be fed more.
    Starved,
}

/// Gives up, with the best reading so far, after `most` tokens.
pub fn explore(
    (fork, script): (&mut Fork, &mut Script),
    (real, behind): (&States<'_>, Behind),
    (tape, reel, mut mark): (&mut Tape, &mut dyn Reel, Mark),
    (text, most): (Window<'_>, usize),
) -> Result<Explored, Exhausted> {
    fork.open(real, behind)?;
    for _ in 0..most {
        let Some((item @ Item { token, .. }, next)) = tape.next(mark, reel) else {
            return Ok(Explored::Starved);
        };
        if item.is_flaw() {
            return Ok(Explored::Dead(mark, token.span));
        }
        let is_guarded = matches!(real.tables.rewrite(token.terminal), Rewrite::Guards(..));
        let answer = is_guarded.then(|| reel.guarded(item)).flatten();
        match fork
            .offer(real, (token, answer), text, &mut |mode| tape.match_again(mark, reel, mode))?
        {
            Offered::Open => mark = next,
            Offered::Closed => return Ok(Explored::Closed(tape.rank(next), fork.close(script)?)),
            Offered::Refused => return Ok(Explored::Dead(mark, token.span)),
            Offered::Relex(mode) => mark = tape.lex_again(mark, reel, mode).unwrap_or(next),
        }
    }
    fork.close(script).map(|_| Explored::Closed(tape.rank(mark), None))
}
