//! Turns a formula into a value. What its names mean, and what a move does, is for a [`Context`].

use itertools::Itertools;

use super::lexer::Operator;
use super::operations::{self, Applied, FUNCTIONS, Function, Misuse, Mover, Value};
use super::parser::{Syntax, SyntaxKind, parse};
use super::{Condition, Fault, Part, Term, Text};
use crate::error::{Result, abridged, suggestion};

pub trait Context {
    fn name(&mut self, name: &str, part: &Part) -> Result<Value>;

    fn moving_call(&mut self, call: &MovingCall) -> Result<Value>;

    /// The payoffs of a player for whom `nash_max` or `nash_min` is given none.
    fn usual_payoffs(&mut self, part: &Part) -> Result<Value> {
        Err(part.error("this function needs the payoffs of both players"))
    }
}

/// A formula that has been parsed, and may be read in any context.
pub struct Parsed {
    syntax: Syntax,
    text: Text,
}

/// A formula, or a part of one, that has not been read yet.
#[derive(Clone, Copy)]
pub struct Unread<'a> {
    syntax: &'a Syntax,
    text: &'a Text,
    /// Each variable with its new value, as if an `at` stood around the formula. The first is outermost.
    moves: &'a [[Parsed; 2]],
}

/// A call of `diff`, `at`, `average` or a search, with as many arguments as it takes.
pub struct MovingCall<'a> {
    pub mover: Mover,
    pub formula: Unread<'a>,
    pub variable: Unread<'a>,
    /// None for `diff` and `average`, the value for `at`, and the two ends for a search.
    pub numbers: Vec<Unread<'a>>,
    pub part: Part,
}

impl Parsed {
    pub fn new(text: &Text) -> Result<Self> {
        let syntax = parse(text.as_str())
            .map_err(|Fault { message, span }| text.part(span).error(message))?;
        Ok(Self {
            syntax,
            text: text.clone(),
        })
    }

    /// How deep reading it recurses.
    pub fn depth(&self) -> usize {
        self.syntax.depth()
    }

    /// Each name that it has, other than those of functions.
    pub fn names(&self) -> Vec<&str> {
        self.syntax.names()
    }

    /// Whether it is written as a matrix or as a condition.
    pub fn is_no_number(&self) -> bool {
        matches!(self.syntax.kind, SyntaxKind::List(_)) || self.is_condition()
    }

    pub fn is_condition(&self) -> bool {
        use Operator::{And, Not, Or, Relation};
        match &self.syntax.kind {
            SyntaxKind::Prefix(Not, _) => true,
            SyntaxKind::Chain(_, rest) => matches!(rest[0].0, And | Or | Relation(_)),
            _ => false,
        }
    }

    pub fn read(&self, context: &mut dyn Context) -> Result<Value> {
        self.after(&[]).read(context)
    }

    pub fn after<'a>(&'a self, moves: &'a [[Parsed; 2]]) -> Unread<'a> {
        Unread {
            syntax: &self.syntax,
            text: &self.text,
            moves,
        }
    }
}

impl<'a> Unread<'a> {
    pub fn part(self) -> Part {
        self.text.part(self.syntax.span.clone())
    }

    pub fn as_name(self) -> Option<&'a str> {
        match &self.syntax.kind {
            SyntaxKind::Name(name) => Some(name),
            _ => None,
        }
    }

    pub fn read(self, context: &mut dyn Context) -> Result<Value> {
        if let [[variable, value], moves @ ..] = self.moves {
            let (name, number) = (variable.text.as_str(), value.text.as_str());
            let words = format!("{} at {name} = {number}", self.part().line());
            return context.moving_call(&MovingCall {
                mover: Mover::At,
                formula: Self { moves, ..self },
                variable: variable.after(&[]),
                numbers: vec![value.after(&[])],
                part: variable.text.whole().saying(&words),
            });
        }
        let applied = match &self.syntax.kind {
            SyntaxKind::Number(value) => Ok(Value::Number(Term::constant(value))),
            SyntaxKind::Name(name) => Ok(context.name(name, &self.part())?),
            SyntaxKind::Call(name, arguments) => match function(name, &self.part())? {
                Function::Moving(mover) => Ok(context.moving_call(&self.call(mover, arguments)?)?),
                function => {
                    let mut values = self.read_all(arguments, context)?;
                    while matches!(function, Function::NashMax | Function::NashMin)
                        && values.len() < 3
                    {
                        values.push(context.usual_payoffs(&self.part())?);
                    }
                    operations::call(function, values, &self.inner(&arguments[0]).part())
                }
            },
            SyntaxKind::List(items) => operations::list(self.read_all(items, context)?),
            SyntaxKind::Index(matrix, indices) => {
                let indices = self.read_all(indices, context)?;
                self.inner(matrix).read(context)?.index(indices)
            }
            SyntaxKind::Prefix(operator, operand) => {
                self.operand(*operator, operand, context)?.applied()
            }
            SyntaxKind::Chain(first, rest) => {
                let mut links = vec![self.operand(Operator::Plus, first, context)?];
                for (operator, operand) in rest {
                    links.push(self.operand(*operator, operand, context)?);
                }
                chain(links)
            }
        };
        let value = located(applied, &self.part())?;
        value.check_size(&self.part())?;
        Ok(value)
    }

    fn inner(self, syntax: &'a Syntax) -> Self {
        Self { syntax, ..self }
    }

    fn read_all(self, parts: &'a [Syntax], context: &mut dyn Context) -> Result<Vec<Value>> {
        let values = parts.iter().map(|part| self.inner(part).read(context));
        values.collect()
    }

    fn operand(
        self,
        operator: Operator,
        operand: &'a Syntax,
        context: &mut dyn Context,
    ) -> Result<Operand> {
        Ok(Operand {
            operator,
            value: self.inner(operand).read(context)?,
            part: self.inner(operand).part(),
        })
    }

    fn call(self, mover: Mover, arguments: &'a [Syntax]) -> Result<MovingCall<'a>> {
        let (count, in_words, example) = match mover {
            Mover::Diff => (2, "two", "throughput, kappa"),
            Mover::Average => (2, "two", "exp(-theta*z), z"),
            Mover::At => (3, "three", "best_throughput, kappa, 2"),
            Mover::Search(_) => (4, "four", "fd_gain - 1.2, kappa, 2, 9"),
        };
        if arguments.len() != count {
            let message = format!("this function takes {in_words} arguments");
            let help = format!("as in {}({example})", mover.name());
            return Err(self.part().error(message).help(help));
        }
        let numbers = arguments[2..].iter().map(|number| self.inner(number));
        Ok(MovingCall {
            mover,
            formula: self.inner(&arguments[0]),
            variable: self.inner(&arguments[1]),
            numbers: numbers.collect(),
            part: self.part(),
        })
    }
}

