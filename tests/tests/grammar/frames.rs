//! However many actions a grammar has, it parses on a small thread, even unoptimised.

use tablature::grammar;

use crate::support::{Token, each_way, on_a_thread};

pub struct Node(String, [u8; 512 - size_of::<String>()]);

fn leaf(name: &str) -> Node {
    Node(name.into(), [0; 512 - size_of::<String>()])
}

fn join(left: Node, middle: &str, right: Node) -> Node {
    Node(left.0 + middle + &right.0, right.1)
}

/// Two alternatives for each pair of a first and a second token.
macro_rules! wide {
    ([$($first:tt)*] x $seconds:tt) => { wide!($($first $seconds)*); };
    ($($first:tt [$($second:tt)*])*) => {
        grammar! {
            parser Wide<'s> for Token<'s>;

            pub rule node -> Node {
                name:Name => leaf(name),
                $($(
                    $first $second a:node b:node => join(a, concat!($first, $second), b),
                    $first $second _:Number a:node b:node => join(b, concat!($first, $second), a),
                )*)*
            }
        }
    };
}

wide!(
    ["+" "-" "*" "(" ")" "{" "}" "," ";" ":" "=" "!" "if" "else" "let"]
    x ["+" "-" "*" "(" ")" "{" "}" "," ";" ":" "=" "!" "if"]
);

#[test]
fn some_390_alternatives_over_large_values_fit_in_512_kb() {
    on_a_thread(512, || {
        for (text, value) in [("+ - a b", "a+-b"), ("let if 1 a ( ) b c", "b()cletifa")] {
            for result in each_way!(Wide::node(), Token, text, |node: Node| node.0) {
                assert_eq!(result.unwrap(), value);
            }
        }
        assert_eq!(Wide::node().recover(drop).parse("+ a b").unwrap().0.len(), 4);
    });
}

grammar! {
    parser Optionals<'s> for Token<'s>;

    pub rule node -> Node {
        first:leaf a:("+" leaf)? b:("-" leaf)? c:("*" leaf)? d:("(" leaf)? e:(")" leaf)?
        f:("{" leaf)? g:("}" leaf)? h:("," leaf)? i:(";" leaf)? j:(":" leaf)? => {
            let rest = [a, b, c, d, e, f, g, h, i, j].into_iter().flatten();
            rest.fold(first, |left, right| join(left, " ", right))
        }
    }
    rule leaf -> Node { name:Name => leaf(name) }
}

#[test]
fn one_alternative_with_many_optionals_fits_in_512_kb() {
    on_a_thread(512, || {
        for (text, value) in [("a", "a"), ("a+b-c*d(e)f{g}h,i;j:k", "a b c d e f g h i j k")] {
            for result in each_way!(Optionals::node(), Token, text, |node: Node| node.0) {
                assert_eq!(result.unwrap(), value);
            }
        }
        assert_eq!(Optionals::node().recover(drop).parse("a b").unwrap().0, "a b");
    });
}
