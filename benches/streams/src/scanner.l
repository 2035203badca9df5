/* flex with full tables and global state, on standard input with no stdio between. */
%option full read 8bit noyywrap nounput noinput never-interactive nodefault

%{
#include "checksum.h"
enum { Null = FIRST_KIND, True, False, OpenBrace, CloseBrace, OpenBracket, CloseBracket, Colon, Comma, Number, String };

static size_t offset;

#define YY_DECL static inline int yylex(uint64_t *payload)
#define YY_USER_ACTION offset += yyleng;
#define PAYLOAD(kind) *payload = yyleng; return kind
%}

%%
"null"  return Null;
"true"  return True;
"false" return False;
"{"     return OpenBrace;
"}"     return CloseBrace;
"["     return OpenBracket;
"]"     return CloseBracket;
":"     return Colon;
","     return Comma;
@RULES@
.|\n    return INVALID;
%%

uint64_t flex_sum(void) {
    uint64_t sum = 0, payload = 0;
    int kind;
    for (; (kind = yylex(&payload)) >= FIRST_KIND; payload = 0)
        sum = sum_token(sum, kind, offset, payload);
    return sum;
}
