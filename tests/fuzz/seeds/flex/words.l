%option caseless stack
%s IN
%x EX
D [[:digit:]]{-}[0]
W (?x: [a-c] /* é */ {D}* )
E ^q$
%%
 int depth;
{W}+/"("?{D}	return CALL;
<IN,EX>{
  \"[^"\n]*	{ yy_push_state(EX); return '"'; }
  (?-i:Ab){1,2}$	|
  \x41\102?	%{ BEGIN 0; %}
  <<EOF>>	{ if (depth) { return OPEN; } yyterminate(); }
}
{E}	ECHO;
a*b?(?#none)	;
<*>[-+]=?|.	return yytext[0];
