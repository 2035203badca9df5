%%
start: statements { *result = $1; }

statements: %empty { $$ = 0; } | statements statement { $$ = mix($1, $2); }

block: "{" statements "}" { $$ = $2; }

statement: "let" Name "=" expr ";" { $$ = mix($2, $4); }
    | "if" expr block              { $$ = mix($2, $3); }
    | "if" expr block "else" block { $$ = binary($2, $3, $5); }
    | "while" expr block           { $$ = mix($2, $3); }
    | "return" expr ";"            { $$ = $2; }
    | expr ";"

expr: and
    | expr "||" and { $$ = binary($1, 1, $3); }
and: bit_or
    | and "&&" bit_or { $$ = binary($1, 2, $3); }
bit_or: bit_xor
    | bit_or "|" bit_xor { $$ = binary($1, 3, $3); }
bit_xor: bit_and
    | bit_xor "^" bit_and { $$ = binary($1, 4, $3); }
bit_and: equality
    | bit_and "&" equality { $$ = binary($1, 5, $3); }
equality: comparison
    | equality "==" comparison { $$ = binary($1, 6, $3); }
    | equality "!=" comparison { $$ = binary($1, 7, $3); }
comparison: shift
    | comparison "<" shift { $$ = binary($1, 8, $3); }
    | comparison ">" shift { $$ = binary($1, 9, $3); }
shift: sum
    | shift "<<" sum { $$ = binary($1, 10, $3); }
    | shift ">>" sum { $$ = binary($1, 11, $3); }
sum: product
    | sum "+" product { $$ = binary($1, 12, $3); }
    | sum "-" product { $$ = binary($1, 13, $3); }
product: unary
    | product "*" unary { $$ = binary($1, 14, $3); }
    | product "/" unary { $$ = binary($1, 15, $3); }

unary: primary | "-" unary { $$ = mix($2, 1); } | "!" unary { $$ = mix($2, 2); }

primary: Number
    | Name
    | Name "(" ")"           { $$ = mix($1, 0); }
    | Name "(" arguments ")" { $$ = mix($1, $3); }
    | "(" expr ")"           { $$ = $2; }

arguments: expr | arguments "," expr { $$ = mix($1, $3); }
