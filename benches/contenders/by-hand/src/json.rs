//! Recursive descent straight on the bytes, with no tokens.

use support::{Document, mix};
use tree::{Member, Value};

use crate::bytes::{BLANK, DIGIT, pass, pass_text};

pub fn validate(document: &mut Document) -> Option<u64> {
    read::<()>(document.text()).map(|()| 0)
}

pub fn run(document: &mut Document) -> Option<u64> {
    read(document.text())
}

pub fn tree(text: &str) -> Option<Value<'_>> {
    read(text)
}

/// What is made of a value: nothing, a checksum or a tree.
trait Output<'s>: Sized {
    type Items: Default;
    type Members: Default;

    fn word(value: Option<bool>) -> Self;
    fn number(literal: &'s str) -> Self;
    fn string(literal: &'s str) -> Self;
    fn add_item(items: &mut Self::Items, item: Self);
    fn add_member(members: &mut Self::Members, key: &'s str, value: Self);
    fn array(items: Self::Items) -> Self;
    fn object(members: Self::Members) -> Self;
}

impl Output<'_> for () {
    type Items = ();
    type Members = ();

    fn word(_: Option<bool>) {}
    fn number(_: &str) {}
    fn string(_: &str) {}
    fn add_item((): &mut (), (): ()) {}
    fn add_member((): &mut (), _: &str, (): ()) {}
    fn array((): ()) {}
    fn object((): ()) {}
}

impl Output<'_> for u64 {
    type Items = Option<u64>;
    type Members = Option<u64>;

    fn word(value: Option<bool>) -> u64 {
        value.map_or(1, |value| 3 - u64::from(value))
    }

    fn number(literal: &str) -> u64 {
        literal.len() as u64
    }

    fn string(literal: &str) -> u64 {
        literal.len() as u64
    }

    fn add_item(sum: &mut Option<u64>, item: u64) {
        *sum = Some(mix(sum.unwrap_or(0), item));
    }

    fn add_member(sum: &mut Option<u64>, key: &str, value: u64) {
        Self::add_item(sum, mix(key.len() as u64, value));
    }

    fn array(sum: Option<u64>) -> u64 {
        sum.map_or(4, |sum| mix(sum, 5))
    }

    fn object(sum: Option<u64>) -> u64 {
        sum.map_or(6, |sum| mix(sum, 7))
    }
}

impl<'s> Output<'s> for Value<'s> {
    type Items = Vec<Self>;
    type Members = Vec<Member<'s>>;

    fn word(value: Option<bool>) -> Self {
        value.map_or(Value::Null, Value::Bool)
    }

    fn number(literal: &str) -> Self {
        Value::Number(tree::number(literal))
    }

    fn string(literal: &'s str) -> Self {
        Value::String(tree::string(literal))
    }

    fn add_item(items: &mut Vec<Self>, item: Self) {
        items.push(item);
    }

    fn add_member(members: &mut Vec<Member<'s>>, key: &'s str, value: Self) {
        members.push((tree::string(key), value));
    }

    fn array(items: Vec<Self>) -> Self {
        Value::Array(items)
    }

    fn object(members: Vec<Member<'s>>) -> Self {
        Value::Object(members)
    }
}

fn read<'s, O: Output<'s>>(text: &'s str) -> Option<O> {
    let mut reader = Reader { bytes: text.as_bytes(), at: 0 };
    let value = reader.value()?;
    reader.next().is_none().then_some(value)
}

/// Its bytes are those of a `str`.
struct Reader<'s> {
    bytes: &'s [u8],
    at: usize,
}

impl<'s> Reader<'s> {
    /// Takes the next byte that is no blank.
    #[inline(always)]
    fn next(&mut self) -> Option<u8> {
        self.at = pass(self.bytes, self.at, BLANK) + 1;
        self.bytes.get(self.at - 1).copied()
    }

    #[inline(always)]
    fn eat(&mut self, test: impl Fn(u8) -> bool) -> bool {
        let found = self.bytes.get(self.at).is_some_and(|&byte| test(byte));
        self.at += usize::from(found);
        found
    }

    #[inline(always)]
    fn closes(&mut self, closer: u8) -> bool {
        self.at = pass(self.bytes, self.at, BLANK);
        self.eat(|byte| byte == closer)
    }

    #[inline(always)]
    fn since(&self, start: usize) -> &'s str {
        // SAFETY: a literal lies within the text, and begins and ends with ASCII.
        unsafe { str::from_utf8_unchecked(self.bytes.get_unchecked(start..self.at)) }
    }

    #[inline(always)]
    fn value<O: Output<'s>>(&mut self) -> Option<O> {
        match self.next()? {
            b'"' => self.string().map(O::string),
            b'[' => self.array(),
            b'{' => self.object(),
            b'n' => self.rest(b"ull").map(|()| O::word(None)),
            b't' => self.rest(b"rue").map(|()| O::word(Some(true))),
            b'f' => self.rest(b"alse").map(|()| O::word(Some(false))),
            first => self.number(first).map(O::number),
        }
    }

    #[inline(always)]
    fn rest<const N: usize>(&mut self, rest: &[u8; N]) -> Option<()> {
        (self.bytes[self.at..].first_chunk()? == rest).then(|| self.at += N)
    }

    #[inline(always)]
    fn digits(&mut self) -> Option<()> {
        let start = self.at;
        self.at = pass(self.bytes, start, DIGIT);
        (self.at > start).then_some(())
    }

    #[inline(always)]
    fn number(&mut self, first: u8) -> Option<&'s str> {
        let start = self.at - 1;
        self.at = start + usize::from(first == b'-');
        if !self.eat(|byte| byte == b'0') {
            self.digits()?;
        }
        if self.eat(|byte| byte == b'.') {
            self.digits()?;
        }
        if self.eat(|byte| byte | 0x20 == b'e') {
            self.eat(|byte| byte == b'+' || byte == b'-');
            self.digits()?;
        }
        Some(self.since(start))
    }

    #[inline(always)]
    fn string(&mut self) -> Option<&'s str> {
        let start = self.at - 1;
        loop {
            self.at = pass_text(self.bytes, self.at, b'"') + 1;
            self.at += match self.bytes.get(self.at - 1..)? {
                [b'"', ..] => return Some(self.since(start)),
                [b'\\', b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => 1,
                [b'\\', b'u', rest @ ..] if rest.get(..4)?.iter().all(u8::is_ascii_hexdigit) => 5,
                _ => return None,
            };
        }
    }

    fn array<O: Output<'s>>(&mut self) -> Option<O> {
        let (mut items, mut goes_on) = (O::Items::default(), !self.closes(b']'));
        while goes_on {
            O::add_item(&mut items, self.value()?);
            goes_on = self.goes_on(b']')?;
        }
        Some(O::array(items))
    }

    fn object<O: Output<'s>>(&mut self) -> Option<O> {
        let (mut members, mut goes_on) = (O::Members::default(), !self.closes(b'}'));
        while goes_on {
            let b'"' = self.next()? else { return None };
            let key = self.string()?;
            let b':' = self.next()? else { return None };
            O::add_member(&mut members, key, self.value()?);
            goes_on = self.goes_on(b'}')?;
        }
        Some(O::object(members))
    }

    #[inline(always)]
    fn goes_on(&mut self, closer: u8) -> Option<bool> {
        match self.next()? {
            b',' => Some(true),
            byte => (byte == closer).then_some(false),
        }
    }
}
