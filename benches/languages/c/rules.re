[ \t\r\n\f]+                                        { continue; }
"\\\n"                                              { continue; }
"//" [^\n\x00]*                                     { continue; }
"/*" [^*\x00]* "*"+ ([^*/\x00] [^*\x00]* "*"+)* "/" { continue; }
[A-Za-z_$] [A-Za-z0-9_$]*                           { PAYLOAD(Name); }
"."? [0-9] ([0-9A-Za-z_.] | [eEpP] [+-])*           { PAYLOAD(Number); }
['] ([^'\\\n\x00] | "\\" [^\n\x00])+ [']            { PAYLOAD(Character); }
["] ([^"\\\n\x00] | "\\" [^\x00])* ["]              { PAYLOAD(String); }
