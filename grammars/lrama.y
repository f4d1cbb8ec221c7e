/* Lrama: rules with parameters, its library, and an inline rule.

   Try: press A to see the states of `separated_list(',', NAME)`. */

/* lrdbg:
   %sample def area ( width , height ) { width * height ; }
*/

%token DEF NAME NUMBER
%left '+'
%left '*'

%rule block(item) : '{' item* '}' ;
%rule %inline operator : '+' | '*' ;

%%

program    : definition+ ;
definition : DEF NAME '(' separated_list(',', NAME) ')' block(statement) ;
statement  : expr ';' ;
expr       : expr operator expr | NAME | NUMBER ;
