//! serde_json, whose lexer and parser are written by hand for JSON alone.

use std::borrow::Cow;
use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use tree::Value;

pub fn validate(document: &mut support::Document) -> Option<u64> {
    serde_json::from_str(document.text()).ok().map(|IgnoredAny| 0)
}

pub fn run(text: &str) -> Option<Value<'_>> {
    // From bytes it would check each string for UTF-8, which no other contender does.
    let mut deserializer = serde_json::Deserializer::from_str(text);
    let value = AnyValue.deserialize(&mut deserializer).ok()?;
    deserializer.end().ok().map(|()| value)
}

struct AnyValue;

impl<'s> DeserializeSeed<'s> for AnyValue {
    type Value = Value<'s>;

    #[inline]
    fn deserialize<D: Deserializer<'s>>(self, deserializer: D) -> Result<Value<'s>, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'s> Visitor<'s> for AnyValue {
    type Value = Value<'s>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value")
    }

    fn visit_unit<E>(self) -> Result<Value<'s>, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value<'s>, E> {
        Ok(Value::Bool(value))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Value<'s>, E> {
        Ok(Value::Number(number as f64))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Value<'s>, E> {
        Ok(Value::Number(number as f64))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Value<'s>, E> {
        Ok(Value::Number(number))
    }

    fn visit_borrowed_str<E>(self, text: &'s str) -> Result<Value<'s>, E> {
        Ok(Value::String(Cow::Borrowed(text)))
    }

    fn visit_str<E>(self, text: &str) -> Result<Value<'s>, E> {
        Ok(Value::String(Cow::Owned(text.to_owned())))
    }

    fn visit_seq<A: SeqAccess<'s>>(self, mut access: A) -> Result<Value<'s>, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = access.next_element_seed(AnyValue)? {
            items.push(item);
        }
        Ok(Value::Array(items))
    }

    fn visit_map<A: MapAccess<'s>>(self, mut access: A) -> Result<Value<'s>, A::Error> {
        let mut members = Vec::new();
        while let Some(Value::String(key)) = access.next_key_seed(AnyValue)? {
            members.push((key, access.next_value_seed(AnyValue)?));
        }
        Ok(Value::Object(members))
    }
}
