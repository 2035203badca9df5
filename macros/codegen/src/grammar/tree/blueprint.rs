//! What the runtime needs to build trees, as plain values. `cargo tablature` runs these too.

use tablature_automata::ordered::Map;

use super::Schema;
use crate::grammar::Model;
use crate::grammar::lower::Marked;
use crate::grammar::syntax::{Spelling, word};

const NODE: usize = 1 << 15;

/// The runtime's `Blueprint`, which says what each field holds.
pub struct Blueprint {
    pub kinds: Vec<String>,
    pub labels: Vec<String>,
    pub starts: Vec<u8>,
    pub operations: Vec<u8>,
    pub omitted: Vec<Vec<u16>>,
}

impl Blueprint {
    pub fn new(model: &Model, schema: &Schema) -> Self {
        let tokens = model.vocabulary.words.iter().map(|it| match it.literals.first() {
            Some(literal) => Spelling::Literal(literal.clone()).to_string(),
            None => it.variant.clone(),
        });
        let kinds = tokens.chain(schema.nodes.iter().map(|it| word(&it.name))).collect();
        let labels = [String::new()].into_iter().chain(schema.labels.iter().cloned()).collect();
        let (mut words, mut starts) = (Vec::new(), 0_u32.to_le_bytes().to_vec());
        let (mut omitted, mut sets) = (vec![Vec::new()], Map::from_iter([(&[][..], 0)]));
        for recipe in &model.lowered.recipes {
            words.extend(recipe.marks.gaps.iter().flat_map(|&place| [0, place, 0, 0]));
            for (marked, places) in &recipe.marks.runs {
                let (code, set) = match marked {
                    Marked::Node(name) => (NODE + schema.kinds[name], 0),
                    Marked::Label(name, term) => {
                        let set = sets.get_or_insert_with(&schema.omitted[term][..], |set| {
                            omitted.push(set.to_vec());
                            omitted.len() - 1
                        });
                        (schema.label(name), *set)
                    }
                };
                words.extend([code, places.start, places.end, set]);
            }
            starts.extend((words.len() as u32 / 4).to_le_bytes());
        }
        Self { kinds, labels, starts, operations: tablature_automata::pack::words(words), omitted }
    }
}
