use tablature::{Chunks, grammar, lexer};

#[lexer]
pub enum Borrowed<'s> {
    #[regex("[a-z]+")] Name(&'s str),
}

#[lexer(extras = Vec<&'s str>)]
pub enum Interned {
    #[regex("[a-z]+", |lex| lex.extras.push(lex.slice()))] Name,
}

#[lexer]
pub enum Owned {
    #[regex("[a-z]+")] Name(String),
}

grammar! {
    pub parser Payloads<'s> for Borrowed<'s>;
    pub rule name -> usize { name:Name => name.len() }
}

grammar! {
    pub parser Text for Owned;
    pub rule name -> usize { Name => text!().len() }
}

grammar! {
    pub parser Parameter<'s>(names: &mut Vec<&'s str>) for Owned;
    pub rule name { Name => names.clear() }
}

grammar! {
    pub parser Traced for Owned;
    pub rule name -> String { Name }
}

fn main() {
    let _ = Chunks::<Borrowed>::new();
    let _ = Chunks::<Interned>::new();
    let _ = Payloads::name().parse_reader(std::io::stdin());
    let _ = Text::name().parse_reader(std::io::stdin());
    let _ = Parameter::name(&mut Vec::new()).parse_reader(std::io::stdin());
    let _ = Traced::name().trace(|_| {}).parse_reader(std::io::stdin());
}
