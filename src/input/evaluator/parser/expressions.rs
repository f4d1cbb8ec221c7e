//! Expressions, by precedence climbing.

use super::Parser;
use super::declarations::starts_type;
use crate::input::evaluator::program::{Expression, Operator, Provided, Storage};
use crate::input::evaluator::tokens;

/// From the loosest level to the tightest.
const LEVELS: [&[(&str, Operator)]; 10] = [
    &[("||", Operator::Or)],
    &[("&&", Operator::And)],
    &[("|", Operator::BitOr)],
    &[("^", Operator::BitXor)],
    &[("&", Operator::BitAnd)],
    &[("==", Operator::Equal), ("!=", Operator::Unequal)],
    &[("<", Operator::Less), (">", Operator::Greater), ("<=", Operator::AtMost), (">=", Operator::AtLeast)],
    &[("<<", Operator::ShiftLeft), (">>", Operator::ShiftRight)],
    &[("+", Operator::Add), ("-", Operator::Subtract)],
    &[("*", Operator::Multiply), ("/", Operator::Divide), ("%", Operator::Remainder)],
];

/// With its level.
fn operator(text: &str) -> Option<(usize, Operator)> {
    let in_level = |(level, operators): (usize, &[(&str, Operator)])| {
        operators.iter().find(|&&(mark, _)| mark == text).map(|&(_, operator)| (level, operator))
    };
    LEVELS.into_iter().enumerate().find_map(in_level)
}

