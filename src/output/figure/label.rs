//! Text with italic symbols, subscripts and superscripts.

const MAX_VALUE_CHARACTERS: usize = 16;
/// These four are shares of the text's size.
const SCRIPT_SCALE: f64 = 0.72;
const SUBSCRIPT_DROP: f64 = 0.22;
const SUPERSCRIPT_RISE: f64 = 0.36;
/// From the middle of a line down to its baseline.
pub const BASELINE: f64 = 0.35;

/// The name of a parameter in markup, as the paper sets it.
fn symbol(name: &str) -> String {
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
        None => name.to_owned(),
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    Line,
    Low,
    High,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
pub struct Face {
    pub is_italic: bool,
    pub level: Level,
    /// Within a script, as the 2 of `e^{x^2}` is.
    pub inner: Level,
}

impl Face {
    pub const UPRIGHT: Self = Self {
        is_italic: false,
        level: Level::Line,
        inner: Level::Line,
    };
    pub const ITALIC: Self = Self {
        is_italic: true,
        level: Level::Line,
        inner: Level::Line,
    };

    pub fn upright(self) -> Self {
        Self {
            is_italic: false,
            ..self
        }
    }

    pub fn in_script(self, script: Level) -> Self {
        match self.level {
            Level::Line => Self {
                level: script,
                ..self
            },
            _ => Self {
                inner: script,
                ..self
            },
        }
    }

    /// Its size, as a share of the text's.
    pub fn scale(self) -> f64 {
        self.level.scale() * self.inner.scale()
    }

    /// How far it lies below the baseline, as a share of the text's size.
    pub fn drop(self) -> f64 {
        self.level.drop() + self.level.scale() * self.inner.drop()
    }
}

impl Level {
    fn scale(self) -> f64 {
        if self == Self::Line {
            1.0
        } else {
            SCRIPT_SCALE
        }
    }

    fn drop(self) -> f64 {
        match self {
            Self::Line => 0.0,
            Self::Low => SUBSCRIPT_DROP,
            Self::High => -SUPERSCRIPT_RISE,
        }
    }

    fn around(self, markup: String) -> String {
        match self {
            Self::Line => markup,
            Self::Low => format!("_{{{markup}}}"),
            Self::High => format!("^{{{markup}}}"),
        }
    }
}

/// Whether it is an accent, which is set over the character before it.
pub fn is_accent(character: char) -> bool {
    ('\u{300}'..='\u{30c}').contains(&character)
}

#[derive(Debug, Clone, Default, serde::Serialize)]
pub struct Label(pub Vec<(Face, String)>);

/// A parameter with its value, as a figure shows it.
pub fn setting(name: &str, value: impl ToString) -> String {
    equation(&symbol(name), value)
}

/// `symbol = value` in markup, never broken across lines. A very long value is cut, and shows it.
pub fn equation(symbol: &str, value: impl ToString) -> String {
    let mut characters: Vec<_> = value.to_string().chars().collect();
    if characters.len() > 2 * MAX_VALUE_CHARACTERS {
        let cut = MAX_VALUE_CHARACTERS..characters.len() - MAX_VALUE_CHARACTERS / 2;
        characters.splice(cut, ['…']);
    }
    let shown = String::from_iter(characters);
    format!("{symbol}\u{a0}=\u{a0}{}", shown.replace('-', "−"))
}

impl Label {
    pub fn plain(text: &str) -> Self {
        Self(vec![(Face::UPRIGHT, text.to_owned())])
    }

    /// `*x*` is italic, `_{x}` a subscript and `^{x}` a superscript. A `\` makes the next
    /// character plain.
    pub fn markup(text: &str) -> Self {
        let mut label = Self::default();
        let mut face = Face::UPRIGHT;
        let mut characters = text.chars().peekable();
        while let Some(character) = characters.next() {
            match character {
                '*' => face.is_italic = !face.is_italic,
                '_' if characters.next_if_eq(&'{').is_some() => face = face.in_script(Level::Low),
                '^' if characters.next_if_eq(&'{').is_some() => face = face.in_script(Level::High),
                '}' if face.inner != Level::Line => face.inner = Level::Line,
                '}' if face.level != Level::Line => face.level = Level::Line,
                '\\' => label.push(face, &String::from_iter(characters.next())),
                plain => label.push(face, &plain.to_string()),
            }
        }
        label
    }

    /// What [`Label::markup`] reads as this label.
    pub fn as_markup(&self) -> String {
        let span = |(face, text): &(Face, String)| {
            let mut escaped = String::new();
            for character in text.chars() {
                escaped.extend(r"\*_^{}".contains(character).then_some('\\'));
                escaped.push(character);
            }
            let star = if face.is_italic { "*" } else { "" };
            face.level
                .around(face.inner.around(format!("{star}{escaped}{star}")))
        };
        self.0.iter().map(span).collect()
    }

    pub fn push(&mut self, face: Face, text: &str) {
        match self.0.last_mut() {
            Some((last, run)) if *last == face => run.push_str(text),
            _ => self
                .0
                .extend((!text.is_empty()).then(|| (face, text.to_owned()))),
        }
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
        _ if is_accent(character) => 0.0,
        ' ' | '\u{a0}' | 'i' | 'j' | 'l' | 'f' | 't' | 'ι' | '.' | ',' | ':' | ';' | '/' | 'I' => {
            0.3
        }
        'r' | '(' | ')' | '-' => 0.36,
        'm' | 'w' | 'M' | 'W' | '%' | '@' | '…' | '\u{2e80}'.. => 1.02,
        'a'..='z' => 0.58,
        '0'..='9' => 0.64,
        _ => 0.8,
    };
    full * face.scale()
}
