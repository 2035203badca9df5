//! Shares the arms of a `match` out among functions.
//!
//! An optimised build is fastest with all actions in the parser's loop. Without optimisation every
//! temporary of every arm has its own place in the frame, which would then grow with the grammar.

use std::ops::Range;

use proc_macro2::TokenStream;
use quote::quote;

use super::number;

/// With more arms than this, the compiler is faster on several functions than on one.
pub const MOST_ARMS: usize = 400;
const ARMS_APART: usize = 64;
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

/// The arms of each function, unless they can all stand where they are.
pub fn shares(arms: &[Arm], profile: Profile) -> Option<Vec<&[Arm]>> {
    if profile == Profile::Release {
        return (arms.len() > MOST_ARMS).then(|| arms.chunks(ARMS_APART).collect());
    }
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
    let arms = arms.iter().map(|arm| matched(std::slice::from_ref(&arm.operations), &arm.code));
    with_last(arms.collect())
}

/// As [`list`], with an arm for each share. `apart` gives its code, from the share's own list.
pub fn list_apart(shares: &[&[Arm]], apart: &dyn Fn(TokenStream) -> TokenStream) -> TokenStream {
    let arms = shares.iter().map(|arms| {
        let mut runs: Vec<Range<usize>> = Vec::new();
        for Arm { operations, .. } in *arms {
            match runs.last_mut().filter(|run| run.end == operations.start) {
                Some(run) => run.end = operations.end,
                None => runs.push(operations.clone()),
            }
        }
        matched(&runs, &apart(list(arms)))
    });
    with_last(arms.collect())
}

fn with_last(arms: TokenStream) -> TokenStream {
    quote!(#arms _ => unsafe { ::core::hint::unreachable_unchecked() })
}

fn matched(runs: &[Range<usize>], code: &TokenStream) -> TokenStream {
    let patterns = runs.iter().map(|run| {
        let (first, last) = (number(run.start), number(run.end - 1));
        if run.len() == 1 { quote!(#first) } else { quote!(#first..=#last) }
    });
    quote!(#(#patterns)|* => #code,)
}
