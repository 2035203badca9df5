//! A static library links only if it has a panic handler, and an allocator for whatever names `alloc`.

#![no_std]

use core::fmt::{self, Write};

use tablature::{grammar, lexer};

#[lexer]
#[skip(" +")]
#[rustfmt::skip]
enum Token {
    #[token("+")] Plus,
    #[token(";")] Semicolon,
    #[regex("[0-9]+")] Number(u32),
}

grammar! {
    parser Sums for Token;

    pub rule sum -> u32 {
        left:sum "+" right:Number ";"* => left + right,
        left:sum "+" error ";" => left,
        Number,
        #[cfg(feature = "takes-a-vec")]
        ";" numbers:Number+ ";" => numbers.iter().sum(),
    }
}

/// Counts the lines written to it.
#[derive(Default)]
struct Lines(u32);

impl Write for Lines {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0 += text.matches('\n').count() as u32;
        Ok(())
    }
}

/// The number of the first check that fails, or 0.
#[unsafe(no_mangle)]
pub extern "C" fn main() -> i32 {
    let source = "1 + + ; + 2";
    let (mut rendered, mut traced) = (Lines::default(), Lines::default());
    let recovered = Sums::sum()
        .recover(|error| _ = write!(rendered, "{}", error.render("sum", source)))
        .trace(|step| _ = writeln!(traced, "{step}"))
        .parse(source);

    let mut parser = Sums::sum().push("4 + 5");
    let mut tokens = Token::lexer("4 + 5").spanned();
    let is_fed = tokens.all(|(token, span)| token.is_ok_and(|it| parser.feed(it, span).is_ok()));

    let checks =
        [recovered == Ok(3), rendered.0 >= 4, traced.0 >= 5, is_fed, parser.finish() == Ok(9)];
    (1..).zip(checks).find_map(|(number, holds)| (!holds).then_some(number)).unwrap_or(0)
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    unsafe extern "C" {
        safe fn abort() -> !;
    }
    abort()
}

/// The precompiled `core` names it, though nothing unwinds.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}

#[cfg(feature = "builds-a-tree")]
mod trees {
    #[tablature::lexer]
    pub enum Token {
        #[token("a")]
        A,
    }

    tablature::grammar! {
        #[tree(Kind)]
        pub parser Letters for Token;
        pub rule file { File = first:A }
    }

    pub fn starts_well(file: File<'_>) -> bool {
        file.first().kind() == Kind::A
    }

    pub fn count(text: &str) -> usize {
        Letters::file().tree(text).len()
    }
}
