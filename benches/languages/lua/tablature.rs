tablature::grammar! {
    pub parser Parser<'s> for Token<'s>;

    precedence {
        left "or";
        left "and";
        left "<" ">" "<=" ">=" "~=" "==";
        left "|";
        left "~";
        left "&";
        left "<<" ">>";
        right "..";
        left "+" "-";
        left "*" "/" "//" "%";
        level UNARY;
        right "^";
    }

    pub rule start -> u64 {
        stats,
        a:stats "return" ";"? => mix(a, 0),
        a:stats "return" b:exprs ";"? => mix(a, b),
    }

    rule stats -> u64 { () => 0, a:stats b:stat => mix(a, b) }

    rule stat -> u64 {
        ";" => 1,
        a:variables "=" b:exprs => mix(a, b),
        #[prefer(shift, on = "(")] call,
        "::" name "::",
        "break" => 2,
        "goto" name,
        body,
        "while" a:expr b:body => mix(a, b),
        "repeat" a:start "until" b:expr => mix(a, b),
        "if" branches "end",
        "if" a:branches "else" b:start "end" => mix(a, b),
        "for" a:name "=" b:bounds c:body => binary(a, b, c),
        "for" a:names "in" b:exprs c:body => binary(a, b, c),
        "function" a:path b:function => mix(a, b),
        "function" a:path ":" b:name c:function => binary(a, b, c),
        "local" "function" a:name b:function => mix(a, b),
        "local" locals,
        "local" a:locals "=" b:exprs => mix(a, b),
    }

    rule body -> u64 { "do" start "end" }
    rule branches -> u64 {
        a:expr "then" b:start => mix(a, b),
        a:branches "elseif" b:expr "then" c:start => binary(a, b, c),
    }
    rule bounds -> u64 {
        a:expr "," b:expr => mix(a, b),
        a:expr "," b:expr "," c:expr => binary(a, b, c),
    }
    rule name -> u64 { text:Name => text.len() as u64 }
    rule names -> u64 { name, a:names "," b:name => mix(a, b) }
    rule path -> u64 { name, a:path "." b:name => mix(a, b) }
    rule local -> u64 { name, a:name "<" b:name ">" => mix(a, b) }
    rule locals -> u64 { local, a:locals "," b:local => mix(a, b) }
    rule variables -> u64 { variable, a:variables "," b:variable => mix(a, b) }
    rule exprs -> u64 { expr, a:exprs "," b:expr => mix(a, b) }

    rule expr -> u64 {
        "nil" => 1,
        "false" => 2,
        "true" => 3,
        "..." => 4,
        text:Number => text.len() as u64,
        text:String => text.len() as u64,
        "function" function,
        table,
        #[prefer(shift, on = "(")] prefix,
        #[prec(UNARY)] "-" e:expr => mix(e, 1),
        #[prec(UNARY)] "not" e:expr => mix(e, 2),
        #[prec(UNARY)] "#" e:expr => mix(e, 3),
        #[prec(UNARY)] "~" e:expr => mix(e, 4),
        l:expr "or" r:expr => binary(l, 1, r),
        l:expr "and" r:expr => binary(l, 2, r),
        l:expr "<" r:expr => binary(l, 3, r),
        l:expr ">" r:expr => binary(l, 4, r),
        l:expr "<=" r:expr => binary(l, 5, r),
        l:expr ">=" r:expr => binary(l, 6, r),
        l:expr "~=" r:expr => binary(l, 7, r),
        l:expr "==" r:expr => binary(l, 8, r),
        l:expr "|" r:expr => binary(l, 9, r),
        l:expr "~" r:expr => binary(l, 10, r),
        l:expr "&" r:expr => binary(l, 11, r),
        l:expr "<<" r:expr => binary(l, 12, r),
        l:expr ">>" r:expr => binary(l, 13, r),
        l:expr ".." r:expr => binary(l, 14, r),
        l:expr "+" r:expr => binary(l, 15, r),
        l:expr "-" r:expr => binary(l, 16, r),
        l:expr "*" r:expr => binary(l, 17, r),
        l:expr "/" r:expr => binary(l, 18, r),
        l:expr "//" r:expr => binary(l, 19, r),
        l:expr "%" r:expr => binary(l, 20, r),
        l:expr "^" r:expr => binary(l, 21, r),
    }

    rule prefix -> u64 { variable, call, "(" expr ")" }
    rule variable -> u64 {
        name,
        a:prefix "[" b:expr "]" => mix(a, b),
        a:prefix "." b:name => mix(a, b),
    }
    rule call -> u64 {
        a:prefix b:arguments => mix(a, b),
        a:prefix ":" b:name c:arguments => binary(a, b, c),
    }
    rule arguments -> u64 { "(" ")" => 0, "(" exprs ")", table, text:String => text.len() as u64 }

    rule function -> u64 { "(" a:parameters ")" b:start "end" => mix(a, b) }
    rule parameters -> u64 { () => 0, "..." => 4, names, a:names "," "..." => mix(a, 4) }

    rule table -> u64 { "{" "}" => 0, "{" fields separator? "}" }
    rule fields -> u64 { field, a:fields separator b:field => mix(a, b) }
    rule separator { ",", ";" }
    rule field -> u64 {
        "[" a:expr "]" "=" b:expr => mix(a, b),
        a:name "=" b:expr => mix(a, b),
        expr,
    }
}
