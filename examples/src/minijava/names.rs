//! Finds names that are not declared, or are declared twice.
//!
//! A variable is looked up in its method, then in the method's class, then in that class's
//! ancestors. Types are not checked, only followed as far as is needed to find a method.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::iter::successors;

use tablature::Span;

use super::ast::{Class, Expr, Method, Name, Stmt, Type, Variable};

/// Ends the search through ancestors, which may run in a circle.
const MOST_ANCESTORS: usize = 256;

#[derive(Debug, PartialEq)]
pub struct NameError {
    pub span: Span,
    pub message: String,
}

type Scope<'a, T> = HashMap<&'a str, T>;

struct Members<'a> {
    parent: Option<Name<'a>>,
    fields: Scope<'a, Type<'a>>,
    methods: Scope<'a, Option<Type<'a>>>,
}

/// The errors of a program, in the order of its text.
pub fn check_names(program: &[Class<'_>]) -> Vec<NameError> {
    let mut errors = Errors::default();
    let members: Vec<_> = program.iter().map(|class| errors.members(class)).collect();
    let classes = errors.scope("class", program.iter().map(|class| class.name).zip(&members));
    for (class, this) in program.iter().zip(&members) {
        Checker { classes: &classes, this, locals: Scope::new(), errors: &mut errors }.class(class);
    }
    errors.0.sort_by_key(|error| error.span);
    errors.0
}

#[derive(Default)]
struct Errors(Vec<NameError>);

impl Errors {
    fn add(&mut self, problem: &str, kind: &str, name: Name<'_>) {
        self.0.push(NameError {
            span: name.span,
            message: format!("{problem} {kind} `{}`", name.text),
        });
    }

    /// Makes a scope in which the first declaration of each name counts.
    fn scope<'a, T>(
        &mut self,
        kind: &str,
        declared: impl Iterator<Item = (Name<'a>, T)>,
    ) -> Scope<'a, T> {
        let mut scope = Scope::new();
        for (name, meaning) in declared {
            match scope.entry(name.text) {
                Entry::Vacant(entry) => _ = entry.insert(meaning),
                Entry::Occupied(_) => self.add("duplicate", kind, name),
            }
        }
        scope
    }

    fn members<'a>(&mut self, class: &Class<'a>) -> Members<'a> {
        let fields = class.fields.iter().map(|&(declared, name)| (name, declared));
        let methods = class.methods.iter().map(|method| (method.name, method.result.map(|r| r.0)));
        Members {
            parent: class.parent,
            fields: self.scope("field", fields),
            methods: self.scope("method", methods),
        }
    }
}

struct Checker<'a> {
    classes: &'a Scope<'a, &'a Members<'a>>,
    this: &'a Members<'a>,
    locals: Scope<'a, Type<'a>>,
    errors: &'a mut Errors,
}

impl<'a> Checker<'a> {
    fn class(&mut self, class: &Class<'a>) {
        if let Some(parent) = class.parent {
            self.use_type(Type::Class(parent));
            if self.lineage(self.this).skip(1).any(|ancestor| std::ptr::eq(ancestor, self.this)) {
                self.errors.add("cyclic inheritance from", "class", parent);
            } else if self.lineage(self.this).count() > MOST_ANCESTORS + 1 {
                self.errors.add(
                    &format!("over {MOST_ANCESTORS} ancestors through"),
                    "class",
                    parent,
                );
            }
        }
        class.fields.iter().for_each(|&(declared, _)| self.use_type(declared));
        class.methods.iter().for_each(|method| self.method(method));
    }

    fn method(&mut self, method: &Method<'a>) {
        let variables: Vec<Variable<'a>> = [method.parameters, method.locals].concat();
        variables.iter().for_each(|&(declared, _)| self.use_type(declared));
        self.locals =
            self.errors.scope("variable", variables.into_iter().map(|(t, name)| (name, t)));

        let mut expressions = Vec::new();
        if let Some((declared, value)) = method.result {
            self.use_type(declared);
            expressions.push(value);
        }
        // Work lists stand in for recursion, as the input decides how deep the tree is.
        let mut statements: Vec<_> = method.body.iter().collect();
        while let Some(&statement) = statements.pop() {
            match statement {
                Stmt::Block(inner) => statements.extend(inner),
                Stmt::If { condition, branches } => {
                    expressions.push(condition);
                    statements.extend(branches);
                }
                Stmt::While { condition, body } => {
                    expressions.push(condition);
                    statements.push(body);
                }
                Stmt::Print(value) => expressions.push(value),
                Stmt::Assign { target, index, value } => {
                    self.use_variable(target);
                    expressions.extend(index.into_iter().chain([value]));
                }
            }
        }
        while let Some(expression) = expressions.pop() {
            self.expression(expression, &mut expressions);
        }
    }

    /// Checks a chain of calls such as `a.f().g()`, and leaves operands and arguments `pending`.
    fn expression(&mut self, mut expression: &'a Expr<'a>, pending: &mut Vec<&'a Expr<'a>>) {
        let mut calls = Vec::new();
        while let Expr::Call { receiver, method, arguments } = *expression {
            calls.push(method);
            pending.extend(arguments);
            expression = receiver;
        }
        match *expression {
            Expr::NewArray(inner) | Expr::Not(inner) | Expr::Length(inner) => pending.push(inner),
            Expr::Binary(left, _, right) => pending.extend([left, right]),
            _ => {}
        }
        let mut class = match *expression {
            Expr::This => Some(self.this),
            Expr::Variable(name) => self.use_variable(name).and_then(|found| self.class_of(found)),
            Expr::New(name) => {
                self.use_type(Type::Class(name));
                self.class_of(Type::Class(name))
            }
            _ => None,
        };
        while let (Some(receiver), Some(method)) = (class, calls.pop()) {
            let found = self.lineage(receiver).find_map(|class| class.methods.get(method.text));
            if found.is_none() {
                self.errors.add("undeclared", "method", method);
            }
            class = found.and_then(|&result| self.class_of(result?));
        }
    }

    fn use_variable(&mut self, name: Name<'a>) -> Option<Type<'a>> {
        let field = || self.lineage(self.this).find_map(|class| class.fields.get(name.text));
        let found = self.locals.get(name.text).or_else(field).copied();
        if found.is_none() {
            self.errors.add("undeclared", "variable", name);
        }
        found
    }

    fn use_type(&mut self, used: Type<'a>) {
        if let (Type::Class(name), None) = (used, self.class_of(used)) {
            self.errors.add("undeclared", "class", name);
        }
    }

    fn class_of(&self, declared: Type<'a>) -> Option<&'a Members<'a>> {
        let Type::Class(name) = declared else { return None };
        self.classes.get(name.text).copied()
    }

    /// A class and its ancestors, to one past the limit.
    fn lineage(&self, class: &'a Members<'a>) -> impl Iterator<Item = &'a Members<'a>> {
        successors(Some(class), |class| self.class_of(Type::Class(class.parent?)))
            .take(MOST_ANCESTORS + 2)
    }
}
