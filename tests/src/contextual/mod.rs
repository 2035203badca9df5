//! Random grammars with flags, `!x`, gaps, `fallback`, `relex` and `insert`, and a plain way to run them.

mod reference;

pub use reference::{Outcome, Reference};

use crate::random::Random;

/// What follows `#[lexer]`. The variants are in the order of [`Kind`].
pub const LEXER: &str = r#"#[mode(Other)] #[skip("[ \n]")] #[derive(Clone, Copy)] pub enum Token {
    #[token("a")] A, #[token("b")] B, #[token("k")] K, #[token("/")] Slash,
    #[regex("/a", mode = Other)] Long, #[external] Implied }"#;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    A,
    B,
    /// May fall back to `B`.
    K,
    /// May be lexed again as `Long`.
    Slash,
    Long,
    Implied,
    End,
}

impl Kind {
    pub const ALL: [Self; 7] =
        [Self::A, Self::B, Self::K, Self::Slash, Self::Long, Self::Implied, Self::End];
}

/// What lies between two tokens, or the least that may. The stricter is the greater.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    #[default]
    Any,
    SameLine,
    Adjacent,
}

impl Gap {
    fn source(self) -> &'static str {
        ["", "same_line ", "adjacent "][self as usize]
    }
}

type Run = Vec<(Gap, Kind)>;

enum Symbol {
    Token(Kind),
    /// With the flag that it sets, and the value.
    Rule(usize, Option<(usize, bool)>),
    Gap(Gap),
    Not(Vec<Run>),
    Optional(Vec<Symbol>),
    Plus(Vec<Symbol>),
}

struct Alternative {
    /// A flag, and the value that it must have.
    condition: Option<(usize, bool)>,
    symbols: Vec<Symbol>,
}

#[derive(Default)]
pub struct Sample {
    rules: Vec<Vec<Alternative>>,
    has_flags: bool,
    has_gaps: bool,
    has_exclusions: bool,
    falls_back: bool,
    pub relexes: bool,
    /// Whether `insert` lists `line_break`, and what else it lists.
    insertion: Option<(bool, Vec<Kind>)>,
}

/// `F1` is true at the entry point.
const FLAGS: [bool; 2] = [false, true];

impl Sample {
    /// Most are refused, for their conflicts or for parts that nothing uses.
    pub fn new(seed: u64) -> Self {
        let random = &mut Random::new(seed);
        let mut sample = Self {
            has_flags: random.one_in(2),
            has_gaps: random.one_in(2),
            has_exclusions: !random.one_in(3),
            falls_back: random.one_in(4),
            relexes: random.one_in(2),
            ..Self::default()
        };
        // A run that only the text can decide does not see inserted tokens, unlike the others.
        if !(sample.has_exclusions && (sample.has_gaps || sample.falls_back)) && !random.one_in(3) {
            let listed = [Kind::A, Kind::B, Kind::Slash, Kind::End].into_iter();
            sample.insertion =
                Some((!random.one_in(3), listed.filter(|_| random.one_in(3)).collect()));
        }
        let count = random.between(2, 3);
        for _ in 0..count {
            let alternatives = (0..random.between(1, 3)).map(|_| sample.alternative(count, random));
            sample.rules.push(alternatives.collect());
        }
        sample
    }

    /// Whether it avoids the plainest reasons for a refusal, which is much quicker to tell.
    pub fn is_plausible(&self) -> bool {
        let texts =
            self.rules.iter().map(|all| all.iter().map(|it| written(&it.symbols)).collect());
        let texts: Vec<String> = texts.collect();
        let is_reached = |rule: usize| texts[..rule].concat().contains(&format!("r{rule}"));
        let can_end = |(rule, all): (usize, &Vec<Alternative>)| {
            all.iter().any(|it| {
                it.symbols.iter().all(|it| !matches!(it, Symbol::Rule(used, _) if *used <= rule))
            })
        };
        let needed = self.insertion.iter().flat_map(|it| it.1.iter().chain([&Kind::Implied]));
        let mut needed = needed.chain(self.relexes.then_some(&Kind::Long));
        (1..texts.len()).all(is_reached)
            && self.rules.iter().enumerate().all(can_end)
            && needed
                .all(|&kind| kind == Kind::End || texts.concat().contains(&format!("{kind:?}")))
    }

    fn setting(&self, random: &mut Random) -> Option<(usize, bool)> {
        (self.has_flags && random.one_in(2)).then(|| (random.below(2), random.one_in(2)))
    }

