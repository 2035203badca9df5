//! `insert`, gaps, `!x` and flags beside `fallback` and `split`, and `relex` beside `error`.

use tablature::grammar;

use super::texts::Texts;
use super::token::Token;

grammar! {
    pub parser Contextual<'s> for Token<'s>;

    insert Implied before line_break | "}" | end;
    fallback "let" "type" => Name;
    split "&&" => "&" "&";
    flags Less = true, All;

    pub rule program -> String { all:statement+ => all.join("; ") }

    rule statement -> String {
        #[note("a binding is `let name = value`")]
        "let" same_line name:Name "=" value:e end:stop => format!("let {name} = {value} {end}"),
        "<" head:e[-Less] "<" body:block[+All] => format!("{head} < {body}"),
        "^" value:(same_line e)? end:stop => format!("^{value:?} {end}"),
        block,
        !("{" | "type" same_line "!") value:e end:stop => format!("{value} {end}"),
    }
    rule stop -> String { (";" | Implied) => format!("{:?}", span!()) }
    rule block -> String { "{" all:statement* "}" => format!("{all:?} at {:?}", span!()) }

    #[name("an expression")]
    rule e -> String {
        #[when(Less)] l:e "<" r:unary => format!("({l} < {r})"),
        l:e "+" r:unary => format!("({l} + {r})"),
        unary,
    }
    rule unary -> String {
        "&" inner:unary => format!("&{inner}"),
        "!" inner:unary => format!("!{inner}"),
        inner:call same_line "!" => format!("{inner}!"),
        #[when(All)] "all" inner:unary => format!("all {inner}"),
        call,
    }
    rule call -> String {
        callee:call adjacent "(" inner:e[+Less] ")" => format!("{callee}({inner})"),
        name:Name => name.into(),
        "{" "}" => text!().into(),
    }
}

pub const TEXTS: Texts = Texts {
    bnf: "statement -> let a = e ; | let type = e ⏎ { } | a ⏎ ! e ; | ^ ⏎ a ; | ^ e ; | < a + unary < { all e } | { statement first }
          first -> a | a + e | && e | type ⏎ ! a | let ⏎ a
          e -> unary | e < unary | e + unary
          unary -> call | call ! | & unary | && unary | ! unary
          call -> a | let | { } | a( e ) | a( e )( e )",
    openings: &[("", "a( ", "a"), ("", "{ a ⏎ ", "a")],
};

grammar! {
    pub parser Relexing<'s> for Token<'s>;

    relex "*" => Operand;
    insert Implied before line_break | end;
    fallback "let" => Name;

    pub rule program -> String { all:statement+ => all.join("; ") }

    rule statement -> String {
        value:e stop => value,
        "let" "=" name:Name stop => name.into(),
        "{" all:statement* "}" => format!("{all:?}"),
        "{" error "}" => format!("error at {:?}", span!()),
    }
    rule stop { ";", Implied }
    rule e -> String { l:e "*" r:atom => format!("({l} * {r})"), atom }
    rule atom -> String { name:Name => name.into(), it:Pattern => it.into(), "(" e ")" }
}

pub const RELEXING_TEXTS: Texts = Texts {
    bnf: "statement -> e ; | let = a ⏎ e ; | { statement } | e ⏎ a ;
          e -> a | *a* | ( atom ) | e * atom
          atom -> a | let | *a* | *let* | ( e )",
    openings: &[("", "( ", "*a*"), ("", "{ *$* * ", "a")],
};
