//! MiniJava's grammar, with Java's precedence.

use bumpalo::Bump;
use tablature::grammar;

use super::Token;
use super::ast::{Class, Expr, Method, Name, Operator, Stmt, Type, Variable};

grammar! {
    pub parser MiniJava<'a>(arena: &'a Bump) for Token<'a>;

    // Java does not reserve these words.
    fallback "main" "String" "length" => Identifier;

    precedence {
        left "&&";
        nonassoc "<";
        left "+" "-";
        left "*";
        level "!";
        level "." "[";
    }

    pub rule program -> &'a [Class<'a>] {
        main:main_class mut classes:class* => {
            classes.insert(0, main);
            arena.alloc_slice_copy(&classes)
        },
    }

    rule main_class -> Class<'a> {
        "class" name:name "{" main:main_method "}" => {
            Class { name, parent: None, fields: &[], methods: arena.alloc([main]) }
        },
    }

    rule main_method -> Method<'a> {
        "public" "static" "void" main:"main" "(" "String" "[" "]" arguments:name ")"
        "{" (locals, body):body "}" => {
            let name = Name { text: "main", span: span!(main) };
            let parameters = arena.alloc([(Type::StringArray, arguments)]);
            Method { name, parameters, locals, body, result: None }
        },
    }

    rule class -> Class<'a> {
        "class" name:name parent:("extends" name)?
        "{" fields:(variable ";")* methods:method* "}" => {
            let fields = arena.alloc_slice_copy(&fields);
            Class { name, parent, fields, methods: arena.alloc_slice_copy(&methods) }
        },
    }

    rule method -> Method<'a> {
        "public" returned:type name:name "(" parameters:list0<variable, ","> ")"
        "{" (locals, body):body "return" value:expr ";" "}" => {
            let parameters = arena.alloc_slice_copy(&parameters);
            Method { name, parameters, locals, body, result: Some((returned, value)) }
        },
    }

    rule body -> (&'a [Variable<'a>], &'a [Stmt<'a>]) {
        locals:(variable ";")* statements:stmt* => {
            (arena.alloc_slice_copy(&locals), arena.alloc_slice_copy(&statements))
        },
    }

    rule variable -> Variable<'a> { type name }

    #[name("a type")]
    rule type -> Type<'a> {
        "int" => Type::Int,
        "int" "[" "]" => Type::IntArray,
        "boolean" => Type::Boolean,
        class:name => Type::Class(class),
    }

    #[name("a statement")]
    rule stmt -> Stmt<'a> {
        "{" statements:stmt* "}" => Stmt::Block(arena.alloc_slice_copy(&statements)),
        "if" "(" condition:expr ")" yes:stmt "else" no:stmt => {
            Stmt::If { condition, branches: arena.alloc([yes, no]) }
        },
        "while" "(" condition:expr ")" body:stmt => {
            Stmt::While { condition, body: arena.alloc(body) }
        },
        "System.out.println" "(" value:expr ")" ";" => Stmt::Print(value),
        target:name index:("[" expr "]")? "=" value:expr ";" => {
            Stmt::Assign { target, index, value }
        },
    }

    #[name("an expression")]
    rule expr -> &'a Expr<'a> {
        value:Number => arena.alloc(Expr::Number(value)),
        "true" => &Expr::Bool(true),
        "false" => &Expr::Bool(false),
        "this" => &Expr::This,
        name:name => arena.alloc(Expr::Variable(name)),
        "new" class:name "(" ")" => arena.alloc(Expr::New(class)),
        "new" "int" "[" size:expr "]" => arena.alloc(Expr::NewArray(size)),
        "(" expr ")",
        "!" operand:expr => arena.alloc(Expr::Not(operand)),
        l:expr op:operator r:expr => arena.alloc(Expr::Binary(l, op, r)),
        array:expr "[" index:expr "]" => arena.alloc(Expr::Binary(array, Operator::Index, index)),
        array:expr "." "length" => arena.alloc(Expr::Length(array)),
        receiver:expr "." method:name "(" arguments:list0<expr, ","> ")" => {
            let arguments = arena.alloc_slice_copy(&arguments);
            arena.alloc(Expr::Call { receiver, method, arguments })
        },
    }

    #[inline]
    #[name("an operator")]
    rule operator -> Operator {
        "&&" => Operator::And,
        "<" => Operator::Less,
        "+" => Operator::Add,
        "-" => Operator::Subtract,
        "*" => Operator::Multiply,
    }

    rule name -> Name<'a> { text:Identifier => Name { text, span: span!() } }
}
