//! Evaluates expressions and calls.

use smallvec::SmallVec;

use super::effects::{is_error_report, root};
use super::memory::{CellId, cell_of};
use super::program::{
    Definition, Expression, FieldId, FunctionId, Operator, Provided, Storage, VariableId, Width,
};
use super::statements::{Flow, INNER_LENGTH};
use super::value::{Hint, ObjectId, Pointer, RecordId, Value};
use super::{ConditionId, Evaluator, Failure, Interruption};
use crate::base::Index;

/// Where a value can be stored.
#[derive(Clone, Copy)]
enum Place {
    Cell(CellId, Width),
    At(Pointer),
    Condition,
    /// Outside what is followed. A write there is lost, and a read gives this.
    Nowhere(Value),
}

type Evaluated = Result<Value, Interruption>;

impl<'a> Evaluator<'a> {
    pub(super) fn evaluate(&mut self, expression: &'a Expression) -> Evaluated {
        self.work += 1;
        match *expression {
            Expression::Integer(value) => Ok(Value::of(value)),
            Expression::Variable(variable) => Ok(self.passed(variable, self.memory.read(cell_of(variable)))),
            Expression::Text(text) => Ok(self.texts[text]),
            Expression::Provided(provided) => Ok(self.provided(provided)),
            _ => self.nested(|evaluator| evaluator.evaluate_compound(expression)),
        }
    }

    fn evaluate_compound(&mut self, expression: &'a Expression) -> Evaluated {
        match expression {
            Expression::Member(..) => self.place(expression).map(|place| self.load(place)),
            Expression::Target(pointer) => {
                let value = self.place(expression).map(|place| self.load(place))?;
                Ok(root(pointer).map_or(value, |array| self.passed(array, value)))
            }
            Expression::CallThrough(parts) => match self.evaluate(&parts[0])? {
                Value::Function(function) => self.call(function, &parts[1..]),
                _ => {
                    let values = self.evaluate_all(&parts[1..])?;
                    self.forget_targets(&values);
                    Ok(self.made_from(&values))
                }
            },
            Expression::Address(inner) => self.address(inner),
            &Expression::Binary(operator @ (Operator::And | Operator::Or), ref pair) => {
                self.logical(operator, pair)
            }
            &Expression::Binary(operator @ (Operator::Equal | Operator::Unequal), ref pair) => {
                let (left, right) = (self.compared(&pair[0])?, self.compared(&pair[1])?);
                Ok(self.supposed(left, right).combined(operator, self.supposed(right, left)))
            }
            &Expression::Binary(
                operator @ (Operator::Less | Operator::Greater | Operator::AtMost | Operator::AtLeast),
                ref pair,
            ) => Ok(self.compared(&pair[0])?.combined(operator, self.compared(&pair[1])?)),
            // Below 0 it wraps round, to a number that depends on the machine.
            Expression::Binary(Operator::Subtract, pair)
                if pair.iter().any(|operand| self.is_unsigned(operand)) =>
            {
                let difference =
                    self.evaluate(&pair[0])?.combined(Operator::Subtract, self.evaluate(&pair[1])?);
                Ok(difference.converted(Width::Unsigned))
            }
            Expression::Binary(operator, pair) => {
                Ok(self.evaluate(&pair[0])?.combined(*operator, self.evaluate(&pair[1])?))
            }
            Expression::Choice(parts) => {
                let holds = self.evaluate(&parts[0])?.truth().map_or_else(|| self.choose(true), Ok)?;
                self.evaluate(&parts[if holds { 1 } else { 2 }])
            }
            Expression::Assign(operator, pair) => {
                let mut value = self.evaluate(&pair[1])?;
                let place = self.place(&pair[0])?;
                if let Some(operator) = *operator {
                    value = self.load(place).combined(operator, value);
                }
                self.store(place, value)
            }
            Expression::Comma(pair) => self.evaluate(&pair[0]).and_then(|_| self.evaluate(&pair[1])),
            Expression::Cast(width, inner) => Ok(self.evaluate(inner)?.converted(*width)),
            Expression::Size(inner) => Ok(self.size(inner)),
            Expression::Call(function, arguments) => self.call(*function, arguments),
            _ => {
                let mut values = SmallVec::<[Value; 4]>::new();
                for part in expression.parts() {
                    values.push(self.evaluate(part)?);
                }
                Ok(self.made_from(&values))
            }
        }
    }

