/* A small C, with `error` rules and a flex lexer.

   Try: open it with --lexer tiny-c.l, press n for the broken sample, and ] to run to the error.
   Then step through yacc's pops and discards.
*/
%token NAME NUMBER TEXT
%token INT "int" CHAR "char" VOID "void" STRUCT "struct"
%token IF "if" ELSE "else" WHILE "while" FOR "for" RETURN "return" BREAK "break" CONTINUE "continue"
%token OR "||" AND "&&" EQ "==" NE "!=" LE "<=" GE ">=" ARROW "->" INCREMENT "++" DECREMENT "--"

%precedence THEN
%precedence "else"
%right '='
%left "||"
%left "&&"
%nonassoc "==" "!="
%nonassoc '<' '>' "<=" ">="
%left '+' '-'
%left '*' '/' '%'
%precedence UNARY
%precedence '[' '.' "->" "++" "--"

/* lrdbg:
   %sample int twice(int n) { return n + n; }
   %sample int main() { int x = 1 + ; x = x * 2; if (x > ) return 1; return x; }
*/
%%
program     : %empty
            | program definition
            ;
definition  : declaration
            | type declarator '(' parameters ')' block
            | "struct" NAME '{' fields '}' ';'
            | error ';'                                 { yyerrok; }
            | error '}'                                 { yyerrok; }
            ;
fields      : declaration | fields declaration ;
declaration : type variables ';' ;
variables   : variable | variables ',' variable ;
variable    : declarator
            | declarator '=' expr
            | declarator '[' NUMBER ']'
            ;
declarator  : NAME | '*' declarator ;
type        : "int" | "char" | "void" | "struct" NAME ;
parameters  : %empty | named ;
named       : type declarator | named ',' type declarator ;

block       : '{' statements '}' ;
statements  : %empty
            | statements declaration
            | statements statement
            ;
statement   : block
            | optional ';'
            | "if" '(' expr ')' statement %prec THEN
            | "if" '(' expr ')' statement "else" statement
            | "while" '(' expr ')' statement
            | "for" '(' optional ';' optional ';' optional ')' statement
            | "return" optional ';'
            | "break" ';'
            | "continue" ';'
            | error ';'                                 { yyerrok; }
            ;

optional    : %empty | expr ;
expr        : expr '=' expr
            | expr "||" expr | expr "&&" expr
            | expr "==" expr | expr "!=" expr
            | expr '<' expr | expr '>' expr | expr "<=" expr | expr ">=" expr
            | expr '+' expr | expr '-' expr
            | expr '*' expr | expr '/' expr | expr '%' expr
            | '-' expr %prec UNARY | '!' expr %prec UNARY
            | '*' expr %prec UNARY | '&' expr %prec UNARY
            | expr "++" | expr "--"
            | expr '[' expr ']' | expr '.' NAME | expr "->" NAME
            | NAME '(' ')' | NAME '(' arguments ')'
            | '(' expr ')'
            | NAME | NUMBER | TEXT
            ;
arguments   : expr | arguments ',' expr ;
