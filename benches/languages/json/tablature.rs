tablature::grammar! {
    pub parser Parser<'s> for Token<'s>;

    pub rule start -> u64 {
        "null" => 1,
        "true" => 2,
        "false" => 3,
        text:Number => text.len() as u64,
        text:String => text.len() as u64,
        "[" "]" => 4,
        "[" items:items "]" => mix(items, 5),
        "{" "}" => 6,
        "{" members:members "}" => mix(members, 7),
    }

    rule items -> u64 { start, a:items "," b:start => mix(a, b) }
    rule members -> u64 { member, a:members "," b:member => mix(a, b) }
    rule member -> u64 { key:String ":" value:start => mix(key.len() as u64, value) }
}
