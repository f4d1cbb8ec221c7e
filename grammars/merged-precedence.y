/* No conflict is reported, yet LALR(1) rejects a sentence that LR(1) accepts.

   Try: press m. Under the table of methods is the sentence that tells them apart.
*/
%token b
%left a

/* lrdbg:
   %sample b a a b
*/
%%
S : a A a | b A b ;
A : a | a a ;