/// `part` is blamed for a value of the wrong kind or size.
impl Value {
    /// The number or the truth. `one` says what cannot be a matrix.
    pub fn scalar(&self, part: &Part, one: &str) -> Result<&Term> {
        if matches!(self, Self::Matrix(_)) {
            let error = part.error(format!("{one}, but this is a matrix"));
            return Err(error.help("pick an entry, as in A[1, 2]"));
        }
        Ok(self.terms()[0])
    }

    pub fn into_number(self, part: &Part) -> Result<Term> {
        located(self.number(), part)
    }

    pub fn into_condition(self, part: &Part) -> Result<Condition> {
        located(self.condition(), part)
    }

    pub fn check_size(&self, part: &Part) -> Result<()> {
        let size = self.terms().into_iter().try_for_each(Term::within_limits);
        size.map_err(|limit| part.error(limit.to_string()))
    }
}

fn located<T>(applied: Applied<T>, part: &Part) -> Result<T> {
    applied.map_err(|Misuse(message)| part.error(message))
}

fn function(name: &str, call: &Part) -> Result<Function> {
    let known = FUNCTIONS
        .into_iter()
        .find(|(function, _)| *function == name);
    known.map(|(_, function)| function).ok_or_else(|| {
        let help = match name {
            "log" => Some("name the base: `ln`, `log2` or `log10`".to_owned()),
            _ => suggestion(name, FUNCTIONS.map(|(name, _)| name)),
        };
        call.error(format!("unknown function `{}`", abridged(name)))
            .suggest(help)
    })
}

/// An operand with the operator before it.
struct Operand {
    operator: Operator,
    value: Value,
    part: Part,
}

impl Operand {
    /// A prefix applied, or what to add or multiply in place of subtracting or dividing.
    fn applied(self) -> Applied {
        match self.operator {
            Operator::Not => Ok(Value::Condition(self.value.condition()?.negated())),
            Operator::Minus => self.value.negated(),
            Operator::Over => Ok(Value::Number(self.value.number()?.reciprocal(&self.part))),
            Operator::Radical => operations::call(Function::Sqrt, vec![self.value], &self.part),
            _ => Ok(self.value),
        }
    }
}

/// Two or more links, with operators of one precedence after the first.
fn chain(links: Vec<Operand>) -> Applied {
    let conditions = || {
        links
            .iter()
            .map(|link| link.value.clone().condition())
            .collect::<Applied<Vec<_>>>()
    };
    match links[1].operator {
        Operator::Or => Ok(Value::Condition(Condition::any(conditions()?))),
        Operator::And => Ok(Value::Condition(Condition::all(conditions()?))),
        Operator::Plus | Operator::Minus => {
            operations::sum(links.into_iter().map(Operand::applied).try_collect()?)
        }
        Operator::Times | Operator::Over => {
            operations::product(links.into_iter().map(Operand::applied).try_collect()?)
        }
        Operator::Caret => {
            let base = links[0].value.clone().number()?;
            let exponent = links[1].value.clone().number()?;
            Ok(Value::Number(base.raised(&exponent, &links[0].part)))
        }
        _ => {
            let comparisons =
                links
                    .iter()
                    .tuple_windows()
                    .map(|(left, right)| match right.operator {
                        Operator::Relation(signs) => {
                            operations::compare(left.value.clone(), signs, right.value.clone())
                        }
                        other => unreachable!("{other:?} starts no chain"),
                    });
            Ok(Value::Condition(Condition::all(
                comparisons.collect::<Applied<Vec<_>>>()?,
            )))
        }
    }
}
