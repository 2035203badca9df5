//! Spells a sentence out as text that lexes back to the same tokens.

use std::collections::HashSet;

use tablature_automata::grammar::TerminalId;
use tablature_codegen::grammar::Model;
use tablature_codegen::grammar::resolve::{Gap, Rewrites};
use tablature_codegen::lexer::{Lexer, Rule};
use tablature_codegen::vocabulary::Shape;

use super::gaps::Sentence;
use super::random::Random;
use crate::run::external::is_read_by_name;
use crate::run::scanner::{Scanned, Scanner};

/// How many changed samples are tried before a plain one.
const VARIATIONS: usize = 4;

pub struct Writer<'w> {
    scanner: &'w Scanner<'w>,
    rewrites: &'w Rewrites,
    spellings: Vec<Spellings>,
    /// Whether a token with several rules is written by any of them, or by the first that fits.
    mixes_rules: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Spacing {
    Free,
    Within(Gap),
    /// A line ends, for an `insert` to apply.
    Broken,
}

/// The ways to write one kind of token.
#[derive(Default)]
struct Spellings {
    /// Each with whether it may be varied.
    samples: Vec<(Vec<u8>, bool)>,
    /// The user's own, which are taken on trust and put in last.
    given: Vec<Vec<u8>>,
    /// A guard may go by what it saw before, as C's does after `typedef`. So no text comes twice.
    is_guarded: bool,
    /// Whether it has no pattern, and is left for an `insert` to put in.
    is_implied: bool,
}

impl<'w> Writer<'w> {
    pub fn new(scanner: &'w Scanner<'w>, model: &'w Model, given: &[(usize, String)]) -> Self {
        let Lexer { declaration, vocabulary, built } = scanner.lexer;
        let mut spellings: Vec<Spellings> =
            vocabulary.words.iter().map(|_| Spellings::default()).collect();
        for (kind, text) in given {
            spellings[*kind].given.push(text.clone().into_bytes());
        }
        let samples = built.iter().flat_map(|built| &built.samples);
        let mut rules: Vec<(&Rule, _)> = declaration.rules.iter().zip(samples).collect();
        // A callback may refuse or lengthen its match. Later ones often do, so only a first is used.
        rules.sort_by_key(|(rule, _)| rule.callback.is_some());
        let mut served = HashSet::new();
        for (rule, sample) in rules {
            let (Some(kind), Some(sample)) = (rule.kind, sample) else { continue };
            if served.insert((kind, &rule.modes)) || rule.callback.is_none() {
                let always_converts =
                    vocabulary.words[kind].shape != Shape::Value || scanner.checks_payload(kind);
                let text = if rule.is_literal { &rule.text.bytes } else { sample };
                spellings[kind].samples.push((
                    text.clone(),
                    !rule.is_literal && rule.callback.is_none() && always_converts,
                ));
            }
        }

        let rewrites = &model.resolved.rewrites;
        let has_callbacks = declaration.rules.iter().any(|rule| rule.callback.is_some());
        for (kind, spellings) in spellings.iter_mut().enumerate() {
            let mut conversions = rewrites.guards.values().flatten().map(|guard| &guard.conversion);
            let is_made_by_code = has_callbacks || conversions.any(|it| it.target.index() == kind);
            // A name is all that can stand for a token of the user's own scanner.
            if is_read_by_name(declaration, kind)
                && (!is_made_by_code || !spellings.given.is_empty())
            {
                spellings
                    .samples
                    .push((vocabulary.words[kind].variant.clone().into_bytes(), false));
            }
            spellings.is_guarded = rewrites.guards.contains_key(&TerminalId::new(kind));
            spellings.is_implied = is_read_by_name(declaration, kind)
                && rewrites.insertions.iter().any(|it| it.token.index() == kind);
        }
        Self { scanner, rewrites, spellings, mixes_rules: true }
    }

    pub fn with_usual_spellings(self) -> Self {
        Self { mixes_rules: false, ..self }
    }

