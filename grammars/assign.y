/* Assignments through pointers: LALR(1), but not SLR(1).

   Try: choose SLR(1) under m, and read how FOLLOW lets in a token that cannot come.
*/
%token id

/* lrdbg:
   %sample * id = id
*/
%%
S : L '=' R | R ;
L : '*' R | id ;
R : L ;
