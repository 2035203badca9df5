//! The typing rules, and the variables in scope.

use super::types::{Type, TypeError, Types};

/// The state of inference, which the parser's actions share.
#[derive(Default)]
pub struct Checker<'s> {
    pub(super) types: Types,
    scope: Vec<(&'s str, Type)>,
}

impl<'s> Checker<'s> {
    /// Brings a variable of a type not yet known into scope.
    pub(super) fn bind(&mut self, name: &'s str) -> Type {
        let unknown = self.types.variable();
        self.scope.push((name, unknown));
        unknown
    }

    /// Ends the right-hand side of a `let`, and brings its name into scope.
    pub(super) fn define(&mut self, name: &'s str, value: Type) -> Result<(), TypeError> {
        self.scope.push((name, value));
        self.types.leave_let(value)
    }

    pub(super) fn unbind(&mut self) {
        self.scope.pop();
    }

    pub(super) fn look_up(&mut self, name: &str) -> Result<Type, TypeError> {
        match self.scope.iter().rfind(|(bound, _)| *bound == name) {
            Some(&(_, scheme)) => self.types.instantiate(scheme),
            None => Err(TypeError::Unbound(name.to_owned())),
        }
    }

    pub(super) fn apply(&mut self, function: Type, argument: Type) -> Result<Type, TypeError> {
        let (parameter, result) = (self.types.variable(), self.types.variable());
        let wanted = self.types.function(parameter, result);
        self.types.unify(wanted, function)?;
        self.types.unify(parameter, argument)?;
        Ok(result)
    }

    pub(super) fn arithmetic(&mut self, left: Type, right: Type) -> Result<Type, TypeError> {
        self.types.unify(Type::INT, left)?;
        self.types.unify(Type::INT, right)
    }
}
