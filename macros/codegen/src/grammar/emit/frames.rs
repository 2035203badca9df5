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
pub fn take_likeliest(arms: &mut Vec<Arm>, likely: &dyn Fn(&Arm) -> usize) -> Vec<Arm> {
    if arms.len() <= MOST_ARMS {
        return Vec::new();
    }
    sort_by_key(arms, |arm| usize::MAX - likely(arm));
    let kept = arms.drain(..ARMS_KEPT).collect();
    sort_by_key(arms, |arm| arm.operations.start);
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
    let arms = arms.iter().map(|arm| matched(&arm.operations, &arm.code));
    quote!(#(#arms)* _ => unsafe { ::core::hint::unreachable_unchecked() })
}

/// As [`list`], with an arm for each share. `apart` gives its code, from the share's own list.
pub fn list_apart(shares: &[&[Arm]], apart: &dyn Fn(TokenStream) -> TokenStream) -> TokenStream {
    let arm = |arms: &&[Arm]| Arm {
        operations: arms[0].operations.start..arms[arms.len() - 1].operations.end,
        code: apart(list(arms)),
        weight: 0,
    };
    list(&shares.iter().map(arm).collect::<Vec<_>>())
}

pub fn matched(operations: &Range<usize>, code: &TokenStream) -> TokenStream {
    let (first, last) = (number(operations.start), number(operations.end - 1));
    if operations.len() == 1 { quote!(#first => #code,) } else { quote!(#first..=#last => #code,) }
}
