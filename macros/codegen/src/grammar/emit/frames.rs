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
    matched(arms.iter().map(|arm| (range(&arm.operations), arm.code.clone())))
}

/// As [`list`], with an arm for each share. `apart` gives its code, from the share's own list.
pub fn list_apart(shares: &[&[Arm]], apart: &dyn Fn(TokenStream) -> TokenStream) -> TokenStream {
    let is_in_order = shares.iter().copied().flatten().is_sorted_by_key(|arm| arm.operations.start);
    let pattern = |arms: &[Arm]| {
        if is_in_order {
            return range(&(arms[0].operations.start..arms[arms.len() - 1].operations.end));
        }
        // Numbers make a jump table, where many ranges would be tested in turn.
        let operations = arms.iter().flat_map(|arm| arm.operations.clone()).map(number);
        quote!(#(#operations)|*)
    };
    matched(shares.iter().map(|arms| (pattern(arms), apart(list(arms)))))
}

fn matched(arms: impl Iterator<Item = (TokenStream, TokenStream)>) -> TokenStream {
    let arms = arms.map(|(pattern, code)| quote!(#pattern => #code,));
    quote!(#(#arms)* _ => unsafe { ::core::hint::unreachable_unchecked() })
}

fn range(operations: &Range<usize>) -> TokenStream {
    let (first, last) = (number(operations.start), number(operations.end - 1));
    if operations.len() == 1 { quote!(#first) } else { quote!(#first..=#last) }
}
