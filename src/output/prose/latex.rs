//! Writes a user's text for pdflatex, with no package but amsmath. Nothing in it is run as a command.

use itertools::Itertools;

use super::commands::command_of;
use super::{MathPart, Prose, Span, Unsettable};
use crate::output::figure::label::Level;

/// The letters beyond Latin-1 that LaTeX's default encoding has.
const FURTHER_LETTERS: &str = "ĀāĂăĆćČčĎďĒēĖėĚěĞğĪīİıĹĺĽľŁłŃńŇňŌōŐőŒœŔŕŘřŚśŞşŠšŢţŤťŪūŮůŰűŹźŻżŽž";

type Set = Result<String, Unsettable>;

impl Prose {
    pub fn latex(&self) -> Set {
        let set = |span: &Span| match span {
            Span::Text(text) => as_text(text),
            Span::Subscript(text) => Ok(format!(r"\textsubscript{{{}}}", as_text(text)?)),
            Span::Mathematics(formula) => Ok(in_text(&formula.latex()?)),
        };
        self.0.iter().map(set).collect()
    }
}

/// Mathematics within text. Some languages of babel make a command of `<` and `>`.
fn in_text(mathematics: &str) -> String {
    let guarded = mathematics
        .replace('<', r"\string<")
        .replace('>', r"\string>");
    format!("${guarded}$")
}

impl MathPart {
    /// For use in mathematics, without the braces of a group.
    pub fn latex(&self) -> Set {
        Ok(match self {
            Self::Character(character) => match symbol(*character) {
                Some(symbol) => symbol,
                None if character.is_ascii() && *character != '"' => character.to_string(),
                None => format!(r"\text{{{}}}", letter(*character)?),
            },
            Self::Function(name) => format!(r"\{name}"),
            Self::Group(atoms) => side_by_side(atoms, |atom| match atom {
                Self::Group(_) => Ok(format!("{{{}}}", atom.latex()?)),
                _ => atom.latex(),
            })?,
            Self::Script(Level::Low, script) => format!("_{{{}}}", script.latex()?),
            Self::Script(_, script) => format!("^{{{}}}", script.latex()?),
            Self::Font(("text", _), words) => format!(r"\mathrm{{{}}}", words.spaced()?),
            Self::Font((command, _), inside) | Self::Accent((command, _), inside) => {
                format!(r"\{command}{{{}}}", inside.latex()?)
            }
            Self::Fraction(parts) => {
                format!(r"\frac{{{}}}{{{}}}", parts[0].latex()?, parts[1].latex()?)
            }
            Self::Root(radicand) => format!(r"\sqrt{{{}}}", radicand.latex()?),
        })
    }

    /// The inside of `\text`, where a space counts and `-` is a hyphen.
    fn spaced(&self) -> Set {
        match self {
            Self::Character(' ') => Ok("~".to_owned()),
            Self::Character('-') => Ok(r"\text{-}".to_owned()),
            Self::Group(atoms) => side_by_side(atoms, Self::spaced),
            other => other.latex(),
        }
    }
}

/// A space ends a command's name where a letter follows it.
fn side_by_side(atoms: &[MathPart], set: impl Fn(&MathPart) -> Set) -> Set {
    let mut latex = String::new();
    for atom in atoms {
        let next = set(atom)?;
        let before_letters = latex.trim_end_matches(char::is_alphabetic);
        if before_letters.ends_with('\\') && next.starts_with(char::is_alphabetic) {
            latex.push(' ');
        }
        latex += &next;
    }
    Ok(latex)
}

/// A character that mathematics writes with a command.
fn symbol(character: char) -> Option<String> {
    Some(match character {
        '#' | '%' | '&' | '{' | '}' | '_' | '$' => format!(r"\{character}"),
        '\\' => r"\backslash".to_owned(),
        '−' => "-".to_owned(),
        '′' => "{}'".to_owned(),
        '²' => "{}^2".to_owned(),
        '³' => "{}^3".to_owned(),
        '°' => r"{}^\circ".to_owned(),
        // Only amssymb has it.
        'ϰ' => return None,
        _ => format!(r"\{}", command_of(character)?),
    })
}

fn as_text(text: &str) -> Set {
    let set = |character| match (character, symbol(character)) {
        ('#' | '%' | '&' | '{' | '}', _) => Ok(format!(r"\{character}")),
        ('<' | '>' | '|', _) => Ok(in_text(&format!("{{{character}}}"))),
        (_, Some(symbol)) => Ok(in_text(&format!("{{{symbol}}}"))),
        (_, None) => letter(character),
    };
    text.chars().map(set).try_collect()
}

fn letter(character: char) -> Set {
    let is_latin = ('À'..='ÿ').contains(&character) && !"ÐðÞþ".contains(character);
    Ok(match character {
        '^' | '~' | '`' => format!(r"\{character}{{}}"),
        // The braces keep these out of ligatures, and a bracket out of an optional argument.
        '-' | '\'' | '[' | ']' | '*' => format!("{{{character}}}"),
        '"' | '”' => "{''}".to_owned(),
        '“' => "{``}".to_owned(),
        '‘' => "{`}".to_owned(),
        '’' => "{'}".to_owned(),
        '–' => "{--}".to_owned(),
        '—' => "{---}".to_owned(),
        '\u{a0}' | '\u{202f}' => "~".to_owned(),
        ' '..='~' => character.to_string(),
        _ if is_latin || FURTHER_LETTERS.contains(character) => character.to_string(),
        _ => {
            return Err(Unsettable(format!(
                "`{character}` in LaTeX, whose standard fonts lack it"
            )));
        }
    })
}
