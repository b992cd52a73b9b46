//! Text with italic symbols and subscripts.

const MAX_VALUE_CHARACTERS: usize = 16;
/// These three are shares of the text's size.
pub const SUBSCRIPT_SCALE: f64 = 0.72;
pub const SUBSCRIPT_DROP: f64 = 0.22;
/// From the middle of a line down to its baseline.
pub const BASELINE: f64 = 0.35;

/// A name of the language in markup, as the paper sets it.
pub fn symbol(name: &str) -> String {
    const MAX_CHARACTERS: usize = 32;
    const LETTERS: [(&str, &str); 11] = [
        ("alpha", "α"),
        ("beta", "β"),
        ("eta", "η"),
        ("theta", "θ"),
        ("iota", "ι"),
        ("kappa", "κ"),
        ("pi", "π"),
        ("tau", "τ"),
        ("phi", "φ"),
        ("c", "c"),
        ("r", "r"),
    ];
    let (head, subscript) = name.split_once('_').unwrap_or((name, ""));
    match LETTERS
        .iter()
        .find(|(word, _)| *word == head && subscript.len() <= 2)
    {
        Some((_, letter)) if subscript.is_empty() => format!("*{letter}*"),
        Some((_, letter)) => format!("*{letter}*_{{{subscript}}}"),
        None if name == "snr" => "SNR".to_owned(),
        None if name.chars().count() > MAX_CHARACTERS => {
            name.chars().take(MAX_CHARACTERS).chain(['…']).collect()
        }
        None => name.to_owned(),
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Face {
    Upright,
    Italic,
    Subscript,
}

#[derive(Debug, Clone, Default, serde::Serialize)]
pub struct Label(pub Vec<(Face, String)>);

/// A parameter with its value, as a figure shows it.
pub fn setting(name: &str, value: impl ToString) -> String {
    equation(&symbol(name), value)
}

/// `symbol = value` in markup, never broken across lines. A very long value is cut, and shows it.
pub fn equation(symbol: &str, value: impl ToString) -> String {
    let mut characters = Vec::from_iter(value.to_string().chars());
    if characters.len() > 2 * MAX_VALUE_CHARACTERS {
        let cut = MAX_VALUE_CHARACTERS..characters.len() - MAX_VALUE_CHARACTERS / 2;
        characters.splice(cut, ['…']);
    }
    let shown = String::from_iter(characters);
    format!("{symbol}\u{a0}=\u{a0}{}", shown.replace('-', "−"))
}

impl Label {
    pub fn plain(text: &str) -> Self {
        Self(vec![(Face::Upright, text.to_owned())])
    }

    /// `*x*` is italic and `_{x}` is a subscript.
    pub fn markup(text: &str) -> Self {
        let mut spans = Vec::new();
        for (index, part) in text.split('*').enumerate() {
            let face = if index % 2 == 1 {
                Face::Italic
            } else {
                Face::Upright
            };
            for piece in part.split("_{") {
                match piece.split_once('}') {
                    Some((lowered, rest)) => {
                        spans.extend([(Face::Subscript, lowered), (face, rest)])
                    }
                    None => spans.push((face, piece)),
                }
            }
        }
        let spans = spans.into_iter().filter(|(_, text)| !text.is_empty());
        Self(spans.map(|(face, text)| (face, text.to_owned())).collect())
    }

    pub fn text(&self) -> String {
        self.characters().map(|(_, character)| character).collect()
    }

    fn characters(&self) -> impl Iterator<Item = (Face, char)> {
        self.0
            .iter()
            .flat_map(|(face, text)| text.chars().map(|character| (*face, character)))
    }

    /// An estimate from above, for common sans-serif fonts. No font is read, so the layout
    /// is the same on every machine.
    pub fn width(&self, size: f64) -> f64 {
        size * self.characters().map(advance).sum::<f64>()
    }

    /// Breaks at spaces, and inside a word only if it is wider than a line.
    pub fn wrapped(&self, size: f64, width: f64) -> Vec<Self> {
        let characters: Vec<_> = self.characters().collect();
        let mut lines = Vec::new();
        let mut rest = &characters[..];
        while !rest.is_empty() {
            let mut used = 0.0;
            let fitting = rest.iter().take_while(|&&character| {
                used += size * advance(character);
                used <= width
            });
            let fitting = fitting.count().max(1);
            let space = rest
                .get(..=fitting)
                .and_then(|head| head.iter().rposition(|&(_, c)| c == ' '));
            let line = &rest[..space.unwrap_or(fitting)];
            let spans = line.chunk_by(|a, b| a.0 == b.0);
            lines.push(Self(
                spans
                    .map(|span| (span[0].0, span.iter().map(|&(_, c)| c).collect()))
                    .collect(),
            ));
            rest = &rest[line.len() + usize::from(space.is_some())..];
        }
        lines
    }
}

/// The width of a character, as a share of the text's size.
fn advance((face, character): (Face, char)) -> f64 {
    let full = match character {
        ' ' | '\u{a0}' | 'i' | 'j' | 'l' | 'f' | 't' | 'ι' | '.' | ',' | ':' | ';' | '/' | 'I' => {
            0.3
        }
        'r' | '(' | ')' | '-' => 0.36,
        'm' | 'w' | 'M' | 'W' | '%' | '@' | '…' | '\u{2e80}'.. => 1.02,
        'a'..='z' => 0.58,
        '0'..='9' => 0.64,
        _ => 0.8,
    };
    if face == Face::Subscript {
        full * SUBSCRIPT_SCALE
    } else {
        full
    }
}
