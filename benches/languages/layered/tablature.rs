tablature::grammar! {
    pub parser Parser<'s> for Token<'s>;

    pub rule start -> u64 { () => 0, a:start b:statement => mix(a, b) }

    rule block -> u64 { "{" start "}" }

    rule statement -> u64 {
        "let" name:Name "=" value:expr ";" => mix(name.len() as u64, value),
        "if" c:expr yes:block => mix(c, yes),
        "if" c:expr yes:block "else" no:block => binary(c, yes, no),
        "while" c:expr body:block => mix(c, body),
        "return" expr ";",
        expr ";",
    }

    rule expr -> u64 {
        and,
        l:expr "||" r:and => binary(l, 1, r),
    }
    rule and -> u64 {
        bit_or,
        l:and "&&" r:bit_or => binary(l, 2, r),
    }
    rule bit_or -> u64 {
        bit_xor,
        l:bit_or "|" r:bit_xor => binary(l, 3, r),
    }
    rule bit_xor -> u64 {
        bit_and,
        l:bit_xor "^" r:bit_and => binary(l, 4, r),
    }
    rule bit_and -> u64 {
        equality,
        l:bit_and "&" r:equality => binary(l, 5, r),
    }
    rule equality -> u64 {
        comparison,
        l:equality "==" r:comparison => binary(l, 6, r),
        l:equality "!=" r:comparison => binary(l, 7, r),
    }
    rule comparison -> u64 {
        shift,
        l:comparison "<" r:shift => binary(l, 8, r),
        l:comparison ">" r:shift => binary(l, 9, r),
    }
    rule shift -> u64 {
        sum,
        l:shift "<<" r:sum => binary(l, 10, r),
        l:shift ">>" r:sum => binary(l, 11, r),
    }
    rule sum -> u64 {
        product,
        l:sum "+" r:product => binary(l, 12, r),
        l:sum "-" r:product => binary(l, 13, r),
    }
    rule product -> u64 {
        unary,
        l:product "*" r:unary => binary(l, 14, r),
        l:product "/" r:unary => binary(l, 15, r),
    }

    rule unary -> u64 { primary, "-" e:unary => mix(e, 1), "!" e:unary => mix(e, 2) }

    rule primary -> u64 {
        text:Number => text.len() as u64,
        name:Name => name.len() as u64,
        name:Name "(" ")" => mix(name.len() as u64, 0),
        name:Name "(" arguments:arguments ")" => mix(name.len() as u64, arguments),
        "(" expr ")",
    }

    rule arguments -> u64 { expr, a:arguments "," b:expr => mix(a, b) }
}
