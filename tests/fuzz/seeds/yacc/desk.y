/* A desk calculator that uses most of what Bison's syntax has. */
%{
#include <stdio.h>
static const char *closer = "%}"; /* not the end: %} */
%}
%union { double number; char *name; }
%define parse.error detailed
%name-prefix="desk"
%destructor { free($$); } <name> <*>
%token <number> NUMBER 300 "number"
%token <name> ID
%token LET "let" IN "in" LESS_EQUAL "<=" END 0 "end of file"
%type <std::vector<double>> exp
%precedence IN
%nonassoc '<' "<="
%left '+' '-'
%precedence UMINUS
%start Lines
%expect 0
%%
// One line each.
Lines: %empty | Lines line ;
line
    : exp '\n' { printf("%g }\n", $1); /* */ }
    | error '\n' { yyerrok; }
    ;
exp[result]
    : NUMBER
    | ID
    | exp[left] '+' exp[right] { $result = $left + $right; }
    | exp '-' exp {
        $$ = $1 - $3; // }
      }
    | exp '<' exp
    | exp LESS_EQUAL exp
    | '-' exp { $$ = -$2; } %prec UMINUS
    | "let" ID { open('{'); } '=' exp "in" exp { close(); } { $$ = $7; }
    ;
%%
int main(void) { return yyparse(); ' }
