/// Declares a lexer with a skip and a rule for each of the `$text`s, taken four times.
macro_rules! many {
    ($($text:literal)*) => {
        #[tablature::lexer]
        $(#[skip($text, followed_by = "0")] #[skip($text, followed_by = "1")])*
        $(#[skip($text, followed_by = "2")] #[skip($text, followed_by = "3")])*
        #[derive(Debug)]
        enum Token {
            $(#[regex($text, followed_by = "4")] #[regex($text, followed_by = "5")])*
            $(#[regex($text, followed_by = "6")] #[regex($text, followed_by = "7")])*
            Letter,
            #[regex("[0-9]")]
            Digit,
        }
    };
}

#[rustfmt::skip]
many!("a" "b" "c" "d" "e" "f" "g" "h" "i" "j" "k" "l" "m" "n" "o" "p" "q" "r" "s" "t" "u" "v" "w" "x" "y" "z" "A" "B" "C" "D" "E" "F" "G" "H" "I" "J");

#[test]
fn an_item_may_have_more_attributes_than_macros_may_nest() {
    assert_eq!(crate::shown(Token::lexer("a0J3a4J7")), "Digit Digit Letter Digit Letter Digit");
}
