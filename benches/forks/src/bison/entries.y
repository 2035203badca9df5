%expect 1
%%
start: file { *result = $1; }

file: entry | file entry { $$ = mix($1, $2); }

entry: Name "=" values { $$ = mix($1, $3); }

values: Name | values Name { $$ = mix($1, $2); }
