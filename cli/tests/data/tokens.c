/* Prints the tokens that the scanner in lex.yy.c finds in each text of standard input. A text ends
   with a NUL, and its tokens with a line break. The names come from names.h. */
#include <stdio.h>
#include "names.h"
#define ECHO
#include "lex.yy.c"

int main(void) {
    char *text = NULL;
    size_t room = 0;
    while (getdelim(&text, &room, '\0', stdin) > 0) {
        YY_BUFFER_STATE buffer = yy_scan_string(text);
        BEGIN(INITIAL);
        for (int token; (token = yylex());) {
            int start = yytext - buffer->yy_ch_buf;
            printf("%s@%d..%d ", token < FIRST ? "char" : names[token - FIRST], start, start + yyleng);
        }
        printf("\n");
        yylex_destroy();
    }
    return 0;
}
