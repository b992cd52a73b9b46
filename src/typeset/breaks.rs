//! Finds where a line of mathematics may break, in LaTeX that fdnash wrote.
//!
//! Whoever sets the line chooses among the breaks, since only TeX or a browser knows its width. A
//! growing bracket, a fraction bar and a root cannot be broken, so a wide one gets a form that can.

use super::equation::glyphs;

/// A bracket with up to this many glyphs stays whole.
const SHORT_BRACKET: usize = 14;
/// A fraction or a root with more leaves too little of a narrow column.
const WIDEST_BAR: usize = 30;

/// What stands at a break, from the best place for one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Joint {
    Connective,
    Relation,
    Sum,
    /// The next line needs a multiplication sign.
    Product,
}

#[derive(Debug, Clone)]
pub struct Piece {
    pub latex: String,
    /// The break before it. The first piece has none.
    pub joint: Option<Joint>,
    /// How many brackets are open at that break.
    pub depth: usize,
}

const JOINTS: [(&[&str], Joint); 4] = [
    (
        &[r" \land ", r" \lor ", r" \;\land", r" \iff"],
        Joint::Connective,
    ),
    (
        &[" = ", " < ", " > ", r" \le ", r" \ge ", r" \ne "],
        Joint::Relation,
    ),
    (&[" + ", " - "], Joint::Sum),
    (&[" (", r" \left(", r" \left[", r" \frac"], Joint::Product),
];

/// Side by side, the pieces say what the line does.
pub fn pieces(latex: &str) -> Vec<Piece> {
    let mut breaker = Breaker {
        pieces: vec![Piece {
            latex: String::new(),
            joint: None,
            depth: 0,
        }],
        depth: 0,
    };
    breaker.line(latex);
    breaker.pieces
}

struct Breaker {
    pieces: Vec<Piece>,
    depth: usize,
}

impl Breaker {
    fn write(&mut self, latex: &str) {
        let last = self.pieces.last_mut().expect("there is a first piece");
        last.latex += latex;
    }

    fn allow_break(&mut self, joint: Joint) {
        if self
            .pieces
            .last()
            .is_some_and(|last| !last.latex.trim().is_empty())
        {
            self.pieces.push(Piece {
                latex: String::new(),
                joint: Some(joint),
                depth: self.depth,
            });
        }
    }

    fn line(&mut self, latex: &str) {
        let mut rest = latex;
        while !rest.is_empty() {
            let before = &latex[..latex.len() - rest.len()];
            let has_joint =
                |(marks, _): &(&[&str], _)| marks.iter().any(|mark| rest.starts_with(mark));
            match JOINTS.into_iter().find(has_joint) {
                Some((_, Joint::Product)) if !ends_with_factor(before) => {}
                Some((_, joint)) => self.allow_break(joint),
                None if before.ends_with(", ") && !before.ends_with(r"\, ") => {
                    self.allow_break(Joint::Sum);
                }
                None => {}
            }
            rest = self.part(rest);
        }
    }

    /// Writes the first thing in the text, and returns what follows it.
    fn part<'a>(&mut self, text: &'a str) -> &'a str {
        if let Some(after) = text.strip_prefix(r"\frac") {
            let (top, after) = braced(after);
            let (bottom, after) = braced(after);
            self.fraction(top, bottom);
            return after;
        }
        if let Some(after) = text.strip_prefix(r"\sqrt")
            && let (radicand, after) = braced(after)
            && glyphs(radicand) > WIDEST_BAR
        {
            self.bracketed(["[", "]"], radicand);
            self.write("^{1/2}");
            return after;
        }
        let (whole, after) = text.split_at(first_length(text));
        match inside_brackets(whole).filter(|(_, inside)| glyphs(inside) > SHORT_BRACKET) {
            Some((brackets, inside)) => self.bracketed(brackets, inside),
            None => self.write(whole),
        }
        after
    }

    fn fraction(&mut self, top: &str, bottom: &str) {
        if glyphs(top).max(glyphs(bottom)) <= WIDEST_BAR {
            self.write(&format!(r"\frac{{{top}}}{{{bottom}}}"));
        } else if glyphs(bottom) <= WIDEST_BAR {
            self.write(&format!(r"\frac{{1}}{{{bottom}}} "));
            self.allow_break(Joint::Product);
            self.bracketed(["[", "]"], top);
        } else {
            if top != "1" {
                self.bracketed(["[", "]"], top);
                self.allow_break(Joint::Product);
            }
            self.bracketed(["[", "]"], bottom);
            self.write("^{-1}");
        }
    }

    fn bracketed(&mut self, [opening, closing]: [&str; 2], inside: &str) {
        let is_tall = inside.contains(r"\frac") || inside.contains(r"\begin");
        let size = if is_tall { r"\bigg" } else { r"\big" };
        if opening != "." {
            self.write(&format!("{size}l{opening}"));
        }
        self.depth += 1;
        self.line(inside.trim());
        self.depth -= 1;
        self.write(&format!("{size}r{closing}"));
    }
}