    fn is_unsigned(&self, expression: &Expression) -> bool {
        matches!(*expression, Expression::Variable(own) if self.program.variables[own].kind.width == Width::Unsigned)
    }

    /// Sizes count elements here. That cancels out in a quotient, but a size by itself is right only for characters.
    #[inline]
    fn compared(&mut self, operand: &'a Expression) -> Evaluated {
        if let Expression::Size(inner) = operand
            && let Expression::Variable(array) = **inner
            && !matches!(self.program.variables[array].kind.width, Width::Char | Width::UnsignedChar)
        {
            return Ok(Value::UNKNOWN);
        }
        self.evaluate(operand)
    }

    fn evaluate_all(&mut self, expressions: &'a [Expression]) -> Result<SmallVec<[Value; 4]>, Interruption> {
        expressions.iter().map(|expression| self.evaluate(expression)).collect()
    }

    /// The value of a variable or of one of its elements. C passes a structure as a copy.
    #[inline]
    fn passed(&mut self, variable: VariableId, value: Value) -> Value {
        let Value::Record(record) = value else { return value };
        let kind = &self.program.variables[variable].kind;
        if kind.is_pointer || kind.fields.is_empty() {
            return value;
        }
        let Value::Record(copy) = self.memory.new_record(Value::UNKNOWN) else { return Value::UNKNOWN };
        for &field in &kind.fields {
            let [from, to] = [record, copy].map(|record| self.memory.field(record, field));
            let mut value = self.memory.read(from);
            if let (Some(array), true) = (value.pointer(), self.program.fields[&field].is_array) {
                value = self.resized(array, self.memory.length(array.object));
            }
            self.memory.write(to, value);
        }
        Value::Record(copy)
    }

    /// A field that is an array gets its elements when it is first used.
    fn field(&mut self, record: RecordId, field: FieldId) -> Place {
        let cell = self.memory.field(record, field);
        let Some(kind) = self.program.fields.get(&field) else { return Place::Cell(cell, Width::Any) };
        if kind.is_array
            && !kind.has_rows
            && let unwritten @ (Value::ZERO | Value::Unknown(_)) = self.memory.read(cell)
        {
            let elements = self.memory.allocate(std::iter::repeat_n(unwritten, INNER_LENGTH), false);
            self.memory.write(cell, elements);
        }
        Place::Cell(cell, if kind.is_array { Width::Any } else { kind.width })
    }

    fn provided(&self, provided: Provided) -> Value {
        let state = &self.scanner.state;
        match provided {
            Provided::Text => {
                Value::Pointer(Pointer { object: ObjectId::BUFFER, index: state.text_start as i32 })
            }
            Provided::Length => Value::of(state.text_end - state.text_start),
            Provided::Condition => Value::of(state.condition.index()),
            Provided::Extra => self.memory.read(self.extra),
            Provided::IsAtLineStart => Value::of(state.is_at_line_start),
            Provided::Line => Value::of(self.scanner.line()),
            Provided::CurrentBuffer => Value::of(!state.is_closed),
        }
    }

    fn logical(&mut self, operator: Operator, pair: &'a [Expression; 2]) -> Evaluated {
        // The value of the left side that settles the whole.
        let settling = operator == Operator::Or;
        let mut left = self.evaluate(&pair[0])?.truth();
        if left.is_none() {
            let effects = self.analysis.of_expression(&pair[1]);
            if effects.moves_scanner || !effects.written.is_empty() {
                left = Some(self.choose(true)?);
            }
        }
        if left == Some(settling) {
            return Ok(Value::of(settling));
        }
        Ok(match self.evaluate(&pair[1])?.truth() {
            Some(right) if right == settling || left.is_some() => Value::of(right),
            _ => Value::UNKNOWN,
        })
    }

    /// In elements, whatever they are.
    fn size(&self, expression: &Expression) -> Value {
        let whole = match *expression {
            Expression::Text(text) => self.texts[text],
            Expression::Variable(variable) if self.program.variables[variable].kind.is_array => {
                self.memory.read(cell_of(variable))
            }
            Expression::Target(_) => return Value::Integer(1),
            _ => Value::UNKNOWN,
        };
        whole.pointer().map_or(Value::UNKNOWN, |pointer| Value::of(self.memory.length(pointer.object)))
    }

