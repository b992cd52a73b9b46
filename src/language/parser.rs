//! Recursive descent over this grammar:
//!
//! ```text
//! either     = both {"or" both}
//! both       = negation {"and" negation}
//! negation   = "not" negation | comparison
//! comparison = sum {("==" | "!=" | "<" | "<=" | ">" | ">=") sum}
//! sum        = product {("+" | "-") product}
//! product    = signed {("*" | "/") signed}
//! signed     = ("-" | "+" | "√") signed | indexed ["^" signed | superscript]
//! indexed    = atom ["[" list "]"]
//! atom       = number | name ["(" list ")"] | "(" either ")" | "[" list "]"
//! list       = either {"," either}
//! ```

use std::ops::Range;

use rug::Rational;

use super::Fault;
use super::lexer::{Operator, Token, tokens};

const MAX_NESTING: usize = 100;

#[derive(Debug)]
pub struct Syntax {
    pub kind: SyntaxKind,
    pub span: Range<usize>,
}

#[derive(Debug)]
pub enum SyntaxKind {
    Number(Rational),
    Name(String),
    Call(String, Vec<Syntax>),
    List(Vec<Syntax>),
    Index(Box<Syntax>, Vec<Syntax>),
    Prefix(Operator, Box<Syntax>),
    /// Operands joined by operators of one precedence. Flat, so that a long sum is not deep.
    Chain(Box<Syntax>, Vec<(Operator, Syntax)>),
}

impl Syntax {
    fn parts(&self) -> Vec<&Self> {
        match &self.kind {
            SyntaxKind::Number(_) | SyntaxKind::Name(_) => Vec::new(),
            SyntaxKind::Call(_, items) | SyntaxKind::List(items) => items.iter().collect(),
            SyntaxKind::Index(matrix, indices) => [&**matrix].into_iter().chain(indices).collect(),
            SyntaxKind::Prefix(_, operand) => vec![operand],
            SyntaxKind::Chain(first, rest) => {
                let rest = rest.iter().map(|(_, operand)| operand);
                [&**first].into_iter().chain(rest).collect()
            }
        }
    }

    pub fn depth(&self) -> usize {
        1 + self.parts().into_iter().map(Self::depth).max().unwrap_or(0)
    }

    pub fn names(&self) -> Vec<&str> {
        match &self.kind {
            SyntaxKind::Name(name) => vec![name],
            _ => self.parts().into_iter().flat_map(Self::names).collect(),
        }
    }
}

/// Picks the operators of one rule.
type Accepts = fn(Operator) -> bool;

type Parse = Result<Syntax, Fault>;

pub(super) fn parse(text: &str) -> Parse {
    let mut parser = Parser {
        tokens: tokens(text)?,
        next: 0,
        nesting: 0,
    };
    let expression = parser.either()?;
    match parser.peek() {
        Token::End => Ok(expression),
        Token::Mark(',') => {
            Err(parser.fault("unexpected comma; write decimals with a point, as in 0.7"))
        }
        Token::Mark(')' | ']') => Err(parser.fault("this bracket closes nothing")),
        _ => Err(parser.fault("expected an operator, such as `*`, before this")),
    }
}

struct Parser {
    tokens: Vec<(Token, Range<usize>)>,
    next: usize,
    nesting: usize,
}

impl Parser {
    fn peek(&self) -> &Token {
        &self.tokens[self.next].0
    }

    fn start(&self) -> usize {
        self.tokens[self.next].1.start
    }

    fn fault(&self, message: impl Into<String>) -> Fault {
        Fault {
            message: message.into(),
            span: self.tokens[self.next].1.clone(),
        }
    }

    fn finish(&self, start: usize, kind: SyntaxKind) -> Parse {
        Ok(Syntax {
            kind,
            span: start..self.tokens[self.next - 1].1.end,
        })
    }

    fn take(&mut self, is_wanted: Accepts) -> Option<Operator> {
        let &Token::Operator(operator) = self.peek() else {
            return None;
        };
        is_wanted(operator).then(|| {
            self.next += 1;
            operator
        })
    }

    fn take_mark(&mut self, mark: char) -> bool {
        let is_there = *self.peek() == Token::Mark(mark);
        self.next += usize::from(is_there);
        is_there
    }

