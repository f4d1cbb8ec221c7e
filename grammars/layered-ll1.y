/* The same without left recursion, for --method ll1.

   Try: press F for FIRST and FOLLOW. Step the second sample with panic recovery (r).
*/
%token id

/* lrdbg:
   %sample id + id * id
   %sample + id * + id
*/
%%
E     : T Sum ;
Sum   : '+' T Sum | %empty ;
T     : F Prod ;
Prod  : '*' F Prod | %empty ;
F     : '(' E ')' | id ;