    fn place(&mut self, expression: &'a Expression) -> Result<Place, Interruption> {
        Ok(match expression {
            &Expression::Variable(variable) => {
                Place::Cell(cell_of(variable), self.program.variables[variable].kind.width)
            }
            Expression::Provided(Provided::Condition) => Place::Condition,
            Expression::Provided(Provided::Extra) => Place::Cell(self.extra, Width::Any),
            Expression::Member(owner, field) => match self.nested(|evaluator| evaluator.record(owner))? {
                Value::Record(record) => self.field(record, *field),
                _ => Place::Nowhere(Value::UNKNOWN),
            },
            Expression::Target(pointer) => match self.evaluate(pointer)? {
                Value::Pointer(pointer) => Place::At(pointer),
                itself @ (Value::Record(_) | Value::Function(_)) => Place::Nowhere(itself),
                _ => self.place_at_unknown_index(pointer)?,
            },
            _ => Place::Nowhere(self.evaluate(expression)?),
        })
    }

    /// In `*yyextra`, the pointer stands for what it points to. In `a[i]`, any element may be about to change.
    fn place_at_unknown_index(&mut self, pointer: &'a Expression) -> Result<Place, Interruption> {
        match pointer {
            Expression::Provided(Provided::Extra) => return Ok(Place::Nowhere(self.record(pointer)?)),
            Expression::Binary(Operator::Add, pair) if matches!(pair[0], Expression::Variable(_)) => {
                let array = self.evaluate(&pair[0])?;
                self.forget_targets(&[array]);
            }
            _ => {}
        }
        Ok(Place::Nowhere(Value::UNKNOWN))
    }

    /// The structure that an expression is or points to. Types are not followed, so a place becomes a structure
    /// when it is first used as one. One that was 0 has fields that are 0, as a static structure does.
    fn record(&mut self, owner: &'a Expression) -> Evaluated {
        let mut place = self.place(owner)?;
        if let Value::Pointer(pointer) = self.load(place) {
            place = Place::At(pointer);
        }
        let cell = match place {
            Place::Cell(cell, _) => Some(cell),
            Place::At(pointer) => self.memory.cell_at(pointer),
            _ => None,
        };
        let value = self.load(place);
        let (Some(cell), Value::ZERO | Value::Unknown(_)) = (cell, value) else { return Ok(value) };
        let record = self.memory.new_record(if value == Value::ZERO { value } else { Value::UNKNOWN });
        self.memory.write(cell, record);
        Ok(record)
    }

    fn address(&mut self, expression: &'a Expression) -> Evaluated {
        Ok(match self.place(expression)? {
            Place::Cell(cell, _) => self.memory.address_of(cell),
            Place::At(pointer) => Value::Pointer(pointer),
            Place::Nowhere(record @ Value::Record(_)) => record,
            _ => Value::UNKNOWN,
        })
    }

    fn load(&self, place: Place) -> Value {
        match place {
            Place::Cell(cell, _) => self.memory.read(cell),
            Place::At(pointer) => self.read_at(pointer),
            Place::Condition => self.provided(Provided::Condition),
            Place::Nowhere(value) => value,
        }
    }

    fn store(&mut self, place: Place, mut value: Value) -> Evaluated {
        match place {
            Place::Cell(cell, width) => {
                value = value.converted(width);
                self.memory.write(cell, value);
            }
            Place::At(pointer) => self.write_at(pointer, value),
            Place::Condition => self.scanner.state.condition = self.condition(value)?,
            Place::Nowhere(_) => {}
        }
        Ok(value)
    }

    pub(super) fn read_at(&self, pointer: Pointer) -> Value {
        if pointer.object == ObjectId::BUFFER {
            return self.scanner.byte(pointer.index).map_or(Value::UNKNOWN, |byte| Value::of(byte as i8));
        }
        self.memory.cell_at(pointer).map_or(Value::UNKNOWN, |cell| self.memory.read(cell))
    }

    pub(super) fn write_at(&mut self, pointer: Pointer, value: Value) {
        if let Some(cell) = self.memory.cell_at(pointer) {
            self.memory.write(cell, value);
        } else if let (ObjectId::BUFFER, Ok(position), Value::Integer(byte)) =
            (pointer.object, usize::try_from(pointer.index), value)
            && position < self.scanner.state.text_end
        {
            self.scanner.write(position, byte as u8);
        }
    }