    pub fn has_text(&self, terminal: TerminalId) -> bool {
        self.indentation(terminal) != 0
            || self
                .spellings
                .get(terminal.index())
                .is_some_and(|it| it.is_implied || !it.samples.is_empty())
    }

    /// Whether a token is left out of the text, for an `insert` to put in.
    pub fn implies(&self, terminal: TerminalId) -> bool {
        self.spellings.get(terminal.index()).is_some_and(|it| it.is_implied)
    }

    /// By how many levels a token changes the indentation.
    fn indentation(&self, terminal: TerminalId) -> isize {
        let layout = self.scanner.lexer.declaration.layout.as_ref();
        layout.map_or(0, |layout| {
            isize::from(terminal.index() == layout.indent)
                - isize::from(terminal.index() == layout.dedent)
        })
    }

    /// The text and its tokens. With `breaks_lines`, lines also end where they need not.
    pub fn write(
        &self,
        sentence: &Sentence,
        breaks_lines: bool,
        random: &mut Random,
    ) -> Option<(Vec<u8>, Scanned)> {
        let (sentence, gaps) = self.without_implied(sentence);
        let sentence = &sentence[..];
        let Lexer { declaration, vocabulary, .. } = self.scanner.lexer;
        let newline = declaration.layout.as_ref().map(|layout| layout.newline);
        let (mut text, mut level, mut begins_line) = (Vec::new(), 0_usize, true);
        let mut used = Vec::new();
        for (at, &terminal) in sentence.iter().enumerate() {
            level = level.checked_add_signed(self.indentation(terminal))?;
            if self.indentation(terminal) != 0 {
                continue;
            }
            let margin = "    ".repeat(level);
            let usual = vocabulary.separator.as_str();
            let separators = match gaps[at] {
                Spacing::Broken => vec!["\n"],
                _ if begins_line => vec![margin.as_str()],
                _ if Some(terminal.index()) == newline => vec![""],
                Spacing::Within(Gap::Adjacent) => vec![""],
                Spacing::Within(Gap::SameLine) if usual == "\n" => vec!["", " "],
                Spacing::Within(Gap::SameLine) => vec![usual, "", " "],
                Spacing::Free if breaks_lines && random.below(2) == 0 => vec!["\n", usual, "", " "],
                Spacing::Free => vec![usual, "", " ", "\n"],
            };
            let mut lexemes = self.lexemes(terminal, random);
            if self.spellings[terminal.index()].is_guarded {
                lexemes.sort_by_key(|lexeme| used.contains(lexeme));
            }
            let options = separators
                .iter()
                .flat_map(|separator| lexemes.iter().map(move |lexeme| (separator, lexeme)));
            let extended = |(separator, lexeme): (&&str, &Vec<u8>)| {
                [&text, separator.as_bytes(), lexeme].concat()
            };
            // A token that needs a trailing context shows only once the next one is there.
            let fitting = options.clone().find(|&option| {
                self.ends_with(&extended(option), &sentence[..=at], option.1.len())
            });
            let option = fitting.or(options.clone().nth(lexemes.len().checked_sub(1)?))?;
            used.push(option.1.clone());
            text = extended(option);
            begins_line = Some(terminal.index()) == newline;
        }
        if gaps[sentence.len()] == Spacing::Broken {
            text.push(b'\n');
        }
        let scanned = self.scan(&text, sentence).filter(|scanned| scanned.faults.is_empty())?;
        scanned.tokens.iter().map(|token| &token.terminal).eq(sentence).then_some((text, scanned))
    }

