//! Declarations of variables, types and functions.

use super::Parser;
use crate::input::evaluator::program::{Definition, Expression, Operator, Statement, Storage, Type, Width};
use crate::input::evaluator::tokens::is_word;

const TYPE_WORDS: [&str; 11] =
    ["void", "char", "short", "int", "long", "signed", "unsigned", "float", "double", "bool", "auto"];
const TAGS: [&str; 4] = ["struct", "union", "class", "enum"];
const QUALIFIERS: [&str; 12] = [
    "static",
    "extern",
    "const",
    "constexpr",
    "volatile",
    "register",
    "inline",
    "__inline",
    "typedef",
    "thread_local",
    "__thread",
    "typename",
];

pub(super) fn starts_type(word: &str) -> bool {
    TYPE_WORDS.contains(&word) || TAGS.contains(&word) || QUALIFIERS.contains(&word)
}

/// What stands before the names in a declaration.
#[derive(Default)]
struct Specifiers<'a> {
    words: Vec<&'a str>,
    kind: Type,
    /// It defines a structure or an enumeration, and so needs no name after it.
    has_body: bool,
}

impl Specifiers<'_> {
    fn has(&self, word: &str) -> bool {
        self.words.contains(&word)
    }
}

struct Declarator<'a> {
    name: &'a str,
    kind: Type,
    length: Option<Expression>,
}

impl<'a> Parser<'a> {
    /// Reads the declarations and functions of a whole piece of code, and passes over whatever else it has.
    pub fn file_level(&mut self) {
        while !self.peek().is_empty() {
            let start = self.at;
            let opens_region =
                self.peek() == "namespace" || (self.peek() == "extern" && self.ahead(1).starts_with('"'));
            if opens_region {
                while !matches!(self.take(), "{" | ";" | "" | "\"C\"") {}
            } else if matches!(self.peek(), "{" | "}" | ";") {
                self.take();
            } else if self.declaration().is_none() {
                self.at = start;
                self.skip_statement();
            }
        }
    }

    /// Whether a declaration starts here, as far as its shape shows. `a * b;` is one, since as a product it
    /// would do nothing.
    pub(super) fn is_at_declaration(&mut self) -> bool {
        if starts_type(self.peek()) {
            return true;
        }
        let start = self.at;
        let is_named = self.qualified_name().is_some();
        let is_indirect = self.pointers();
        let is_declaration = is_named
            && is_word(self.peek())
            && (!is_indirect || matches!(self.ahead(1), "=" | ";" | "," | "[" | ":"));
        self.at = start;
        is_declaration
    }

    /// Returns the statements that give the local variables their values.
    pub(super) fn declaration(&mut self) -> Option<Statement> {
        let specifiers = self.nested(Self::specifiers)?;
        let mut statements = Vec::new();
        while !(specifiers.has_body && self.peek() == ";") {
            let declarator = self.declarator(&specifiers)?;
            if self.peek() == "(" && (self.names.scopes.is_empty() || specifiers.has("extern")) {
                return self.function(declarator.name).map(|()| Statement::NOTHING);
            }
            if specifiers.has("typedef") {
                self.names.types.insert(declarator.name.into(), declarator.kind);
            } else {
                statements.extend(self.variable(&specifiers, declarator)?);
            }
            if !self.accept(",") {
                break;
            }
        }
        // In a condition, a parenthesis ends it.
        (self.accept(";") || self.peek() == ")").then_some(Statement::Block(statements))
    }

    fn variable(&mut self, specifiers: &Specifiers, declarator: Declarator) -> Option<Option<Statement>> {
        let Declarator { name, kind, length } = declarator;
        let value = match self.peek() {
            "=" => self.expect("=").and_then(|()| self.assignment()),
            "(" | "{" => self.assignment_or_nothing(),
            _ if specifiers.has("extern") => return Some(None),
            _ => Some(Expression::List(Vec::new())),
        }?;
        let value = match value {
            Expression::List(elements) if elements.is_empty() && !self.tokens[self.at - 1].is("}") => None,
            value => Some(value),
        };
        let storage = match self.names.scopes.is_empty() {
            _ if specifiers.has("static") => Storage::Private,
            true => Storage::Global,
            false => Storage::Local,
        };
        let statement =
            Statement::Declaration { variable: self.names.declare(name, storage, kind), length, value };
        if storage == Storage::Local {
            return Some(Some(statement));
        }
        self.names.program.start.push(statement);
        Some(None)
    }

