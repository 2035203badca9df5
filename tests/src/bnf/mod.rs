//! Plain grammars with names, and the slow, simple ways to parse them that the tables are held to.

pub mod canonical;
pub mod cases;
pub mod forking;
pub mod generate;
pub mod interpret;

use tablature_automata::grammar::{
    Associativity, Grammar, LevelId, NonterminalId, Preference, Production, Symbol, TerminalId,
};

/// A grammar in BNF. Its first rule is its start, and terminal 0 is the end of input, `$end`.
#[derive(Clone, Debug)]
pub struct Bnf {
    pub grammar: Grammar,
    pub terminals: Vec<String>,
    pub nonterminals: Vec<String>,
    /// The text that it was read from.
    pub source: String,
}

impl Bnf {
    /// Reads lines such as `%left + -` and `e -> e + e | - e %prec NEG | n`, lowest level first.
    ///
    /// The other levels are `%right`, `%nonassoc` and `%level`. An alternative may be empty, and may
    /// hold `%shift` or `%reduce`, or `%shift:token`. A word that is not a rule is a token.
    pub fn new(source: &str) -> Self {
        let lines: Vec<Vec<&str>> = source.lines().map(|line| words(line).collect()).collect();
        let lines = lines.iter().filter(|line| !line.is_empty());
        let (levels, rules): (Vec<_>, Vec<_>) = lines.partition(|line| line[0].starts_with('%'));
        let mut bnf = Self {
            grammar: Grammar {
                terminal_levels: Vec::new(),
                end: TerminalId::new(0),
                error: None,
                nonterminal_count: rules.len(),
                productions: Vec::new(),
                levels: levels.iter().map(|line| associativity(line[0])).collect(),
                starts: vec![NonterminalId::new(0)],
            },
            terminals: vec!["$end".into()],
            nonterminals: rules.iter().map(|line| line[0].into()).collect(),
            source: source.into(),
        };
        let level =
            |name: &str| levels.iter().position(|line| line[1..].contains(&name)).map(LevelId::new);
        for (lhs, line) in rules.iter().enumerate() {
            for alternative in line[2..].split(|&word| word == "|") {
                bnf.add_production(NonterminalId::new(lhs), alternative, level);
            }
        }
        bnf.grammar.terminal_levels = bnf.terminals.iter().map(|name| level(name)).collect();
        bnf.grammar.error = position(&bnf.terminals, "error").map(TerminalId::new);
        bnf
    }

    fn add_production(
        &mut self,
        lhs: NonterminalId,
        words: &[&str],
        level_of: impl Fn(&str) -> Option<LevelId>,
    ) {
        let (mut rhs, mut preferences) = (Vec::new(), Vec::new());
        let (mut last_token, mut prec) = (None, None);
        let mut words = words.iter().copied();
        while let Some(word) = words.next() {
            let (keyword, on) = word.split_once(':').unzip();
            match (keyword.unwrap_or(word), position(&self.nonterminals, word)) {
                ("%prec", _) => prec = words.next(),
                (keyword @ ("%shift" | "%reduce"), _) => {
                    let on = on.map(|name| self.add_terminal(name));
                    preferences.push(Preference { reduce: keyword == "%reduce", on });
                }
                (_, Some(rule)) => rhs.push(Symbol::Nonterminal(NonterminalId::new(rule))),
                (_, None) => {
                    rhs.push(Symbol::Terminal(self.add_terminal(word)));
                    last_token = Some(word);
                }
            }
        }
        let level = prec.or(last_token).and_then(level_of);
        self.grammar.productions.push(Production { lhs, rhs, level, preferences });
    }

    fn add_terminal(&mut self, name: &str) -> TerminalId {
        TerminalId::new(position(&self.terminals, name).unwrap_or_else(|| {
            self.terminals.push(name.into());
            self.terminals.len() - 1
        }))
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(id) => &self.terminals[id.index()],
            Symbol::Nonterminal(id) => &self.nonterminals[id.index()],
        }
    }

    /// The terminals that the words of `text` name.
    pub fn tokens(&self, text: &str) -> Vec<TerminalId> {
        let id = |word| position(&self.terminals, word).expect("a token of the grammar");
        words(text).map(id).map(TerminalId::new).collect()
    }

    /// The names of `tokens`, with spaces between them.
    pub fn text(&self, tokens: &[TerminalId]) -> String {
        tokens.iter().map(|id| self.terminals[id.index()].as_str()).collect::<Vec<_>>().join(" ")
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split_whitespace()
}

fn position(names: &[String], name: &str) -> Option<usize> {
    names.iter().position(|known| known == name)
}

fn associativity(keyword: &str) -> Associativity {
    match keyword {
        "%left" => Associativity::Left,
        "%right" => Associativity::Right,
        "%nonassoc" => Associativity::Nonassoc,
        "%level" => Associativity::Unspecified,
        other => panic!("unknown declaration {other}"),
    }
}
