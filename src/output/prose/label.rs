//! Writes a user's text for a figure, on one line.

use super::{MathPart, Prose, Span};
use crate::output::figure::label::{Face, Label, Level};

impl Prose {
    pub fn label(&self) -> Label {
        let mut label = Label::default();
        for span in &self.0 {
            match span {
                Span::Text(text) => label.push(Face::UPRIGHT, text),
                Span::Subscript(text) => label.push(Face::UPRIGHT.in_script(Level::Low), text),
                Span::Mathematics(formula) => formula.add_to(&mut label, Face::ITALIC),
            }
        }
        label
    }
}

impl MathPart {
    /// Letters get this face. As in TeX, only Latin ones and small Greek ones lean.
    fn add_to(&self, label: &mut Label, face: Face) {
        match self {
            Self::Character('-') if face.is_italic => label.push(face.upright(), "−"),
            Self::Character('*') => label.push(face.upright(), "∗"),
            Self::Character('\'') => label.push(face.upright(), "′"),
            Self::Character(letter) if letter.is_ascii_alphabetic() || letter.is_lowercase() => {
                label.push(face, &letter.to_string());
            }
            Self::Character(sign) => label.push(face.upright(), &sign.to_string()),
            Self::Function(name) => label.push(face.upright(), name),
            Self::Group(atoms) => atoms.iter().for_each(|atom| atom.add_to(label, face)),
            Self::Script(level, script) => script.add_to(label, face.in_script(*level)),
            &Self::Font((_, is_italic), ref inside) => {
                inside.add_to(label, Face { is_italic, ..face })
            }
            Self::Accent((_, accent), base) => {
                base.add_to(label, face);
                let of_base = label.0.last().map_or(face, |(last, _)| *last);
                label.push(of_base, &accent.to_string());
            }
            Self::Fraction(parts) => {
                parts[0].add_as_operand(label, face);
                label.push(face.upright(), "/");
                parts[1].add_as_operand(label, face);
            }
            Self::Root(radicand) => {
                label.push(face.upright(), "√");
                radicand.add_as_operand(label, face);
            }
        }
    }

    /// In brackets, unless it is one symbol with its scripts.
    fn add_as_operand(&self, label: &mut Label, face: Face) {
        let is_base = |atom: &&Self| !matches!(atom, Self::Script(..));
        let is_one = match self {
            Self::Group(atoms) => match atoms.iter().filter(is_base).collect::<Vec<_>>()[..] {
                [only] => !matches!(only, Self::Fraction(_) | Self::Group(_)),
                _ => false,
            },
            _ => true,
        };
        let [opening, closing] = if is_one { ["", ""] } else { ["(", ")"] };
        label.push(face.upright(), opening);
        self.add_to(label, face);
        label.push(face.upright(), closing);
    }
}
