//! The standard's "early errors", but for those that need scopes.
//!
//! Nodes are visited in document order. Each is checked against its parent's [`Context`] and the
//! [`Role`] that its parent gave it, both kept in tables by its index, so nothing recurses.

use std::iter::successors;

use tablature::Span;
use tablature::tree::{Enter, Tree, View};

use super::grammar::*;
use super::spelling;

type Node<'t> = tablature::tree::Node<'t, Js>;

#[derive(Debug, PartialEq)]
pub struct EarlyError {
    pub span: Span,
    pub message: String,
}

/// What may stand inside a node.
#[derive(Clone, Copy, Default)]
struct Context {
    is_strict: bool,
    may_return: bool,
    may_break: bool,
    may_continue: bool,
    has_new_target: bool,
    has_super: bool,
    may_call_super: bool,
    bars_arguments: bool,
    /// In parameters and static blocks, nothing may `yield` or `await`.
    bars_pausing: bool,
    reserves_await: bool,
    reserves_yield: bool,
    /// The index of the innermost `LabelledStatement` of this function.
    label: Option<u32>,
}

/// What an expression stands for.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Value,
    /// One variable or property that is assigned to.
    Place,
    /// That, or a pattern of them.
    Target,
    /// A name that is declared, or a pattern of them.
    Declared,
    /// As `Target` and `Declared`, in a place where a default may follow.
    TargetElement,
    DeclaredElement,
    /// Elements that are declared, with commas between them.
    Parameters,
}

impl Role {
    fn is_declared(self) -> bool {
        matches!(self, Self::Declared | Self::DeclaredElement | Self::Parameters)
    }

    fn whole(self) -> Self {
        if self.is_declared() { Self::Declared } else { Self::Target }
    }

    fn element(self) -> Self {
        if self.is_declared() { Self::DeclaredElement } else { Self::TargetElement }
    }
}

/// The errors of a tree that has no syntax errors, in the order of its text.
pub fn early_errors(tree: &Tree<Js>) -> Vec<EarlyError> {
    let mut checker = Checker {
        is_module: tree.root().kind() == Kind::Module,
        contexts: vec![Context::default(); tree.len()],
        roles: vec![Role::Value; tree.len()],
        errors: Vec::new(),
    };
    for node in tree.root().descendants().filter(|it| !it.is_token()) {
        let outer = checker.context_at(node);
        checker.check_role(node, outer);
        checker.check(node, outer);
        checker.contexts[node.index()] = checker.context_in(node, outer);
    }
    if checker.is_module {
        for comment in tree.trivia().filter(|it| it.text().starts_with(['<', '-'])) {
            let message = "a module cannot have an HTML comment".into();
            checker.errors.push(EarlyError { span: comment.span(), message });
        }
    }
    checker.errors.sort_by_key(|error| error.span.start);
    checker.errors.dedup_by_key(|error| error.span.start);
    checker.errors
}

struct Checker {
    is_module: bool,
    contexts: Vec<Context>,
    roles: Vec<Role>,
    errors: Vec<EarlyError>,
}

/// The view of a node whose kind is known.
fn view<'t, V: View<'t, Js>>(node: Node<'t>) -> V {
    node.cast().expect("the view should be that of the node's kind")
}

/// The first child with a label, for the labels that several kinds of node have.
fn child<'t>(node: Node<'t>, label: &str) -> Option<Node<'t>> {
    node.children().find(|it| it.label() == Some(label))
}

