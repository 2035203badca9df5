//! The tests that `same_line`, `adjacent` and `!x` leave for run time.
//!
//! The runtime keeps 16 bits for each of the last three tokens, the newest lowest: its kind as it was
//! lexed, above two bits for the gap before it. A test is a mask and a value of those.

use std::borrow::Cow;

use tablature_automata::lr::{self, Tables, TooLarge};

use crate::grammar::Model;
use crate::grammar::lower::Recipe;
use crate::grammar::resolve::{Check, Gap, Run};

pub type Test = [u64; 2];

/// The bit that is set where the gap does not hold.
fn bit(gap: Gap) -> u64 {
    match gap {
        Gap::Adjacent => 1,
        Gap::SameLine => 2,
    }
}

fn of_run(run: &Run) -> Test {
    run.iter().fold([0, 0], |[mask, value], &(gap, token)| {
        [mask << 16 | 0xFFFC | gap.map_or(0, bit), value << 16 | (token.index() as u64) << 2]
    })
}

fn of_recipe(recipe: &Recipe) -> impl Iterator<Item = (usize, Test)> {
    let gaps = recipe.checks.iter().filter_map(|(at, check)| match check {
        Check::Gap(gap) => Some((*at, [bit(*gap); 2])),
        Check::Not(_) => None,
    });
    gaps.chain(recipe.runs.iter().map(|(at, run)| (*at, of_run(run))))
}

/// Each test once. Its position is its number.
pub fn tests(model: &Model) -> Vec<Test> {
    let tests = model.lowered.recipes.iter().flat_map(of_recipe).map(|it| it.1);
    tests.collect::<tablature_automata::ordered::Set<Test>>().into_iter().collect()
}

/// The tables with the states that ask those tests.
pub fn narrowed<'t>(model: &Model, tables: &'t Tables) -> Result<Cow<'t, Tables>, TooLarge> {
    let tests = tests(model);
    if tests.is_empty() {
        return Ok(Cow::Borrowed(tables));
    }
    let numbered = |(at, test)| (at, tests.partition_point(|it| *it < test));
    let recipes = model.lowered.recipes.iter();
    let by_production: Vec<_> = recipes.map(|it| of_recipe(it).map(numbered).collect()).collect();
    let mut narrowed = lr::narrow(tables, &by_production)?;
    model.add_forks(&mut narrowed);
    Ok(Cow::Owned(narrowed))
}
