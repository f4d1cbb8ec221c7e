-- Happy: `let` and application, with a rule that takes a parameter.
--
-- `%shift` makes the body of a `let` reach as far as it can.
-- Try: press I, take `%shift` out, and read the conflict that comes.

-- lrdbg:
-- %sample let x = f 1 2 in x + 3

%name parse Expr
%tokentype { Token }

%token
  let     { Let }
  in      { In }
  name    { Name $$ }
  number  { Number $$ }
  '='     { Equals }
  '+'     { Plus }

%left '+'

%%

Expr :: { Expr }
  : let name '=' Expr in Expr %shift  { Bind $2 $4 $6 }
  | Expr '+' Expr                     { Add $1 $3 }
  | some(Atom)                        { foldl1 Apply (reverse $1) }

Atom :: { Expr }
  : name                              { Variable $1 }
  | number                            { Constant $1 }

some(p)
  : p                                 { [$1] }
  | some(p) p                         { $2 : $1 }
