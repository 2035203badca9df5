//! Random grammars with shorthand behave as they do with every form written out by hand.

use tablature_automata::grammar::{Grammar, TerminalId};
use tablature_automata::lr::{self, Method, Tables};
use tablature_tests::bnf::interpret::{Outcome, parse};
use tablature_tests::bnf::{Bnf, generate};
use tablature_tests::random::Random;

use crate::declared::model;

const TOKENS: [&str; 6] = ["a", "b", "c", "d", "e", "f"];

/// A symbol or a sequence, as a grammar says it and as its forms in BNF.
#[derive(Clone)]
struct Piece {
    text: String,
    forms: Vec<String>,
}

#[derive(Default)]
struct Writer {
    rules: String,
    bnf: Vec<String>,
    lists: Vec<String>,
}

fn sequence(pieces: &[Piece]) -> Piece {
    let forms = pieces.iter().fold(vec![String::new()], |forms, piece| {
        forms
            .iter()
            .flat_map(|form| piece.forms.iter().map(move |next| format!("{form} {next}")))
            .collect()
    });
    Piece {
        text: pieces.iter().map(|piece| piece.text.as_str()).collect::<Vec<_>>().join(" "),
        forms,
    }
}

fn token(random: &mut Random) -> Piece {
    let token = random.pick(&TOKENS);
    Piece { text: format!("{token:?}"), forms: vec![token.to_string()] }
}

fn optional(piece: Piece) -> Piece {
    Piece { text: format!("{}?", piece.text), forms: [piece.forms, vec![String::new()]].concat() }
}

impl Writer {
    fn symbol(&mut self, random: &mut Random, depth: usize) -> Piece {
        match if depth == 0 { 0 } else { random.below(12) } {
            0..=3 => token(random),
            4 | 5 => Piece { text: "s".into(), forms: vec!["s".into()] },
            6 | 7 => optional(self.symbol(random, depth - 1)),
            8 | 9 => {
                let choices =
                    [0, 1].map(|_| sequence(&[token(random), self.symbol(random, depth - 1)]));
                let forms = [&choices[0].forms[..], &choices[1].forms].concat();
                if random.one_in(2) {
                    return Piece {
                        text: format!("({} | {})", choices[0].text, choices[1].text),
                        forms,
                    };
                }
                let text = format!("inline{}", self.rules.len());
                self.rules += &format!(
                    "#[inline] rule {text} {{ {}, {} }}\n",
                    choices[0].text, choices[1].text
                );
                Piece { text, forms }
            }
            _ => self.list(random, depth),
        }
    }

    fn list(&mut self, random: &mut Random, depth: usize) -> Piece {
        let (item, separator) =
            (self.symbol(random, depth - 1), random.one_in(2).then(|| token(random)));
        let between = separator.as_ref().map_or("", |separator| &separator.forms[0]);
        let key = format!("{} {between}", item.text);
        let index = self.lists.iter().position(|known| *known == key).unwrap_or_else(|| {
            let name = format!("list{}", self.lists.len());
            let longer: Vec<_> =
                item.forms.iter().map(|form| format!("{name} {between} {form}")).collect();
            self.bnf.push(format!("{name} -> {} | {}", item.forms.join(" | "), longer.join(" | ")));
            self.lists.push(key);
            self.lists.len() - 1
        });
        let (may_be_empty, may_trail) = (random.one_in(2), separator.is_some() && random.one_in(2));
        let mut forms = vec![format!("list{index}")];
        forms.extend(may_trail.then(|| format!("list{index} {between}")));
        forms.extend(may_be_empty.then(String::new));
        let text = match separator {
            None => format!("{}{}", item.text, if may_be_empty { '*' } else { '+' }),
            Some(separator) => {
                let (least, trailing) =
                    (u8::from(!may_be_empty), if may_trail { "_trailing" } else { "" });
                format!("list{least}{trailing}<{}, {}>", item.text, separator.text)
            }
        };
        Piece { text, forms }
    }

