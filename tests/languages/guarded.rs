//! `reclassify` with pure guards, also of what a `fallback` gives. The command cannot run these.

use tablature::grammar;

use super::texts::Texts;
use super::token::Token;

macro_rules! guarded {
    ($name:ident, $($alternatives:tt)*) => {
        grammar! {
            pub parser $name<'s> for Token<'s>;

            // So `type` can be a `TypeName`, and `let` a `Name`.
            fallback "let" "type" => Name;
            fallback "0" "all" => Number;
            reclassify name:Name => TypeName if name.starts_with('t');
            reclassify name:Name => Number(name.len() as u8) if remainder!().starts_with(" !");
            split ">>" => ">" ">";

            pub rule program -> String { all:statement+ => all.join("; ") }

            rule statement -> String {
                "let" name:Name "=" value:shift ";" => format!("let {name} = {value}"),
                ty:ty name:Name ";" => format!("{name}: {ty}"),
                #[note("a block holds statements")]
                "{" all:statement* "}" => format!("{all:?}"),
                $($alternatives)*
            }

            #[name("a type")]
            rule ty -> String {
                name:TypeName => name.into(),
                name:TypeName "<" inner:ty ">" => format!("{name}<{inner}>"),
            }

            #[name("an expression")]
            rule shift -> String { l:shift ">>" r:product => format!("({l} >> {r})"), product }
            rule product -> String { l:product "*" r:power => format!("({l} * {r})"), power }
            rule power -> String { l:unary "^" r:power => format!("({l} ^ {r})"), unary }
            #[note("an operand")]
            rule unary -> String { "(" ty:ty ")" inner:unary => format!("{inner} as {ty}"), atom }
            rule atom -> String {
                name:Name => name.into(),
                n:Number bang:"!"? => format!("{n} {bang}"),
                "(" shift ")",
            }
        }
    };
}

guarded!(Guarded,);
guarded!(GuardedResuming, "{" bad:error "}" => format!("{bad} in {:?}", span!(bad)));

pub const TEXTS: Texts = Texts {
    bnf: "statement -> let name = e ; | let name = e ; | ty name ; | { statement }
          ty -> class | class < ty > | class < class < ty >>
          e -> name | 7 | 0 | name ! | e >> e | e * e | e ^ e | ( ty ) e | ( e )
          class -> t | type
          name -> a | let",
    openings: &[("let a = ", "( ", "let"), ("", "type < ", "t >> a ;"), ("", "{ ", "t")],
};