/// The `"use strict"` among the strings that begin a script or a body.
fn use_strict(block: Node<'_>) -> Option<Node<'_>> {
    let statements = block.children().filter(|it| !it.is_token());
    let literals =
        statements.map_while(|it| it.cast::<ExpressionStatement>()?.value().cast::<Literal>());
    let mut strings = literals.map(Literal::value).take_while(|it| it.kind() == Kind::String);
    strings.find(|it| matches!(it.text(), "'use strict'" | "\"use strict\""))
}

fn is_named(key: Key<'_>, name: &str) -> bool {
    let text = key.text();
    match key {
        Key::AnyName(_) | Key::PrivateName(_) => spelling::name(text).is_some_and(|it| it == name),
        Key::LiteralKey(_) => {
            text.trim_start_matches(['"', '\'']).len() == name.len() + 1
                && text[1..].starts_with(name)
        }
        Key::ComputedKey(_) => false,
    }
}

fn is_constructor(node: Node<'_>) -> bool {
    node.parent().is_some_and(|it| it.kind() == Kind::ClassTail)
        && node.cast::<Method>().is_some_and(|it| is_named(it.key(), "constructor"))
}

/// Whether a `?.` stands in this chain. A tagged template ends the search, as it makes its own.
fn is_optional(chain: Node<'_>) -> bool {
    let is_link = |it: &Node<'_>| matches!(it.kind(), Kind::Member | Kind::Index | Kind::Call);
    let mut links = successors(Some(chain), |it| it.children().next()).take_while(is_link);
    links.any(|it| child(it, "optional").is_some())
}

/// The statement that is under all of a statement's labels.
fn unlabelled(statement: Node<'_>) -> Node<'_> {
    let inner = |it: &Node<'_>| it.kind() == Kind::LabelledStatement;
    statement.descendants().find(|it| it.label() == Some("body") && !inner(it)).unwrap_or(statement)
}

fn is_loop(node: Node<'_>) -> bool {
    use Kind::*;
    matches!(node.kind(), DoStatement | WhileStatement | ForStatement)
        || matches!(node.kind(), ForInStatement | ForOfStatement)
}

impl Checker {
    fn refuse(&mut self, node: Node<'_>, message: impl Into<String>) {
        self.errors.push(EarlyError { span: node.span(), message: message.into() });
    }

    fn refuse_if(&mut self, is_wrong: bool, node: Node<'_>, message: &str) {
        if is_wrong {
            self.refuse(node, message);
        }
    }

    fn give(&mut self, node: Node<'_>, role: Role) {
        self.roles[node.index()] = role;
    }

    /// The context of a node, which is its parent's but in a few places.
    fn context_at(&self, node: Node<'_>) -> Context {
        let Some(parent) = node.parent() else { return Context::default() };
        let outer = self.contexts[parent.index()];
        let initializer = Context {
            is_strict: true,
            has_new_target: true,
            has_super: true,
            bars_arguments: true,
            ..Context::default()
        };
        match (parent.kind(), node.label()) {
            (Kind::Field, Some("value")) => initializer,
            (Kind::StaticBlock, _) => {
                Context { bars_pausing: true, reserves_await: true, ..initializer }
            }
            (Kind::FunctionExpression, _) => Context {
                reserves_await: view::<FunctionExpression>(parent).asynchronous().is_some(),
                reserves_yield: view::<FunctionExpression>(parent).star().is_some(),
                bars_arguments: false,
                ..outer
            },
            (Kind::Callable, Some("parameters")) => Context { bars_pausing: true, ..outer },
            (Kind::ArrowFunction, Some(part)) => {
                let is_async = view::<ArrowFunction>(parent).asynchronous().is_some();
                let is_body = part == "body";
                Context {
                    may_return: true,
                    may_break: false,
                    may_continue: false,
                    bars_pausing: !is_body,
                    reserves_await: is_async || outer.reserves_await && !is_body,
                    reserves_yield: outer.reserves_yield && !is_body,
                    label: None,
                    ..outer
                }
            }
            _ => outer,
        }
    }

    /// The context that a node gives its children.
    fn context_in(&self, node: Node<'_>, outer: Context) -> Context {
        let strict_if = |is_strict| Context { is_strict: outer.is_strict || is_strict, ..outer };
        match node.kind() {
            Kind::Module | Kind::ClassDeclaration | Kind::ClassExpression => strict_if(true),
            Kind::Script => strict_if(use_strict(node).is_some()),
            // The body's directive holds for the name too.
            Kind::FunctionDeclaration | Kind::FunctionExpression => {
                let body = child(node, "function").and_then(|it| child(it, "body"));
                strict_if(body.and_then(use_strict).is_some())
            }
            Kind::ArrowFunction => {
                let body = view::<ArrowFunction>(node).body();
                strict_if(body.kind() == Kind::Body && use_strict(body).is_some())
            }
            Kind::Callable => {
                let owner = node.parent().unwrap_or(node);
                let parent_class = owner.parent().and_then(|it| it.cast::<ClassTail>()?.parent());
                Context {
                    is_strict: outer.is_strict
                        || use_strict(*view::<Callable>(node).body()).is_some(),
                    may_return: true,
                    has_new_target: true,
                    has_super: owner.kind() == Kind::Method,
                    may_call_super: is_constructor(owner) && parent_class.is_some(),
                    reserves_await: child(owner, "asynchronous").is_some(),
                    reserves_yield: child(owner, "star").is_some(),
                    ..Context::default()
                }
            }
            Kind::SwitchStatement => Context { may_break: true, ..outer },
            Kind::LabelledStatement => Context { label: Some(node.index() as u32), ..outer },
            _ if is_loop(node) => Context { may_break: true, may_continue: true, ..outer },
            _ => outer,
        }
    }

    /// Checks an expression that covers a pattern, and hands its role down.
    fn check_role(&mut self, node: Node<'_>, context: Context) {
        let role = self.roles[node.index()];
        let Some(expression) = node.cast::<Expression>() else { return };
        let is_element =
            matches!(role, Role::TargetElement | Role::DeclaredElement | Role::Parameters);
        match expression {
            Expression::Assignment(it) if role == Role::Value => {
                self.give(
                    *it.target(),
                    if it.op().text() == "=" { Role::Target } else { Role::Place },
                );
            }
            _ if role == Role::Value => {}
            Expression::Identifier(it) => {
                let name = spelling::name(it.text()).unwrap_or_default();
                if context.is_strict && matches!(&*name, "eval" | "arguments") {
                    let deed = if role.is_declared() { "declared" } else { "assigned to" };
                    self.refuse(node, format!("`{name}` cannot be {deed} in strict code"));
                }
            }
            Expression::Sequence(it) if role == Role::Parameters => {
                self.give(*it.left(), role);
                self.give(*it.right(), Role::DeclaredElement);
            }
            Expression::Assignment(it) if is_element && it.op().text() == "=" => {
                self.give(*it.target(), role.whole());
            }
            Expression::Spread(it) if is_element => {
                self.give(*it.value(), role.whole());
                let is_last = node.next_sibling().is_some_and(|it| it.kind() != Kind::Comma);
                self.refuse_if(!is_last, node, "nothing may follow a rest element");
            }
            Expression::ArrayLiteral(it) if role != Role::Place => {
                it.elements().for_each(|element| self.give(element, role.element()));
            }
            Expression::ObjectLiteral(it) if role != Role::Place => {
                it.properties().for_each(|property| self.give_property(property, role));
            }
            _ if role.is_declared() => self.refuse(node, "this cannot be a parameter"),
            Expression::Parenthesized(it) => self.give(*it.inner(), Role::Place),
            Expression::Member(_) | Expression::Index(_) if !is_optional(node) => {}
            Expression::SuperMember(_) | Expression::SuperIndex(_) => {}
            _ => self.refuse(node, "this cannot be assigned to"),
        }
    }

    fn give_property(&mut self, property: Property<'_>, role: Role) {
        self.give(*property, role.element());
        match property {
            Property::Pair(it) => self.give(*it.value(), role.element()),
            Property::Shorthand(it) => self.give(*it.name(), role.whole()),
            Property::Spread(it) => {
                let is_nested =
                    matches!(it.value().kind(), Kind::ArrayLiteral | Kind::ObjectLiteral);
                self.refuse_if(is_nested, *it.value(), "the rest of an object cannot be a pattern");
            }
            Property::Method(it) => self.refuse(*it, "a pattern cannot have a method"),
        }
    }

    fn check(&mut self, node: Node<'_>, context: Context) {
        use Kind as K;
        let is_value = self.roles[node.index()] == Role::Value;
        let problem = match node.kind() {
            K::Identifier => return self.identifier(node, context),
            K::Literal | K::LiteralKey => return self.literal(node, context),
            K::Template => return self.template(node),
            K::ObjectLiteral if is_value => return self.object(view(node)),
            K::ClassTail => return self.class(view(node)),
            K::Callable | K::ArrowFunction => return self.function(node),
            K::Variables => return self.variables(view(node)),
            K::ForInStatement | K::ForOfStatement => return self.for_each(node, context),
            K::LabelledStatement | K::BreakStatement | K::ContinueStatement => {
                return self.jump(node, context);
            }
            K::Prefix => return self.give(*view::<Prefix>(node).operand(), Role::Place),
            K::Postfix => return self.give(*view::<Postfix>(node).operand(), Role::Place),
            K::Unary => return self.unary(view(node), context),
            K::ExportList => return self.exports(view(node)),
            K::FunctionDeclaration => {
                self.declare(node, "name");
                return self.place_of_function(node, context);
            }
            K::FunctionExpression | K::ClassDeclaration | K::ClassExpression => {
                return self.declare(node, "name");
            }
            K::ShorthandPattern => return self.declare(node, "name"),
            K::Binding | K::Rest | K::Declarator => return self.declare(node, "pattern"),
            K::Handler => return self.declare(node, "parameter"),
            K::DefaultImport | K::NamespaceImport | K::NamedImport => {
                return self.declare(node, "local");
            }

            K::AnyName | K::PrivateName if spelling::name(node.text()).is_none() => BAD_NAME,
            K::Shorthand if is_value && view::<Shorthand>(node).default().is_some() => {
                "only a pattern can give a default; write `:` for a property's value"
            }
            K::Tagged if is_optional(*view::<Tagged>(node).tag()) => {
                "an optional chain cannot tag a template"
            }
            K::YieldExpression if context.bars_pausing => "`yield` cannot stand in parameters",
            K::AwaitExpression if context.bars_pausing => {
                "`await` cannot stand in parameters or a static block"
            }
            K::NewTarget if !context.has_new_target => "`new.target` is outside a function",
            K::ImportMeta if !self.is_module => "`import.meta` is outside a module",
            K::SuperMember | K::SuperIndex if !context.has_super => "`super` is outside a method",
            K::SuperCall if !context.may_call_super => {
                "`super()` is outside the constructor of a class that extends another"
            }
            K::ReturnStatement if !context.may_return => "`return` is outside a function",
            K::WithStatement if context.is_strict => "`with` is not allowed in strict code",
            _ => return,
        };
        self.refuse(node, problem);
    }

    fn declare(&mut self, node: Node<'_>, label: &str) {
        child(node, label).into_iter().for_each(|it| self.give(it, Role::Declared));
    }

    fn identifier(&mut self, node: Node<'_>, context: Context) {
        let Some(name) = spelling::name(node.text()) else { return self.refuse(node, BAD_NAME) };
        let place = match &*name {
            "await" if self.is_module => "in a module",
            "await" if context.reserves_await => "here",
            "yield" if context.reserves_yield => "in a generator",
            "arguments" if context.bars_arguments => "in a field or a static block",
            name if context.is_strict && spelling::is_reserved_if_strict(name) => "in strict code",
            name if name != node.text() && spelling::is_reserved(name) => "even with escapes",
            _ => return,
        };
        self.refuse(node, format!("`{name}` cannot be a name {place}"));
    }

    fn literal(&mut self, node: Node<'_>, context: Context) {
        let (text, is_strict) = (node.text(), context.is_strict);
        let problem = match text.as_bytes() {
            [b'/', ..] if !spelling::has_good_flags(text) => {
                "a regular expression may have the flags `dgimsuy`, each once"
            }
            [b'0', b'0'..=b'9', ..] if is_strict => "a leading zero is not allowed in strict code",
            [b'"' | b'\'', ..] if is_strict && spelling::has_octal_escape(text) => {
                "an octal escape is not allowed in strict code"
            }
            _ => return,
        };
        self.refuse(node, problem);
    }

    fn template(&mut self, node: Node<'_>) {
        for part in node.children().filter(|it| it.is_token() && node.label() != Some("template")) {
            let is_wrong = spelling::has_bad_escape(part.text());
            self.refuse_if(is_wrong, part, "malformed escape in a template");
        }
    }

    fn unary<'t>(&mut self, unary: Unary<'t>, context: Context) {
        let inside = |it: &Expression<'t>| it.cast::<Parenthesized>().map(Parenthesized::inner);
        match successors(Some(unary.operand()), inside).last() {
            _ if unary.op().kind() != Kind::Delete => {}
            Some(Expression::Identifier(_)) if context.is_strict => {
                self.refuse(*unary, "a variable cannot be deleted in strict code");
            }
            Some(Expression::Member(it)) if it.property().kind() == Kind::PrivateName => {
                self.refuse(*unary, "a private member cannot be deleted");
            }
            _ => {}
        }
    }

    fn object(&mut self, object: ObjectLiteral<'_>) {
        let keys = object.properties().filter_map(|it| it.cast::<Pair>()).map(Pair::key);
        for key in keys.filter(|&it| is_named(it, "__proto__")).skip(1) {
            self.refuse(*key, "`__proto__` is given twice");
        }
    }

    fn class(&mut self, class: ClassTail<'_>) {
        for member in class.members().filter(|it| is_constructor(**it)).skip(1) {
            self.refuse(*member, "a class may have only one constructor");
        }
        for member in class.members() {
            let (member, is_static) = match member {
                ClassMember::StaticMember(it) => (it.member(), true),
                member => (member, false),
            };
            let (key, may_be_constructor) = match member {
                ClassMember::Method(it) => {
                    (it.key(), is_static || it.span().start == it.key().span().start)
                }
                ClassMember::Field(it) => (it.key(), false),
                _ => continue,
            };
            if is_named(key, "#constructor") && key.kind() == Kind::PrivateName
                || is_named(key, "constructor") && !may_be_constructor
                || is_named(key, "prototype") && is_static
            {
                self.refuse(*key, format!("such a member cannot be called `{}`", key.text()));
            }
        }
    }

    fn function(&mut self, function: Node<'_>) {
        let Some(parameters) = child(function, "parameters") else { return };
        let items = || parameters.children().filter(|it| !it.is_token());
        if function.kind() == Kind::ArrowFunction {
            items().for_each(|item| self.give(item, Role::Parameters));
        }
        let body = child(function, "body").filter(|it| it.kind() == Kind::Body);
        let Some(directive) = body.and_then(use_strict) else { return };
        let is_plain = |it: Node<'_>| match it.kind() {
            Kind::Binding | Kind::Sequence | Kind::Identifier => true,
            _ => it.is_token() && it.kind() != Kind::Assign,
        };
        let is_wrong = !items().flat_map(Node::descendants).all(is_plain);
        self.refuse_if(is_wrong, directive, "`use strict` needs parameters that are plain names");
    }

    fn variables(&mut self, variables: Variables<'_>) {
        let (keyword, is_target) =
            (variables.keyword().kind(), variables.label() == Some("target"));
        for item in variables.items() {
            let is_name = item.pattern().kind() == Kind::Identifier;
            if item.value().is_none() && !is_target && (keyword == Kind::Const || !is_name) {
                let what = if is_name { "a constant" } else { "a pattern" };
                self.refuse(*item, format!("{what} needs a value"));
            }
            let (mut walk, may_be_let) = (item.pattern().walk(), keyword == Kind::Var);
            while let Some(event) = walk.next().filter(|_| !may_be_let) {
                match event {
                    Enter(it) if matches!(it.label(), Some("default" | "key")) => {
                        walk.skip_children()
                    }
                    Enter(it) if it.is_token() && it.text() == "let" => {
                        self.refuse(it, "`let` cannot be declared by `let` or `const`");
                    }
                    _ => {}
                }
            }
        }
    }

    fn for_each(&mut self, node: Node<'_>, context: Context) {
        let Some(target) = child(node, "target") else { return };
        let is_of = node.kind() == Kind::ForOfStatement;
        let Some(variables) = target.cast::<Variables>() else {
            let is_let = target.tokens().next().is_some_and(|it| it.kind() == Kind::Let);
            self.refuse_if(is_of && is_let, target, "the target of `of` cannot begin with `let`");
            return self.give(target, Role::Target);
        };
        let is_legacy = !is_of && !context.is_strict && variables.keyword().kind() == Kind::Var;
        for (index, item) in variables.items().enumerate() {
            let may_have_value = is_legacy && item.pattern().kind() == Kind::Identifier;
            if index > 0 || item.value().is_some() && !may_have_value {
                return self.refuse(*item, "this loop declares one variable, without a value");
            }
        }
    }

    /// Annex B lets a function be a branch of an `if`, or have labels, in code that is not strict.
    fn place_of_function(&mut self, function: Node<'_>, context: Context) {
        let mut around = function.ancestors().skip(1);
        let Some(holder) = around.find(|it| it.kind() != Kind::LabelledStatement) else { return };
        let has_label = function.parent() != Some(holder);
        let is_in_list =
            !is_loop(holder) && !matches!(holder.kind(), Kind::IfStatement | Kind::WithStatement);
        if has_label && !is_in_list || context.is_strict && (has_label || !is_in_list) {
            self.refuse(function, "a function that is declared here needs a block around it");
        }
    }

    /// Checks a label, a `break` or a `continue`.
    fn jump(&mut self, node: Node<'_>, context: Context) {
        let Some(name) = node.children().find(|it| it.kind() == Kind::Identifier) else {
            let (is_fine, problem) = match node.kind() {
                Kind::BreakStatement => {
                    (context.may_break, "`break` is outside a loop or `switch`")
                }
                _ => (context.may_continue, "`continue` is outside a loop"),
            };
            return self.refuse_if(!is_fine, node, problem);
        };
        let labelled = |context: Context| Some(node.tree().node(context.label? as usize));
        let wanted = spelling::name(name.text());
        let found = successors(labelled(context), |&it| labelled(self.context_at(it)))
            .find(|&it| spelling::name(view::<LabelledStatement>(it).name().text()) == wanted);
        let problem = match (node.kind(), found) {
            (Kind::LabelledStatement, Some(_)) => "is already in use",
            (Kind::LabelledStatement, None) => return,
            (_, None) => "is not on a statement around this",
            (Kind::ContinueStatement, Some(it)) if !is_loop(unlabelled(it)) => "is not on a loop",
            _ => return,
        };
        self.refuse(name, format!("the label `{}` {problem}", name.text()));
    }

    fn exports(&mut self, list: ExportList<'_>) {
        for local in list.names().map(ExportItem::local).filter(|_| list.source().is_none()) {
            let name = spelling::name(local.text()).unwrap_or_default();
            let is_wrong = spelling::is_reserved(&name)
                || spelling::is_reserved_if_strict(&name)
                || name == "await";
            self.refuse_if(is_wrong, *local, "without `from`, only a variable can be exported");
        }
    }
}

const BAD_NAME: &str = "an escape here stands for a character that a name cannot have";
