/* The lexer for tiny-c.y. */
%option noyywrap
%x COMMENT

letter  [A-Za-z_]
digit   [0-9]

%%
"int"       return INT;
"char"      return CHAR;
"void"      return VOID;
"struct"    return STRUCT;
"if"        return IF;
"else"      return ELSE;
"while"     return WHILE;
"for"       return FOR;
"return"    return RETURN;
"break"     return BREAK;
"continue"  return CONTINUE;

"||"        return OR;
"&&"        return AND;
"=="        return EQ;
"!="        return NE;
"<="        return LE;
">="        return GE;
"->"        return ARROW;
"++"        return INCREMENT;
"--"        return DECREMENT;

{letter}({letter}|{digit})*  return NAME;
{digit}+                     |
'([^'\\\n]|\\.)'             return NUMBER;
\"([^"\\\n]|\\.)*\"          return TEXT;

"/*"           BEGIN(COMMENT);
<COMMENT>"*/"  BEGIN(INITIAL);
<COMMENT>.|\n  ;
"//".*         ;
[ \t\r\n]+     ;
.              return yytext[0];