    /// Now and then a run of optionals that is long enough to be cut.
    fn alternative(&mut self, random: &mut Random) -> Piece {
        let is_long = random.one_in(3);
        let count = if is_long { 1 } else { random.between(1, 3) };
        let mut pieces: Vec<Piece> = (0..count).map(|_| self.symbol(random, 2)).collect();
        if is_long {
            let skipped = random.below(12);
            let run = TOKENS.iter().enumerate().filter(|&(index, _)| index != skipped);
            pieces.extend(run.map(|(_, token)| {
                optional(Piece { text: format!("{token:?}"), forms: vec![token.to_string()] })
            }));
            pieces.extend(random.one_in(2).then(|| self.symbol(random, 1)));
        }
        sequence(&pieces)
    }
}

/// The grammar's text, and the same grammar written out.
fn grammar(random: &mut Random) -> (String, Bnf) {
    let mut writer = Writer::default();
    let mut alternatives = vec![token(random)];
    alternatives.extend((0..random.between(1, 2)).map(|_| writer.alternative(random)));
    let (mut levels, mut bnf_levels) = (String::new(), String::new());
    let has_levels = random.one_in(2);
    for token in TOKENS.iter().filter(|_| has_levels) {
        let keyword = random.pick(&["left", "right", "nonassoc"]);
        levels += &format!("{keyword} {token:?};");
        bnf_levels += &format!("%{keyword} {token}\n");
    }
    let texts: Vec<&str> =
        alternatives.iter().map(|alternative| alternative.text.as_str()).collect();
    let forms: Vec<String> =
        alternatives.iter().flat_map(|alternative| alternative.forms.clone()).collect();
    let text = format!(
        "precedence {{ {levels} }} pub rule s {{ {} }}\n{}",
        texts.join(", "),
        writer.rules
    );
    (text, Bnf::new(&format!("{bnf_levels}s -> {}\n{}", forms.join(" | "), writer.bnf.join("\n"))))
}

fn tables(grammar: &Grammar, method: Method) -> Option<Tables> {
    lr::build(grammar, method)
        .ok()
        .filter(|tables| tables.conflicts.is_empty() && tables.endless.is_none())
}

#[test]
fn shorthand_adds_no_conflict_and_accepts_what_it_means() {
    let mut random = Random::new(4);
    let (mut compared, mut cut) = (0, 0);
    for _ in 0..700 {
        let (text, written_out) = grammar(&mut random);
        // Most large ones are ambiguous, and slow to find so.
        if written_out.grammar.productions.len() > 150
            || tables(&written_out.grammar, Method::Lalr).is_none()
        {
            continue;
        }
        let Some(reference) = tables(&written_out.grammar, Method::Ielr) else { continue };
        let grammar = model(&text).expect(&text).lowered.grammar;
        let tables =
            tables(&grammar, Method::Ielr).unwrap_or_else(|| panic!("a conflict in {text}"));
        let mut terminals: Vec<String> = TOKENS.map(String::from).into();
        terminals.resize(grammar.terminal_count(), "$end".into());
        cut += usize::from(grammar.nonterminal_count > written_out.nonterminals.len());
        let lowered = Bnf {
            nonterminals: vec![String::new(); grammar.nonterminal_count],
            grammar,
            terminals,
            source: text,
        };
        for _ in 0..20 {
            let input = generate::input(&mut random, &written_out);
            let same_input: Vec<TerminalId> = lowered.tokens(&written_out.text(&input));
            let verdict =
                |outcome| if let Outcome::Tree(_) = outcome { None } else { Some(outcome) };
            assert_eq!(
                verdict(parse(&lowered, &tables.automaton, &same_input)),
                verdict(parse(&written_out, &reference.automaton, &input)),
                "{} on {}",
                lowered.source,
                written_out.text(&input)
            );
        }
        compared += 1;
    }
    assert!(compared > 150 && cut > 20, "{compared} {cut}");
}
