/* re2c with a NUL as the sentinel, so that it never checks for the end of the input. */
#include "checksum.h"
enum { BEFORE_KINDS = FIRST_KIND - 1, @KINDS@ };

#define ADD(kind, payload) sum = sum_token(sum, kind, (char *)YYCURSOR - text, payload); continue
#define PAYLOAD(kind) ADD(kind, YYCURSOR - start)
#define LONG_BRACKET(fixed) \
    YYCURSOR = (unsigned char *)long_bracket_end((char *)YYCURSOR, YYCURSOR - start - fixed); \
    if (!YYCURSOR) return 0

int @LANGUAGE@_re2c(char *text, size_t padded_length, uint64_t *result) {
    unsigned char *YYCURSOR = (unsigned char *)text, *YYMARKER;
    for (uint64_t sum = 0;;) {
        unsigned char *start = YYCURSOR;
        /*!re2c
        re2c:define:YYCTYPE = "unsigned char";
        re2c:yyfill:enable = 0;

        @LITERALS@
        @RULES@
        * { *result = sum; return (char *)start == text + padded_length - 2; }
        */
    }
}
