/* Every action carries over, and nearly every rule ties with another. */
%option noyywrap stack
%s LOOSE
%x QUOTE RAW

D       [0-9]
WORD    [a-c]+
START   ^x

%%
{WORD}/"("              return CALL;
{D}+/\.\.               return LOW;
{D}+\.?                 return NUMBER;
".."                    return RANGE;
ab/{D}+                 return PREFIX;
x+/[^x\n]               return RUN;
y+/" "*=                { return TARGET; }
c+$                     return LAST;
" "+/\n                 ;
{START}                 return MARGIN;
<LOOSE>a[a-c]           return PAIR;
ab                      |
(?i:ba)                 return (KEYWORD);
{WORD}                  return NAME;
[a-y]{2}                return KEYWORD;
"!"                     BEGIN LOOSE;
<LOOSE>"!!"             { BEGIN(0); return STRICT; }
\"                      yy_push_state(QUOTE);
<QUOTE>{
    \"                  { yy_pop_state(); return END; }
    [^"\n(]*            return TEXT;
    <RAW>"("            BEGIN(QUOTE);
}
<*>[(=]|\n              return *yytext;
[ a-y]                  /* Skips come first in Rust. */
