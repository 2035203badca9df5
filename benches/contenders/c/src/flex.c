#include "checksum.h"
enum { BEFORE_KINDS = FIRST_KIND - 1, @KINDS@ };
#include "@LANGUAGE@_flex_scanner.c"

int @LANGUAGE@_flex(char *text, size_t padded_length, uint64_t *result) {
    YY_BUFFER_STATE buffer = yy_scan_buffer(text, padded_length);
    uint64_t sum = 0, payload = 0;
    int kind;
    for (; (kind = yylex(&payload)) >= FIRST_KIND; payload = 0)
        sum = sum_token(sum, kind, yytext + yyleng - text, payload);
    yy_delete_buffer(buffer);
    *result = sum;
    return kind == END;
}
