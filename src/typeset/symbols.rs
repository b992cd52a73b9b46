//! Names in LaTeX. No two get the same symbol.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use itertools::Itertools;

use crate::environment::{Names, Symbols};
use crate::error::{Result, abridged};
use crate::input::Fields;
use crate::model::{Symbol, spellings, typed_spellings};
use crate::output::prose::MathPart;
use crate::paper::vocabulary;

/// Each Greek letter that LaTeX has a command for, before the command's name.
const GREEK: &str = "αalpha βbeta γgamma δdelta εepsilon ζzeta ηeta θtheta ιiota κkappa λlambda \
                     μmu νnu ξxi πpi ρrho σsigma τtau υupsilon φphi χchi ψpsi ωomega ΓGamma ΔDelta \
                     ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega";

/// The symbol of each variable and each derived name.
struct PaperSymbols {
    by_name: BTreeMap<&'static str, String>,
    /// The name that has each look.
    owners: BTreeMap<String, &'static str>,
}

/// The derivation has T* on the left of many equations. In a formula the first name to ask for a
/// symbol gets it, and each later one has a tag on it.
static OF_PAPER: LazyLock<PaperSymbols> = LazyLock::new(|| {
    let variables = Symbol::all().map(|variable| (variable.name(), variable.latex()));
    let derived = vocabulary().map(|derived| (derived.name.as_str(), derived.symbol.as_str()));
    let mut symbols = PaperSymbols {
        by_name: BTreeMap::new(),
        owners: BTreeMap::new(),
    };
    for (name, asked) in variables.chain(derived).unique_by(|(name, _)| *name) {
        let latex = match symbols.owners.get(&look(asked)) {
            Some(owner) => tagged(asked, name, owner),
            None => asked.to_owned(),
        };
        symbols.owners.insert(look(&latex), name);
        // A symbol with a space or a bracket is a formula of its own, which a power must take whole.
        let is_one_letter = !latex.contains([' ', '(']);
        symbols.by_name.insert(
            name,
            if is_one_letter {
                latex
            } else {
                format!("{{{latex}}}")
            },
        );
    }
    symbols
});

/// The symbol, with those words of its name raised that the owner's name does not share.
/// So `solvable_c_fd` is c_fd with the tag "solvable".
fn tagged(symbol: &str, name: &str, owner: &str) -> String {
    let mut words = name.split('_').collect_vec();
    for shared in owner.rsplit('_') {
        if let Some(place) = words.iter().rposition(|word| *word == shared) {
            words.remove(place);
        }
    }
    let tag = format!(r"\mathrm{{{}}}", words.join(","));
    match symbol.strip_suffix("^*") {
        Some(base) => format!(r"{base}^{{\ast,{tag}}}"),
        None => format!("{symbol}^{{{tag}}}"),
    }
}

/// Two symbols that print alike have the same look.
fn look(latex: &str) -> String {
    latex.replace(r"\ast", "*").replace(['{', '}', ' '], "")
}

/// The key `symbols` of a config or a claim file. `outer` has those that it may replace.
pub fn read_symbols(fields: &Fields, outer: &Symbols) -> Result<Symbols> {
    let mut symbols = BTreeMap::new();
    let mut looks = BTreeSet::new();
    for (name, node) in fields.entries("symbols")? {
        let written = node.setting()?;
        let latex =
            MathPart::read(written.prose()?.trim_matches('$')).and_then(|atom| atom.latex());
        let latex = latex.map_err(|cause| written.error(cause.to_string()))?;
        if look(&latex).is_empty() || !looks.insert(look(&latex)) {
            return Err(written.out_of_range("a symbol that no other name has"));
        }
        let key = spellings(name.formula_name()?).remove(0);
        if symbols.insert(key, format!("{{{latex}}}")).is_some() {
            return Err(name.error(format!("`{}` has two symbols", name.text)));
        }
    }
    for (name, latex) in outer
        .iter()
        .filter(|(_, latex)| !looks.contains(&look(latex)))
    {
        symbols.entry(name.clone()).or_insert_with(|| latex.clone());
    }
    Ok(symbols.into())
}

