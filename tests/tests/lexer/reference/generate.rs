//! Random lexers and inputs, over so few symbols that rules overlap.

use tablature_tests::random::Random;

use super::pattern::{Case, Pattern};
use super::{Change, MODES, Rule, Specification};

const ANCHORS: [&str; 8] = ["^", "$", "$", r"\A", r"\z", r"\b", r"\B", r"\b{start}"];

/// The first few are used most. U+212A folds to `k`.
pub fn symbols(reads_bytes: bool) -> &'static [char] {
    const ALL: [char; 14] =
        ['a', 'k', 'b', ' ', '\n', '\r', 'é', 'A', 'K', '\0', 'É', '\u{212A}', '→', '𝄞'];
    if reads_bytes { &ALL[..11] } else { &ALL }
}

/// What a lexer may use.
#[derive(Clone, Copy, Default)]
pub struct Features {
    pub modes: bool,
    pub anchors: bool,
    /// Contexts, `except` and lazy repeats.
    pub conditions: bool,
    /// A rule for names, and literals that it matches too.
    pub keywords: bool,
    /// Loops that need a rare closer, and a rule for any one symbol to back up to.
    pub backing_up: bool,
}

pub struct Generator {
    random: Random,
    features: Features,
    reads_bytes: bool,
}

impl Generator {
    pub fn new(seed: u64, features: Features) -> Self {
        let mut random = Random::new(seed);
        Self { reads_bytes: random.one_in(4), random, features }
    }

    pub fn specification(&mut self) -> Specification {
        let mut rules = Vec::new();
        for _ in 0..self.random.between(2, 6) {
            let pattern = self.pattern(3);
            rules.push(self.rule(pattern, None));
        }
        let case = self.case();
        if self.features.keywords {
            let members = symbols(self.reads_bytes).iter().copied().filter(|c| !c.is_whitespace());
            let members = members.take(self.random.between(3, 11)).collect();
            let body = Box::new(Pattern::Set { members, is_negated: false });
            let name = self.rule(Pattern::Repeat { body, min: 1, max: None, is_lazy: false }, None);
            rules.insert(self.random.below(3), Rule { case, ..name });
        }
        let anchors = (self.features.keywords && self.features.anchors && self.random.one_in(2))
            .then(|| {
                [(); 2].map(|()| {
                    *self.random.pick(&[None, Some(r"\b"), Some(r"\b"), Some("^"), Some("$")])
                })
            });
        for _ in 0..self.random.below(if self.features.keywords { 12 } else { 3 }) {
            let length = if self.random.one_in(6) {
                self.random.between(7, 19)
            } else {
                self.random.between(1, 3)
            };
            let text: String =
                (0..length).map(|_| *self.random.pick(&['a', 'a', 'a', 'k', 'b'])).collect();
            let mut literal = self.rule(Pattern::literal(&text), Some(text));
            if let Some([before, after]) = anchors.map(|it| it.map(|it| it.map(Pattern::Anchor))) {
                let parts = [before, Some(literal.pattern), after].into_iter().flatten().collect();
                (literal.pattern, literal.literal) = (Pattern::Sequence(parts), None);
            }
            rules.push(if self.random.one_in(8) { literal } else { Rule { case, ..literal } });
        }
        if self.features.backing_up {
            rules.truncate(1);
            for _ in 0..self.random.between(1, 3) {
                let pattern = self.enclosure();
                rules.push(self.rule(pattern, None));
            }
            rules.push(self.rule(Pattern::Set { members: vec!['\0'], is_negated: true }, None));
        }
        for (index, rule) in rules.iter_mut().enumerate() {
            rule.name =
                (rule.literal.is_some() || !self.random.one_in(5)).then(|| format!("R{index}"));
        }
        // A keyword that is a pattern wins a tie only by coming first.
        if anchors.is_some() {
            rules.reverse();
        }
        rules.sort_by_key(|rule| rule.name.is_some());
        let parents =
            [None, self.random.one_in(2).then_some(0), self.random.one_in(2).then_some(1)];
        Specification { reads_bytes: self.reads_bytes, parents, rules }
    }

