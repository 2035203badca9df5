//! Shares the arms of a `match` out among functions.
//!
//! An optimised build is fastest with all actions in the parser's loop. Without optimisation every
//! temporary of every arm has its own place in the frame, which would then grow with the grammar.

use std::ops::Range;

use proc_macro2::TokenStream;
use quote::quote;
use tablature_automata::ordered::sort_by_key;

use super::number;

/// With more arms than this, the compiler is faster on several functions than on one.
pub const MOST_ARMS: usize = 400;
pub const ARMS_APART: usize = 64;
/// How many of so many arms stay in the parser's loop.
const ARMS_KEPT: usize = 96;
/// The most weight in one function of a debug build. With values of 512 bytes, it needs under 200 KB.
const MOST_WEIGHT: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Profile {
    Debug,
    Release,
}

/// Some operations, and their code.
pub struct Arm {
    pub operations: Range<usize>,
    pub code: TokenStream,
    /// About how many values the code moves.
    pub weight: usize,
}

/// Takes out the arms of a large grammar that should stay in the loop, by how `likely` each is.
/// The `first` so many must stay in their order.
pub fn take_likeliest(
    arms: &mut Vec<Arm>,
    first: usize,
    likely: &dyn Fn(&Arm) -> usize,
) -> Vec<Arm> {
    let mut free = arms.split_off(first);
    sort_by_key(&mut free, |arm| usize::MAX - likely(arm));
    let kept = free.drain(..ARMS_KEPT.min(free.len())).collect();
    sort_by_key(&mut free, |arm| arm.operations.start);
    arms.append(&mut free);
    kept
}

/// The arms of each function of a debug build, unless they can all stand where they are.
pub fn shares(arms: &[Arm]) -> Option<Vec<&[Arm]>> {
    let (mut shares, mut start, mut weight) = (Vec::new(), 0, 0);
    for (index, arm) in arms.iter().enumerate() {
        weight += arm.weight;
        if weight > MOST_WEIGHT && index > start {
            shares.push(&arms[start..index]);
            (start, weight) = (index, arm.weight);
        }
    }
    shares.push(&arms[start..]);
    (shares.len() > 1).then_some(shares)
}

/// The arms of a `match` on the operation, with a last one for those that never come.
pub fn list(arms: &[Arm]) -> TokenStream {
    matched(arms.iter().map(|arm| (range(&arm.operations), arm.code.clone())))
}

/// As [`list`], with an arm for each share. `apart` gives its code, from the share's own list.
/// The `kept` arms follow as they are.
pub fn list_apart(
    shares: &[&[Arm]],
    kept: &[Arm],
    apart: &dyn Fn(TokenStream) -> TokenStream,
) -> TokenStream {
    let is_in_order = kept.is_empty()
        && shares.iter().copied().flatten().is_sorted_by_key(|arm| arm.operations.start);
    let pattern = |arms: &[Arm]| {
        if is_in_order {
            return range(&(arms[0].operations.start..arms[arms.len() - 1].operations.end));
        }
        // Numbers make a jump table, where many ranges would be tested in turn.
        let operations = arms.iter().flat_map(|arm| arm.operations.clone()).map(number);
        quote!(#(#operations)|*)
    };
    let kept = kept.iter().map(|arm| (range(&arm.operations), arm.code.clone()));
    matched(shares.iter().map(|arms| (pattern(arms), apart(list(arms)))).chain(kept))
}

fn matched(arms: impl Iterator<Item = (TokenStream, TokenStream)>) -> TokenStream {
    let arms = arms.map(|(pattern, code)| quote!(#pattern => #code,));
    quote!(#(#arms)* _ => unsafe { ::core::hint::unreachable_unchecked() })
}

fn range(operations: &Range<usize>) -> TokenStream {
    let (first, last) = (number(operations.start), number(operations.end - 1));
    if operations.len() == 1 { quote!(#first) } else { quote!(#first..=#last) }
}
