/* flex with full tables and global state, which is its fastest form. It scans in place. */
%option full 8bit noyywrap nounput noinput never-interactive nodefault

%{
#define YY_DECL static inline int yylex(uint64_t *payload)
#define PAYLOAD(kind) *payload = yyleng; return kind

/* Grows the match as `yyless` shrinks one, which is far quicker than calling `input`. */
#define LONG_BRACKET(fixed) \
    *yy_cp = yy_hold_char; \
    yy_cp = long_bracket_end(yy_cp, yyleng - fixed); \
    if (!yy_cp) return INVALID; \
    YY_DO_BEFORE_ACTION
%}

%%
@LITERALS@
@RULES@
.|\n return INVALID;