    /// The tokens to write, and what lies before each of them and before the end.
    fn without_implied(&self, sentence: &Sentence) -> (Vec<TerminalId>, Vec<Spacing>) {
        let (mut tokens, mut spacings) = (Vec::new(), Vec::new());
        let (mut implied, mut strictest) = (None, None);
        let end = (TerminalId::new(self.spellings.len()), None);
        for (token, gap) in
            sentence.tokens.iter().copied().zip(sentence.gaps.iter().copied()).chain([end])
        {
            strictest = strictest.max(gap);
            if self.implies(token) {
                implied = Some(token);
                continue;
            }
            let lists = |implied| {
                self.rewrites
                    .insertions
                    .iter()
                    .any(|it| it.token == implied && it.before.contains(&token))
            };
            spacings.push(match (implied.take(), strictest.take()) {
                (Some(implied), _) if !lists(implied) => Spacing::Broken,
                (_, gap) => gap.map_or(Spacing::Free, Spacing::Within),
            });
            tokens.push(token);
        }
        tokens.pop();
        (tokens, spacings)
    }

    /// Without trivia. A token is lexed again if a `relex` makes it the one that is `wanted` there.
    fn scan(&self, text: &[u8], wanted: &[TerminalId]) -> Option<Scanned> {
        let mut scanned = self.scanner.scan(text).ok()?;
        let words = &self.scanner.lexer.vocabulary.words;
        scanned.tokens.retain(|token| !words[token.terminal.index()].is_trivia);
        let mut pairs = scanned.tokens.iter().map(|token| &token.terminal).zip(wanted);
        match pairs.find(|(found, wanted)| found != wanted) {
            Some((found, _)) if self.rewrites.relexes.contains_key(found) => {
                Some(self.scanner.scan_towards(text, wanted, self.rewrites))
            }
            _ => Some(scanned),
        }
    }

    /// Texts to try for a token, the plainest last.
    fn lexemes(&self, terminal: TerminalId, random: &mut Random) -> Vec<Vec<u8>> {
        let mut samples = self.spellings[terminal.index()].samples.clone();
        let first = if self.mixes_rules { random.below(samples.len()) } else { 0 };
        samples.rotate_left(first);
        let variations = |(sample, may_vary): (Vec<u8>, bool)| {
            let count = if may_vary { VARIATIONS } else { 0 };
            (0..count).map(|_| varied(&sample, random)).chain([sample.clone()]).collect::<Vec<_>>()
        };
        samples.into_iter().flat_map(variations).collect()
    }

    /// Whether `text` lexes as `tokens`, of which the last has `length` bytes and needs no callback to.
    fn ends_with(&self, text: &[u8], tokens: &[TerminalId], length: usize) -> bool {
        let Some(scanned) = self.scan(text, tokens) else { return false };
        let span = text.len() - length..text.len();
        let may_vary = self.spellings[tokens[tokens.len() - 1].index()]
            .samples
            .iter()
            .any(|(_, may_vary)| *may_vary);
        scanned.tokens.iter().map(|token| &token.terminal).take(tokens.len()).eq(tokens)
            && scanned.tokens[tokens.len() - 1].span == span
            && !(may_vary && scanned.callbacks.last() == Some(&span))
    }

    /// Puts the user's own samples in.
    pub fn with_given(&self, mut text: Vec<u8>, scanned: Scanned, random: &mut Random) -> Vec<u8> {
        for token in scanned.tokens.into_iter().rev() {
            if let Some(given) = random.pick(&self.spellings[token.terminal.index()].given) {
                text.splice(token.span, given.iter().copied());
            }
        }
        text
    }
}

/// The sample with other letters and digits, and perhaps one more.
fn varied(sample: &[u8], random: &mut Random) -> Vec<u8> {
    let mut text = sample.to_vec();
    if random.below(2) == 0 {
        let at = text.len().div_ceil(2);
        text.insert(at, if text.iter().any(u8::is_ascii_digit) { b'0' } else { b'a' });
    }
    for byte in &mut text {
        match byte {
            b'a'..=b'z' => *byte = b'a' + random.below(26) as u8,
            b'A'..=b'Z' => *byte = b'A' + random.below(26) as u8,
            b'0'..=b'9' => *byte = b'1' + random.below(9) as u8,
            _ => {}
        }
    }
    text
}
