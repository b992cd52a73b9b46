//! What each operator and function makes of numbers, matrices and conditions.

use itertools::Itertools;

use super::compound::{determinant, rank};
use super::{Condition, Lowering, Operation, Term, TooLarge};
use crate::algebra::{Matrix, Point};
use crate::number::Signs;

pub const FUNCTIONS: [&str; 7] = ["min", "max", "abs", "diff", "det", "rank", "augment"];
const MAX_MATRIX_SIDE: usize = 6;
const MAX_EXPONENT: u32 = 10_000;

#[derive(Clone)]
pub enum Value {
    Number(Term),
    /// A vector is a matrix of one column.
    Matrix(Matrix<Term>),
    Condition(Condition),
}

/// Why an operation makes no sense, in words.
pub struct Misuse(pub String);

impl From<TooLarge> for Misuse {
    fn from(limit: TooLarge) -> Self {
        Self(limit.to_string())
    }
}

type Applied<T = Value> = Result<T, Misuse>;

fn misuse<T>(message: impl Into<String>) -> Applied<T> {
    Err(Misuse(message.into()))
}

impl Value {
    fn kind(&self) -> &'static str {
        match self {
            Self::Number(_) => "a number",
            Self::Matrix(_) => "a matrix",
            Self::Condition(_) => "a condition",
        }
    }

    pub fn number(self) -> Applied<Term> {
        match self {
            Self::Number(term) => Ok(term),
            other => misuse(format!(
                "expected a number here, but this is {}",
                other.kind()
            )),
        }
    }

    fn matrix(self) -> Applied<Matrix<Term>> {
        match self {
            Self::Matrix(matrix) => Ok(matrix),
            other => misuse(format!(
                "expected a matrix here, but this is {}",
                other.kind()
            )),
        }
    }

    pub fn condition(self) -> Applied<Condition> {
        match self {
            Self::Condition(condition) => Ok(condition),
            other => misuse(format!(
                "expected a comparison such as `x <= 1` here, but this is {}",
                other.kind()
            )),
        }
    }

    fn integer(self) -> Applied<i32> {
        let term = self.number()?;
        let value = term
            .variables()
            .is_empty()
            .then(|| term.evaluate(&Point::new()).ok());
        let Some(whole) = value.flatten().filter(|value| value.is_integer()) else {
            return misuse("an exponent or index must be a constant whole number");
        };
        match whole
            .numer()
            .to_i32()
            .filter(|whole| whole.unsigned_abs() <= MAX_EXPONENT)
        {
            Some(whole) => Ok(whole),
            None => misuse(format!(
                "an exponent or index is beyond the limit of {MAX_EXPONENT}"
            )),
        }
    }

    pub fn negated(self) -> Applied {
        product(vec![Self::Number(Term::constant(-1)), self])
    }

    /// `written` is the text of `self`.
    pub fn reciprocal(self, written: &str) -> Applied {
        Ok(Self::Number(self.number()?.reciprocal(written)?))
    }

    pub fn power(self, exponent: Self, written: &str) -> Applied {
        let exponent = exponent.integer()?;
        let base = if exponent < 0 {
            self.reciprocal(written)?
        } else {
            self
        };
        let operation = Operation::Power(exponent.unsigned_abs());
        Ok(Self::Number(Term::new(operation, vec![base.number()?])?))
    }

    /// From 1. One index gives a vector's entry or a matrix's row.
    pub fn index(self, indices: Vec<Self>) -> Applied {
        let matrix = self.matrix()?;
        let (height, width) = matrix.shape();
        let mut positions = Vec::new();
        for (index, limit) in indices.into_iter().zip([height, width, 0]) {
            match usize::try_from(index.integer()? - 1) {
                Ok(position) if position < limit => positions.push(position),
                _ => {
                    return misuse(format!(
                        "the matrix has rows 1 to {height} and columns 1 to {width}"
                    ));
                }
            }
        }
        let entry = |column: usize| {
            let entry = matrix.rows()[positions[0]][column].clone();
            Ok(Self::Number(entry.needing(matrix.entries().cloned())?))
        };
        match positions[..] {
            [_, column] => entry(column),
            _ if width == 1 => entry(0),
            _ => list((0..width).map(entry).try_collect()?),
        }
    }
}

/// A list of numbers is a vector, and a list of vectors is a matrix with those rows.
pub fn list(items: Vec<Value>) -> Applied {
    let row = |item| match item {
        Value::Matrix(vector) if vector.shape().1 == 1 => Ok(vector.entries().cloned().collect()),
        other => other.number().map(|entry| vec![entry]),
    };
    from_rows(items.into_iter().map(row).try_collect()?)
}

fn from_rows(rows: Vec<Vec<Term>>) -> Applied {
    match Matrix::from_rows(rows) {
        Some(matrix) if matrix.shape().0.max(matrix.shape().1) <= MAX_MATRIX_SIDE => {
            Ok(Value::Matrix(matrix))
        }
        Some(_) => misuse(format!(
            "the matrix has more than the limit of {MAX_MATRIX_SIDE} rows or columns"
        )),
        None => misuse("the rows of this matrix differ in length"),
    }
}

fn numbers(values: Vec<Value>) -> Applied<Vec<Term>> {
    values.into_iter().map(Value::number).collect()
}

