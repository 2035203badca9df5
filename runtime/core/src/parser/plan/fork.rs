//! An open fork: follows every reading token by token, on states alone, until one is left.

use super::reading::{Parts, Reading, Rematch, choose};
use crate::Span;
use crate::parser::automaton::graph::{Graph, Heads, Next};
use crate::parser::automaton::records::Decision;
use crate::parser::automaton::{
    Ambiguity, Behind, Exhausted, Names, Recent, Rewrite, Script, States, Terminal, has_bit,
};
use crate::parser::input::Token;
use crate::source::Window;

/// What became of a token.
#[derive(Clone, Copy, PartialEq)]
pub enum Offered {
    Open,
    /// One reading is left, or the input is accepted.
    Closed,
    /// No reading takes it, and nothing has changed.
    Refused,
    /// Likewise, but some would take what matches in this mode.
    Relex(u8),
}

/// Each method takes the real stack as it was when the fork was opened.
#[derive(Default)]
pub struct Fork {
    graph: Graph,
    heads: Heads,
    behind: Option<Behind>,
}

impl Fork {
    pub fn open(&mut self, real: &States<'_>, behind: Behind) -> Result<(), Exhausted> {
        (self.heads, self.behind) = (self.graph.open(real)?, Some(behind));
        Ok(())
    }

    #[cfg(feature = "alloc")]
    pub fn steps(&self) -> usize {
        self.graph.records.steps
    }

    fn recent(&self, real: &States<'_>, token: Token, text: Window<'_>) -> Recent {
        let behind = self.behind.filter(|_| real.tables.minds_context());
        behind.map_or(Recent::NONE, |it| it.before(token.terminal, token.span.start, text))
    }

    /// `answer` is what the token's guards make of it, if they were asked.
    pub fn offer(
        &mut self,
        real: &States<'_>,
        (token, answer): (Token, Option<Terminal>),
        text: Window<'_>,
        rematch: &mut Rematch<'_>,
    ) -> Result<Offered, Exhausted> {
        let (size, recent) = (self.graph.size(), self.recent(real, token, text));
        self.graph.earn();
        let into =
            self.read(real, Token { terminal: answer.unwrap_or(token.terminal), ..token }, recent)?;
        if into.is_empty() {
            self.graph.truncate(size);
            let mut trial =
                Trial { graph: &mut self.graph, real, heads: &self.heads, recent, outcome: Ok(()) };
            let mut mode = None;
            let rematch = &mut |it| rematch(it).inspect(|_| mode = Some(it));
            let reading = choose(
                real.tables,
                (token.terminal, recent),
                &mut |it, next| trial.takes(it, next),
                rematch,
            );
            let mode =
                mode.filter(|_| matches!(reading, Some(Reading::Relexed(_) | Reading::After(_))));
            return trial.outcome.map(|()| mode.map_or(Offered::Refused, Offered::Relex));
        }
        self.behind.iter_mut().for_each(|behind| behind.pass(recent, token.span));
        let is_single = into.len() == 1 && self.graph.is_single(into[0]);
        self.heads = into;
        Ok(if is_single || token.terminal == real.tables.end_of_input() {
            Offered::Closed
        } else {
            Offered::Open
        })
    }

    /// Whether [`offer`](Self::offer) would take the token.
    pub fn accepts(&mut self, real: &States<'_>, token: Token, text: Window<'_>) -> bool {
        let size = self.graph.size();
        self.graph.earn();
        let into = self.read(real, token, self.recent(real, token, text));
        self.graph.truncate(size);
        into.map_or(true, |heads| !heads.is_empty())
    }

    /// The heads after a token. Each decides for itself how to read it.
    fn read(
        &mut self,
        real: &States<'_>,
        token: Token,
        recent: Recent,
    ) -> Result<Heads, Exhausted> {
        let (tables, graph, mut into) = (real.tables, &mut self.graph, Heads::default());
        if matches!(tables.rewrite(token.terminal), Rewrite::None)
            && !tables.tries(token.terminal, recent)
        {
            graph.shift(real, &self.heads, &mut into, (token.terminal, recent, token.span))?;
            return Ok(into);
        }
        for &head in self.heads.iter() {
            let Rewrite::Fallback(to, _) = tables.rewrite(token.terminal) else {
                read_from(graph, real, (head, &mut into), token, recent)?;
                continue;
            };
            if !tables.forks_fallback(token.terminal) {
                read_from(graph, real, (head, &mut into), token, recent)?;
                continue;
            }
            for (position, terminal) in (0..).zip([token.terminal, to.target]) {
                let head = graph.decided(
                    head,
                    Decision { position, standing: position, entry: 0, span: token.span },
                )?;
                read_as(graph, real, (head, &mut into), (terminal, recent, token.span))?;
            }
        }
        Ok(into)
    }

