/* JSON, with patterns for its strings and numbers.

   Try: press n for the broken sample, and r to see what each recovery makes of it.
*/
%token STRING NUMBER
%token TRUE "true" FALSE "false" NIL "null"

/* lrdbg:
   %pattern STRING "\"([^\"\\]|\\.)*\""
   %pattern NUMBER "-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?"
   %sync value member
   %sample {"name": "lrdbg", "tags": [1, 2.5, null]}
   %sample {"a": [1 2, ], "b" true}
*/
%%
value    : object | array | STRING | NUMBER | "true" | "false" | "null" ;

object   : '{' '}' | '{' members '}' ;
members  : member | members ',' member ;
member   : STRING ':' value ;

array    : '[' ']' | '[' elements ']' ;
elements : value | elements ',' value ;
