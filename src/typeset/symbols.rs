//! Names in LaTeX. No two get the same symbol.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use crate::environment::Names;
use crate::error::abridged;
use crate::model::{Symbol, typed_spellings};
use crate::paper::derive;

/// The names that the derivation does not list.
const UNLISTED: [(&str, &str); 11] = [
    ("best_throughput", r"T^\ast"),
    ("best_hd_throughput", r"T^\ast_{\mathrm{hd}}"),
    ("worst_throughput", r"T_{\mathrm{min}}"),
    ("fd_gain", r"G_{\mathrm{fd}}"),
    ("poa", r"\mathrm{PoA}"),
    ("best_nash_throughput", r"T^{\mathrm{NE}}_{\max}"),
    ("worst_nash_throughput", r"T^{\mathrm{NE}}_{\min}"),
    ("fair_nash_pi_w", r"\pi_w^{\mathrm{NE}}"),
    ("fair_nash_pi_hd", r"\pi_{\mathrm{hd}}^{\mathrm{NE}}"),
    ("fair_nash_pi_fd", r"\pi_{\mathrm{fd}}^{\mathrm{NE}}"),
    ("fair_nash_throughput", r"T^{\mathrm{NE}}"),
];

/// Each Greek letter that LaTeX has a command for, before the command's name.
const GREEK: &str = "αalpha βbeta γgamma δdelta εepsilon ζzeta ηeta θtheta ιiota κkappa λlambda \
                     μmu νnu ξxi πpi ρrho σsigma τtau υupsilon φphi χchi ψpsi ωomega ΓGamma ΔDelta \
                     ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega";

/// The paper's symbols by how they look, each with its name and its LaTeX. The derivation has T* on
/// the left of many equations, but in a formula only the first name to ask for a symbol gets it.
static BY_LOOK: LazyLock<BTreeMap<String, (String, String)>> = LazyLock::new(|| {
    let mut symbols = Vec::new();
    for variable in Symbol::all() {
        symbols.push((variable.name().to_owned(), variable.latex().to_owned()));
    }
    symbols.extend(UNLISTED.map(|(name, latex)| (name.to_owned(), latex.to_owned())));
    for variable in [
        Symbol::PiW,
        Symbol::PiHd,
        Symbol::PiFd,
        Symbol::CHd,
        Symbol::CFd,
    ] {
        let best = format!(r"{}^\ast", variable.latex());
        symbols.push((format!("best_{}", variable.name()), best));
    }
    for derived in derive::all() {
        symbols.push((derived.name.clone(), format!("{{{}}}", derived.symbol)));
    }
    let mut by_look = BTreeMap::new();
    for (name, latex) in symbols {
        by_look.entry(look(&latex)).or_insert((name, latex));
    }
    by_look
});

fn look(latex: &str) -> String {
    latex.replace(r"\ast", "*").replace(['{', '}', ' '], "")
}

/// A name as the paper sets it. Any other keeps its letters.
pub fn symbol_in_latex(name: &str) -> String {
    let spellings = typed_spellings(name);
    let is_named = |known: &String| known == name || spellings.contains(known);
    let of_paper = match Symbol::named(name) {
        Some(variable) => Some(variable.latex()),
        None => (BY_LOOK.values().find(|(known, _)| is_named(known))).map(|(_, latex)| &**latex),
    };
    of_paper.map_or_else(|| apart_from_paper(name), str::to_owned)
}

/// The same, where the user's own names come first.
pub fn symbol_in(names: &Names, name: &str) -> String {
    if !names.is_users(name) {
        return symbol_in_latex(name);
    }
    // `γ` and `gamma` are two names.
    let ascii = in_ascii(name);
    if typed_spellings(name).is_empty() && ascii != name && names.knows(&ascii) {
        return format!(r"\hat{{{}}}", letters(&ascii));
    }
    apart_from_paper(name)
}

fn apart_from_paper(name: &str) -> String {
    let ascii = in_ascii(name);
    let latex = letters(&ascii);
    match BY_LOOK.get(&look(&latex)) {
        Some((other, _)) if *other != ascii => format!(r"\tilde{{{latex}}}"),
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
