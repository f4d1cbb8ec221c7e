/* Expressions with a nonterminal for each level: SLR(1), but not LR(0) or LL(1).

   Try: press m to compare the methods, and choose LR(0) or LL(1) to see what goes wrong.
   `lrdbg rewrite` removes the left recursion.
*/
%token id

/* lrdbg:
   %sample id * id + id
   %sample ( id + * id
*/
%%
E : E '+' T | T ;
T : T '*' F | F ;
F : '(' E ')' | id ;
