/* No conflict is left, and yet the parser rejects a sentence of the rules.

   Try: press n for the second sample, End to see it fail, and y for the cause.
*/
%token NAME NUMBER OF
%nonassoc NAME
%left '['

/* lrdbg:
   %sample a = int [ 9 ] of 0
   %sample a [ 0 ] = 5
*/
%%
expr  : place
      | place '=' expr
      | NAME '[' expr ']' OF expr    /* a new array */
      | NUMBER
      ;
place : NAME
      | place '[' expr ']'
      ;