    /// The `(…)` or `{…}` with which C++ constructs a variable.
    fn assignment_or_nothing(&mut self) -> Option<Expression> {
        if self.peek() == "(" && self.ahead(1) == ")" {
            self.skip_group();
            return Some(Expression::UNKNOWN);
        }
        self.assignment()
    }

    fn specifiers(&mut self) -> Option<Specifiers<'a>> {
        let mut specifiers = Specifiers::default();
        let mut has_type = false;
        loop {
            let word = self.peek();
            if QUALIFIERS.contains(&word) || TYPE_WORDS.contains(&word) {
                has_type |= TYPE_WORDS.contains(&word);
                specifiers.words.push(self.take());
            } else if TAGS.contains(&word) {
                has_type = true;
                self.tagged_type(&mut specifiers)?;
            } else if word == "__attribute__" {
                self.take();
                self.skip_group();
            } else if !has_type && (is_word(word) || word == "::") {
                // A name before a type word is a macro from a header, such as `NORETURN`.
                let kind = self.qualified_name()?;
                if !(TYPE_WORDS.contains(&self.peek()) || TAGS.contains(&self.peek())) {
                    (specifiers.kind, has_type) = (kind, true);
                }
            } else {
                break;
            }
        }
        specifiers.kind.is_constant = specifiers.has("const") || specifiers.has("constexpr");
        specifiers.kind.width = match (specifiers.has("unsigned"), specifiers.has("char")) {
            (true, true) => Width::UnsignedChar,
            (true, false) => Width::Unsigned,
            (false, true) => Width::Char,
            _ if specifiers.has("bool") => Width::Bool,
            _ if specifiers.has("float") || specifiers.has("double") => Width::Opaque,
            _ => specifiers.kind.width,
        };
        has_type.then_some(specifiers)
    }

    /// The type with a name such as `size_t` or `std::vector<int>`.
    fn qualified_name(&mut self) -> Option<Type> {
        self.accept("::");
        let first = self.word()?;
        let (mut last, mut is_template) = (first, false);
        loop {
            is_template |= self.peek() == "<" && self.skip_template_arguments();
            if !(self.peek() == "::" && is_word(self.ahead(1))) {
                break;
            }
            self.take();
            last = self.take();
        }
        let width = match last {
            "uint8_t" | "uint8" | "u_char" | "uchar" | "YY_CHAR" => Width::UnsignedChar,
            "size_t" | "uint32_t" | "uint64_t" => Width::Unsigned,
            _ if last.ends_with("_t") => Width::Any,
            _ if is_template || matches!(first, "std" | "boost" | "string") => Width::Opaque,
            _ => Width::Any,
        };
        Some(self.names.types.get(last).cloned().unwrap_or(Type { width, ..Type::default() }))
    }

    fn tagged_type(&mut self, specifiers: &mut Specifiers) -> Option<()> {
        let is_enumeration = self.take() == "enum";
        self.accept("class");
        let tag = self.word();
        if self.peek() == ":" {
            while !matches!(self.peek(), "{" | ";" | "") {
                self.take();
            }
        }
        specifiers.has_body = self.accept("{");
        if !specifiers.has_body {
            specifiers.kind = self.names.types.get(tag?).cloned().unwrap_or_default();
            return Some(());
        }
        if is_enumeration {
            self.enumerators()?;
        } else {
            specifiers.kind = self.members()?;
        }
        if let Some(tag) = tag {
            self.names.types.insert(tag.into(), specifiers.kind.clone());
        }
        Some(())
    }

    fn enumerators(&mut self) -> Option<()> {
        let mut next = Expression::Integer(0);
        while !self.accept("}") {
            let name = self.word()?;
            let value = if self.accept("=") { self.assignment()? } else { next };
            let variable =
                self.names.declare(name, Storage::Private, Type { is_constant: true, ..Type::default() });
            self.names.program.start.push(Statement::Declaration {
                variable,
                length: None,
                value: Some(value),
            });
            next = Expression::binary(Operator::Add, Expression::Variable(variable), Expression::Integer(1));
            self.accept(",");
        }
        Some(())
    }

    /// A member that cannot be read, such as a method, is passed over.
    fn members(&mut self) -> Option<Type> {
        let mut fields = Vec::new();
        while !self.accept("}") {
            let start = self.at;
            let specifiers = self.nested(Self::specifiers).unwrap_or_default();
            while let Some(Declarator { name, mut kind, .. }) = self.declarator(&specifiers)
                && self.peek() != "("
            {
                if self.peek() == ":" && kind.width != Width::Bool {
                    kind.width = match (kind.width, self.ahead(1).parse()) {
                        (Width::Unsigned | Width::UnsignedChar, Ok(count @ ..32)) => Width::Bits(count),
                        _ => Width::Opaque,
                    };
                }
                fields.push(self.names.field(name));
                self.names.program.fields.insert(fields[fields.len() - 1], kind);
                while !matches!(self.peek(), "," | ";" | "}" | "") {
                    self.skip_group();
                }
                self.accept(",");
            }
            if !self.accept(";") {
                self.tokens.get(start)?;
                self.at = start;
                self.skip_statement();
            }
        }
        Some(Type { fields, ..Type::default() })
    }

    /// Returns whether there was a `*` or a `&`.
    fn pointers(&mut self) -> bool {
        let mut has_pointer = false;
        while matches!(self.peek(), "*" | "&" | "&&" | "const" | "restrict") {
            has_pointer |= self.take().starts_with(['*', '&']);
        }
        has_pointer
    }

    fn declarator(&mut self, specifiers: &Specifiers) -> Option<Declarator<'a>> {
        let mut kind = specifiers.kind.clone();
        let has_pointer = self.pointers();
        // `int (*f)(void)`
        let is_function_pointer = self.peek() == "(" && self.ahead(1) == "*";
        self.at += 2 * usize::from(is_function_pointer);
        kind.is_pointer |= has_pointer;
        if (has_pointer && kind.width != Width::Opaque) || is_function_pointer {
            kind.width = Width::Any;
        }
        let mut name = self.word()?;
        while self.accept("::") {
            name = self.word()?;
        }
        let mut length = None;
        if self.accept("[") {
            kind.is_array = true;
            if self.peek() != "]" {
                length = Some(self.expression()?);
            }
            self.expect("]")?;
        }
        while self.peek() == "[" {
            kind.has_rows = true;
            self.skip_group();
        }
        if is_function_pointer {
            self.expect(")")?;
            self.skip_group();
        }
        Some(Declarator { name, kind, length })
    }

    /// After its name. A prototype defines nothing.
    fn function(&mut self, name: &str) -> Option<()> {
        self.names.open_scope();
        let definition = self.definition();
        self.names.close_scope();
        let id = self.names.function(name);
        if let Some(definition) = definition? {
            self.names.program.functions[id].definitions.push(definition);
            let variable = self.names.global(name);
            self.names.program.function_names.push((variable, id));
        }
        Some(())
    }

    fn definition(&mut self) -> Option<Option<Definition>> {
        self.expect("(")?;
        let mut parameters = Vec::new();
        while !self.accept(")") {
            let start = self.at;
            let specifiers = self.specifiers();
            let declarator = specifiers.as_ref().and_then(|specifiers| self.declarator(specifiers));
            let is_none =
                matches!(self.tokens.get(start)?.text.as_str(), "void" | "...") && self.at <= start + 1;
            let (name, kind) = match declarator {
                Some(Declarator { name, kind, .. }) if kind.is_array => (name, Type::default()),
                Some(Declarator { name, kind, .. }) => (name, kind),
                // An old-style definition has only the names here.
                None => (self.tokens[start].text.as_str(), Type::default()),
            };
            if !is_none {
                parameters.push(self.names.declare(name, Storage::Local, kind));
            }
            while !matches!(self.peek(), "," | ")" | "") {
                self.skip_group();
            }
            self.accept(",");
        }
        let is_old_style = TYPE_WORDS.contains(&self.peek());
        while !(matches!(self.peek(), "{" | "") || (self.peek() == ";" && !is_old_style)) {
            self.skip_group();
        }
        if self.accept(";") {
            return Some(None);
        }
        Some(Some(Definition { parameters, body: self.block()? }))
    }

    /// The type in a cast.
    pub(super) fn type_name(&mut self) -> Option<Width> {
        let width = self.nested(Self::specifiers)?.kind.width;
        Some(if self.pointers() { Width::Any } else { width })
    }

    /// Reads a cast, if there is one. `(a) - b` is taken for none, and `(a) b` and `(a *)` for one.
    pub(super) fn cast(&mut self) -> Option<Width> {
        let start = self.at;
        let first = self.ahead(1);
        if self.peek() != "(" || !is_word(first) {
            return None;
        }
        self.take();
        if let Some(width) = self.type_name()
            && let is_pointer = self.tokens[self.at - 1].is("*")
            && self.accept(")")
        {
            let is_type = starts_type(first) || first.ends_with("_t") || self.names.types.contains_key(first);
            let operand_follows =
                self.peek().starts_with(|next: char| next.is_ascii_alphanumeric() || "_'\"(".contains(next));
            if is_type || is_pointer || operand_follows {
                return Some(width);
            }
        }
        self.at = start;
        None
    }
}
