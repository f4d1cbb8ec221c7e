/* A part of SQL, in which some keywords may also be used as names.

   Try: add `| LIMIT` to `unreserved` in an editor (e), and let the conflict pane find the line.
*/
%token IDENT NUMBER STRING
%token ALL AND AS ASC BETWEEN BY CREATE DELETE DESC DISTINCT FROM GROUP HAVING IN INDEX INNER INSERT
%token INTO IS JOIN KEY LEFT LIKE LIMIT NOT NULL_P OFFSET ON OR ORDER PRIMARY SELECT SET TABLE UNION
%token UPDATE VALUES WHERE
%token NE "<>" LE "<=" GE ">="

%left OR
%left AND
%precedence NOT
%nonassoc '=' '<' '>' "<>" "<=" ">=" IS IN LIKE BETWEEN
%left '+' '-'
%left '*' '/'
%precedence SIGN

/* lrdbg:
   %sample select a, b + 1 as c from t where x = 1 order by a limit 10
   %sample update t set key = 'k' where id in (1, 2); delete from where x
*/
%%
script      : statement | script ';' statement ;
statement   : %empty
            | query
            | INSERT INTO name columns VALUES rows
            | INSERT INTO name columns query
            | UPDATE name SET assignments where
            | DELETE FROM name where
            | CREATE TABLE name '(' definitions ')'
            | CREATE INDEX name ON name '(' names ')'
            ;

query       : selects order limit ;
selects     : select | selects UNION quantifier select ;
select      : SELECT quantifier targets from where group ;
quantifier  : %empty | ALL | DISTINCT ;
targets     : target | targets ',' target ;
target      : '*' | expr alias ;
alias       : %empty | name | AS name ;
from        : %empty | FROM sources ;
sources     : source | sources ',' source ;
source      : table | source join table ON expr ;
table       : name alias | '(' query ')' alias ;
join        : JOIN | INNER JOIN | LEFT JOIN ;
where       : %empty | WHERE expr ;
group       : %empty | GROUP BY exprs | GROUP BY exprs HAVING expr ;
order       : %empty | ORDER BY orderings ;
orderings   : ordering | orderings ',' ordering ;
ordering    : expr | expr ASC | expr DESC ;
limit       : %empty | LIMIT expr | LIMIT expr OFFSET expr ;

columns     : %empty | '(' names ')' ;
names       : name | names ',' name ;
rows        : '(' exprs ')' | rows ',' '(' exprs ')' ;
assignments : name '=' expr | assignments ',' name '=' expr ;
definitions : definition | definitions ',' definition ;
definition  : name name | definition NOT NULL_P | definition PRIMARY KEY ;

exprs       : expr | exprs ',' expr ;
expr        : expr OR expr | expr AND expr | NOT expr
            | expr '=' expr | expr "<>" expr
            | expr '<' expr | expr '>' expr | expr "<=" expr | expr ">=" expr
            | expr LIKE expr
            | expr IS NULL_P | expr IS NOT NULL_P
            | expr IN '(' exprs ')' | expr IN '(' query ')'
            | expr BETWEEN atom AND atom
            | expr '+' expr | expr '-' expr | expr '*' expr | expr '/' expr
            | '-' expr %prec SIGN
            | atom
            ;
atom        : name | name '.' name
            | name '(' exprs ')' | name '(' '*' ')'
            | NUMBER | STRING | NULL_P
            | '(' expr ')' | '(' query ')'
            ;

name        : IDENT | unreserved ;
unreserved  : BY
            | INDEX
            | KEY
            | OFFSET
            ;
