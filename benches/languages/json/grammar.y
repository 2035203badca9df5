%%
start: value { *result = $1; }

value: "null"          { $$ = 1; }
     | "true"          { $$ = 2; }
     | "false"         { $$ = 3; }
     | Number
     | String
     | "[" "]"         { $$ = 4; }
     | "[" items "]"   { $$ = mix($2, 5); }
     | "{" "}"         { $$ = 6; }
     | "{" members "}" { $$ = mix($2, 7); }

items: value | items "," value { $$ = mix($1, $3); }
members: member | members "," member { $$ = mix($1, $3); }
member: String ":" value { $$ = mix($1, $3); }