/// The symbol that the user has given a name.
pub fn chosen_symbol<'a>(names: &'a Names, name: &str) -> Option<&'a String> {
    spellings(name)
        .iter()
        .find_map(|typed| names.symbols.get(typed))
}

/// A name of the model, as the paper sets it. Any other keeps its letters.
pub fn symbol_in_latex(name: &str) -> String {
    let mut typed = spellings(name).into_iter();
    let of_paper = typed.find_map(|typed| OF_PAPER.by_name.get(typed.as_str()));
    of_paper.cloned().unwrap_or_else(|| apart_from_paper(name))
}

/// The same, unless the user has given it a symbol.
pub fn symbol_of_model(names: &Names, name: &str) -> String {
    chosen_or(names, name, symbol_in_latex(name))
}

/// The same, where the user's own names come first.
pub fn symbol_in(names: &Names, name: &str) -> String {
    if !names.is_users(name) {
        return symbol_of_model(names, name);
    }
    // `γ` and `gamma` are two names.
    let ascii = in_ascii(name);
    if typed_spellings(name).is_empty() && ascii != name && names.knows(&ascii) {
        return chosen_or(names, name, format!(r"\hat{{{}}}", letters(&ascii)));
    }
    chosen_or(names, name, apart_from_paper(name))
}

/// The usual symbol gets a bar if the user has given it to another name.
fn chosen_or(names: &Names, name: &str, mut usual: String) -> String {
    if let Some(chosen) = chosen_symbol(names, name) {
        return chosen.clone();
    }
    while names
        .symbols
        .values()
        .any(|chosen| look(chosen) == look(&usual))
    {
        usual = format!(r"\bar{{{usual}}}");
    }
    usual
}

fn apart_from_paper(name: &str) -> String {
    let ascii = in_ascii(name);
    let latex = letters(&ascii);
    match OF_PAPER.owners.get(&look(&latex)) {
        Some(owner) if *owner != ascii => format!(r"\tilde{{{latex}}}"),
        _ => latex,
    }
}

fn greek_letters() -> impl Iterator<Item = (&'static str, &'static str)> {
    let entries = GREEK.split(' ');
    entries.map(|entry| entry.split_at('α'.len_utf8()))
}

/// A name for a heading or a legend, with TeX between `$`. One that is no symbol stays as typed.
pub fn name_as_label(name: &str) -> String {
    let (head, subscript) = name.split_once('_').unwrap_or((name, ""));
    let is_letter = head.len() == 1 || greek_letters().any(|(_, command)| command == head);
    if is_letter && name.is_ascii() && subscript.len() <= 4 && !head.is_empty() {
        format!("${}$", letters(name))
    } else {
        abridged(name)
    }
}

/// pdflatex knows few other letters, so one that is not Greek is given by its number.
fn in_ascii(name: &str) -> String {
    let typed = typed_spellings(name);
    let mut ascii = String::new();
    for letter in typed.first().map_or(name, String::as_str).chars() {
        match greek_letters().find(|(greek, _)| greek.starts_with(letter)) {
            _ if letter.is_ascii() => ascii.push(letter),
            Some((_, word)) => ascii += word,
            None => ascii += &format!("U{:04X}", u32::from(letter)),
        }
    }
    ascii
}

fn letters(name: &str) -> String {
    let word = |word: &str| match word {
        _ if greek_letters().any(|(_, command)| command == word) => format!(r"\{word}"),
        _ if word.len() == 1 && word != "_" => word.to_owned(),
        _ => format!(r"\mathrm{{{}}}", word.replace('_', r"\_")),
    };
    match name.split_once('_') {
        Some((head, low)) if !word(head).contains('{') && !low.is_empty() => {
            format!("{}_{{{}}}", word(head), word(low))
        }
        _ => word(name),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_derived_name_has_a_symbol_of_its_own_that_a_figure_can_set() {
        let symbols = vocabulary().map(|derived| (&derived.name, symbol_in_latex(&derived.name)));
        let symbols = symbols.unique().collect_vec();
        assert!(symbols.iter().map(|(_, latex)| look(latex)).all_unique());
        for (name, latex) in symbols {
            assert!(
                !latex.contains(r"\_") && MathPart::read(&latex).is_ok(),
                "{name}: {latex}"
            );
        }
    }
}
