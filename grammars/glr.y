/* A GLR parser: C's `T (x);` is a declaration or a cast.
   Try: step it, and watch the stack split at `)`. In the first sample one stack dies; in the second both
   join, and %dprec chooses. Nothing settles the third. G steps an input with one stack instead. */

/* lrdbg:
   %sample TYPE ( id ) + id ;
   %sample TYPE ( id ) = id ;
   %sample id + id + id ;
*/
%glr-parser
%expect 1
%expect-rr 1
%token TYPE id
%%
stmt : expr ';'  %dprec 1
     | decl ';'  %dprec 2
     ;
expr : sum | sum '=' expr ;
sum  : sum '+' sum | TYPE '(' expr ')' | id ;
decl : TYPE name | TYPE name '=' expr ;
name : '(' name ')' | id ;
