//! What each operator and function makes of numbers, matrices and conditions.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::builders::{determinant, rank};
use super::{Condition, Nash, Operation, Part, Term};
use crate::algebra::{MAX_ACTIONS, Matrix, Variable};
use crate::number::{Field, Signs};

const MAX_MATRIX_SIDE: usize = 6;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Function {
    Min,
    Max,
    Abs,
    Sqrt,
    Exp,
    Ln,
    Log2,
    Log10,
    If,
    Moving(Mover),
    Det,
    Rank,
    Augment,
    Transpose,
    NashMax,
    NashMin,
}

/// A function that moves a variable, and so needs a context.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mover {
    Diff,
    At,
    Average,
    Search(Aim),
}

/// What a search is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    Root,
    Greatest,
    Least,
}

impl Mover {
    pub fn name(self) -> &'static str {
        let mut functions = FUNCTIONS.into_iter();
        let listed = functions.find(|(_, function)| *function == Function::Moving(self));
        listed.expect("each mover is a function").0
    }
}

pub const FUNCTIONS: [(&str, Function); 21] = [
    ("min", Function::Min),
    ("max", Function::Max),
    ("abs", Function::Abs),
    ("sqrt", Function::Sqrt),
    ("exp", Function::Exp),
    ("ln", Function::Ln),
    ("log2", Function::Log2),
    ("log10", Function::Log10),
    ("if", Function::If),
    ("diff", Function::Moving(Mover::Diff)),
    ("at", Function::Moving(Mover::At)),
    ("average", Function::Moving(Mover::Average)),
    ("root", Function::Moving(Mover::Search(Aim::Root))),
    ("argmax", Function::Moving(Mover::Search(Aim::Greatest))),
    ("argmin", Function::Moving(Mover::Search(Aim::Least))),
    ("det", Function::Det),
    ("rank", Function::Rank),
    ("augment", Function::Augment),
    ("transpose", Function::Transpose),
    ("nash_max", Function::NashMax),
    ("nash_min", Function::NashMin),
];

#[derive(Debug, Clone)]
pub enum Value {
    Number(Term),
    /// A vector is a matrix of one column.
    Matrix(Matrix<Term>),
    Condition(Condition),
}

/// Why an operation makes no sense, in words.
pub struct Misuse(pub String);

pub type Applied<T = Value> = Result<T, Misuse>;

fn misuse<T>(message: impl Into<String>) -> Applied<T> {
    Err(Misuse(message.into()))
}

impl Value {
    /// A condition if the term is a truth, and else a number.
    pub fn of(term: Term) -> Self {
        Condition::of(&term).map_or(Self::Number(term), Self::Condition)
    }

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

    /// The number, the truth, or each entry.
    pub fn terms(&self) -> Vec<&Term> {
        match self {
            Self::Number(term) => vec![term],
            Self::Matrix(matrix) => matrix.entries().collect(),
            Self::Condition(condition) => vec![condition.term()],
        }
    }

    pub fn variables(&self) -> BTreeSet<Variable> {
        self.terms().into_iter().flat_map(Term::variables).collect()
    }

    /// `change` must keep a truth a truth.
    pub fn map(&self, mut change: impl FnMut(&Term) -> Term) -> Self {
        match self {
            Self::Matrix(matrix) => Self::Matrix(matrix.map(change)),
            _ => Self::of(change(self.terms()[0])),
        }
    }

    /// A matrix has no label.
    pub fn labelled(&self, label: &str) -> Self {
        match self {
            Self::Matrix(_) => self.clone(),
            _ => self.map(|term| term.labelled(label)),
        }
    }

    fn whole_index(self) -> Applied<usize> {
        match self
            .number()?
            .rational_value()
            .filter(|value| value.is_integer())
        {
            Some(whole) => Ok(whole.numer().to_usize().unwrap_or(0)),
            None => misuse("an index must be a constant whole number"),
        }
    }

    pub fn negated(self) -> Applied {
        match self {
            Self::Matrix(matrix) => Ok(Self::Matrix(matrix.map(Term::negated))),
            other => Ok(Self::Number(other.number()?.negated())),
        }
    }

