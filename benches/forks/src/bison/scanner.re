/* A NUL is the sentinel, so that the scanner never checks for the end of the input. */
#define TOKEN(kind) *cursor = YYCURSOR; return kind

static inline int yylex(uint64_t *value, unsigned char **cursor) {
    for (unsigned char *YYCURSOR = *cursor;;) {
        unsigned char *start = YYCURSOR;
        /*!re2c
        re2c:define:YYCTYPE = "unsigned char";
        re2c:yyfill:enable = 0;

        [ \t\r\n]+              { continue; }
        [A-Za-z_] [A-Za-z0-9_]* { *value = YYCURSOR - start; TOKEN(Name); }
        [0-9]+                  { *value = YYCURSOR - start; TOKEN(Number); }
        "=>" { TOKEN(Arrow); }
        "="  { TOKEN(Assign); }
        "<"  { TOKEN(Less); }
        ">"  { TOKEN(Greater); }
        "+"  { TOKEN(Plus); }
        "*"  { TOKEN(Star); }
        ","  { TOKEN(Comma); }
        ";"  { TOKEN(Semicolon); }
        "("  { TOKEN(OpenParen); }
        ")"  { TOKEN(CloseParen); }
        "["  { TOKEN(OpenBracket); }
        "]"  { TOKEN(CloseBracket); }
        *    { return *start ? INVALID : END; }
        */
    }
}
