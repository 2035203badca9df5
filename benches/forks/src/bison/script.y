%expect 2
%expect-rr 2
%right "=>"
%nonassoc "<" ">"
%left "+"
%left "*"
%%
start: statements { *result = $1; }

statements: %empty { $$ = 0; } | statements statement { $$ = mix($1, $2); }

statement: Name "=" expr ";"          { $$ = mix($1, $3); }
    | element "[" "]" Name "=" expr ";" { $$ = binary($1, $4, $6); }
    | array "[" expr "]" "=" expr ";"   { $$ = binary($1, $3, $6); }

element: Name { $$ = mix($1, 1); }
array: Name { $$ = mix($1, 2); }

expr: Number
    | Name
    | Name "(" arguments ")"               { $$ = mix($1, $3); }
    | Name "<" types ">" "(" arguments ")" { $$ = binary($1, $3, $6); }
    | "(" expr ")"                         { $$ = $2; }
    | "(" parameters ")" "=>" expr         { $$ = binary($2, 1, $5); }
    | expr "<" expr                        { $$ = binary($1, 2, $3); }
    | expr ">" expr                        { $$ = binary($1, 3, $3); }
    | expr "+" expr                        { $$ = binary($1, 4, $3); }
    | expr "*" expr                        { $$ = binary($1, 5, $3); }

arguments: expr | arguments "," expr { $$ = mix($1, $3); }
parameters: Name | parameters "," Name { $$ = mix($1, $3); }
types: type | types "," type { $$ = mix($1, $3); }
type: Name | Name "<" types ">" { $$ = mix($1, $3); }
