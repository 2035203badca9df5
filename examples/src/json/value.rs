//! The tree of a JSON text.

use std::borrow::Cow;

/// A JSON value. Strings without escapes borrow from the source.
#[derive(Debug, PartialEq)]
pub enum Value<'s> {
    Null,
    Bool(bool),
    Number(f64),
    String(Cow<'s, str>),
    Array(Vec<Value<'s>>),
    /// Members in the order written, duplicates included.
    Object(Vec<(Cow<'s, str>, Value<'s>)>),
}

impl Value<'_> {
    /// The number of values in the tree, this one included.
    pub fn count(&self) -> usize {
        let (mut count, mut pending) = (0, vec![self]);
        while let Some(value) = pending.pop() {
            count += 1;
            match value {
                Value::Array(items) => pending.extend(items),
                Value::Object(members) => pending.extend(members.iter().map(|(_, value)| value)),
                _ => {}
            }
        }
        count
    }

    fn move_children(&mut self, into: &mut Vec<Self>) {
        match self {
            Value::Array(items) => into.append(items),
            Value::Object(members) => into.extend(members.drain(..).map(|(_, value)| value)),
            _ => {}
        }
    }
}

/// The compiler's own drop would recurse, and a deep enough tree would overflow the stack.
impl Drop for Value<'_> {
    fn drop(&mut self) {
        let mut pending = Vec::new();
        self.move_children(&mut pending);
        while let Some(mut value) = pending.pop() {
            value.move_children(&mut pending);
        }
    }
}
