tablature::grammar! {
    pub parser Parser<'s> for Token<'s>;

    pub rule start {
        "null",
        "true",
        "false",
        Number,
        String,
        "[" list0<start, ","> "]",
        "{" list0<member, ","> "}",
    }

    rule member { String ":" start }
}
