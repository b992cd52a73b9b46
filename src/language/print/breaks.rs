//! Where a line of LaTeX may break. Each way to put parts together records its own breaks.
//!
//! Whoever sets the line chooses among them, since only TeX or a browser knows its width. A growing
//! bracket, a fraction bar and a root cannot be broken, so a wide one gets a form that can.

use super::{Binding, Printed};

/// A bracket with up to this many glyphs stays whole.
const SHORT_BRACKET: usize = 14;
/// A fraction or a root with more leaves too little of a narrow column.
const WIDEST_BAR: usize = 30;
pub const SQUARE: [&str; 2] = ["[", "]"];

/// What stands at a break, from the best place for one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Joint {
    Connective,
    Relation,
    Sum,
    /// The next line needs a multiplication sign.
    Product,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Piece {
    pub latex: String,
    /// The break before it. The first piece has none.
    pub joint: Option<Joint>,
    /// How many brackets are open at that break.
    pub depth: usize,
}

/// A rough count, in which an operator with its spaces is two.
pub fn glyphs(latex: &str) -> usize {
    const UNSEEN: [&str; 5] = ["left", "right", "mathrm", "frac", "text"];
    let mut count = 0;
    for (index, piece) in latex.split('\\').enumerate() {
        let rest = match index {
            0 => piece,
            _ => piece.trim_start_matches(|c: char| c.is_ascii_alphabetic()),
        };
        let command = &piece[..piece.len() - rest.len()];
        count += usize::from(!command.is_empty() && !UNSEEN.contains(&command));
        count += rest.chars().filter(|c| !" {}_^;".contains(*c)).count();
        count += rest.chars().filter(|c| "+-<>=".contains(*c)).count();
    }
    count
}

impl Printed {
    /// Side by side, they say what the text does.
    pub fn pieces(&self) -> Vec<Piece> {
        if !self.broken.is_empty() {
            return self.broken.clone();
        }
        let latex = self.text.clone();
        vec![Piece {
            latex,
            ..Piece::default()
        }]
    }

    /// This, a word and the next part, with a break before the word if there is a joint.
    pub fn then(mut self, joint: Option<Joint>, word: &str, next: &Self) -> Self {
        if joint.is_some() || !self.broken.is_empty() || !next.broken.is_empty() {
            let (mut own, mut following) = (self.pieces(), next.pieces());
            following[0].latex.insert_str(0, word);
            following[0].joint = joint;
            if let (None, Some(last)) = (joint, own.last_mut()) {
                last.latex += &following.remove(0).latex;
            }
            self.broken = [own, following].concat();
        }
        self.text += word;
        self.text += &next.text;
        self.bound(Binding::Atom)
    }

    pub fn between(&self, before: &str, after: &str) -> Self {
        Self::atom(before)
            .then(None, "", self)
            .then(None, after, &Self::atom(""))
    }

    /// What is left of a comparison without its left side.
    pub fn after(&self, left: &Self) -> Self {
        let mut rest = Self::atom(&self.text[left.text.len()..]);
        rest.broken = self.pieces().split_off(left.pieces().len());
        rest.broken[0].joint = None;
        rest
    }

    pub fn is_tall(&self) -> bool {
        self.text.contains(r"\frac") || self.text.contains(r"\begin")
    }

    /// Between `\left` and `\right` if the brackets grow. The opening `.` is not seen.
    pub fn enclosed(&self, brackets @ [opening, closing]: [&str; 2], grows: bool) -> Self {
        let [left, right] = if grows {
            [r"\left", r"\right"]
        } else {
            ["", ""]
        };
        let whole = Self::atom(format!("{left}{opening}{}{right}{closing}", self.text));
        whole.or_if_wider(self, SHORT_BRACKET, || self.in_fixed(brackets))
    }

    fn in_fixed(&self, [opening, closing]: [&str; 2]) -> Self {
        let size = if self.is_tall() { r"\bigg" } else { r"\big" };
        let opening = if opening == "." {
            String::new()
        } else {
            format!("{size}l{opening}")
        };
        let mut inside = self.between(&opening, &format!("{size}r{closing}"));
        for piece in inside.broken.iter_mut().skip(1) {
            piece.depth += 1;
        }
        inside
    }

    /// The text stays, and its pieces are those of another form if the part has too many glyphs.
    fn or_if_wider(mut self, part: &Self, most: usize, other: impl FnOnce() -> Self) -> Self {
        if glyphs(&part.text) > most {
            self.broken = other().pieces();
        }
        self
    }

    pub fn over(&self, bottom: &Self) -> Self {
        let bar = |top: &str| {
            Self::new(
                format!(r"\frac{{{top}}}{{{}}}", bottom.text),
                Binding::Product,
            )
        };
        let times = Some(Joint::Product);
        let inverse = || bottom.in_fixed(SQUARE).between("", "^{-1}");
        bar(&self.text)
            .or_if_wider(self, WIDEST_BAR, || {
                bar("1").then(times, " ", &self.in_fixed(SQUARE))
            })
            .or_if_wider(bottom, WIDEST_BAR, || match self.text.as_str() {
                "1" => inverse(),
                _ => self.in_fixed(SQUARE).then(times, "", &inverse()),
            })
    }

    pub fn square_root(&self) -> Self {
        let whole = Self::atom(format!(r"\sqrt{{{}}}", self.text));
        whole.or_if_wider(self, WIDEST_BAR, || {
            self.in_fixed(SQUARE).between("", "^{1/2}")
        })
    }
}
