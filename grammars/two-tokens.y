/* A conflict with no ambiguity: the token after the lookahead decides.

   Try: press c, and compare the two examples.
*/
%token name

/* lrdbg:
   %sample name : name
   %sample name : = name
*/
%%
line  : label ':' name | field ':' '=' name ;
label : name ;
field : name ;
