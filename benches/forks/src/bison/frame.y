/* Bison's GLR with raw token numbers and no locations, and re2c's scanner in the same unit. */
%glr-parser
%define api.pure
%define api.token.raw
%define api.value.type {uint64_t}
%param {unsigned char **cursor}
%parse-param {uint64_t *result}

%code top {
#include "checksum.h"
#define yyparse @LANGUAGE@_yyparse
#define yyerror(cursor, result, message)
}

%code {
#include "scanner.c"
}

%token Name Number Arrow "=>" Assign "=" Less "<" Greater ">" Plus "+" Star "*" Comma "," Semicolon ";"
%token OpenParen "(" CloseParen ")" OpenBracket "[" CloseBracket "]"

@RULES@
%%

int @LANGUAGE@_glr(unsigned char *text, uint64_t *result) {
    return yyparse(&text, result) == 0;
}