    fn close(&mut self, bracket: char) -> Result<(), Fault> {
        if self.take_mark(bracket) {
            Ok(())
        } else {
            Err(self.fault(format!("expected an operator or `{bracket}`")))
        }
    }

    fn nested(&mut self, rule: fn(&mut Self) -> Parse) -> Parse {
        if self.nesting == MAX_NESTING {
            return Err(self.fault(format!(
                "the expression nests deeper than the limit of {MAX_NESTING} levels"
            )));
        }
        self.nesting += 1;
        let parsed = rule(self);
        self.nesting -= 1;
        parsed
    }

    fn chain(&mut self, operators: Accepts, operand: fn(&mut Self) -> Parse) -> Parse {
        let start = self.start();
        let first = operand(self)?;
        let mut rest = Vec::new();
        while let Some(operator) = self.take(operators) {
            rest.push((operator, operand(self)?));
        }
        if rest.is_empty() {
            Ok(first)
        } else {
            self.finish(start, SyntaxKind::Chain(Box::new(first), rest))
        }
    }

    fn prefixed(&mut self, operators: Accepts, again: fn(&mut Self) -> Parse) -> Option<Parse> {
        let start = self.start();
        let operator = self.take(operators)?;
        let operand = self.nested(again);
        Some(operand.and_then(|operand| {
            self.finish(start, SyntaxKind::Prefix(operator, Box::new(operand)))
        }))
    }

    fn either(&mut self) -> Parse {
        self.chain(|next| next == Operator::Or, Self::both)
    }

    fn both(&mut self) -> Parse {
        self.chain(|next| next == Operator::And, Self::negation)
    }

    fn negation(&mut self) -> Parse {
        self.prefixed(|next| next == Operator::Not, Self::negation)
            .unwrap_or_else(|| self.chain(|next| matches!(next, Operator::Relation(_)), Self::sum))
    }

    fn sum(&mut self) -> Parse {
        self.chain(
            |next| matches!(next, Operator::Plus | Operator::Minus),
            Self::product,
        )
    }

    fn product(&mut self) -> Parse {
        self.chain(
            |next| matches!(next, Operator::Times | Operator::Over),
            Self::signed,
        )
    }

    fn signed(&mut self) -> Parse {
        let is_prefix = |next| matches!(next, Operator::Minus | Operator::Plus | Operator::Radical);
        self.prefixed(is_prefix, Self::signed)
            .unwrap_or_else(|| self.power())
    }

    fn power(&mut self) -> Parse {
        let start = self.start();
        let base = self.indexed()?;
        let exponent = if let (Token::Superscript(value), span) = self.tokens[self.next].clone() {
            self.next += 1;
            Syntax {
                kind: SyntaxKind::Number(value),
                span,
            }
        } else if self.take(|next| next == Operator::Caret).is_some() {
            self.nested(Self::signed)?
        } else {
            return Ok(base);
        };
        self.finish(
            start,
            SyntaxKind::Chain(Box::new(base), vec![(Operator::Caret, exponent)]),
        )
    }

    fn indexed(&mut self) -> Parse {
        let start = self.start();
        let atom = self.atom()?;
        if !self.take_mark('[') {
            return Ok(atom);
        }
        let indices = self.list(']')?;
        self.finish(start, SyntaxKind::Index(Box::new(atom), indices))
    }

    fn atom(&mut self) -> Parse {
        let start = self.start();
        let token = self.peek().clone();
        let unexpected = self.fault(match token {
            Token::End => "the expression ends too early",
            _ => "expected a number, a name or a bracket",
        });
        self.next += 1;
        let kind = match token {
            Token::Number(value) => SyntaxKind::Number(value),
            Token::Name(name) if self.take_mark('(') => SyntaxKind::Call(name, self.list(')')?),
            Token::Name(name) => SyntaxKind::Name(name),
            Token::Mark('[') => SyntaxKind::List(self.list(']')?),
            Token::Mark('(') => {
                let inner = self.nested(Self::either)?;
                self.close(')')?;
                inner.kind
            }
            _ => return Err(unexpected),
        };
        self.finish(start, kind)
    }

    fn list(&mut self, bracket: char) -> Result<Vec<Syntax>, Fault> {
        let mut items = vec![self.nested(Self::either)?];
        while self.take_mark(',') {
            items.push(self.nested(Self::either)?);
        }
        self.close(bracket)?;
        Ok(items)
    }
}
