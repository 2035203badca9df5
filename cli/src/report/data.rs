//! What the page's scripts need, as JSON.

use std::collections::HashMap;

use serde_json::{Map, Value, json};
use tablature_automata::bit_set::BitSet;
use tablature_codegen::diagnostic::printable;

use super::markup::Name;

/// Longer sets are cut to `SHOWN` members until the reader asks for the rest.
const LONGEST_WHOLE: usize = 24;
const SHOWN: usize = 16;

pub struct Data {
    fields: Map<String, Value>,
    /// The terminals first, so that a set of them is a set of symbols.
    pub symbols: Vec<Name>,
    sets: HashMap<BitSet, usize>,
    /// For the search: a name, the ID of its element, and a description.
    index: Vec<[String; 3]>,
}

impl Data {
    pub fn new() -> Self {
        let fields = [("states".to_owned(), json!([]))].into_iter().collect();
        Self { fields, symbols: Vec::new(), sets: HashMap::new(), index: Vec::new() }
    }

    pub fn insert(&mut self, field: &str, value: impl Into<Value>) {
        self.fields.insert(field.to_owned(), value.into());
    }

    pub fn add_to_index(&mut self, name: &Name, description: String) {
        let target = name.target.clone().unwrap_or_default();
        self.index.push([name.visible_text(), target, printable(&description)]);
    }

    /// The number by which the scripts know a set of symbols.
    pub fn set(&mut self, set: &BitSet) -> usize {
        let next = self.sets.len();
        *self.sets.entry(set.clone()).or_insert(next)
    }

    pub fn set_html(&mut self, set: &BitSet) -> String {
        let shown = if set.len() > LONGEST_WHOLE { SHOWN } else { set.len() };
        let mut html: String =
            set.iter().take(shown).map(|id| self.symbols[id].html() + " ").collect();
        if shown < set.len() {
            html += &format!(
                "<button data-set=\"{}\">{} more</button>",
                self.set(set),
                set.len() - shown
            );
        }
        html
    }

    /// With no `<` in it, so that nothing can end the element that holds it.
    pub fn into_script(mut self) -> String {
        let mut sets = vec![String::new(); self.sets.len()];
        self.sets.iter().for_each(|(set, &number)| sets[number] = hexadecimal(set));
        self.insert("sets", sets);
        let symbols =
            self.symbols.iter().map(|name| json!([name.visible_text(), name.class(), name.target]));
        self.insert("symbols", symbols.collect::<Value>());
        self.insert("index", json!(self.index));
        Value::Object(self.fields).to_string().replace('<', "\\u003c")
    }
}

fn hexadecimal(set: &BitSet) -> String {
    let mut digits = Vec::new();
    for member in set.iter() {
        digits.resize(member / 4 + 1, 0);
        digits[member / 4] |= 1 << (member % 4);
    }
    digits.into_iter().filter_map(|digit| char::from_digit(digit, 16)).collect()
}
