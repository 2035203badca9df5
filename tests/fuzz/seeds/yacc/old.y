%term A, B 300
%< '+' error
%binary '=' "is"
%no-default-prec
%define lr.type ielr
%start s t
%%
s : s '+' s %prec '+' = { go('}'); } | t | u
t : A '=' B %= X | '\101' <int>{ } [mid] 'if' | ;
u : A | self[type] ;
%token self "self" ;
u : B u | lost ; lost : lost ;
