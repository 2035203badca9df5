// Imported from desk.y. Its actions are kept as comments.
// Give each #[external] token a pattern, or feed the parser from your own scanner.
// Line 25: `yyerrok` is not carried over.

use tablature::{grammar, lexer};

#[lexer]
#[skip(r"[ \t\r]+")]
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Token {
    #[external] #[name("number")] Number, // NUMBER
    #[external] Id, // ID
    #[token("let")] Let, // LET
    #[token("in")] In, // IN
    #[token("<=")] LessEqual, // LESS_EQUAL
    #[token("<")] Less,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("\n")] Newline,
    #[token("=")] Equals,
}

grammar! {
    #[tables(lalr)]
    #[expect_conflicts(shift_reduce = 4, reduce_reduce = 0)]
    pub parser DeskParser for Token;

    precedence {
        level "in";
        nonassoc "<" "<=";
        left "+" "-";
        level UMINUS;
    }

    // One line each.
    pub rule lines {
        (),
        lines line,
    }

    rule line {
        exp "\n", // { printf("%g }\n", $1); /* */ }
        error "\n", // { yyerrok; }
    }

    rule exp {
        Number,
        Id,
        left:exp "+" right:exp => {
            // { $result = $left + $right; }
            let _ = &left;
            let _ = &right;
        }
        exp "-" exp,
            // {
            //   $$ = $1 - $3; // }
            // }
        exp "<" exp,
        exp "<=" exp,
        #[prec(UMINUS)] "-" exp, // { $$ = -$2; }
        "let" Id {
            // { open('{'); }
        } "=" exp "in" exp {
            // { close(); }
        } => {
            // { $$ = $7; }
        }
    }
}
