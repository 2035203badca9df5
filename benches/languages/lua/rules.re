[ \t\r\n\f]+                                                          { continue; }
"--" ([^[\n\x00] [^\n\x00]* | "[" "="* ([^=[\n\x00] [^\n\x00]*)?)?    { continue; }
"--[" "="* "["                                                        { LONG_BRACKET(4); continue; }
[A-Za-z_] [A-Za-z0-9_]*                                               { PAYLOAD(Name); }
([0-9]+ "."? [0-9]* | "." [0-9]+) ([eE] [+-]? [0-9]+)?                { PAYLOAD(Number); }
"0" [xX] [0-9a-fA-F.]+ ([pP] [+-]? [0-9]+)?                           { PAYLOAD(Number); }
["] ([^"\\\n\x00] | "\\" [^\x00] | "\\z" [ \t\r\n]*)* ["]             { PAYLOAD(String); }
['] ([^'\\\n\x00] | "\\" [^\x00] | "\\z" [ \t\r\n]*)* [']             { PAYLOAD(String); }
"[" "="* "["                                        { LONG_BRACKET(2); PAYLOAD(String); }
