%left "or"
%left "and"
%left "<" ">" "<=" ">=" "~=" "=="
%left "|"
%left "~"
%left "&"
%left "<<" ">>"
%right ".."
%left "+" "-"
%left "*" "/" "//" "%"
%precedence UNARY
%right "^"

/* A `(` goes on with the call before it: Bison's defaults settle both conflicts that way. */
%%
start: block { *result = $1; }

block: stats
    | stats "return" semicolon       { $$ = mix($1, 0); }
    | stats "return" exprs semicolon { $$ = mix($1, $3); }
semicolon: %empty {} | ";"

stats: %empty { $$ = 0; } | stats stat { $$ = mix($1, $2); }

prefix: variable | call | "(" expr ")" { $$ = $2; }
variable: Name
    | prefix "[" expr "]" { $$ = mix($1, $3); }
    | prefix "." Name     { $$ = mix($1, $3); }
call: prefix arguments { $$ = mix($1, $2); } | prefix ":" Name arguments { $$ = binary($1, $3, $4); }
arguments: "(" ")" { $$ = 0; } | "(" exprs ")" { $$ = $2; } | table | String

stat: ";"                               { $$ = 1; }
    | variables "=" exprs               { $$ = mix($1, $3); }
    | call
    | "::" Name "::"                    { $$ = $2; }
    | "break"                           { $$ = 2; }
    | "goto" Name                       { $$ = $2; }
    | body
    | "while" expr body                 { $$ = mix($2, $3); }
    | "repeat" block "until" expr       { $$ = mix($2, $4); }
    | "if" branches "end"               { $$ = $2; }
    | "if" branches "else" block "end"  { $$ = mix($2, $4); }
    | "for" Name "=" bounds body        { $$ = binary($2, $4, $5); }
    | "for" names "in" exprs body       { $$ = binary($2, $4, $5); }
    | "function" path function          { $$ = mix($2, $3); }
    | "function" path ":" Name function { $$ = binary($2, $4, $5); }
    | "local" "function" Name function  { $$ = mix($3, $4); }
    | "local" locals                    { $$ = $2; }
    | "local" locals "=" exprs          { $$ = mix($2, $4); }

body: "do" block "end" { $$ = $2; }
branches: expr "then" block               { $$ = mix($1, $3); }
    | branches "elseif" expr "then" block { $$ = binary($1, $3, $5); }
bounds: expr "," expr { $$ = mix($1, $3); } | expr "," expr "," expr { $$ = binary($1, $3, $5); }
names: Name | names "," Name { $$ = mix($1, $3); }
path: Name | path "." Name { $$ = mix($1, $3); }
local: Name | Name "<" Name ">" { $$ = mix($1, $3); }
locals: local | locals "," local { $$ = mix($1, $3); }
variables: variable | variables "," variable { $$ = mix($1, $3); }
exprs: expr | exprs "," expr { $$ = mix($1, $3); }

expr: "nil"   { $$ = 1; }
    | "false" { $$ = 2; }
    | "true"  { $$ = 3; }
    | "..."   { $$ = 4; }
    | Number
    | String
    | "function" function { $$ = $2; }
    | table
    | prefix
    | "-" expr %prec UNARY   { $$ = mix($2, 1); }
    | "not" expr %prec UNARY { $$ = mix($2, 2); }
    | "#" expr %prec UNARY   { $$ = mix($2, 3); }
    | "~" expr %prec UNARY   { $$ = mix($2, 4); }
    | expr "or" expr { $$ = binary($1, 1, $3); }
    | expr "and" expr { $$ = binary($1, 2, $3); }
    | expr "<" expr { $$ = binary($1, 3, $3); }
    | expr ">" expr { $$ = binary($1, 4, $3); }
    | expr "<=" expr { $$ = binary($1, 5, $3); }
    | expr ">=" expr { $$ = binary($1, 6, $3); }
    | expr "~=" expr { $$ = binary($1, 7, $3); }
    | expr "==" expr { $$ = binary($1, 8, $3); }
    | expr "|" expr { $$ = binary($1, 9, $3); }
    | expr "~" expr { $$ = binary($1, 10, $3); }
    | expr "&" expr { $$ = binary($1, 11, $3); }
    | expr "<<" expr { $$ = binary($1, 12, $3); }
    | expr ">>" expr { $$ = binary($1, 13, $3); }
    | expr ".." expr { $$ = binary($1, 14, $3); }
    | expr "+" expr { $$ = binary($1, 15, $3); }
    | expr "-" expr { $$ = binary($1, 16, $3); }
    | expr "*" expr { $$ = binary($1, 17, $3); }
    | expr "/" expr { $$ = binary($1, 18, $3); }
    | expr "//" expr { $$ = binary($1, 19, $3); }
    | expr "%" expr { $$ = binary($1, 20, $3); }
    | expr "^" expr { $$ = binary($1, 21, $3); }

function: "(" parameters ")" block "end" { $$ = mix($2, $4); }
parameters: %empty { $$ = 0; } | "..." { $$ = 4; } | names | names "," "..." { $$ = mix($1, 4); }

table: "{" "}" { $$ = 0; } | "{" fields "}" { $$ = $2; } | "{" fields separator "}" { $$ = $2; }
fields: field | fields separator field { $$ = mix($1, $3); }
separator: "," | ";"
field: "[" expr "]" "=" expr { $$ = mix($2, $5); } | Name "=" expr { $$ = mix($1, $3); } | expr
