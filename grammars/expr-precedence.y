/* The same, settled by precedence: the Dragon book's table with error routines.

   Try: move to state 7 in the table, and read why + reduces and * shifts.
   Press p, then > to swap the levels, and see which sentences change their tree.
*/
%token id
%left '+'
%left '*'

/* lrdbg:
   %sample id + id * id
   %sample id + )
   %sample ( id id
   %routine e1 on '+' '*' $end expecting id : push id  "missing operand"
   %routine e2 on ')'                       : delete   "unbalanced right parenthesis"
   %routine e3 on id '(' expecting '+'      : push '+' "missing operator"
   %routine e4 on $end expecting ')'        : push ')' "missing right parenthesis"
*/
%%
E : E '+' E
  | E '*' E
  | '(' E ')'
  | id
  ;
