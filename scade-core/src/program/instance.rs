//! Operators with their type variables and size parameters given.

use super::{OperatorId, Type};

/// An operator, with a closed type for each type variable and a value for each size parameter.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Instance {
    /// The operator.
    pub operator: OperatorId,
    /// What its type variables stand for.
    pub types: Vec<Type>,
    /// What its size parameters stand for.
    pub sizes: Vec<i64>,
}

impl Instance {
    /// The one instance of an operator that is not generic.
    pub fn of(operator: OperatorId) -> Self {
        Instance { operator, types: Vec::new(), sizes: Vec::new() }
    }
}
