//! The values of C, as far as they are known.

use super::program::{FunctionId, Operator, Width};
use crate::base::index_type;

index_type!(
    /// An array, a string or a single variable: whatever a pointer can point into.
    pub ObjectId
);
index_type!(
    /// A structure, whose fields come to be as they are used.
    pub RecordId
);

impl ObjectId {
    /// The scanner's buffer, in which `yytext` lies.
    pub const BUFFER: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    Integer(i32),
    Pointer(Pointer),
    /// A structure, or a pointer to one.
    Record(RecordId),
    Function(FunctionId),
    /// It depends on code that is not there.
    Unknown(Hint),
}

/// What the code that is not there was given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hint {
    /// A token, which the value may well be.
    pub token: Option<i32>,
    /// The text of the match, so the value may be the token that is spelled so.
    pub has_text: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pointer {
    pub object: ObjectId,
    pub index: i32,
}

impl Pointer {
    pub fn plus(self, distance: i32) -> Self {
        Self { index: self.index.saturating_add(distance), ..self }
    }
}

impl Value {
    pub const UNKNOWN: Self = Self::Unknown(Hint { token: None, has_text: false });
    pub const ZERO: Self = Self::Integer(0);

    /// What a larger number comes to depends on types that are not followed.
    pub fn of(number: impl TryInto<i32>) -> Self {
        number.try_into().map_or(Self::UNKNOWN, Self::Integer)
    }

    /// Probably this token.
    pub fn perhaps(token: i32) -> Self {
        Self::Unknown(Hint { token: Some(token), has_text: false })
    }

    pub fn hinted_token(self) -> Option<i32> {
        if let Self::Unknown(hint) = self { hint.token } else { None }
    }

    pub fn integer(self) -> Option<i32> {
        if let Self::Integer(value) = self { Some(value) } else { None }
    }

    pub fn pointer(self) -> Option<Pointer> {
        if let Self::Pointer(pointer) = self { Some(pointer) } else { None }
    }

    pub fn truth(self) -> Option<bool> {
        match self {
            Self::Integer(value) => Some(value != 0),
            Self::Pointer(_) | Self::Function(_) => Some(true),
            // It may stand for an object of C++, or for a pointer from elsewhere.
            Self::Record(_) | Self::Unknown(_) => None,
        }
    }

    pub fn converted(self, width: Width) -> Self {
        match (width, self) {
            (Width::Opaque, _) => Self::UNKNOWN,
            (Width::Bool, _) => self.truth().map_or(Self::UNKNOWN, Self::of),
            (Width::Char, Self::Integer(value)) => Self::of(value as i8),
            (Width::UnsignedChar, Self::Integer(value)) => Self::of(value as u8),
            (Width::Bits(count), Self::Integer(value)) => Self::Integer(value & ((1 << count) - 1)),
            (Width::Unsigned, Self::Integer(..0)) => Self::UNKNOWN,
            _ => self,
        }
    }

    pub fn combined(self, operator: Operator, other: Self) -> Self {
        let is_equality = matches!(operator, Operator::Equal | Operator::Unequal);
        match (self, operator, other) {
            (Self::Integer(left), _, Self::Integer(right)) => {
                arithmetic(operator, left.into(), right.into()).map_or(Self::UNKNOWN, Self::of)
            }
            (Self::Pointer(pointer), Operator::Add, Self::Integer(distance))
            | (Self::Integer(distance), Operator::Add, Self::Pointer(pointer)) => {
                Self::Pointer(pointer.plus(distance))
            }
            (Self::Pointer(pointer), Operator::Subtract, Self::Integer(distance)) => {
                Self::Pointer(pointer.plus(distance.saturating_neg()))
            }
            // Pointers into two objects are compared only by mistake, or as strings of C++.
            (Self::Pointer(left), _, Self::Pointer(right))
                if left.object == right.object && operator != Operator::Add =>
            {
                Self::Integer(left.index).combined(operator, Self::Integer(right.index))
            }
            (Self::Pointer(_) | Self::Function(_), _, Self::ZERO) | (Self::ZERO, _, Self::Pointer(_))
                if is_equality =>
            {
                Self::of(operator == Operator::Unequal)
            }
            _ => Self::UNKNOWN,
        }
    }
}

/// `None` where C does not define the result.
pub fn arithmetic(operator: Operator, left: i64, right: i64) -> Option<i64> {
    Some(match operator {
        Operator::Multiply => left.checked_mul(right)?,
        Operator::Divide => left.checked_div(right)?,
        Operator::Remainder => left.checked_rem(right)?,
        Operator::Add => left.checked_add(right)?,
        Operator::Subtract => left.checked_sub(right)?,
        Operator::ShiftLeft => left.checked_mul(2i64.checked_pow(right.try_into().ok()?)?)?,
        Operator::ShiftRight => left.checked_shr(right.try_into().ok()?)?,
        Operator::Less => (left < right).into(),
        Operator::Greater => (left > right).into(),
        Operator::AtMost => (left <= right).into(),
        Operator::AtLeast => (left >= right).into(),
        Operator::Equal => (left == right).into(),
        Operator::Unequal => (left != right).into(),
        Operator::BitAnd => left & right,
        Operator::BitXor => left ^ right,
        Operator::BitOr => left | right,
        Operator::And => (left != 0 && right != 0).into(),
        Operator::Or => (left != 0 || right != 0).into(),
    })
}
