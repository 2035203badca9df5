//! C's grammar. It departs from annex A where names need care, and says so there.

use tablature::grammar;

use super::Token;
use super::scopes::{Meaning, Scopes};

/// A function's name, and the names that its parameter list declares.
type Signature<'s> = (&'s str, Vec<&'s str>);

grammar! {
    pub parser C11<'s>(scopes: &mut Scopes<'s>) for Token<'s>;

    reclassify name:Name => TypeName if scopes.is_type(name);

    precedence {
        left "||";
        left "&&";
        left "|";
        left "^";
        left "&";
        left "==" "!=";
        left "<" ">" "<=" ">=";
        left "<<" ">>";
        left "+" "-";
        left "*" "/" "%";
    }

    /// Gives the names of the functions defined.
    pub rule translation_unit -> Vec<&'s str> {
        functions:external_declaration+ => functions.into_iter().flatten().collect(),
    }

    #[name("a declaration")]
    rule external_declaration -> Option<&'s str> {
        declaration => None,
        name:function_head<prototype> compound => {
            scopes.close(span!(name).end);
            Some(name)
        },
        name:function_head<old_style> declaration* compound => {
            scopes.close(span!(name).end);
            Some(name)
        },
    }

    /// The scope of the parameters ended at their `)`. They come back for the body.
    rule function_head<First> -> &'s str {
        specifiers<declaration_extra> pointer? (name, parameters):derived<First> => {
            scopes.declare(name, Meaning::Value, span!().start);
            for parameter in parameters {
                scopes.declare(parameter, Meaning::Value, span!().end);
            }
            name
        },
    }

    /// Where a name is declared, or is a tag, member or label, it may be spelt like a type.
    #[name("a name")]
    rule name -> &'s str { Name, TypeName }

    // Declarations (6.7)

    #[name("a declaration")]
    rule declaration {
        specifiers<declaration_extra> ";",
        declared ("=" initializer)? ";",
        static_assertion,
    }

    /// A declaration as far as the end of a declarator, which is where a name's scope begins.
    rule declared -> Meaning {
        meaning:specifiers<declaration_extra> name:declarator => {
            scopes.declare(name, meaning, span!(name).start);
            meaning
        },
        meaning:declared ("=" initializer)? "," name:declarator => {
            scopes.declare(name, meaning, span!(name).start);
            meaning
        },
    }

    rule static_assertion { "_Static_assert" "(" conditional "," String+ ")" ";" }

    #[name("an initializer")]
    rule initializer { assignment, braced_initializer }

    rule braced_initializer { "{" list1_trailing<((designator+ "=")? initializer), ","> "}" }

    rule designator { "[" conditional "]", "." name }

    // Specifiers. They hold one sole type or some arithmetic words (6.7.2), among any extras.
    // After those, a `typedef` name can only be the name being declared, as in `unsigned T;`.

    #[name("a type")]
    rule specifiers<Extra> -> Meaning { with_sole_type<Extra>, with_arithmetic<Extra> }

    rule with_sole_type<Extra> -> Meaning {
        before:extras<Extra>? sole_type => before.unwrap_or(Meaning::Value),
        before:with_sole_type<Extra> extra:Extra => before.with(extra),
    }

    rule with_arithmetic<Extra> -> Meaning {
        before:extras<Extra>? arithmetic => before.unwrap_or(Meaning::Value),
        with_arithmetic<Extra> arithmetic,
        before:with_arithmetic<Extra> extra:Extra => before.with(extra),
    }

    rule extras<Extra> -> Meaning { Extra, before:extras<Extra> extra:Extra => before.with(extra) }

    #[name("a specifier")]
    rule declaration_extra -> Meaning {
        "typedef" => Meaning::Type,
        ("extern" | "static" | "_Thread_local" | "auto" | "register") => Meaning::Value,
        ("inline" | "_Noreturn") => Meaning::Value,
        type_extra,
    }

    #[name("a qualifier")]
    rule type_extra -> Meaning {
        qualifier => Meaning::Value,
        "_Alignas" "(" (type_name | conditional) ")" => Meaning::Value,
    }

    #[name("a qualifier")]
    rule qualifier { "const", "restrict", "volatile", "_Atomic" }

    #[name("a type")]
    rule arithmetic {
        "char", "short", "int", "long", "float", "double", "signed", "unsigned", "_Complex",
    }

    #[name("a type")]
    rule sole_type {
        "void",
        "_Bool",
        AtomicOpen type_name ")",
        ("struct" | "union") name,
        ("struct" | "union") name? "{" member_declaration+ "}",
        "enum" name,
        "enum" name? "{" list1_trailing<enumerator, ","> "}",
        // In the parameter `int (T)`, `T` is a type and not the parameter's name (6.7.6.3).
        #[prefer(reduce)]
        TypeName,
    }

    #[name("a member")]
    rule member_declaration { specifiers<type_extra> list0<member, ","> ";", static_assertion }

    rule member { declarator, declarator? ":" conditional }

    rule enumerator {
        name:name ("=" conditional)? => scopes.declare(name, Meaning::Value, span!().start),
    }

    // Declarators, sorted by what they first make of the name. Only a function can have a body,
    // and the body sees the parameters nearest to the name: `a` in `int (*f(int a))(int b) {}`.

    #[name("a declarator")]
    rule declarator -> &'s str {
        pointer? bare,
        pointer? derived<object>,
        pointer? (name, _):derived<prototype> => name,
        pointer? (name, _):derived<old_style> => name,
    }

    rule bare -> &'s str { name, "(" bare ")" }

    rule object -> &'s str { "(" pointer bare ")", bare array }

    rule prototype -> Signature<'s> { bare parameters }

    rule old_style -> Signature<'s> { bare identifiers }

    rule derived<First> -> First {
        First,
        "(" pointer? derived<First> ")",
        derived<First> array,
        inner:derived<First> (parameters | identifiers) => inner,
    }

    rule pointer { ("*" qualifier*)+ }

    rule array {
        "[" qualifier* (assignment | "*")? "]",
        "[" "static" qualifier* assignment "]",
        "[" qualifier+ "static" assignment "]",
    }

    rule parameters -> Vec<&'s str> {
        "(" ")" => Vec::new(),
        "(" list1<parameter, ","> ("," "...")? ")" => scopes.close_parameters(span!().start),
    }

    #[name("a parameter")]
    rule parameter {
        specifiers<declaration_extra> name:declarator => {
            scopes.declare(name, Meaning::Value, span!(name).start)
        },
        specifiers<declaration_extra> abstract_declarator?,
    }

    rule identifiers -> Vec<&'s str> { "(" list1<Name, ","> ")" }

    #[name("a type")]
    rule type_name { specifiers<type_extra> abstract_declarator? }

    rule abstract_declarator { pointer, pointer? abstract_derived }

    rule abstract_derived {
        "(" abstract_declarator ")",
        abstract_derived? array,
        abstract_derived? parameters,
    }

    // Statements (6.8)

    #[name("a statement")]
    rule statement {
        name ":" statement,
        "case" conditional ":" statement,
        "default" ":" statement,
        compound,
        expression? ";",
        scoped<control>,
        "goto" name ";",
        "continue" ";",
        "break" ";",
        "return" expression? ";",
    }

    rule compound { "{" (declaration | statement)* "}" => scopes.close(span!().start) }

    /// Each of these is a block, and so is each statement in it, even without braces.
    rule control {
        #[prefer(shift, on = "else")]
        "if" "(" expression ")" scoped<statement>,
        "if" "(" expression ")" scoped<statement> "else" scoped<statement>,
        "switch" "(" expression ")" scoped<statement>,
        "while" "(" expression ")" scoped<statement>,
        "do" scoped<statement> "while" "(" expression ")" ";",
        "for" "(" (declaration | expression? ";") expression? ";" expression? ")" scoped<statement>,
    }

    rule scoped<Block> { Block => scopes.close(span!().start) }

    // Expressions (6.5)

    #[name("an expression")]
    rule expression { assignment, expression "," assignment }

    #[name("an expression")]
    rule assignment { conditional, unary ("=" | CompoundAssign) assignment }

    #[name("an expression")]
    rule conditional { binary, binary "?" expression ":" conditional }

    #[name("an expression")]
    rule binary { cast, binary operator binary }

    #[inline]
    #[name("an operator")]
    rule operator {
        "||", "&&", "|", "^", "&", "==", "!=", "<", ">", "<=", ">=", "<<", ">>",
        "+", "-", "*", "/", "%",
    }

    #[name("an expression")]
    rule cast { unary, "(" type_name ")" cast }

    #[name("an expression")]
    rule unary {
        postfix,
        ("++" | "--") unary,
        ("&" | "*" | "+" | "-" | "~" | "!") cast,
        "sizeof" unary,
        "sizeof" "(" type_name ")",
        "_Alignof" "(" type_name ")",
    }

    rule postfix {
        Name,
        Constant,
        String+,
        "(" expression ")",
        "(" type_name ")" braced_initializer,
        "_Generic" "(" assignment "," list1<association, ","> ")",
        postfix "[" expression "]",
        postfix "(" list0<assignment, ","> ")",
        postfix ("." | "->") name,
        postfix ("++" | "--"),
    }

    rule association { (type_name | "default") ":" assignment }
}
