/* Lemon: a query in which a keyword may serve as a name.

   Try: step through the sample, and press B to see how `%fallback` takes `order` for an ID.
   With -D WITH_LIMIT the query may also have a LIMIT. */

/* lrdbg:
   %sample select order , price - 1 from sales order by price
*/

%token_type { Token * }
%fallback ID ORDER BY.
%token_class value ID|NUMBER.

%left PLUS MINUS.
%left STAR.

query ::= SELECT columns FROM ID ordering limit.

columns ::= expr.
columns ::= columns COMMA expr.

ordering ::= .
ordering ::= ORDER BY expr.

limit ::= .
%ifdef WITH_LIMIT
limit ::= LIMIT NUMBER.
%endif

expr(A) ::= value(B).                          { A = leaf(B); }
expr(A) ::= expr(B) PLUS|MINUS(OP) expr(C).    { A = binary(OP, B, C); }
expr(A) ::= expr(B) STAR(OP) expr(C).          { A = binary(OP, B, C); }