/// Whether a bracket after this text would multiply something.
fn ends_with_factor(text: &str) -> bool {
    let last = text.rsplit(' ').next().unwrap_or_default();
    let is_operator = |(marks, _): (&[&str], _)| marks.contains(&format!(" {last} ").as_str());
    let acts_on_it = last.ends_with(',') || text.ends_with('}') && text.contains(r"\partial");
    !(last.is_empty()
        || acts_on_it
        || [r"\lnot", r"\cdot"].contains(&last)
        || JOINTS.into_iter().any(is_operator))
}

/// The inside of the braces that the text starts with, and what follows them.
fn braced(text: &str) -> (&str, &str) {
    let (group, after) = text.split_at(first_length(text));
    (&group[1..group.len() - 1], after)
}

fn inside_brackets(whole: &str) -> Option<([&str; 2], &str)> {
    if let Some(inside) = whole.strip_prefix('(') {
        return Some((["(", ")"], inside.strip_suffix(')')?));
    }
    let (opened, closing) = whole.strip_prefix(r"\left")?.rsplit_once(r"\right")?;
    let (opening, inside) = opened.split_at(token_length(opened));
    Some(([opening, closing], inside))
}

/// Of a command, or of one character.
fn token_length(text: &str) -> usize {
    let first = |text: &str| text.chars().next().map_or(0, char::len_utf8);
    let Some(name) = text.strip_prefix('\\') else {
        return first(text);
    };
    let letters = name.find(|c: char| !c.is_ascii_alphabetic());
    1 + letters.unwrap_or(name.len()).max(first(name))
}

/// Of the first token, or of all that it opens.
fn first_length(text: &str) -> usize {
    let (mut end, mut open) = (0, 0);
    loop {
        let token = &text[end..end + token_length(&text[end..])];
        end += token.len();
        match token {
            "{" | "(" | r"\left" | r"\begin" => open += 1,
            "}" | ")" | r"\right" | r"\end" => open -= 1,
            _ => {}
        }
        match token {
            r"\left" | r"\right" => end += token_length(&text[end..]),
            r"\end" => end += first_length(&text[end..]),
            _ => {}
        }
        if open <= 0 || end == text.len() {
            return end;
        }
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::pieces;
    use crate::language::as_latex;

    fn broken(formula: &str) -> String {
        let latex = as_latex(formula, &str::to_owned).unwrap();
        pieces(&latex)
            .iter()
            .map(|piece| piece.latex.trim())
            .join(" ¦ ")
    }

    #[test]
    fn a_line_breaks_before_an_operator_and_never_inside_what_is_short() {
        assert_eq!(
            broken("a*(b + c) <= (d - e)/f"),
            r"a ¦ (b + c) ¦ \le \frac{d - e}{f}"
        );
        assert_eq!(broken("a == (b + c)*d^(e + f)"), "a ¦ = (b + c) d^{e + f}");
        assert_eq!(
            broken("diff(a + c, x)"),
            r"\frac{\partial}{\partial x} (a + c)"
        );
    }

    #[test]
    fn what_is_too_wide_for_a_column_gets_a_form_that_breaks() {
        let long = ["x"; 12].join(" + ");
        let inside = long.replace(" +", " ¦ +");
        for (formula, expected) in [
            ("(L)/y", r"\frac{1}{y} ¦ \bigl[L\bigr]"),
            ("y/(L)", r"\bigl[y\bigr] ¦ \bigl[L\bigr]^{-1}"),
            ("sqrt(L)", r"\bigl[L\bigr]^{1/2}"),
            ("exp(L)", r"\exp\bigl(L\bigr)"),
        ] {
            assert_eq!(
                broken(&formula.replace('L', &long)),
                expected.replace('L', &inside)
            );
        }
    }
}
