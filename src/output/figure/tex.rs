//! A user's title or label as markup. It is plain text, but for a little TeX between two `$`.

use std::iter::Peekable;
use std::str::Chars;

use super::label::{Face, Label, Level};
use crate::error::abridged;

/// Commands, each followed by its letter.
const LETTERS: &str = "alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η \
    theta θ vartheta ϑ iota ι kappa κ varkappa ϰ lambda λ mu μ nu ν xi ξ pi π varpi ϖ rho ρ \
    varrho ϱ sigma σ varsigma ς tau τ upsilon υ phi ϕ varphi φ chi χ psi ψ omega ω Gamma Γ \
    Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω ast ∗ \
    times × cdot · le ≤ leq ≤ ge ≥ geq ≥ approx ≈ infty ∞";
const FUNCTIONS: [&str; 5] = ["log", "ln", "exp", "min", "max"];

/// Deeper braces stay as they were typed.
const MAX_DEPTH: usize = 20;

/// A user's text as it is drawn.
pub struct Typeset {
    pub label: Label,
    /// One for each command that stays as it was typed.
    pub notes: Vec<String>,
}

impl Typeset {
    pub fn of(text: &str) -> Self {
        let mut typeset = Self {
            label: Label::default(),
            notes: Vec::new(),
        };
        let mut rest = text;
        while let Some((before, mathematics, after)) = first_formula(rest) {
            typeset.label.push(Face::UPRIGHT, before);
            let mut characters = mathematics.chars().peekable();
            while characters.peek().is_some() {
                typeset.item(&mut characters, Face::ITALIC, 0);
            }
            rest = after;
        }
        typeset.label.push(Face::UPRIGHT, rest);
        typeset
    }

    /// Reads a letter, a command, a script or a group. Letters get this face.
    fn item(&mut self, characters: &mut Peekable<Chars>, face: Face, depth: usize) {
        let may_nest = depth < MAX_DEPTH;
        match characters.next() {
            None => {}
            Some('{') if may_nest => {
                while characters.peek().is_some_and(|next| *next != '}') {
                    self.item(characters, face, depth + 1);
                }
                characters.next();
            }
            Some(mark @ ('_' | '^')) if may_nest && characters.peek().is_some() => {
                let level = match (face.level, mark) {
                    (Level::Line, '_') => Level::Low,
                    (Level::Line, _) => Level::High,
                    (level, _) => level,
                };
                self.item(characters, Face { level, ..face }, depth + 1);
            }
            Some('\\') => self.command(characters, face, depth),
            Some('-') => self.letter('−', face),
            Some('*') => self.letter('∗', face),
            Some(other) => self.letter(other, face),
        }
    }

    fn command(&mut self, characters: &mut Peekable<Chars>, face: Face, depth: usize) {
        let upright = face.upright();
        let mut name = String::from_iter(std::iter::from_fn(|| {
            characters.next_if(char::is_ascii_alphabetic)
        }));
        if name.is_empty() {
            name.extend(characters.next());
        }
        let mut words = LETTERS.split(' ').skip_while(|word| *word != name);
        match words.nth(1).and_then(|letter| letter.chars().next()) {
            Some(letter) if name.is_ascii() => self.letter(letter, face),
            _ if FUNCTIONS.contains(&name.as_str()) => self.label.push(upright, &name),
            _ if name == "mathrm" && depth < MAX_DEPTH => {
                while characters.next_if_eq(&' ').is_some() {}
                self.item(characters, upright, depth + 1);
            }
            _ => {
                let mut typed = format!("\\{name}");
                self.notes.push(format!(
                    "a label cannot typeset `{}`, so it stays as typed",
                    abridged(&typed)
                ));
                while characters.peek() == Some(&'{') {
                    let mut open = 0;
                    for character in characters.by_ref() {
                        typed.push(character);
                        open += i32::from(character == '{') - i32::from(character == '}');
                        if open == 0 {
                            break;
                        }
                    }
                }
                self.label.push(upright, &typed);
            }
        }
    }

    /// As in TeX, only Latin letters and small Greek ones lean.
    fn letter(&mut self, letter: char, face: Face) {
        let leans = letter.is_ascii_alphabetic() || letter.is_lowercase();
        let face = if leans { face } else { face.upright() };
        self.label.push(face, &letter.to_string());
    }
}

/// The text before, in and after the first `$…$`. By Pandoc's rule, no space lies just inside a
/// `$` and no digit follows the second, which leaves "from $5 to $10" alone.
fn first_formula(text: &str) -> Option<(&str, &str, &str)> {
    text.match_indices('$').find_map(|(start, _)| {
        let (inside, after) = text[start + 1..].split_once('$')?;
        let is_formula = !inside.is_empty()
            && inside.trim() == inside
            && !closes_an_outer_bracket(inside)
            && !after.starts_with(|next: char| next.is_ascii_digit());
        is_formula.then_some((&text[..start], inside, after))
    })
}

/// As the text between the dollars of "price ($) over cost ($)" does. No formula would.
fn closes_an_outer_bracket(text: &str) -> bool {
    let mut open = 0;
    text.chars().any(|character| {
        open += i32::from("([".contains(character)) - i32::from(")]".contains(character));
        open < 0
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_lies_between_two_dollars_is_typeset() {
        for (typed, markup, notes) in [
            (r"gain $T_\mathrm{fd}^\ast$", "gain *T*_{fd}^{∗}", 0),
            (r"$\iota_c = 2\Gamma$", "*ι*_{*c*} = 2Γ", 0),
            ("price ($) over cost ($)", "price ($) over cost ($)", 0),
            ("[$/h] of $x$ in $(0,1]$", "[$/h] of *x* in (0,1]", 0),
            (r"$\log_2 x \le 1$", "log_{2} *x* ≤ 1", 0),
            ("from $5 to $10", "from $5 to $10", 0),
            ("a*b_{c} costs $3", r"a\*b\_\{c\} costs $3", 0),
            (r"$\frac{a}{b}$", r"\\frac\{a\}\{b\}", 1),
        ] {
            let typeset = Typeset::of(typed);
            assert_eq!(typeset.label.as_markup(), markup);
            assert_eq!(Label::markup(markup).as_markup(), markup);
            assert_eq!(typeset.notes.len(), notes, "{typed}");
        }
    }
}
