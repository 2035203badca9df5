//! Runs the text on after each slip, side by side, to see which last longest.

use alloc::vec::Vec;

use super::reader::{Point, Reader, Scripted};
use super::slips::{Kind, Slip};
use crate::Span;
use crate::parser::automaton::Terminal;
use crate::parser::input::{Invention, Item, Mark, Nature, Token};

/// How many tokens must fit after a repair, and how many settle that it holds.
pub const PROOF: usize = 3;
pub const CERTAINTY: usize = 12;
/// How many items past an error a race may look at.
pub const HORIZON: usize = 1_500;
/// The most slips that run on once they are proven.
const MOST_RUNNERS: usize = 32;

/// A change to the tokens, and the point after it.
pub struct Repair {
    pub removed: Vec<Item>,
    pub made: Vec<Token>,
    pub after: Point,
    /// Whether the text after it is now lexed in another way.
    pub has_relexed: bool,
    /// Where the last item that is removed was cut short.
    pub cut: Option<usize>,
}

impl Repair {
    /// Puts `made` for the `removes` items after `from`. The last of those may be cut short at `end`.
    pub fn new(
        reader: &mut Reader<'_>,
        from: Point,
        (removes, made): (usize, &[Terminal]),
        (end, mends_lexer): (Option<usize>, bool),
    ) -> Option<Self> {
        let items = reader.items(from.mark, removes);
        let from = Point { scripted: Scripted::default(), ..from };
        let (mut after, last) = (from, items.last().map_or(from.mark, |it| it.1));
        let removed: Vec<Item> = items.into_iter().map(|it| it.0).collect();
        // One token takes the place of all that is removed. Otherwise nothing in the text stands for it.
        let covered =
            removed.first().zip(removed.last()).filter(|_| made.len() == 1 || end.is_some());
        let mut span = covered
            .map_or(Span::new(from.outline.end, from.outline.end), |(first, last)| {
                Span::new(first.token.span.start, end.unwrap_or(last.token.span.end))
            });
        let mut tokens = Vec::new();
        for &terminal in made {
            // The gap before the removed text may be one that this token cannot have.
            let touching = Token { terminal, span: Span::new(from.outline.end, from.outline.end) };
            let taken = reader.shift(&mut after, Token { terminal, span });
            tokens.push(taken.or_else(|| reader.shift(&mut after, touching))?.token);
            span.start = span.end;
        }
        let kinds: Vec<Terminal> =
            removed.iter().filter(|it| !it.is_flaw()).map(|it| it.token.terminal).collect();
        after.mark = if mends_lexer {
            reader.tape.amend(reader.reel, [from.mark, last], (&kinds, made), end)?
        } else {
            last
        };
        (removed.len() == removes).then_some(Self {
            removed,
            made: tokens,
            after,
            has_relexed: after.mark != last,
            cut: end,
        })
    }
}

pub struct Runner {
    pub slip: Slip,
    pub repair: Repair,
    point: Point,
    /// The tokens that have fitted, from the error on.
    pub proof: usize,
    fate: Fate,
    pub invention: Invention,
    /// What the habits of the text say against it.
    pub doubt: u32,
    leaps: Vec<Leap>,
}

/// A token that `relex` gave, between two ranks, and the runner's proof before it.
#[derive(Clone, Copy)]
struct Leap {
    start: u64,
    end: u64,
    proof: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Running,
    /// It has come to the same stack as another, with so many misfits more.
    Joined(usize, i64),
    Failed,
    Accepted,
}

impl Runner {
    fn new(reader: &mut Reader<'_>, slip: Slip) -> Option<Self> {
        let end = if let Kind::Retyped { end, .. } = slip.kind { Some(end) } else { None };
        let mends_lexer = !matches!(slip.kind, Kind::Flaw | Kind::Reread);
        let repair =
            Repair::new(reader, slip.at.point, (slip.removes, &slip.made), (end, mends_lexer))?;
        let invention = slip
            .made
            .iter()
            .map(|&it| reader.reel.invention(it))
            .max()
            .unwrap_or(Invention::Nothing);
        Some(Self {
            point: repair.after,
            slip,
            repair,
            proof: 0,
            fate: Fate::Running,
            invention,
            doubt: 0,
            leaps: Vec::new(),
        })
    }

    fn advance(&mut self, reader: &mut Reader<'_>, error: u64) {
        let before = self.point;
        // A repair is not to blame for a flaw, unless it has changed how the text is lexed.
        if let Some((flaw, _)) = reader.item(before.mark).filter(|(item, _)| item.is_flaw()) {
            self.proof = match self.repair.has_relexed {
                true if flaw.nature == Nature::Unclosed => 0,
                false if self.proof > 0 || self.slip.kind == Kind::Flaw => self.proof.max(PROOF),
                _ => self.proof,
            };
            self.fate = Fate::Failed;
            return;
        }
        match reader.advance(&mut self.point) {
            Some(false) if reader.tape.is_branch(before.mark) => {
                let [start, end] = [before.mark, self.point.mark].map(|it| reader.tape.rank(it));
                self.leaps.push(Leap { start, end, proof: self.proof });
                self.proof += usize::from(end > error);
            }
            Some(false) => self.proof += usize::from(reader.tape.rank(self.point.mark) > error),
            Some(true) => (self.fate, self.proof) = (Fate::Accepted, usize::MAX),
            None => (self.fate, self.point) = (Fate::Failed, before),
        }
    }

