//! Lua's grammar.

use bumpalo::Bump;
use bumpalo::collections::Vec;
use tablature::grammar;

use super::Token;
use super::ast::{
    BinaryOp, Block, Branch, Call, Expr, Exprs, Field, Function, Name, Stat, UnaryOp,
};

grammar! {
    pub parser Lua<'a>(arena: &'a Bump) for Token<'a>;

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

    /// A chunk is a block.
    pub rule block -> Block<'a> {
        statements:stats => statements.into_bump_slice(),
        statements:stats last:return_stat => with(statements, last).into_bump_slice(),
    }

    rule stats -> Vec<'a, Stat<'a>> {
        () => Vec::new_in(arena),
        statements:stats next:stat => with(statements, next),
    }

    rule return_stat -> Stat<'a> {
        "return" values:commas<expr>? ";"? => Stat::Return(values.unwrap_or_default()),
    }

    #[name("a statement")]
    rule stat -> Stat<'a> {
        ";" => Stat::Empty,
        targets:commas<variable> "=" values:commas<expr> => Stat::Assign { targets, values },
        // A `(` after a call goes on with it, even on a new line (section 3.3.1).
        #[prefer(shift, on = "(")]
        call:call => Stat::Call(call),
        "::" name:Name "::" => Stat::Label(name),
        "break" => Stat::Break,
        "goto" name:Name => Stat::Goto(name),
        body:do_block => Stat::Do(body),
        "while" condition:expr body:do_block => {
            Stat::While(arena.alloc(Branch { condition, body }))
        },
        "repeat" body:block "until" until:expr => Stat::Repeat { body, until: arena.alloc(until) },
        "if" branches:list<branch, "elseif"> otherwise:("else" block)? "end" => {
            Stat::If { branches: branches.into_bump_slice(), otherwise }
        },
        "for" variable:Name "=" bounds:bounds body:do_block => {
            Stat::NumericFor { variable, bounds, body }
        },
        "for" variables:commas<Name> "in" iterators:commas<expr> body:do_block => {
            Stat::GenericFor { variables, iterators, body }
        },
        "function" path:list<Name, "."> method:(":" Name)? function:function => {
            Stat::Function { path: path.into_bump_slice(), method, function }
        },
        "local" "function" name:Name function:function => Stat::LocalFunction { name, function },
        "local" variables:commas<local> values:("=" commas<expr>)? => {
            Stat::Local { variables, values: values.unwrap_or_default() }
        },
    }

    rule do_block -> Block<'a> { "do" block "end" }

    rule branch -> Branch<'a> { condition:expr "then" body:block => Branch { condition, body } }

    rule bounds -> Exprs<'a> {
        start:expr "," limit:expr => arena.alloc([start, limit]),
        start:expr "," limit:expr "," step:expr => arena.alloc([start, limit, step]),
    }

    rule local -> (Name<'a>, Option<Name<'a>>) { Name ("<" Name ">")? }

    #[name("an expression")]
    rule expr -> Expr<'a> {
        "nil" => Expr::Nil,
        "false" => Expr::Bool(false),
        "true" => Expr::Bool(true),
        "..." => Expr::Varargs,
        number:Number => Expr::Number(number),
        "function" function:function => Expr::Function(function),
        string_or_table,
        #[prefer(shift, on = "(")]
        prefix,
        l:expr op:binary_op r:expr => Expr::Binary(arena.alloc(l), op, arena.alloc(r)),
        #[prec(UNARY)]
        op:unary_op operand:expr => Expr::Unary(op, arena.alloc(operand)),
    }

    /// What can be indexed or called.
    rule prefix -> Expr<'a> {
        variable,
        call:call => Expr::Call(call),
        "(" inner:expr ")" => Expr::Parenthesized(arena.alloc(inner)),
    }

    rule variable -> Expr<'a> {
        name:Name => Expr::Variable(name),
        table:prefix "[" key:expr "]" => {
            Expr::Index { table: arena.alloc(table), key: arena.alloc(key) }
        },
        table:prefix "." name:Name => Expr::Member { table: arena.alloc(table), name },
    }

    rule call -> &'a Call<'a> {
        callee:prefix method:(":" Name)? arguments:arguments => {
            arena.alloc(Call { callee, method, arguments })
        },
    }

    #[name("arguments")]
    rule arguments -> Exprs<'a> {
        "(" values:commas<expr>? ")" => values.unwrap_or_default(),
        only:string_or_table => arena.alloc([only]),
    }

    rule string_or_table -> Expr<'a> {
        string:String => Expr::String(string),
        "{" "}" => Expr::Table(&[]),
        "{" fields:list<field, separator> separator? "}" => Expr::Table(fields.into_bump_slice()),
    }

    #[inline]
    rule separator { ",", ";" }

    rule field -> Field<'a> {
        "[" key:expr "]" "=" value:expr => Field::Keyed(key, value),
        name:Name "=" value:expr => Field::Named(name, value),
        value:expr => Field::Positional(value),
    }

    rule function -> &'a Function<'a> {
        "(" (names, is_variadic):parameters ")" body:block "end" => {
            arena.alloc(Function { parameters: names, is_variadic, body })
        },
    }

    rule parameters -> (&'a [Name<'a>], bool) {
        dots:"..."? => (&[], dots),
        names:list<Name, ","> dots:("," "...")? => (names.into_bump_slice(), dots),
    }

    rule commas<X> -> &'a [X] { items:list<X, ","> => items.into_bump_slice() }

    /// As `list1`, but it grows in the arena, so that no list calls the allocator.
    rule list<X, Separator> -> Vec<'a, X> {
        first:X => bumpalo::vec![in arena; first],
        items:list<X, Separator> Separator next:X => with(items, next),
    }

    rule unary_op -> UnaryOp {
        "-" => UnaryOp::Negate,
        "not" => UnaryOp::Not,
        "#" => UnaryOp::Length,
        "~" => UnaryOp::BitNot,
    }

    /// Inline, so that each operator's precedence counts in `expr`.
    #[inline]
    #[name("an operator")]
    rule binary_op -> BinaryOp {
        "or" => BinaryOp::Or,
        "and" => BinaryOp::And,
        "<" => BinaryOp::Less,
        ">" => BinaryOp::Greater,
        "<=" => BinaryOp::LessEqual,
        ">=" => BinaryOp::GreaterEqual,
        "~=" => BinaryOp::NotEqual,
        "==" => BinaryOp::Equal,
        "|" => BinaryOp::BitOr,
        "~" => BinaryOp::BitXor,
        "&" => BinaryOp::BitAnd,
        "<<" => BinaryOp::ShiftLeft,
        ">>" => BinaryOp::ShiftRight,
        ".." => BinaryOp::Concat,
        "+" => BinaryOp::Add,
        "-" => BinaryOp::Subtract,
        "*" => BinaryOp::Multiply,
        "/" => BinaryOp::Divide,
        "//" => BinaryOp::FloorDivide,
        "%" => BinaryOp::Modulo,
        "^" => BinaryOp::Power,
    }
}

#[inline]
fn with<T>(mut items: Vec<'_, T>, next: T) -> Vec<'_, T> {
    items.push(next);
    items
}
