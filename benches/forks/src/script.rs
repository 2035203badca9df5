//! A language with three forks: `a[] b` or `a[i]`, `f<T>(x)` or `a < b`, and `(a) => b` or `(a)`.

use support::{Document, binary, mix};

use crate::token::{Token, size};

macro_rules! script {
    ($parser:ident, array: $(#$array:tt)?, arrays: $(#$inline:tt)?, name: $(#$name:tt)*) => {
        tablature::grammar! {
            parser $parser<'s> for Token<'s>;

            precedence {
                right "=>";
                nonassoc "<" ">";
                left "+";
                left "*";
            }

            pub rule statements -> u64 { () => 0, a:statements b:statement => mix(a, b) }

            rule statement -> u64 {
                name:Name "=" value:expr ";" => mix(size(name), value),
                of:element "[" "]" name:Name "=" value:expr ";" => binary(of, size(name), value),
                of:array "[" index:expr "]" "=" value:expr ";" => binary(of, index, value),
            }

            $(#$inline)?
            rule element -> u64 { name:Name => mix(size(name), 1) }
            $(#$inline)?
            rule array -> u64 { $(#$array)? name:Name => mix(size(name), 2) }

            rule expr -> u64 {
                text:Number => size(text),
                $(#$name)*
                name:Name => size(name),
                name:Name "(" a:arguments ")" => mix(size(name), a),
                name:Name "<" t:types ">" "(" a:arguments ")" => binary(size(name), t, a),
                "(" expr ")",
                "(" p:parameters ")" "=>" body:expr => binary(p, 1, body),
                l:expr "<" r:expr => binary(l, 2, r),
                l:expr ">" r:expr => binary(l, 3, r),
                l:expr "+" r:expr => binary(l, 4, r),
                l:expr "*" r:expr => binary(l, 5, r),
            }

            rule arguments -> u64 { expr, a:arguments "," b:expr => mix(a, b) }
            rule parameters -> u64 { a:Name => size(a), a:parameters "," b:Name => mix(a, size(b)) }
            rule types -> u64 { ty, a:types "," b:ty => mix(a, b) }
            rule ty -> u64 { a:Name => size(a), a:Name "<" b:types ">" => mix(size(a), b) }
        }
    };
}

script! {
    Forked,
    array: #[fork],
    arrays: ,
    name: #[fork(shift)]
}

script! {
    Plain,
    array: ,
    arrays: #[inline],
    name: #[prefer(shift, on = "<")] #[prefer(reduce, on = ")")]
}

pub fn forked(document: &mut Document) -> Option<u64> {
    Forked::statements().parse(document.text()).ok()
}

/// The same rules. `#[inline]` settles the first conflict, and `#[prefer]` the others, at a loss.
pub fn plain(document: &mut Document) -> Option<u64> {
    Plain::statements().parse(document.text()).ok()
}
