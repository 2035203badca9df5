%{
#include "desk.tab.h"
%}
%option noyywrap nodefault
%x COMMENT

DIGIT   [0-9]
LETTER  [[:alpha:]_]

%%
"/*"                        BEGIN(COMMENT);
<COMMENT>{
    "*/"                    BEGIN(INITIAL);
    .|\n
    <<EOF>>                 { yyerror("open comment"); return END; }
}
{DIGIT}+                    {
                                yylval.number = atoi(yytext);
                                return NUMBER;
                            }
"<="                        return LESS_EQUAL;
let                         return LET;
{LETTER}({LETTER}|{DIGIT})* return ID;
[ \t]+                      /* blanks */
.|\n                        return yytext[0];
%%
