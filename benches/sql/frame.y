%define api.pure full
%code {
    static const unsigned short *next, *end;
    static int yylex(YYSTYPE *);
    static void yyerror(const char *message) {}
}
@GRAMMAR@
%%
static const short tokens[] = { @TOKENS@ };

static int yylex(YYSTYPE *value) {
    return next == end ? 0 : tokens[*next++];
}

_Bool bison_accepts(const unsigned short *first, unsigned long count) {
    next = first, end = first + count;
    return yyparse() == 0;
}