fn equally_shaped(values: Vec<Value>) -> Applied<Vec<Matrix<Term>>> {
    let matrices: Vec<_> = values.into_iter().map(Value::matrix).try_collect()?;
    match matrices.iter().map(Matrix::shape).all_equal() {
        true => Ok(matrices),
        false => misuse("these matrices differ in shape"),
    }
}

fn tabulate(
    (height, width): (usize, usize),
    entry: impl Fn(usize, usize) -> Result<Term, TooLarge>,
) -> Applied {
    Ok(Value::Matrix(
        Matrix::from_fn(height, width, entry).try_map(Clone::clone)?,
    ))
}

pub fn sum(values: Vec<Value>) -> Applied {
    if !matches!(values[0], Value::Matrix(_)) {
        return Ok(Value::Number(Term::new(Operation::Sum, numbers(values)?)?));
    }
    let matrices = equally_shaped(values)?;
    tabulate(matrices[0].shape(), |row, column| {
        let entries = matrices
            .iter()
            .map(|matrix| matrix.rows()[row][column].clone());
        Term::new(Operation::Sum, entries.collect())
    })
}

pub fn product(values: Vec<Value>) -> Applied {
    let (matrices, scalars): (Vec<_>, Vec<_>) = values
        .into_iter()
        .partition(|value| matches!(value, Value::Matrix(_)));
    let scalars = numbers(scalars)?;
    let mut matrices = matrices.into_iter();
    let Some(first) = matrices.next() else {
        return Ok(Value::Number(Term::new(Operation::Product, scalars)?));
    };
    let scale = |entry: &Term| {
        Term::new(
            Operation::Product,
            scalars.iter().chain([entry]).cloned().collect(),
        )
    };
    matrices.try_fold(
        Value::Matrix(first.matrix()?.try_map(scale)?),
        matrix_product,
    )
}

fn matrix_product(left: Value, right: Value) -> Applied {
    let (left, right) = (left.matrix()?, right.matrix()?);
    if left.shape().1 != right.shape().0 {
        return misuse("the first matrix must have as many columns as the second has rows");
    }
    tabulate((left.shape().0, right.shape().1), |row, column| {
        let pairs = left.rows()[row].iter().zip(right.rows());
        let products = pairs.map(|(entry, below)| {
            Term::new(
                Operation::Product,
                vec![entry.clone(), below[column].clone()],
            )
        });
        Term::new(Operation::Sum, products.try_collect()?)
    })
}

pub fn compare(left: Value, signs: Signs, right: Value) -> Applied<Condition> {
    if !matches!(left, Value::Matrix(_)) {
        return Ok(Condition::compare(
            &left.number()?,
            signs,
            &right.number()?,
        )?);
    }
    let matrices = equally_shaped(vec![left, right])?;
    let pairs = matrices[0].entries().zip(matrices[1].entries());
    let entries = pairs
        .map(|(left, right)| Condition::compare(left, signs, right))
        .try_collect()?;
    Ok(if signs == Signs::NON_ZERO {
        Condition::any(entries)?
    } else {
        Condition::all(entries)?
    })
}

pub fn call(function: &str, arguments: Vec<Value>) -> Applied {
    let term = match (function, &arguments[..]) {
        ("min", [_, _, ..]) => Term::new(Operation::Min, numbers(arguments)?)?,
        ("max", [_, _, ..]) => Term::new(Operation::Max, numbers(arguments)?)?,
        ("abs", [value]) => Term::new(
            Operation::Max,
            numbers(vec![value.clone(), value.clone().negated()?])?,
        )?,
        ("diff", [value, variable]) => {
            derivative(value.clone().number()?, &variable.clone().number()?)?
        }
        ("det", [matrix]) => match matrix.clone().matrix()? {
            square if square.shape().0 == square.shape().1 => determinant(square.rows())?,
            _ => return misuse("`det` takes a square matrix"),
        },
        ("rank", [matrix]) => rank(&matrix.clone().matrix()?)?,
        ("augment", [left, right]) => {
            return augment(&left.clone().matrix()?, &right.clone().matrix()?);
        }
        ("min" | "max", _) => return misuse(format!("`{function}` takes two or more arguments")),
        ("diff" | "augment", _) => return misuse(format!("`{function}` takes two arguments")),
        _ => return misuse(format!("`{function}` takes one argument")),
    };
    Ok(Value::Number(term))
}

fn augment(left: &Matrix<Term>, right: &Matrix<Term>) -> Applied {
    if left.shape().0 != right.shape().0 {
        return misuse("`augment` takes matrices of one height");
    }
    let rows = left.rows().iter().zip(right.rows());
    from_rows(
        rows.map(|(left, right)| [&left[..], right].concat())
            .collect(),
    )
}

fn derivative(function: Term, variable: &Term) -> Applied<Term> {
    let Operation::Variable(variable) = variable.operation() else {
        return misuse("the second argument of `diff` must be a variable");
    };
    let Some(fraction) = Lowering::default().fraction(&function)? else {
        return misuse("`diff` cannot take `min`, `max`, `abs` or `rank`, which have corners");
    };
    let slope = Term::of_fraction(
        &fraction.derivative(*variable),
        "the denominator of a derivative",
    )?;
    Ok(slope.needing([function])?)
}