    fn alternative(&self, rules: usize, random: &mut Random) -> Alternative {
        let mut symbols = self.sequence(rules, true, random);
        let at = random.below(symbols.len());
        if self.has_exclusions
            && matches!(symbols[at], Symbol::Rule(..) | Symbol::Plus(_))
            && random.one_in(2)
        {
            let runs = (0..random.between(1, 2)).map(|_| self.run(random)).collect();
            symbols.insert(at, Symbol::Not(runs));
        }
        Alternative { condition: self.setting(random).filter(|_| random.one_in(2)), symbols }
    }

    fn run(&self, random: &mut Random) -> Run {
        let kinds = &[Kind::A, Kind::B, Kind::K][..2 + usize::from(self.falls_back)];
        (0..random.between(1, 3)).map(|_| (self.gap(random), *random.pick(kinds))).collect()
    }

    fn gap(&self, random: &mut Random) -> Gap {
        match self.has_gaps && random.one_in(4) {
            true => *random.pick(&[Gap::SameLine, Gap::Adjacent]),
            false => Gap::Any,
        }
    }

    fn sequence(&self, rules: usize, may_nest: bool, random: &mut Random) -> Vec<Symbol> {
        let mut kinds = vec![Kind::A, Kind::B, Kind::Slash];
        kinds.extend(self.falls_back.then_some(Kind::K));
        kinds.extend(self.relexes.then_some(Kind::Long));
        kinds.extend(self.insertion.as_ref().map(|_| Kind::Implied));
        let mut symbols = Vec::new();
        for _ in 0..random.between(1, if may_nest { 3 } else { 2 }) {
            symbols.push(match random.below(10) {
                0 if may_nest => Symbol::Optional(self.sequence(rules, false, random)),
                1 if may_nest => Symbol::Plus(self.sequence(rules, false, random)),
                2..5 => Symbol::Rule(random.below(rules), self.setting(random)),
                _ => Symbol::Token(*random.pick(&kinds)),
            });
        }
        let gap = self.gap(random).max(self.gap(random));
        if gap != Gap::Any {
            symbols.insert(random.between(0, symbols.len()), Symbol::Gap(gap));
        }
        symbols
    }

    /// The body of a `grammar!`, whose entry point is `r0`.
    pub fn source(&self, name: &str) -> String {
        let mut source = format!("pub parser {name} for Token;\n");
        source += if self.has_flags { "flags F0, F1 = true;\n" } else { "" };
        source += if self.falls_back { "fallback K => B;\n" } else { "" };
        source += if self.relexes { "relex Slash => Other;\n" } else { "" };
        if let Some((follows_break, listed)) = &self.insertion {
            let listed = listed.iter().map(|kind| format!("{kind:?}").replace("End", "end"));
            let listed: Vec<_> = listed.chain(follows_break.then(|| "line_break".into())).collect();
            source += &format!("insert Implied before {};\n", listed.join(" | "));
        }
        for (index, alternatives) in self.rules.iter().enumerate() {
            source += &format!("{}rule r{index} {{ ", if index == 0 { "pub " } else { "" });
            for Alternative { condition, symbols } in alternatives {
                source += &match condition {
                    Some((flag, true)) => format!("#[when(F{flag})] "),
                    Some((flag, false)) => format!("#[when(not(F{flag}))] "),
                    None => String::new(),
                };
                source += &(written(symbols) + ", ");
            }
            source += "}\n";
        }
        source
    }
}

fn written(symbols: &[Symbol]) -> String {
    let run =
        |run: &Run| run.iter().map(|(gap, kind)| format!("{}{kind:?} ", gap.source())).collect();
    let text = |symbol: &Symbol| match symbol {
        Symbol::Token(kind) => format!("{kind:?} "),
        Symbol::Rule(rule, None) => format!("r{rule} "),
        Symbol::Rule(rule, Some((flag, is_on))) => {
            format!("r{rule}[{}F{flag}] ", if *is_on { '+' } else { '-' })
        }
        Symbol::Gap(gap) => gap.source().into(),
        Symbol::Not(runs) => {
            format!("!({}) ", runs.iter().map(run).collect::<Vec<String>>().join("| "))
        }
        Symbol::Optional(inner) => format!("({})? ", written(inner)),
        Symbol::Plus(inner) => format!("({})+ ", written(inner)),
    };
    symbols.iter().map(text).collect()
}
