[ \t\r\n]+                                                           { continue; }
"-"? ("0" | [1-9] [0-9]*) ("." [0-9]+)? ([eE] [+-]? [0-9]+)?         { PAYLOAD(Number); }
["] ([^"\\\x00-\x1F] | "\\" ["\\/bfnrt] | "\\u" [0-9a-fA-F]{4})* ["] { PAYLOAD(String); }
