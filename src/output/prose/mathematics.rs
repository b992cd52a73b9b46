//! Reads the TeX between two `$`. It refuses whatever a figure or a paper could not set.

use std::iter::{Peekable, from_fn};
use std::str::Chars;

use super::Unsettable;
use super::commands::{ACCENTS, FONTS, FUNCTIONS, character_of};
use crate::error::abridged;
use crate::output::figure::label::Level;

const MAX_DEPTH: usize = 20;
/// A script may have a script, which is the smallest type that can be read.
const MAX_SCRIPTS: usize = 2;

/// A part of a formula.
#[derive(Debug, Clone)]
pub enum MathPart {
    Character(char),
    /// Such as `log`.
    Function(&'static str),
    Group(Vec<Self>),
    Script(Level, Box<Self>),
    /// One of [`FONTS`].
    Font((&'static str, bool), Box<Self>),
    /// One of [`ACCENTS`].
    Accent((&'static str, char), Box<Self>),
    Fraction(Box<[Self; 2]>),
    Root(Box<Self>),
}

impl MathPart {
    pub fn read(formula: &str) -> Result<Self, Unsettable> {
        let mut reader = TexReader {
            rest: formula.chars().peekable(),
            depth: 0,
            scripts: 0,
        };
        let refusal = |cause| Unsettable(format!("`${}$`: {cause}", abridged(formula)));
        reader.group(None).map_err(refusal)
    }
}

struct TexReader<'a> {
    rest: Peekable<Chars<'a>>,
    /// How many arguments and groups are open, and how many of them are scripts.
    depth: usize,
    scripts: usize,
}

/// An error says what is wrong with the formula.
type Read = Result<MathPart, String>;

impl TexReader<'_> {
    fn group(&mut self, end: Option<char>) -> Read {
        let mut atoms = Vec::new();
        // The scripts that the latest base has. A second of one kind gets an empty base.
        let mut taken = Vec::new();
        while self.rest.peek().copied() != end {
            let atom = self.atom()?;
            match atom {
                MathPart::Script(level, _) if taken.contains(&level) => {
                    atoms.push(MathPart::Group(Vec::new()));
                    taken = vec![level];
                }
                MathPart::Script(level, _) => taken.push(level),
                MathPart::Character(' ') => {}
                _ => taken.clear(),
            }
            atoms.push(atom);
        }
        self.rest.next();
        Ok(MathPart::Group(atoms))
    }

    fn atom(&mut self) -> Read {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(format!(
                "it nests deeper than the limit of {MAX_DEPTH} levels"
            ));
        }
        let atom = match self.rest.next() {
            None | Some('}') => Err("a brace or an argument is missing".to_owned()),
            Some('{') => self.group(Some('}')),
            Some('_') => self.script(Level::Low),
            Some('^') => self.script(Level::High),
            Some('\\') => self.command(),
            Some('~') => Ok(MathPart::Character(' ')),
            Some(other) => Ok(MathPart::Character(other)),
        };
        self.depth -= 1;
        atom
    }

    fn argument(&mut self) -> Result<Box<MathPart>, String> {
        while self.rest.next_if_eq(&' ').is_some() {}
        self.atom().map(Box::new)
    }

    fn script(&mut self, level: Level) -> Read {
        self.scripts += 1;
        if self.scripts > MAX_SCRIPTS {
            return Err(format!(
                "its scripts nest deeper than the limit of {MAX_SCRIPTS}"
            ));
        }
        let script = self.argument()?;
        self.scripts -= 1;
        Ok(MathPart::Script(level, script))
    }

    fn command(&mut self) -> Read {
        let mut name: String = from_fn(|| self.rest.next_if(char::is_ascii_alphabetic)).collect();
        if name.is_empty() {
            match self.rest.next() {
                Some(' ' | ',' | ';' | ':') => return Ok(MathPart::Character(' ')),
                Some(mark @ ('%' | '#' | '&' | '_' | '{' | '}')) => {
                    return Ok(MathPart::Character(mark));
                }
                other => name.extend(other),
            }
        }
        if let Some(character) = character_of(&name) {
            return Ok(MathPart::Character(character));
        }
        if let Some(function) = FUNCTIONS.into_iter().find(|known| *known == name) {
            return Ok(MathPart::Function(function));
        }
        if let Some(font) = FONTS.into_iter().find(|(known, _)| *known == name) {
            return Ok(MathPart::Font(font, self.argument()?));
        }
        if let Some(accent) = ACCENTS.into_iter().find(|(known, _)| *known == name) {
            return Ok(MathPart::Accent(accent, self.argument()?));
        }
        match name.as_str() {
            "frac" => Ok(MathPart::Fraction(Box::new([
                *self.argument()?,
                *self.argument()?,
            ]))),
            "sqrt" if self.rest.peek() != Some(&'[') => Ok(MathPart::Root(self.argument()?)),
            _ => Err(format!(
                "fdnash has no command `\\{}` of this form",
                abridged(&name)
            )),
        }
    }
}