    /// Its cost, with what the indentation and the habits of the text say against it.
    pub fn score(&self) -> u32 {
        self.slip.cost + self.doubt + self.point.outline.misfits
    }
}

/// The slips after which the text parses furthest. `error` is the place before the
/// item that stopped the parse, and `near` the rank from which slips are many.
pub fn race(
    reader: &mut Reader<'_>,
    slips: Vec<Slip>,
    (error, near): (Mark, u64),
    allowance: usize,
) -> Vec<Runner> {
    let error = reader.tape.rank(error);
    let mut runners = Vec::new();
    for slip in slips {
        let is_near = reader.tape.rank(slip.at.point.mark) >= near;
        let Some(mut runner) = Runner::new(reader, slip) else { continue };
        while is_near && runner.fate == Fate::Running && runner.proof < PROOF {
            runner.advance(reader, error);
        }
        if runner.fate != Fate::Failed || runner.proof >= PROOF {
            runners.push(runner);
        }
    }
    runners.sort_by_key(|runner| (runner.slip.cost, runner.invention));
    let mut proven = 0;
    runners.retain(|runner| {
        proven += usize::from(runner.proof > 0);
        runner.proof == 0 || proven <= MOST_RUNNERS
    });

    let mut running: Vec<usize> =
        (0..runners.len()).filter(|&it| runners[it].fate == Fate::Running).collect();
    let rank = |reader: &Reader<'_>, runner: &Runner| reader.tape.rank(runner.point.mark);
    while let Some(&last) = running.iter().min_by_key(|&&it| rank(reader, &runners[it])) {
        let (hindmost, proof) = (rank(reader, &runners[last]), runners[last].proof);
        let is_alone = running.len() == 1 && runners.iter().all(|it| it.fate != Fate::Accepted);
        let is_spent = reader.stacks.tries > allowance && (proof == 0 || proof >= PROOF);
        if (is_alone && proof >= CERTAINTY) || proof >= HORIZON || is_spent {
            break;
        }
        for &index in &running {
            if rank(reader, &runners[index]) == hindmost {
                runners[index].advance(reader, error);
            }
        }
        join(&mut runners, &running);
        running.retain(|&it| runners[it].fate == Fate::Running);
    }

    for index in 0..runners.len() {
        if let Fate::Joined(leader, more) = runners[index].fate {
            let Runner { point, proof, fate, .. } = runners[leader];
            let leaps = runners[leader].leaps.clone();
            let runner = &mut runners[index];
            runner.leaps = leaps;
            (runner.point, runner.proof, runner.fate) = (point, proof, fate);
            runner.point.outline.misfits = (i64::from(point.outline.misfits) + more) as u32;
        }
    }
    // A token that was lexed again may only hide the next mistake, if its text parsed well up to that.
    let failed = runners.iter().filter(|it| it.fate == Fate::Failed);
    let failures: Vec<_> = failed.map(|it| (rank(reader, it), it.proof)).collect();
    let hides = |leap: &&Leap| {
        let is_inside = |at| (leap.start + 1..leap.end).contains(at);
        failures.iter().any(|(at, proof)| is_inside(at) && *proof >= leap.proof + CERTAINTY)
    };
    let reach = |reader: &Reader<'_>, it: &Runner| match it.leaps.iter().find(hides) {
        Some(leap) => leap.start,
        None if it.fate == Fate::Failed => rank(reader, it),
        None => u64::MAX,
    };
    runners.retain(|runner| runner.proof >= PROOF);
    let furthest = runners.iter().map(|it| reach(reader, it)).max();
    runners.retain(|it| Some(reach(reader, it)) == furthest);
    runners
}

/// Repairs that have come to the same stack will fare alike, so only the first of them runs on.
fn join(runners: &mut [Runner], running: &[usize]) {
    let key = |it: &Runner| (it.point.mark, it.point.position.print, it.fate);
    for (count, &index) in running.iter().enumerate().filter(|_| running.len() > 1) {
        let own = key(&runners[index]);
        let twin =
            running[..count].iter().find(|&&it| own.2 == Fate::Running && key(&runners[it]) == own);
        if let Some(&leader) = twin {
            let misfits = |it: usize| i64::from(runners[it].point.outline.misfits);
            runners[index].fate = Fate::Joined(leader, misfits(index) - misfits(leader));
        }
    }
}
