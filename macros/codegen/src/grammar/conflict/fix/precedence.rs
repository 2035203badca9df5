//! Adds operators to a `precedence` block, where most languages have them.

use tablature_automata::grammar::Associativity::{self, Left, Nonassoc, Right, Unspecified};
use tablature_automata::grammar::{LevelId, TerminalId};
use tablature_automata::ordered::Set;

use super::Edit;
use crate::grammar::conflict::Subject;
use crate::grammar::syntax::{Level, Name};

/// The usual infix operators, loosest first. The empty line takes all others.
///
/// Comparisons are `left`, as `nonassoc` would make some examples invalid.
const CUSTOM: [(Associativity, &str); 19] = [
    (Left, ", ;"),
    (Right, "= := += -= *= /= %= &= |= ^= <<= >>= <-"),
    (Right, "? -> => if"),
    (Left, "|| or ??"),
    (Left, "&& and"),
    (Unspecified, "not"),
    (Left, "== != ~= <> === !=="),
    (Left, "< > <= >= in is between like instanceof"),
    (Left, "|"),
    (Left, "xor"),
    (Left, "&"),
    (Left, ""),
    (Left, "<< >> >>>"),
    (Left, "+ -"),
    (Left, "* / % // div mod"),
    (Left, "as"),
    (Unspecified, "! ~ #"),
    (Right, "^ **"),
    (Left, ". ["),
];

/// A height in the customary order of operators.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rung(usize);

impl Rung {
    const COMPARISON: Self = Self(7);
    const XOR: Self = Self(9);
    const OTHER: Self = Self(11);
    pub const PREFIX: Self = Self(16);
    pub const APPLICATION: Self = Self(18);
    const POSTFIX: Self = Self(19);

    fn known(text: &str) -> Option<Self> {
        let text = text.to_ascii_lowercase();
        CUSTOM.iter().position(|(_, line)| line.split_whitespace().any(|it| it == text)).map(Self)
    }

    pub fn of_infix(subject: &Subject, token: TerminalId) -> Self {
        let words = &subject.model.vocabulary.words;
        let has = |text: &[u8]| words.iter().flat_map(|word| &word.literals).any(|it| it == text);
        match subject.sample(token).to_ascii_lowercase().as_str() {
            // It is a power, unless the language has another, or the other bitwise operators.
            "^" if has(b"**") || (has(b"&") && has(b"|")) => Self::XOR,
            // As in `not in` and `not like`.
            "not" => Self::COMPARISON,
            text => Self::known(text)
                .filter(|rung| rung.associativity() != Unspecified)
                .unwrap_or(Self::OTHER),
        }
    }

    /// Marks bind tightest, but words such as those of `is null` and `as T` keep their place.
    pub fn of_postfix(subject: &Subject, token: TerminalId) -> Self {
        let is_word = subject.sample(token).starts_with(char::is_alphabetic);
        Some(Self::of_infix(subject, token))
            .filter(|&rung| is_word && rung != Self::OTHER)
            .unwrap_or(Self::POSTFIX)
    }

    pub fn of_prefix(text: &str) -> Self {
        Self::known(text).filter(|rung| rung.associativity() == Unspecified).unwrap_or(Self::PREFIX)
    }

    fn of_declared(subject: &Subject, token: TerminalId) -> Option<Self> {
        let rung = Self::known(&subject.sample(token))?;
        Some(if rung.associativity() == Unspecified {
            rung
        } else {
            Self::of_infix(subject, token)
        })
    }

    fn associativity(self) -> Associativity {
        CUSTOM.get(self.0).map_or(Left, |line| line.0)
    }
}

struct Line {
    level: Level,
    /// Its place in the customary order, if that is known.
    rung: Option<Rung>,
    /// `None` for a new line.
    id: Option<LevelId>,
    is_changed: bool,
}

/// A `precedence` block that is being added to.
pub struct Ladder<'a> {
    subject: &'a Subject<'a>,
    lines: Vec<Line>,
    added: Set<TerminalId>,
}

impl<'a> Ladder<'a> {
    pub fn new(subject: &'a Subject<'a>) -> Self {
        let mut lines = Vec::new();
        for (index, level) in subject.model.syntax.levels.iter().enumerate() {
            let id = Some(LevelId::new(index));
            let tokens = (0..subject.model.vocabulary.words.len()).map(TerminalId::new);
            let mut tokens = tokens.filter(|&token| subject.level_of(token) == id).peekable();
            // Past the first line, a level without tokens is most often that of a unary minus.
            let rung = match tokens.peek() {
                None => (index > 0).then_some(Rung::PREFIX),
                Some(_) => tokens.find_map(|token| Rung::of_declared(subject, token)),
            };
            lines.push(Line { level: level.clone(), rung, id, is_changed: false });
        }
        Self { subject, lines, added: Set::new() }
    }

    /// Whether the token has a level by now.
    pub fn has(&self, token: TerminalId) -> bool {
        self.subject.level_of(token).is_some() || self.added.contains(&token)
    }

    /// Gives a token a level, unless it has one.
    pub fn add_token(&mut self, token: TerminalId, rung: Rung) {
        if !self.has(token)
            && let Some(name) = self.subject.name_of(token)
        {
            self.added.insert(token);
            self.add(name, rung);
        }
    }

    pub fn add(&mut self, name: Name, rung: Rung) {
        let mut members = self.lines.iter().flat_map(|line| &line.level.members);
        if members.any(|member| member.spelling == name.spelling) {
            return;
        }
        let associativity = rung.associativity();
        let fits = |line: &Line| {
            line.rung == Some(rung)
                && line.level.associativity != Nonassoc
                && (line.level.associativity != Unspecified || associativity == Unspecified)
        };
        let at = self.lines.iter().position(fits).unwrap_or_else(|| {
            let level = Level { associativity, members: Vec::new(), place: name.place };
            let at = self
                .lines
                .iter()
                .position(|line| line.rung > Some(rung))
                .unwrap_or(self.lines.len());
            self.lines.insert(at, Line { level, rung: Some(rung), id: None, is_changed: true });
            at
        });
        self.lines[at].level.members.push(name);
        self.lines[at].is_changed = true;
    }

    /// Turns a `level` line into `left`, or into `right` where that is the custom.
    pub fn make_associative(&mut self, id: LevelId) {
        for line in self.lines.iter_mut().filter(|line| line.id == Some(id)) {
            let is_right = line.rung.is_some_and(|rung| rung.associativity() == Right);
            line.level.associativity = if is_right { Right } else { Left };
            line.is_changed = true;
        }
    }

    pub fn into_edit(self) -> Option<Edit> {
        let is_changed = self.lines.iter().any(|line| line.is_changed);
        let lines = self.lines.into_iter().map(|line| (line.level, line.is_changed));
        is_changed.then(|| Edit::Precedence(lines.collect()))
    }
}
