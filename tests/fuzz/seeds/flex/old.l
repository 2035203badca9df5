%option lex-compat nodefault
%Start A
d [0-9]|x
%%
{d}+e{2}	return(N);
<A>"if"	{ BEGIN A; return IF; }
[a-z]+/[ \t]*=	return NAME;
^#.*	/* note */
%%
