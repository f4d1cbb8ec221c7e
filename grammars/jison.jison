/* Jison: nested lists, with the lexer in the same file.

   Try: step through the sample, and press B to see which rule of the lexer made each token. */

/* lrdbg:
   %sample [1, [2.5, nil], []]
*/

%lex
%%
\s+                    /* blanks make no token */
[0-9]+("."[0-9]+)?     return 'NUMBER';
"nil"                  return 'NIL';
[\[\],]                return yytext;
<<EOF>>                return 'EOF';
/lex

%ebnf

%%

file
  : value EOF                    { return $1; }
  ;

value
  : NUMBER                       -> Number(yytext)
  | NIL                          -> null
  | '[' ']'                      -> []
  | '[' (value ',')* value ']'   -> $2.concat([$3])
  ;
