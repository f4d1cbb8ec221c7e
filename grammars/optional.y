/* An optional part that must be reduced too early, with actions.

   Try: press f for the cure, which writes the part out and carries its action along.
*/
/* lrdbg: %sample INT NAME ; */
%union { int count; const char *text; }
%token <text> NAME
%token INT
%type <count> generics
%%
member   : generics type NAME '(' ')' { method($1, $3); }
         | type NAME ';'              { field($2); }
         ;
type     : INT | NAME
         ;
generics : %empty       { $$ = 0; }
         | '<' NAME '>' { $$ = 1; }
         ;
