/* ocamlyacc: conditions, where a bar before the first right side makes no empty rule.

   Try: step through the sample, and see which line makes `and` bind tighter than `or`. */

/* lrdbg:
   %sample true or not false and false
*/

%token TRUE FALSE NOT AND OR EOF

%left OR
%left AND
%nonassoc NOT

%start main
%type <bool> main

%%

main:
  | condition EOF { $1 }
;
condition:
  | TRUE { true }
  | FALSE { false }
  | NOT condition { not $2 }
  | condition AND condition { $1 && $3 }
  | condition OR condition { $1 || $3 }
;
