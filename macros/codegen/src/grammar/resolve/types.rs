//! The types of symbols' values.

use std::rc::Rc;

use tablature_automata::grammar::TerminalId;

use super::RuleId;

#[derive(Clone)]
pub enum ValueType {
    Payload(TerminalId),
    /// What the rule declares, with the types of its arguments put in.
    Rule(RuleId),
    Option(Rc<ValueType>),
    Vec(Rc<ValueType>),
    Tuple(Rc<[ValueType]>),
}
