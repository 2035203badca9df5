//! Clauses 13 to 16 of the standard, with annex B.3.
//!
//! As there, an expression *covers* the patterns that look like it: the left side of `[a] = b` is
//! an `ArrayLiteral`, and the parameters of `(a, b) => c` are a `Sequence`.

use tablature::grammar;

use super::token::Token;

grammar! {
    #[tree(Kind)]
    pub parser Js for Token;

    relex "/" "/=" => Operand;
    relex "}" => Template;
    insert Implied before line_break | "}" | end;
    fallback "as" "from" "meta" "target" => Name;
    flags In = true, Yield, Await;

    precedence {
        left "||";
        left "&&";
        left "|";
        left "^";
        left "&";
        left "==" "!=" "===" "!==";
        left "<<" ">>" ">>>";
        left "+" "-";
        left "*" "/" "%";
    }

    pub rule script { Script = body:item* }
    pub rule module { Module = body:module_item[+Await]* }

    // Names

    #[name("a name")]
    rule identifier {
        plain_identifier,
        let_identifier,
        async_identifier,
        #[when(not(Yield))]
        yield_identifier,
        #[when(not(Await))]
        await_identifier,
    }

    rule plain_identifier { Identifier = name:(Name | "get" | "of" | "set" | "static") }
    rule yield_identifier { Identifier = name:"yield" }
    rule await_identifier { Identifier = name:"await" }

    // In the head of a `for`, `let [` and `let of` begin a declaration, and `async of` an arrow.
    rule let_identifier { #[prefer(shift)] Identifier = name:"let" }
    rule async_identifier { #[prefer(shift, on = "of")] Identifier = name:"async" }

    #[name("a name")]
    rule any_name {
        AnyName = name:(
            Name | "async" | "await" | "break" | "case" | "catch" | "class" | "const" | "continue"
            | "debugger" | "default" | "delete" | "do" | "else" | "enum" | "export" | "extends"
            | "false" | "finally" | "for" | "function" | "get" | "if" | "import" | "in"
            | "instanceof" | "let" | "new" | "null" | "of" | "return" | "set" | "static" | "super"
            | "switch" | "this" | "throw" | "true" | "try" | "typeof" | "var" | "void" | "while"
            | "with" | "yield"
        ),
    }

    rule private_name { PrivateName = name:HashName }

    #[name("a property name")]
    rule member_name as Key { any_name, private_name }

    #[name("a property name")]
    rule key as Key {
        any_name,
        literal_key,
        ComputedKey = "[" value:assignment[+In] "]",
    }

    rule literal_key { LiteralKey = value:(String | Number) }

    #[name("a property name")]
    rule class_key as Key { key, private_name }

    // Expressions

    #[name("an expression")]
    rule expression as Expression {
        assignment,
        Sequence = left:expression "," right:assignment,
    }

    #[name("an expression")]
    rule assignment as Expression {
        short_circuit,
        Conditional = test:short_circuit "?" then:assignment[+In] ":" otherwise:assignment,
        Assignment = target:left_side op:assignment_op value:assignment,
        arrow,
        #[when(Yield)]
        yield_expression,
    }

    rule yield_expression {
        #[prefer(shift, on = "of")]
        YieldExpression = "yield" (same_line star:"*"? value:assignment)?,
    }

    rule short_circuit as Expression { logical, coalesce }

    rule coalesce as Expression { Binary = left:(coalesce | bitwise) op:coalesce_op right:bitwise }

    #[name("an expression")]
    rule logical as Expression {
        bitwise,
        Binary = left:logical op:logical_op right:logical,
    }

    #[name("an expression")]
    rule bitwise as Expression {
        relation,
        Binary = left:bitwise op:bitwise_op right:bitwise,
        #[prec("==")]
        Binary = left:bitwise op:equality_op right:bitwise,
    }

    rule relation as Expression {
        arithmetic,
        Binary = left:relation op:relation_op right:arithmetic,
        #[when(In)]
        Binary = left:relation op:in_op right:arithmetic,
        #[when(In)]
        brand_check,
    }

    rule brand_check { BrandCheck = name:private_name "in" object:arithmetic }

    #[name("an expression")]
    rule arithmetic as Expression {
        power,
        #[prec("<<")]
        Binary = left:arithmetic op:shift_op right:arithmetic,
        #[prec("+")]
        Binary = left:arithmetic op:sum_op right:arithmetic,
        #[prec("*")]
        Binary = left:arithmetic op:product_op right:arithmetic,
    }

    #[name("an expression")]
    rule power as Expression {
        unary,
        Binary = left:update op:power_op right:power,
    }

    #[name("an expression")]
    rule unary as Expression { update, prefixed }

    rule prefixed {
        Unary = op:unary_op operand:unary,
        #[when(Await)]
        AwaitExpression = "await" operand:unary,
    }

    rule update as Expression {
        left_side,
        Postfix = operand:left_side same_line op:postfix_op,
        prefix_update,
    }

    // The standard has `unary` here, but no other operand can be assigned to.
    rule prefix_update { Prefix = op:("++" | "--") operand:left_side }

    #[name("an operator")]
    rule assignment_op {
        "=", "+=", "-=", "*=", "/=", "%=", "**=", "<<=", ">>=", ">>>=", "&=", "|=", "^=",
        "&&=", "||=", "??=",
    }

    #[name("an operator")] #[inline] rule coalesce_op { "??" }
    #[name("an operator")] #[inline] rule logical_op { "||", "&&" }
    #[name("an operator")] #[inline] rule bitwise_op { "|", "^", "&" }
    #[name("an operator")] #[inline] rule in_op { "in" }
    #[name("an operator")] #[inline] rule power_op { "**" }
    #[name("an operator")] rule postfix_op { "++", "--" }
    #[name("an operator")] rule equality_op { "==", "!=", "===", "!==" }
    #[name("an operator")] rule relation_op { "<", ">", "<=", ">=", "instanceof" }
    #[name("an operator")] rule shift_op { "<<", ">>", ">>>" }
    #[name("an operator")] rule sum_op { "+", "-" }
    #[name("an operator")] rule product_op { "*", "/", "%" }
    rule unary_op { "delete", "void", "typeof", "+", "-", "~", "!" }

    #[name("an expression")]
    rule left_side as Expression { chain, bare_new }

    rule chain as Expression {
        primary,
        access<chain>,
        special_call,
        Call = callee:chain optional:"?."? arguments:arguments,
        Member = object:chain optional:"?." property:member_name,
        Index = object:chain optional:"?." "[" index:expression[+In] "]",
        // Only a `=>` after the arguments tells this call from an arrow.
        #[prefer(shift, on = "(")]
        async_identifier,
        Call = callee:async_identifier arguments:arguments,
    }

    #[name("an expression")]
    rule constructor as Expression { primary, async_identifier, access<constructor> }

    rule access<object> {
        Member = object:object "." property:member_name,
        Index = object:object "[" index:expression[+In] "]",
        Tagged = tag:object template:template,
    }

    rule bare_new as Expression { NewExpression = "new" callee:(constructor | bare_new) }

    rule special_call {
        SuperCall = "super" arguments:arguments,
        ImportCall = "import" "(" source:assignment[+In] ")",
    }

    rule arguments { Arguments = "(" values:list0_trailing<element, ","> ")" }

    #[name("an expression")]
    rule element as Expression {
        assignment[+In],
        Spread = "..." value:assignment[+In],
    }

    rule primary as Expression {
        plain_identifier,
        let_identifier,
        #[when(not(Yield))]
        yield_identifier,
        #[when(not(Await))]
        await_identifier,
        atom,
        compound,
        object,
        function_expression,
        class_expression,
    }

    rule atom {
        Literal = value:("null" | "true" | "false" | Number | String | Regex),
        ThisExpression = "this",
        NewTarget = "new" "." "target",
        ImportMeta = "import" "." "meta",
    }

    rule compound {
        Parenthesized = "(" inner:expression[+In] ")",
        ArrayLiteral = "[" elements:slot<element>* elements:element? "]",
        template,
        NewExpression = "new" callee:constructor arguments:arguments,
        SuperMember = "super" "." property:any_name,
        SuperIndex = "super" "[" index:expression[+In] "]",
    }

    rule slot<x> { x ",", hole }
    rule hole { Hole = "," }

    rule template {
        Template = WholeTemplate,
        Template = TemplateHead values:list1<expression[+In], TemplateMiddle> TemplateTail,
    }

    rule object { ObjectLiteral = "{" properties:list0_trailing<property, ","> "}" }

    #[name("a property")]
    rule property as Property {
        Pair = key:key ":" value:assignment[+In],
        Shorthand = name:identifier ("=" default:assignment[+In])?,
        Spread = "..." value:assignment[+In],
        method<key>,
    }

    // Patterns

    #[name("a name or a pattern")]
    rule pattern as Pattern {
        identifier,
        ArrayPattern = "[" elements:slot<binding>* (elements:binding | rest:rest<pattern>)? "]",
        ObjectPattern = "{" (properties:list1<property_pattern, ","> ","?)? "}",
        ObjectPattern = "{" (properties:list1<property_pattern, ","> ",")? rest:rest<identifier> "}",
    }

    rule binding { Binding = pattern:pattern ("=" default:assignment[+In])? }
    rule rest<x> { Rest = "..." pattern:x }

    #[name("a property")]
    rule property_pattern as PropertyPattern {
        PairPattern = key:key ":" value:binding,
        ShorthandPattern = name:identifier ("=" default:assignment[+In])?,
    }

    // Functions and classes

    rule function_declaration { plain_function, special_function }

    rule plain_function {
        FunctionDeclaration = "function" name:identifier function:callable[-Yield, -Await],
    }

    rule special_function {
        FunctionDeclaration = "function" star:"*" name:identifier function:callable[+Yield, -Await],
        FunctionDeclaration = asynchronous:"async" same_line "function" name:identifier
            function:callable[-Yield, +Await],
        FunctionDeclaration = asynchronous:"async" same_line "function" star:"*" name:identifier
            function:callable[+Yield, +Await],
    }

    rule function_expression {
        FunctionExpression = "function"
            name:identifier[-Yield, -Await]? function:callable[-Yield, -Await],
        FunctionExpression = "function" star:"*"
            name:identifier[+Yield, -Await]? function:callable[+Yield, -Await],
        FunctionExpression = asynchronous:"async" same_line "function"
            name:identifier[-Yield, +Await]? function:callable[-Yield, +Await],
        FunctionExpression = asynchronous:"async" same_line "function" star:"*"
            name:identifier[+Yield, +Await]? function:callable[+Yield, +Await],
    }

    rule callable { Callable = parameters:parameters body:body }

    rule parameters {
        Parameters = "(" (items:list1<binding, ","> ","?)? ")",
        Parameters = "(" (items:list1<binding, ","> ",")? rest:rest<pattern> ")",
    }

    rule body { Body = "{" statements:item[+In]* "}" }

    rule arrow {
        ArrowFunction = parameters:arrow_parameters same_line "=>" body:arrow_body[-Yield, -Await],
        ArrowFunction = asynchronous:"async" same_line parameters:lone_parameter[+Await]
            same_line "=>" body:arrow_body[-Yield, +Await],
        ArrowFunction = asynchronous:async_identifier same_line parameters:arguments
            same_line "=>" body:arrow_body[-Yield, +Await],
    }

    rule arrow_parameters { lone_parameter, parameter_list }
    rule lone_parameter { ArrowParameters = items:identifier }

    rule parameter_list {
        ArrowParameters = "(" (items:expression[+In] ","?)? ")",
        ArrowParameters = "(" (items:expression[+In] ",")? rest:rest<pattern> ")",
    }

    rule arrow_body { body, !"{" assignment }

    #[inline]
    rule method<name> {
        Method = key:name function:callable[-Yield, -Await],
        Method = star:"*" key:name function:callable[+Yield, -Await],
        Method = asynchronous:"async" same_line key:name function:callable[-Yield, +Await],
        Method = asynchronous:"async" same_line star:"*" key:name function:callable[+Yield, +Await],
        Method = accessor:"get" key:name function:getter[-Yield, -Await],
        Method = accessor:"set" key:name function:setter[-Yield, -Await],
    }

    rule getter { Callable = parameters:no_parameter body:body }
    rule setter { Callable = parameters:one_parameter body:body }
    rule no_parameter { Parameters = "(" ")" }
    // The standard has no comma here, but engines take one.
    rule one_parameter { Parameters = "(" items:binding ","? ")" }

    rule class_declaration { ClassDeclaration = "class" name:identifier class:class_tail }
    rule class_expression { ClassExpression = "class" name:identifier? class:class_tail }

    rule class_tail { ClassTail = ("extends" parent:left_side)? "{" members:class_member* "}" }

    #[name("a class member")]
    rule class_member as ClassMember {
        definition,
        StaticMember = "static" member:definition,
        StaticBlock = "static" body:body[-Yield, +Await],
        EmptyMember = ";",
    }

    rule definition as ClassMember {
        method<class_key>,
        Field = key:class_key ("=" value:assignment[+In, -Yield, -Await])? semicolon,
    }

    // Statements

    rule semicolon { ";", Implied }

    #[name("a statement")]
    rule item as Statement { statement, declaration }

    rule declaration as Statement {
        function_declaration,
        class_declaration,
        VariableStatement = variables:lexical_variables semicolon,
    }

    #[name("a statement")]
    rule statement as Statement {
        block,
        var_statement,
        EmptyStatement = ";",
        ExpressionStatement =
            !("{" | "function" | "async" same_line "function" | "class" | "let" "[")
            value:expression semicolon,
        #[prefer(shift, on = "else")]
        IfStatement = "if" "(" test:expression ")" then:clause ("else" otherwise:clause)?,
        // This semicolon may be left out even within a line.
        #[prefer(shift, on = ";")]
        DoStatement = "do" body:statement "while" "(" test:expression ")" ";"?,
        WhileStatement = "while" "(" test:expression ")" body:statement,
        ForStatement = "for" "(" start:(variables[-In] | expression[-In])? ";" test:expression? ";"
            step:expression? ")" body:statement,
        ForInStatement = "for" "(" target:for_target "in" object:expression ")" body:statement,
        ForOfStatement = "for" "(" target:for_target "of" values:assignment ")" body:statement,
        #[when(Await)]
        ForOfStatement = "for" asynchronous:"await" "(" target:for_target "of" values:assignment ")"
            body:statement,
        ContinueStatement = "continue" (same_line target:identifier)? semicolon,
        BreakStatement = "break" (same_line target:identifier)? semicolon,
        ReturnStatement = "return" (same_line value:expression)? semicolon,
        ThrowStatement = "throw" same_line value:expression semicolon,
        WithStatement = "with" "(" object:expression ")" body:statement,
        SwitchStatement = "switch" "(" value:expression ")"
            "{" cases:case* (cases:default_case cases:case*)? "}",
        LabelledStatement = name:identifier ":" body:clause,
        TryStatement = "try" body:block handler:handler ("finally" finalizer:block)?,
        TryStatement = "try" body:block "finally" finalizer:block,
        DebuggerStatement = "debugger" semicolon,
    }

    #[name("a statement")]
    rule clause as Statement { statement, plain_function }

    rule block { Block = "{" statements:item* "}" }
    rule var_statement { VariableStatement = variables:var_variables semicolon }
    rule for_target { variables[-In], left_side }
    rule case { SwitchCase = "case" test:expression ":" body:item* }
    rule default_case { SwitchCase = "default" ":" body:item* }
    rule handler { Handler = "catch" ("(" parameter:pattern ")")? body:block }

    rule variables { var_variables, lexical_variables }
    rule var_variables { Variables = keyword:"var" items:list1<declarator, ","> }
    rule lexical_variables { Variables = keyword:("let" | "const") items:list1<declarator, ","> }
    rule declarator { Declarator = pattern:pattern ("=" value:assignment)? }

    // Modules

    #[name("a statement")]
    rule module_item as Statement {
        item,
        ImportDeclaration = "import" (imports:imports "from")? source:String semicolon,
        ExportAll = "export" "*" ("as" name:export_name)? "from" source:String semicolon,
        ExportList = "export" "{" names:list0_trailing<export, ","> "}" ("from" source:String)?
            semicolon,
        ExportDeclaration = "export" declaration:(var_statement | declaration),
        // A declaration whose name may be left out has the form of an expression.
        ExportDefault = "export" "default" value:(function_expression | class_expression),
        ExportDefault = "export" "default" !("function" | "async" same_line "function" | "class")
            value:assignment semicolon,
    }

    rule imports {
        default_import,
        (default_import ",")? namespace_import,
        (default_import ",")? "{" list0_trailing<named_import, ","> "}",
    }

    rule default_import { DefaultImport = local:identifier }
    rule namespace_import { NamespaceImport = "*" "as" local:identifier }
    rule named_import { NamedImport = (name:export_name "as")? local:identifier }
    rule export { ExportItem = local:export_name ("as" name:export_name)? }
    rule export_name as Key { any_name, LiteralKey = value:String }
}
