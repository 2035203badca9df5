[ \t\r\n\f]+                                   ;
"--"([^\[\n][^\n]*|\[=*([^=\[\n][^\n]*)?)?     ;
"--"\[=*\[                                     LONG_BRACKET(4);
[A-Za-z_][A-Za-z0-9_]*                         PAYLOAD(Name);
([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?   PAYLOAD(Number);
0[xX][0-9a-fA-F.]+([pP][+-]?[0-9]+)?           PAYLOAD(Number);
\"([^"\\\n]|\\.|\\\n|\\z[ \t\r\n]*)*\"         PAYLOAD(String);
'([^'\\\n]|\\.|\\\n|\\z[ \t\r\n]*)*'           PAYLOAD(String);
\[=*\[                                         LONG_BRACKET(2); PAYLOAD(String);
