tablature::grammar! {
    pub parser Parser<'s> for Token<'s>;

    pub rule start -> Value<'s> {
        "null" => Value::Null,
        "true" => Value::Bool(true),
        "false" => Value::Bool(false),
        text:Number => Value::Number(tree::number(text)),
        text:String => Value::String(tree::string(text)),
        "[" items:list0<start, ","> "]" => Value::Array(items),
        "{" members:list0<member, ","> "}" => Value::Object(members),
    }

    rule member -> Member<'s> { key:String ":" value:start => (tree::string(key), value) }
}