    /// From 1. One index gives a vector's entry or a matrix's row.
    pub fn index(self, indices: Vec<Self>) -> Applied {
        let matrix = self.matrix()?;
        let (height, width) = matrix.shape();
        let mut positions = Vec::new();
        for (index, limit) in indices.into_iter().zip([height, width, 0]) {
            match index.whole_index()?.checked_sub(1) {
                Some(position) if position < limit => positions.push(position),
                _ => {
                    return misuse(format!(
                        "the matrix has rows 1 to {height} and columns 1 to {width}"
                    ));
                }
            }
        }
        let entry = |column: usize| {
            let entry = matrix.rows()[positions[0]][column].clone();
            Ok(Self::Number(entry.needing(matrix.entries().cloned())))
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
    if matrices.iter().map(Matrix::shape).all_equal() {
        Ok(matrices)
    } else {
        misuse("these matrices differ in shape")
    }
}

fn tabulate((height, width): (usize, usize), entry: impl Fn(usize, usize) -> Term) -> Applied {
    Ok(Value::Matrix(Matrix::from_fn(height, width, entry)))
}

pub fn sum(values: Vec<Value>) -> Applied {
    if !matches!(values[0], Value::Matrix(_)) {
        return Ok(Value::Number(Term::sum(numbers(values)?)));
    }
    let matrices = equally_shaped(values)?;
    tabulate(matrices[0].shape(), |row, column| {
        let entry = |matrix: &Matrix<Term>| matrix.rows()[row][column].clone();
        Term::sum(matrices.iter().map(entry))
    })
}

pub fn product(values: Vec<Value>) -> Applied {
    let (matrices, scalars): (Vec<_>, Vec<_>) = values
        .into_iter()
        .partition(|value| matches!(value, Value::Matrix(_)));
    let scalars = numbers(scalars)?;
    let mut matrices = matrices.into_iter();
    let Some(first) = matrices.next() else {
        return Ok(Value::Number(Term::product(scalars)));
    };
    let scale = |entry: &Term| Term::product(scalars.iter().chain([entry]).cloned());
    matrices.try_fold(Value::Matrix(first.matrix()?.map(scale)), matrix_product)
}

fn matrix_product(left: Value, right: Value) -> Applied {
    let left = left.matrix()?;
    let right = right.matrix()?;
    if left.shape().1 != right.shape().0 {
        return misuse("the first matrix must have as many columns as the second has rows");
    }
    tabulate((left.shape().0, right.shape().1), |row, column| {
        let pairs = left.rows()[row].iter().zip(right.rows());
        let products =
            pairs.map(|(entry, below)| Term::product([entry, &below[column]].map(Term::clone)));
        Term::sum(products)
    })
}

pub fn compare(left: Value, signs: Signs, right: Value) -> Applied<Condition> {
    if !matches!(left, Value::Matrix(_)) {
        return Ok(Condition::compare(&left.number()?, signs, &right.number()?));
    }
    let matrices = equally_shaped(vec![left, right])?;
    let pairs = matrices[0].entries().zip(matrices[1].entries());
    let entries = pairs.map(|(left, right)| Condition::compare(left, signs, right));
    Ok(if signs == Signs::NON_ZERO {
        Condition::any(entries)
    } else {
        Condition::all(entries)
    })
}

/// Any function that moves no variable. `first` is the first argument's text.
pub fn call(function: Function, arguments: Vec<Value>, first: &Part) -> Applied {
    let number = |index: usize| arguments[index].clone().number();
    let matrix = |index: usize| arguments[index].clone().matrix();
    let in_base = |base: u32| {
        let per_unit = Term::constant(base).logarithm(first).reciprocal(first);
        Ok(Term::product([number(0)?.logarithm(first), per_unit]))
    };
    let term = match (function, arguments.len()) {
        (Function::Min, 2..) => (1..arguments.len())
            .try_fold(number(0)?, |least, index| Ok(least.least(&number(index)?)))?,
        (Function::Max, 2..) => (1..arguments.len())
            .try_fold(number(0)?, |most, index| Ok(most.greatest(&number(index)?)))?,
        (Function::Abs, 1) => number(0)?.greatest(&-number(0)?),
        (Function::Sqrt, 1) => number(0)?.raised(&Term::half(), first),
        (Function::Exp, 1) => Term::new(Operation::Exp(first.clone()), vec![number(0)?]),
        (Function::Ln, 1) => number(0)?.logarithm(first),
        (Function::Log2, 1) => in_base(2)?,
        (Function::Log10, 1) => in_base(10)?,
        (Function::Det, 1) => match matrix(0)? {
            square if square.shape().0 == square.shape().1 => determinant(square.rows()),
            _ => return misuse("`det` takes a square matrix"),
        },
        (Function::Rank, 1) => rank(&matrix(0)?).labelled(&format!("rank({})", first.words())),
        (Function::Augment, 2) => return augment(&matrix(0)?, &matrix(1)?),
        (Function::Transpose, 1) => return Ok(Value::Matrix(matrix(0)?.transposed())),
        (Function::NashMax | Function::NashMin, 3) => nash(
            function == Function::NashMax,
            [&matrix(0)?, &matrix(1)?, &matrix(2)?],
        )?,
        (Function::NashMax | Function::NashMin, _) => {
            return misuse("this function takes one to three matrices");
        }
        (Function::Min | Function::Max, _) => {
            return misuse("this function takes two or more arguments");
        }
        (Function::If, 3) => return choice(arguments),
        (Function::If, _) => return misuse("this function takes three arguments"),
        (Function::Augment, _) => {
            return misuse("this function takes two arguments");
        }
        _ => return misuse("this function takes one argument"),
    };
    Ok(Value::Number(term))
}

fn nash(seeks_greatest: bool, [mean, first, second]: [&Matrix<Term>; 3]) -> Applied<Term> {
    let (height, width) = first.shape();
    if height.max(width) > MAX_ACTIONS {
        return misuse(format!(
            "a pair has more than the limit of {MAX_ACTIONS} actions"
        ));
    }
    for (name, matrix, (rows, columns)) in [
        ("first", mean, (height, width)),
        ("third", second, (width, height)),
    ] {
        let (found_rows, found_columns) = matrix.shape();
        if matrix.shape() != (rows, columns) {
            return misuse(format!(
                "the {name} matrix is {found_rows} by {found_columns}, but must be {rows} by {columns}, as the \
                 first pair's payoffs are {height} by {width}"
            ));
        }
    }
    Ok(Nash::term(seeks_greatest, mean, [first, second]))
}

/// `if`, between two numbers or two conditions. Both must have a value.
fn choice(arguments: Vec<Value>) -> Applied {
    let test = arguments[0].clone().condition()?;
    if let [_, Value::Condition(a), Value::Condition(b)] = &arguments[..] {
        return Ok(Value::Condition(Condition::any([
            Condition::all([test.clone(), a.clone()]),
            Condition::all([test.negated(), b.clone()]),
        ])));
    }
    let parts = numbers(arguments[1..].to_vec())?;
    let chosen = test.choose(parts[0].clone(), parts[1].clone());
    Ok(Value::Number(chosen.needing(parts)))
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
