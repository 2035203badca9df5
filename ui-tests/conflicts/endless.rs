use tablature::{grammar, lexer};

#[lexer]
#[skip(" +")]
enum Token {
    #[token("w")] W,
}

grammar! {
    #[expect_conflicts(shift_reduce = 2, reduce_reduce = 1)]
    parser P for Token;

    pub rule s { items }
    rule item { "w", () }
    rule items { item, item items }
}

fn main() {
    let _ = P::s().parse("");
}
