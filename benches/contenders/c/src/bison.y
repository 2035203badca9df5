/* Bison with raw token numbers and no locations, and flex's scanner in the same unit. */
%define api.pure full
%define api.token.raw
%define api.value.type {uint64_t}
%parse-param {uint64_t *result}

%code top {
#include "checksum.h"
#define yyparse @LANGUAGE@_yyparse
#define yyerror(result, message)
}

%code {
#include "@LANGUAGE@_bison_scanner.c"
}

@LITERALS@
@RULES@
%%

int @LANGUAGE@_bison(char *text, size_t padded_length, uint64_t *result) {
    YY_BUFFER_STATE buffer = yy_scan_buffer(text, padded_length);
    int status = yyparse(result);
    yy_delete_buffer(buffer);
    return status == 0;
}
