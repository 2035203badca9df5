//! Each task, on a slice and on a reader. Every one gives a checksum.

/// Each use has its own copy of the lexer, so that it is inlined as if it stood alone.
macro_rules! language {
    () => {
        #[tablature::lexer]
        #[skip(r"[ \t\r\n]+")]
        pub enum Token {
            #[token("null")] Null,
            #[token("true")] True,
            #[token("false")] False,
            #[token("{")] OpenBrace,
            #[token("}")] CloseBrace,
            #[token("[")] OpenBracket,
            #[token("]")] CloseBracket,
            #[token(":")] Colon,
            #[token(",")] Comma,
            #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?", |lex| lex.slice().len())]
            Number(usize),
            #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#, |lex| lex.slice().len())]
            String(usize),
        }

        #[allow(dead_code)]
        #[inline(always)]
        fn add(sum: u64, (token, span): (Result<Token, tablature::LexError>, tablature::Span)) -> u64 {
            let token = token.unwrap();
            let payload = if let Token::Number(it) | Token::String(it) = token { it } else { 0 };
            support::sum_token(sum, support::kind(&token), span.end, payload)
        }

        tablature::grammar! {
            pub parser Parser for Token;

            pub rule lines -> u64 { value, a:lines b:value => support::mix(a, b) }
            rule value -> u64 {
                "null" => 1,
                "true" => 2,
                "false" => 3,
                length:Number => length as u64,
                length:String => length as u64,
                "[" "]" => 4,
                "[" items:items "]" => support::mix(items, 5),
                "{" "}" => 6,
                "{" members:members "}" => support::mix(members, 7),
            }
            rule items -> u64 { value, a:items "," b:value => support::mix(a, b) }
            rule members -> u64 { member, a:members "," b:member => support::mix(a, b) }
            rule member -> u64 { key:String ":" value:value => support::mix(key as u64, value) }
        }
    };
}

/// A number at the top level of none of the lines would leave the sum 0, so each gets one.
pub const FIELD: &str = "size";

pub mod lex_slice {
    language!();

    pub fn run(text: &str) -> u64 {
        Token::lexer(text).spanned().fold(0, add)
    }
}

pub mod lex_pipe {
    language!();

    pub fn run(reader: &mut dyn std::io::Read) -> u64 {
        let (mut chunks, mut sum) = (tablature::Chunks::<Token>::new(), 0);
        super::for_each_chunk(reader, |chunk| sum = chunks.feed(chunk).fold(sum, add));
        chunks.finish().fold(sum, add)
    }
}

pub mod parse_slice {
    language!();

    pub fn run(text: &str) -> u64 {
        Parser::lines().parse(text).unwrap()
    }
}

pub mod parse_pipe {
    language!();

    pub fn run(reader: &mut dyn std::io::Read) -> u64 {
        Parser::lines().parse_reader(reader).unwrap().unwrap()
    }
}

pub mod sum {
    use tablature_examples::json_lines::{self, JsonLines};

    pub fn slice(text: &str) -> u64 {
        let parser = JsonLines::sum().extras(super::FIELD.into());
        parser.recover(|error| panic!("{error}")).parse(text).unwrap() as u64
    }

    pub fn pipe(reader: &mut dyn std::io::Read) -> u64 {
        json_lines::sum(super::FIELD, reader, |error| panic!("{error}")).unwrap().unwrap() as u64
    }
}

pub fn for_each_chunk(reader: &mut dyn std::io::Read, mut take: impl FnMut(&[u8])) {
    let mut chunk = vec![0; 64 << 10];
    while let length @ 1.. = reader.read(&mut chunk).unwrap() {
        take(&chunk[..length]);
    }
}

/// Reads standard input.
pub fn flex() -> u64 {
    unsafe extern "C" {
        safe fn flex_sum() -> u64;
    }
    flex_sum()
}