    pub(super) fn condition(&self, value: Value) -> Result<ConditionId, Failure> {
        let number = value.integer().and_then(|number| usize::try_from(number).ok());
        number
            .filter(|&number| number < self.condition_count)
            .map(ConditionId::new)
            .ok_or(Failure::UnknownMove)
    }

    /// An unknown value, which may be the first token among these.
    pub(super) fn made_from(&self, values: &[Value]) -> Value {
        let token = |value: &Value| {
            value.integer().filter(|&number| self.tokens.is_named(number)).or(value.hinted_token())
        };
        let has_text = values
            .iter()
            .any(|value| value.pointer().is_some_and(|pointer| pointer.object == ObjectId::BUFFER));
        Value::Unknown(Hint { token: values.iter().find_map(token), has_text })
    }

    /// If a lookup of the text is compared with a token, it is taken to have given the token that is spelled so.
    /// Lexers change their state by such a comparison, and to try each way would not tell which is meant.
    pub(super) fn supposed(&mut self, value: Value, other: Value) -> Value {
        if let (Value::Unknown(Hint { token, has_text: true }), Value::Integer(number)) = (value, other)
            && self.tokens.is_named(number)
            && let text = &self.scanner.buffer[self.scanner.state.text_start..self.scanner.state.text_end]
            && let Some(likeliest) = self.tokens.likeliest(text, token)
        {
            self.has_supposed = true;
            return Value::Integer(likeliest);
        }
        value
    }

    fn call(&mut self, id: FunctionId, arguments: &'a [Expression]) -> Evaluated {
        let function = &self.program.functions[id];
        let values = self.evaluate_all(arguments)?;
        if let Some(builtin) = function.effective_builtin() {
            return self.call_builtin(builtin, &function.name, &values);
        }
        let mut fitting =
            function.definitions.iter().filter(|definition| definition.parameters.len() == values.len());
        match (fitting.next(), fitting.next(), &function.definitions[..]) {
            (Some(only), None, _) | (_, _, [only]) if !self.calls.contains(&id) => {
                self.call_definition(id, only, &values)
            }
            (_, _, [_, ..]) => self.skip_call(id),
            _ if is_error_report(self.program, id, arguments) => Err(Failure::Reported.into()),
            _ => {
                if let Some(Value::Integer(token)) =
                    function.made_token.map(|name| self.memory.read(cell_of(name)))
                {
                    // Without a qualifier it may be a wrapper from a header, which could return any token.
                    return Ok(if function.name.starts_with("::") {
                        Value::Integer(token)
                    } else {
                        Value::perhaps(token)
                    });
                }
                self.forget_targets(&values);
                Ok(self.made_from(&values))
            }
        }
    }

    /// Each variable has one cell, so a function that calls itself is not followed.
    pub(super) fn call_definition(
        &mut self,
        id: FunctionId,
        definition: &'a Definition,
        values: &[Value],
    ) -> Evaluated {
        for (position, &parameter) in definition.parameters.iter().enumerate() {
            let value = values.get(position).map_or(Value::UNKNOWN, |value| {
                value.converted(self.program.variables[parameter].kind.width)
            });
            self.memory.write(cell_of(parameter), value);
        }
        self.calls.push(id);
        let flow = self.run(&definition.body);
        self.calls.pop();
        match flow {
            Ok(Flow::Return(value)) => Ok(value),
            Ok(Flow::Goto(_)) => Err(Failure::Unreadable.into()),
            Ok(_) => Ok(Value::UNKNOWN),
            Err(Interruption::Choice | Interruption::Failure(Failure::Unreadable))
                if !self.analysis.of_function(id).moves_scanner =>
            {
                self.forget_targets(values);
                self.skip_call(id)
            }
            Err(interruption) => Err(interruption),
        }
    }

    /// Does without running a function: all that it may write is unknown, and so is its value.
    fn skip_call(&mut self, id: FunctionId) -> Evaluated {
        let effects = self.analysis.of_function(id);
        if effects.moves_scanner {
            return Err(Failure::Unreadable.into());
        }
        self.forget(&effects);
        let named = effects
            .last_returned
            .filter(|&variable| self.program.variables[variable].storage != Storage::Local);
        Ok(self.made_from(named.map(|variable| self.memory.read(cell_of(variable))).as_slice()))
    }
}
