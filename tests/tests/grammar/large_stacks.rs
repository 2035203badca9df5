//! A `#[stack(n)]` of over 256 KB is on the heap.

use tablature::grammar;
use tablature_tests::allocations::count;

use crate::support::{Token, feed_all, on_a_thread};

/// How often each way to run a parser allocates, with a stack of so many 64-byte values.
macro_rules! allocations {
    ($symbols:tt, $text:expr) => {{
        grammar! {
            #[stack($symbols)]
            parser Nest<'s> for Token<'s>;
            pub rule depth -> [usize; 8] { "(" inner:depth ")" => [inner[7] + 1; 8], () => [0; 8] }
        }
        let text: &str = $text;
        let ways = [
            count(|| Nest::depth().parse(text)),
            count(|| Nest::depth().recover(drop).parse(text)),
            count(|| feed_all!(Nest::depth().push(text), Token, text)),
            count(|| feed_all!(Nest::depth().recover(drop).push(text), Token, text)),
        ];
        ways.map(|(result, allocations)| {
            assert_eq!(result, Ok([text.len() / 2; 8]));
            allocations
        })
    }};
}

fn nested(depth: usize) -> String {
    "(".repeat(depth) + &")".repeat(depth)
}

#[test]
fn the_largest_stack_does_not_overflow_a_small_thread() {
    on_a_thread(512, || assert_eq!(allocations!(1_000_000, "()"), [1; 4]));
}

#[test]
fn a_stack_of_over_256_kb_is_allocated_once() {
    on_a_thread(512, || assert_eq!(allocations!(4_200, &nested(4_000)), [1; 4]));
}

#[test]
fn a_smaller_stack_is_not_allocated() {
    // Unoptimised code copies the stack as it moves the parser.
    on_a_thread(16 * 1024, || assert_eq!(allocations!(2_500, &nested(2_400)), [0; 4]));
}
