//! Items that take the names which generated code might reach for.

#![expect(dead_code, non_camel_case_types, unused_macros, reason = "they only stand in the way")]

// A unit struct hides a type and a value, and turns a `let` of its name into a match.
macro_rules! structs {
    ($($name:ident)*) => { $(pub(super) struct $name;)* };
}

structs! {
    Box Clone Copy Debug Default Drop Eq Err Fn FnMut FnOnce From FromStr Hash Infallible Into Iterator
    None Ok Option PartialEq Result Send Sized Some String Sync Vec
    alloc core std tablature
    bool isize str u16 u64 usize
    Children Deref Language Node Ord Ordering PartialOrd Tree View node other state
    Action Actions Grammar Lex LexError Lexer Parse ParseError Payload Source Span Tables
    action actions checked convert end error extras frame holds items kind lexer lookahead machine mode
    old operation outputs part0 part1 payload place remainder source span span0 symbol0 symbol1 text
    text0 token type0 type1 unchecked value verdict
}

macro_rules! refuse {
    () => {};
}

#[expect(unused_imports, reason = "they only stand in the way")]
pub(super) use {
    refuse as Clone, refuse as Copy, refuse as Debug, refuse as Eq, refuse as Hash,
    refuse as PartialEq, refuse as assert, refuse as compile_error, refuse as matches,
    refuse as panic, refuse as unreachable, refuse as vec,
};
