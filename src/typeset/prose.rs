//! A user's words as LaTeX text. Nothing in them is a command, and pdflatex can set them all.

use super::symbols::greek_command;

/// The letters beyond Latin-1 that LaTeX's default encoding has.
const FURTHER_LETTERS: &str = "ĆćČčĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŰűŹźŻżŽž";
const SYMBOLS: [(char, &str); 31] = [
    ('∗', r"\ast"),
    ('ϵ', r"\epsilon"),
    ('ϑ', r"\vartheta"),
    ('ϰ', r"\kappa"),
    ('ϖ', r"\varpi"),
    ('ϱ', r"\varrho"),
    ('ς', r"\varsigma"),
    ('ϕ', r"\phi"),
    ('Υ', r"\Upsilon"),
    ('≤', r"\le"),
    ('≥', r"\ge"),
    ('≠', r"\ne"),
    ('≈', r"\approx"),
    ('−', "-"),
    ('±', r"\pm"),
    ('×', r"\times"),
    ('·', r"\cdot"),
    ('→', r"\to"),
    ('⇒', r"\Rightarrow"),
    ('∞', r"\infty"),
    ('∂', r"\partial"),
    ('∈', r"\in"),
    ('√', r"\surd"),
    ('′', "{}'"),
    ('²', "{}^2"),
    ('³', "{}^3"),
    ('°', r"{}^\circ"),
    ('<', "<"),
    ('>', ">"),
    ('|', "|"),
    ('_', r"\_"),
];

/// Lowers what follows the `_` in a symbol such as `π_fd`, as the reports do.
pub fn prose_in_latex(text: &str) -> String {
    let word = |word: &str| match subscripted(word) {
        Some([letter, low, after]) => {
            let [letter, low, after] = [letter, low, after].map(escaped);
            format!(r"{letter}\textsubscript{{{low}}}{after}")
        }
        None => escaped(word),
    };
    words(text).map(word).collect()
}

/// Each with the mark that ends it.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_')
}

/// One letter with any number before it, at most two after a `_`, and the mark that ends the word.
pub fn subscripted(word: &str) -> Option<[&str; 3]> {
    let (name, after) = word.split_at(word.trim_end_matches(|c: char| !c.is_alphanumeric()).len());
    let (letter, low) = name.split_once('_')?;
    (letter
        .trim_start_matches(|c: char| c.is_ascii_digit())
        .chars()
        .count()
        == 1
        && (1..=2).contains(&low.len()))
    .then_some([letter, low, after])
}

pub(super) fn escaped(text: &str) -> String {
    text.chars().map(character).collect()
}

fn character(character: char) -> String {
    let symbol = SYMBOLS.into_iter().find(|(known, _)| *known == character);
    let symbol = symbol.map(|(_, latex)| latex.to_owned());
    if let Some(latex) = symbol.or_else(|| greek_command(character)) {
        return format!(r"\ensuremath{{{{{latex}}}}}");
    }
    let is_latin = ('À'..='ÿ').contains(&character) && !"ÐðÞþ÷".contains(character);
    match character {
        '#' | '%' | '&' | '{' | '}' => format!(r"\{character}"),
        // Text has no dollar in the fonts that every installation has as outlines.
        '$' => r"\ensuremath{\$}".to_owned(),
        '\\' => r"\ensuremath{\backslash}".to_owned(),
        '^' | '~' | '`' => format!(r"\{character}{{}}"),
        // The braces keep these out of ligatures, and a bracket out of an optional argument.
        '-' | '\'' | '[' | ']' | '*' => format!("{{{character}}}"),
        '"' | '”' => "{''}".to_owned(),
        '“' => "{``}".to_owned(),
        '‘' => "{`}".to_owned(),
        '’' => "{'}".to_owned(),
        '–' => "{--}".to_owned(),
        '—' => "{---}".to_owned(),
        '…' => r"\ldots{}".to_owned(),
        ' '..='~' => character.to_string(),
        _ if is_latin || FURTHER_LETTERS.contains(character) => character.to_string(),
        _ => format!("{{[}}U+{:04X}{{]}}", u32::from(character)),
    }
}