    /// As `States::expected`, for all readings together, at the token `next`.
    pub fn expected(
        &mut self,
        real: &States<'_>,
        (next, text): (Span, Window<'_>),
        names: &Names<'_>,
        set: &mut [u8],
    ) {
        let (tables, end) = (real.tables, real.tables.end_of_input());
        for terminal in (0..=end.index()).map(Terminal::new).filter(|&it| !tables.hides(it)) {
            let token = Token { terminal, span: next };
            let (size, recent, mut into) =
                (self.graph.size(), self.recent(real, token, text), Heads::default());
            self.graph.earn();
            let _ = self.graph.shift(real, &self.heads, &mut into, (terminal, recent, next));
            let predicts = |rule: usize| {
                let heads = self.heads.iter().map(|&it| self.graph.state(real, it));
                let made = self.graph.states_since(size).take(self.graph.count_before(&into, size));
                heads.chain(made).any(|state| tables.predicts(state, rule))
            };
            let rules = (0..names.rules.len())
                .filter(|&it| has_bit(names.rules[it].first, terminal.index()));
            for rule in rules
                .filter(|&it| !into.is_empty() && predicts(it))
                .map(|it| names.terminals.len() + it)
            {
                set[rule / 8] |= 1 << (rule % 8);
            }
            self.graph.truncate(size);
            if !into.is_empty() || (terminal == end && self.accepts(real, token, text)) {
                set[terminal.index() / 8] |= 1 << (terminal.index() % 8);
            }
        }
    }

    /// Ends the fork. Makes `script` the choices of the best reading, and tells where that tied.
    pub fn close(&mut self, script: &mut Script) -> Result<Option<Ambiguity>, Exhausted> {
        let best = self.graph.best(&self.heads)?;
        self.graph.records.write(best, script)
    }
}

/// Tries terminals on some heads, and leaves the graph as it was.
struct Trial<'a> {
    graph: &'a mut Graph,
    real: &'a States<'a>,
    heads: &'a Heads,
    recent: Recent,
    outcome: Result<(), Exhausted>,
}

impl Trial<'_> {
    fn takes(&mut self, inserted: Option<Terminal>, terminal: Terminal) -> bool {
        let (size, [mut between, mut into]) = (self.graph.size(), <[Heads; 2]>::default());
        let next = |terminal| (terminal, self.recent, Span::default());
        let shifted = match inserted {
            Some(inserted) => {
                (self.graph.shift(self.real, self.heads, &mut between, next(inserted)))
                    .and_then(|()| self.graph.shift(self.real, &between, &mut into, next(terminal)))
            }
            None => self.graph.shift(self.real, self.heads, &mut into, next(terminal)),
        };
        self.graph.truncate(size);
        if shifted.is_err() {
            self.outcome = shifted;
        }
        !into.is_empty()
    }
}

fn only(head: u32) -> Result<Heads, Exhausted> {
    let mut heads = Heads::default();
    heads.push(head).map(|_| heads)
}

/// Reads a token as that very terminal, after an inserted one if need be.
fn read_as(
    graph: &mut Graph,
    real: &States<'_>,
    (head, into): (u32, &mut Heads),
    next: Next,
) -> Result<(), Exhausted> {
    let (mut heads, (terminal, recent, span)) = (only(head)?, next);
    let mut listed = real.tables.insertions.iter().filter(|it| it.lists(recent)).peekable();
    let mut trial = Trial { graph, real, heads: &heads, recent, outcome: Ok(()) };
    if listed.peek().is_some()
        && !trial.takes(None, terminal)
        && let Some(insertion) = listed.find(|it| trial.takes(Some(it.terminal), terminal))
    {
        graph.shift(
            real,
            &core::mem::take(&mut heads),
            &mut heads,
            (insertion.terminal, recent, span),
        )?;
    }
    graph.shift(real, &heads, into, next)
}

/// Reads a token in the best way that fits.
fn read_from(
    graph: &mut Graph,
    real: &States<'_>,
    (head, into): (u32, &mut Heads),
    token: Token,
    mut recent: Recent,
) -> Result<(), Exhausted> {
    let (mut heads, mut pending) = (only(head)?, Parts::NONE);
    pending.push(token);
    while let Some(part) = pending.pop() {
        let mut trial = Trial { graph, real, heads: &heads, recent, outcome: Ok(()) };
        let reading = choose(
            real.tables,
            (part.terminal, recent),
            &mut |it, next| trial.takes(it, next),
            &mut |_| None,
        );
        trial.outcome?;
        let (from, span) = (&core::mem::take(&mut heads), part.span);
        match reading {
            Some(Reading::Whole(terminal)) => {
                let Some(later) = pending.pop() else {
                    return graph.shift(real, from, into, (terminal, recent, span));
                };
                graph.shift(real, from, &mut heads, (terminal, recent, span))?;
                recent = recent.then(later.terminal);
                pending.push(later);
            }
            Some(Reading::After(inserted)) => {
                graph.shift(real, from, &mut heads, (inserted, recent, span))?;
                pending.push(part);
            }
            Some(Reading::Split) => {
                from.iter().try_for_each(|&it| heads.push(it).map(drop))?;
                pending.split(part, real.tables);
            }
            Some(Reading::Relexed(_)) | None => break,
        }
    }
    Ok(())
}
