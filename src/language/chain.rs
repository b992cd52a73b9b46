//! A chain of comparisons as it was written, such as `a == b <= c`.

use itertools::Itertools;

use super::Text;
use super::lexer::{Operator, Token, tokens};
use super::parser::{Syntax, SyntaxKind, parse};
use crate::number::Signs;

#[derive(Debug, Clone)]
pub struct Chain {
    /// Each on one line. There is one more of them than of the relations.
    sides: Vec<String>,
    relations: Vec<Signs>,
}

impl Chain {
    /// `None` if the formula is anything else, or does not parse.
    pub fn of(formula: &str) -> Option<Self> {
        let SyntaxKind::Chain(first, rest) = parse(formula).ok()?.kind else {
            return None;
        };
        let text = Text::new(formula, None);
        let line = |side: &Syntax| text.part(side.span.clone()).line();
        let mut chain = Self {
            sides: vec![line(&first)],
            relations: Vec::new(),
        };
        for (operator, side) in &rest {
            let Operator::Relation(signs) = operator else {
                return None;
            };
            chain.relations.push(*signs);
            chain.sides.push(line(side));
        }
        Some(chain)
    }

    /// Whether the formula lacks its left side, as `<= 1` does.
    pub fn is_continued_by(formula: &str) -> bool {
        let tokens = tokens(formula).unwrap_or_default();
        matches!(
            tokens.first(),
            Some((Token::Operator(Operator::Relation(_)), _))
        )
    }

    pub fn last_side(&self) -> &str {
        self.sides.last().expect("a chain has two sides or more")
    }

    pub fn outer_sides(&self) -> [&str; 2] {
        [&self.sides[0], self.last_side()]
    }

    /// Each comparison by itself.
    pub fn links(&self) -> Vec<String> {
        let pairs = self.sides.iter().tuple_windows();
        pairs
            .zip(&self.relations)
            .map(|((left, right), signs)| format!("{left} {} {right}", signs.symbol()))
            .collect()
    }

    /// Adds a chain that starts with this one's last side.
    pub fn extend(&mut self, next: Self) {
        self.sides.extend(next.sides.into_iter().skip(1));
        self.relations.extend(next.relations);
    }

    /// What the chain says of its two ends. `None` if it says nothing, as `a < b > c` does.
    pub fn ends(&self) -> Option<String> {
        let signs = self.relations.iter().copied().reduce(Signs::plus)?;
        let [first, last] = self.outer_sides();
        (signs != Signs::ANY).then(|| format!("{first} {} {last}", signs.symbol()))
    }
}

#[cfg(test)]
mod tests {
    use super::Chain;

    #[test]
    fn the_ends_have_the_relation_that_follows_from_the_links() {
        for (formula, ends) in [
            ("a == b == c", Some("a == c")),
            ("a == b ≤ (c − 1)", Some("a <= (c - 1)")),
            ("a <= b < c == d", Some("a < d")),
            ("a >= b >= c", Some("a >= c")),
            ("a != b == c", Some("a != c")),
            ("a != b != c", None),
            ("a != b < c", None),
            ("a <= b >= c", None),
        ] {
            let chain = Chain::of(formula).unwrap();
            assert_eq!(chain.ends().as_deref(), ends, "{formula}");
        }
    }

    #[test]
    fn only_comparisons_make_a_chain() {
        for formula in ["a + b", "a < b and b < c", "not a < b", "a <", "is_high"] {
            assert!(Chain::of(formula).is_none(), "{formula}");
        }
    }
}
