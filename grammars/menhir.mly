(* Menhir: an operator rule that hides its precedence, lists, and two start symbols.

   `expr -> expr operator expr` has no token of its own, so the %left lines settle nothing.
   Try: press f, which offers `%inline operator`. Or run with --start expression -i '1 + 2'. *)

(* lrdbg:
   %sample max ( 1 + 2 * 3 , 4 ) ; 5 ;
*)

%token <int> NUMBER
%token <string> NAME
%token PLUS "+" TIMES "*" LPAREN "(" RPAREN ")" COMMA "," SEMI ";" EOF

%left "+"
%left "*"

%start <int list> program
%start <int> expression

%%

program:
  | values = terminated(expr, ";")* EOF { values }

expression:
  | value = expr EOF { value }

expr:
  | n = NUMBER { n }
  | "(" value = expr ")" { value }
  | a = expr apply = operator b = expr { apply a b }
  | name = NAME "(" arguments = separated_list(",", expr) ")" { Builtin.call name arguments }

operator:
  | "+" { ( + ) }
  | "*" { ( * ) }
