[ \t\r\n\f]+                         ;
\\\n                                 ;
"//"[^\n]*                           ;
"/*"[^*]*\*+([^*/][^*]*\*+)*"/"      ;
[A-Za-z_$][A-Za-z0-9_$]*             PAYLOAD(Name);
\.?[0-9]([0-9A-Za-z_.]|[eEpP][+-])*  PAYLOAD(Number);
'([^'\\\n]|\\.)+'                    PAYLOAD(Character);
\"([^"\\\n]|\\.|\\\n)*\"             PAYLOAD(String);
