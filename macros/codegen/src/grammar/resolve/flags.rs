//! Checks the names of flags, and works out which flags can matter to each rule.

use proc_macro2::Ident;
use tablature_automata::ordered::Map;

use super::scope::{Meaning, Scope};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::syntax::{Condition, Rule, Symbol, SymbolKind, Syntax, word};

/// A bit for each flag.
pub type Bits = u64;

/// What `[+A, -B]` does, with the settings of all the symbols around it.
#[derive(Clone, Copy, Default)]
pub struct Settings {
    set: Bits,
    values: Bits,
}

impl Settings {
    pub fn apply(self, flags: Bits) -> Bits {
        flags & !self.set | self.values
    }

    pub fn is_empty(self) -> bool {
        self.set == 0
    }
}

pub struct Flags {
    /// An unknown flag that was reported has none.
    bits: Map<String, Bits>,
    /// Their values at an entry point.
    pub defaults: Bits,
    /// By declaration: the flags that it, or a rule that inherits them from it, tests.
    pub relevant: Vec<Bits>,
}

impl Flags {
    pub fn new(syntax: &Syntax, scope: &Scope<'_>, diagnostics: &mut Diagnostics) -> Self {
        let mut flags = Self { bits: Map::new(), defaults: 0, relevant: Vec::new() };
        for (index, (name, default)) in syntax.flags.iter().enumerate() {
            let title = match Bits::checked_shl(1, index as u32) {
                None => format!("the grammar has more than the limit of {} flags", Bits::BITS),
                Some(bit) if flags.bits.insert(word(name), bit).is_none() => {
                    flags.defaults |= if *default { bit } else { 0 };
                    continue;
                }
                Some(_) => format!("the flag `{name}` stands twice"),
            };
            diagnostics.push(Diagnostic::error(name.span(), title));
            return flags;
        }
        let (mut users, mut tested) = (vec![Vec::new(); syntax.rules.len()], 0);
        for (index, rule) in syntax.rules.iter().enumerate() {
            let mut own = 0;
            for alternative in &rule.alternatives {
                let names = alternative.condition.iter().flat_map(Condition::flags);
                own |= names.fold(0, |own, name| own | flags.bit(name, diagnostics));
                for symbol in alternative.symbols() {
                    let mut used =
                        |rule: usize, settings: Settings| users[rule].push((index, settings));
                    flags.uses(symbol, (rule, scope), Settings::default(), &mut used, diagnostics);
                }
            }
            flags.relevant.push(own);
            tested |= own;
        }
        let mut pending: Vec<usize> = (0..users.len()).collect();
        while let Some(rule) = pending.pop() {
            for &(user, settings) in &users[rule] {
                let more = flags.relevant[rule] & !settings.set & !flags.relevant[user];
                flags.relevant[user] |= more;
                pending.extend((more != 0).then_some(user));
            }
        }
        let is_idle = |name: &&Ident| {
            flags.bits[&word(name)] & tested == 0 && !syntax.switched_off.contains(&word(name))
        };
        let is_sound = !diagnostics.has_errors();
        for name in syntax.flags.iter().map(|it| &it.0).filter(is_idle).filter(|_| is_sound) {
            let warning =
                Diagnostic::warning(name.span(), format!("no alternative tests the flag `{name}`"));
            diagnostics.push(
                warning.help(format!("write `#[when({name})]` before one, or remove the flag")),
            );
        }
        flags
    }

    fn bit(&mut self, name: &Ident, diagnostics: &mut Diagnostics) -> Bits {
        self.bits.get(&word(name)).copied().unwrap_or_else(|| {
            let error = Diagnostic::error(name.span(), format!("unknown flag `{name}`"));
            diagnostics.push(
                match crate::spelling::closest(&word(name), self.bits.keys().map(String::as_str)) {
                    Some(near) => error.help(format!("did you mean `{near}`?")),
                    None => error.help(format!("declare it after the header: `flags {name};`")),
                },
            );
            self.bits.insert(word(name), 0);
            0
        })
    }

    /// Shows `used` each rule in `symbol`, with the flags that are set for it there.
    fn uses(
        &mut self,
        symbol: &Symbol,
        (host, scope): (&Rule, &Scope<'_>),
        outer: Settings,
        used: &mut dyn FnMut(usize, Settings),
        diagnostics: &mut Diagnostics,
    ) -> bool {
        symbol.flags.iter().for_each(|(name, _)| _ = self.bit(name, diagnostics));
        let (settings, mut has_rule) = (self.settings(symbol, outer), false);
        if let SymbolKind::Named(name, _) = &symbol.kind {
            let meaning = scope.meaning(name, host);
            has_rule = matches!(meaning, None | Some(Meaning::Rule(_) | Meaning::Parameter(_)));
            if let Some(Meaning::Rule(rule)) = meaning {
                used(rule, settings);
            }
        }
        for part in symbol.parts() {
            has_rule |= self.uses(part, (host, scope), settings, used, diagnostics);
        }
        if let Some((name, _)) = symbol.flags.first().filter(|_| !has_rule) {
            let error =
                Diagnostic::error(name.span(), "only a rule has flags, and this symbol holds none");
            diagnostics.push(error.help("remove the brackets"));
        }
        has_rule
    }

    /// Those of `symbol`, within `outer`.
    pub fn settings(&self, symbol: &Symbol, outer: Settings) -> Settings {
        symbol.flags.iter().fold(outer, |Settings { set, values }, (name, is_on)| {
            let bit = self.bits.get(&word(name)).copied().unwrap_or(0);
            Settings { set: set | bit, values: if *is_on { values | bit } else { values & !bit } }
        })
    }

    pub fn holds(&self, condition: &Condition, flags: Bits) -> bool {
        match condition {
            Condition::Flag(name) => self.bits[&word(name)] & flags != 0,
            Condition::Not(inner) => !self.holds(inner, flags),
            Condition::All(parts) => parts.iter().all(|it| self.holds(it, flags)),
            Condition::Any(parts) => parts.iter().any(|it| self.holds(it, flags)),
        }
    }
}
