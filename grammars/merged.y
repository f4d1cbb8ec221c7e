/* LR(1), but not LALR(1): merging two states makes the conflict.

   Try: step the second sample, which LALR rejects. Then choose IELR(1) under m.
*/
%token a b c d e

/* lrdbg:
   %sample a c d
   %sample a c e
*/
%%
S : a A d | b B d | a B e | b A e ;
A : c ;
B : c ;