    /// Single symbols, the lexer's literals, and pieces repeated beyond a vector's length.
    pub fn input(&mut self, specification: &Specification) -> Vec<char> {
        let mut text = Vec::new();
        for _ in 0..self.random.below(14) {
            let mut piece: Vec<_> = match &self.random.pick(&specification.rules).literal {
                Some(literal) if self.random.one_in(2) => literal.chars().collect(),
                _ if self.random.one_in(12) => vec!['\r', '\n'],
                _ => (0..self.random.between(1, 2)).map(|_| self.symbol()).collect(),
            };
            if self.random.one_in(4) {
                let at = self.random.below(piece.len());
                let is_kelvin = piece[at] == 'k' && !self.reads_bytes && self.random.one_in(2);
                piece[at] = if is_kelvin { '\u{212A}' } else { piece[at].to_ascii_uppercase() };
            }
            let copies = if self.random.one_in(10) { self.random.between(8, 50) } else { 1 };
            text.extend(piece.repeat(copies));
        }
        text.truncate(90);
        text
    }

    fn rule(&mut self, pattern: Pattern, literal: Option<String>) -> Rule {
        let Features { modes, conditions, .. } = self.features;
        let mut rule = Rule {
            name: None,
            pattern,
            literal,
            case: self.case(),
            modes: vec![0],
            change: None,
            followed_by: None,
            not_followed_by: None,
            except: None,
        };
        if modes {
            rule.modes =
                (0..self.random.between(1, 3)).map(|_| self.random.below(MODES.len())).collect();
            let mode = self.random.below(MODES.len());
            let changes = [Change::Push(mode), Change::Pop, Change::Switch(mode)];
            rule.change = changes.get(self.random.below(6)).copied();
        }
        if conditions && !rule.is_lazy() {
            for option in [&mut rule.followed_by, &mut rule.not_followed_by, &mut rule.except] {
                *option = self.random.one_in(5).then(|| self.pattern(2));
            }
        }
        rule
    }

    fn case(&mut self) -> Case {
        match self.random.below(6) {
            0 => Case::Ascii,
            1 if !self.reads_bytes => Case::Unicode,
            _ => Case::Exact,
        }
    }

    fn symbol(&mut self) -> char {
        let all = symbols(self.reads_bytes);
        let bound = *self.random.pick(&[3, 3, 7, all.len()]);
        *self.random.pick(&all[..bound])
    }

    fn set(&mut self) -> Pattern {
        let members = (0..self.random.between(1, 3)).map(|_| self.symbol()).collect();
        Pattern::Set { members, is_negated: self.random.one_in(5) }
    }

    /// An opener, a loop that reads one to three symbols at a time, and a closer.
    fn enclosure(&mut self) -> Pattern {
        let closer = *self.random.pick(&[' ', '\n', 'é']);
        let inner = Pattern::Set { members: vec![closer], is_negated: true };
        let body = Box::new(Pattern::Sequence(vec![inner; self.random.between(1, 3)]));
        let repeat = Pattern::Repeat { body, min: 0, max: None, is_lazy: false };
        Pattern::Sequence(vec![self.set(), repeat, Pattern::literal(&closer.to_string())])
    }

    fn pattern(&mut self, depth: usize) -> Pattern {
        let pattern = self.part(depth);
        // Engines differ on what a loop prefers once its body has matched nothing.
        let loops_on_nothing = |part: &Pattern| {
            let may_be_empty = |part: &Pattern| {
                matches!(part, Pattern::Anchor(_) | Pattern::Repeat { min: 0, .. })
            };
            matches!(part, Pattern::Repeat { body, max: None, .. } if body.any(may_be_empty))
        };
        let is_lazy = pattern.any(|part| matches!(part, Pattern::Repeat { is_lazy: true, .. }));
        if is_lazy && pattern.any(loops_on_nothing) { self.pattern(depth) } else { pattern }
    }

    fn part(&mut self, depth: usize) -> Pattern {
        if depth == 0 {
            return self.leaf();
        }
        let (first, second) = (self.part(depth - 1), self.part(depth - 1));
        match self.random.below(8) {
            0 => self.leaf(),
            1 => Pattern::Choice(vec![first, second]),
            2..=4 => Pattern::Sequence(vec![first, second]),
            _ => {
                let min = self.random.below(3);
                let max = self.random.one_in(3).then(|| min + self.random.between(1, 2));
                let is_lazy = self.features.conditions && self.random.one_in(8);
                let body = if self.random.one_in(2) { first } else { self.set() };
                Pattern::Repeat { body: Box::new(body), min, max, is_lazy }
            }
        }
    }

    fn leaf(&mut self) -> Pattern {
        if self.features.anchors && self.random.one_in(5) {
            Pattern::Anchor(ANCHORS[self.random.below(ANCHORS.len())])
        } else {
            self.set()
        }
    }
}