/// By its name as a variable, as a member of a reentrant scanner, or as a function that gets it.
fn provided(name: &str) -> Option<Provided> {
    match name {
        "yytext" | "yytext_r" | "yyget_text" | "YYText" => Some(Provided::Text),
        "yyleng" | "yyleng_r" | "yyget_leng" | "YYLeng" => Some(Provided::Length),
        "yyextra" | "yyextra_r" | "yyget_extra" => Some(Provided::Extra),
        "YY_START" | "YYSTATE" => Some(Provided::Condition),
        "YY_CURRENT_BUFFER" => Some(Provided::CurrentBuffer),
        "YY_AT_BOL" => Some(Provided::IsAtLineStart),
        "YY_LINE" => Some(Provided::Line),
        _ => None,
    }
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Option<Expression> {
        self.nested(|parser| {
            let mut left = parser.assignment()?;
            while parser.accept(",") {
                parser.deepen()?;
                left = Expression::Comma(Box::new([left, parser.assignment()?]));
            }
            Some(left)
        })
    }

    pub(super) fn assignment(&mut self) -> Option<Expression> {
        self.nested(|parser| {
            let left = parser.binary(0)?;
            if parser.accept("?") {
                let yes = parser.expression()?;
                parser.expect(":")?;
                return Some(Expression::Choice(Box::new([left, yes, parser.assignment()?])));
            }
            let Some(mark) = parser.peek().strip_suffix('=') else { return Some(left) };
            parser.take();
            let combined = if mark.is_empty() { None } else { Some(operator(mark)?.1) };
            Some(Expression::Assign(combined, Box::new([left, parser.assignment()?])))
        })
    }

    /// With the operators of `lowest` and the tighter levels.
    pub(super) fn binary(&mut self, lowest: usize) -> Option<Expression> {
        self.nested(|parser| {
            let mut left = parser.unary()?;
            while let Some((level, operator)) = operator(parser.peek())
                && level >= lowest
            {
                parser.take();
                parser.deepen()?;
                left = Expression::binary(operator, left, parser.binary(level + 1)?);
            }
            Some(left)
        })
    }

    fn unary(&mut self) -> Option<Expression> {
        if let Some(kind) = self.cast() {
            return Some(Expression::Cast(kind, Box::new(self.nested(Self::unary)?)));
        }
        let mark = self.peek();
        if !matches!(mark, "-" | "+" | "!" | "~" | "*" | "&" | "++" | "--" | "sizeof" | "new" | "delete") {
            return self.nested(Self::postfix);
        }
        self.take();
        // Every size is counted in elements, which is right for the usual `sizeof table / sizeof (struct entry)`.
        if mark == "sizeof"
            && self.peek() == "("
            && (starts_type(self.ahead(1)) || self.names.types.contains_key(self.ahead(1)))
        {
            self.skip_group();
            return Some(Expression::Integer(1));
        }
        if mark == "delete" && self.peek() == "[" {
            self.skip_group();
        }
        let operand = self.nested(Self::unary)?;
        Some(match mark {
            "-" => Expression::binary(Operator::Subtract, Expression::Integer(0), operand),
            "!" => Expression::binary(Operator::Equal, operand, Expression::Integer(0)),
            "~" => Expression::binary(Operator::BitXor, operand, Expression::Integer(-1)),
            "*" => Expression::Target(Box::new(operand)),
            "&" => Expression::Address(Box::new(operand)),
            "++" => stepped(operand, 1),
            "--" => stepped(operand, -1),
            "sizeof" => Expression::Size(Box::new(operand)),
            "+" => operand,
            _ => Expression::Unknown(vec![operand]),
        })
    }

    fn postfix(&mut self) -> Option<Expression> {
        let mut left = self.primary()?;
        loop {
            left = match self.peek() {
                "[" => {
                    self.take();
                    let index = self.expression()?;
                    self.expect("]")?;
                    Expression::Target(Box::new(Expression::binary(Operator::Add, left, index)))
                }
                "." | "->" => {
                    self.take();
                    self.member(left)?
                }
                "(" => Expression::CallThrough([left].into_iter().chain(self.arguments()?).collect()),
                mark @ ("++" | "--") => {
                    self.take();
                    let step = if mark == "++" { 1 } else { -1 };
                    Expression::binary(Operator::Subtract, stepped(left, step), Expression::Integer(step))
                }
                _ => return Some(left),
            };
            self.deepen()?;
        }
    }

    fn member(&mut self, owner: Expression) -> Option<Expression> {
        let name = self.word()?;
        self.skip_template_before_call();
        let field = self.names.field(name);
        if self.peek() == "(" && !self.names.program.fields.contains_key(&field) {
            // The object is evaluated for its side effects. A method with that name may be in the file.
            return Some(Expression::Comma(Box::new([owner, self.call(name)?])));
        }
        Some(provided(name).map_or_else(|| Expression::Member(Box::new(owner), field), Expression::Provided))
    }

    fn skip_template_before_call(&mut self) {
        let start = self.at;
        if !(self.peek() == "<" && self.skip_template_arguments() && matches!(self.peek(), "(" | "{" | "::"))
        {
            self.at = start;
        }
    }

    fn primary(&mut self) -> Option<Expression> {
        let text = self.peek();
        match text.as_bytes().first()? {
            b'(' => {
                self.take();
                let inner = self.expression()?;
                self.expect(")").map(|()| inner)
            }
            b'{' => self.list(),
            b'[' => self.lambda(),
            b'"' => Some(self.strings()),
            b'\'' | b'0'..=b'9' => {
                Some(tokens::integer(self.take()).map_or(Expression::UNKNOWN, Expression::Integer))
            }
            _ => self.named(),
        }
    }

    /// Strings side by side are one. A macro from a header may stand among them, as `PRId64` does.
    fn strings(&mut self) -> Expression {
        let (mut bytes, mut is_known) = (Vec::new(), true);
        while self.peek().starts_with('"') || tokens::is_word(self.peek()) {
            is_known &= self.peek().starts_with('"');
            bytes.extend(tokens::bytes(self.take()));
        }
        if is_known { Expression::Text(self.names.program.texts.push(bytes)) } else { Expression::UNKNOWN }
    }

    fn lambda(&mut self) -> Option<Expression> {
        while !matches!(self.peek(), "{" | ";" | "") {
            self.skip_group();
        }
        (self.peek() == "{").then(|| self.skip_group()).map(|()| Expression::UNKNOWN)
    }

    fn list(&mut self) -> Option<Expression> {
        self.expect("{")?;
        let mut elements = Vec::new();
        while !self.accept("}") {
            let mut field = None;
            if self.peek() == "." && self.ahead(2) == "=" {
                field = Some(self.names.field(self.ahead(1)));
                self.at += 3;
            }
            elements.push((field, self.assignment()?));
            if self.peek() != "}" {
                self.expect(",")?;
            }
        }
        Some(Expression::List(elements))
    }

    fn arguments(&mut self) -> Option<Vec<Expression>> {
        self.expect("(")?;
        let mut arguments = Vec::new();
        while !self.accept(")") {
            arguments.push(self.assignment()?);
            if self.peek() != ")" {
                self.expect(",")?;
            }
        }
        Some(arguments)
    }

    /// A variable or a call. Of a name such as `yy::parser::token::NUM`, only the last part counts.
    fn named(&mut self) -> Option<Expression> {
        let mut is_qualified = self.accept("::");
        let mut name = self.word()?;
        if name.ends_with("_cast") && self.accept("<") {
            let width = self.type_name()?;
            self.expect(">")?;
            let operand = self.arguments()?.pop()?;
            return Some(Expression::Cast(width, Box::new(operand)));
        }
        loop {
            if !self.is_declared(name) {
                self.skip_template_before_call();
            }
            if !self.accept("::") {
                break;
            }
            (name, is_qualified) = (self.word()?, true);
        }
        match self.peek() {
            // A wrapper `make_NUM` in the file calls the parser's own, which is another function.
            "(" if is_qualified && name.starts_with("make_") => self.call(&format!("::{name}")),
            "(" if !self.is_declared(name) => self.call(name),
            "{" => Some(Expression::Unknown(vec![self.list()?])),
            _ if is_qualified => Some(Expression::Variable(self.names.global(name))),
            _ => Some(
                provided(name)
                    .map_or_else(|| Expression::Variable(self.names.variable(name)), Expression::Provided),
            ),
        }
    }

    fn is_declared(&self, name: &str) -> bool {
        self.names
            .known_variable(name)
            .is_some_and(|id| self.names.program.variables[id].storage != Storage::Undeclared)
    }

    fn call(&mut self, name: &str) -> Option<Expression> {
        let arguments = self.arguments()?;
        Some(
            provided(name)
                .map_or_else(|| Expression::Call(self.names.function(name), arguments), Expression::Provided),
        )
    }
}

fn stepped(place: Expression, step: i64) -> Expression {
    Expression::Assign(Some(Operator::Add), Box::new([place, Expression::Integer(step)]))
}
