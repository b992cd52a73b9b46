//! The laws of what a formula means, on every pair of a setting and a move, or of two settings.
//!
//! They need no second model. Random claims miss their faults, since each takes two things that
//! meet. They call the library, so that all pairs are quick. A refusal passes only where a rule asks
//! for one, and an undecided claim never does.

mod claims;
mod premises;
mod shown;
mod typeset;
mod values;

use fdnash::{ErrorKind, Network, Verdict};
use itertools::iproduct;
use rug::Rational;
use serde_json::{Value, json};

use crate::support::{Folder, exact};

/// Each variable with four values. The first two keep the others a network and a strategy, the third
/// lies on or near a border of the model, and the last beyond it.
const VARIABLES: [(&str, [&str; 4]); 20] = [
    ("alpha", ["3", "2.5", "0.001", "-1"]),
    ("theta", ["2", "1.9", "0.001", "-1"]),
    ("kappa", ["1.25", "1.5", "0.01", "-1"]),
    ("snr", ["12", "8", "0.1", "-1"]),
    ("eta", ["0.02", "0.01", "0", "1"]),
    ("r", ["1.5", "1.25", "0.01", "-1"]),
    ("gain_near", ["0.75", "0.5", "0.25", "0.01"]),
    ("gain_far", ["0.125", "0.2", "0.001", "1"]),
    ("phi", ["0.85", "0.6", "1", "1.1"]),
    ("beta", ["0.8", "0.9", "1", "0"]),
    ("iota_c", ["0.3", "0.25", "0.001", "0.99"]),
    ("iota_f", ["0.9", "0.85", "0.999", "1"]),
    ("pi_hd", ["0.15", "0.2", "0.325", "0.6"]),
    ("pi_fd", ["0.35", "0.25", "0", "1.1"]),
    ("pi_a", ["0.1", "0.2", "0", "-0.1"]),
    ("pi_b", ["0.25", "0.125", "0", "-0.1"]),
    ("pi_w", ["0.3", "0.4", "0", "-0.1"]),
    ("c_hd", ["0.25", "0.3", "0", "-1"]),
    ("c_fd", ["0.5", "0.45", "0", "-1"]),
    ("gift", ["1.75", "1.7", "0", "-1"]),
];

/// Between them, the values of these give every other variable one.
const BACKGROUND: [&str; 11] = [
    "alpha", "theta", "kappa", "snr", "eta", "r", "pi_hd", "pi_fd", "c_hd", "c_fd", "gift",
];

/// It depends on every variable. The offset keeps it clear of 0, which is slow to tell from a tiny
/// number.
const PLAIN: &str = "(7*pi_hd*tau_a + 3*gift*utility_fd + utility_b/5 + 100/7)";

fn values_of(name: &str) -> [&'static str; 4] {
    let mut variables = VARIABLES.into_iter();
    variables.find(|(known, _)| *known == name).unwrap().1
}

fn names() -> impl Iterator<Item = &'static str> + Clone {
    VARIABLES.into_iter().map(|(name, _)| name)
}

fn is_probability(name: &str) -> bool {
    name.starts_with("pi_")
}

/// One variable with the formula that sets it.
#[derive(Debug, Clone)]
struct Setting {
    name: &'static str,
    formula: String,
}

impl Setting {
    /// Three formulas that give the variable its first value in the background: the number, and two
    /// that follow other variables.
    fn of(name: &'static str) -> [Self; 3] {
        let value = values_of(name)[0];
        let source = if name == "theta" { "snr" } else { "theta" };
        let own = if name == "gift" { "kappa" } else { "gift" };
        let scaled = |other: &str| format!("{value}*({other}/{})^2", values_of(other)[0]);
        [value.to_owned(), scaled(source), scaled(own)].map(|formula| Self { name, formula })
    }

    /// Those, and the variable on a border of the model.
    fn all() -> Vec<Self> {
        let on_borders = VARIABLES.map(|(name, values)| Self {
            name,
            formula: values[2].to_owned(),
        });
        names().flat_map(Self::of).chain(on_borders).collect()
    }

    fn mentions(&self, other: &str) -> bool {
        self.formula.contains(&format!("({other}/"))
    }

    /// Whether a move of x could mean two things. `is_defined` says that a file has the setting.
    fn is_ambiguous_under(&self, x: &str, is_defined: bool) -> bool {
        let is_of_play = is_probability(self.name) || self.name.starts_with("c_");
        x == "pi_w"
            || (self.name == "pi_w" && is_probability(x))
            || (is_of_play && !is_defined && self.mentions(x))
    }

    /// Whether `diff` by x meets a formula that names what x is computed from.
    fn names_a_source_of(&self, x: &str) -> bool {
        let follows_theta = ["phi", "beta", "iota_c", "iota_f"].contains(&x);
        let follows_kappa = x.starts_with("iota") || x.starts_with("gain");
        self.name == "gift"
            && ((follows_theta && self.mentions("theta"))
                || (follows_kappa && self.mentions("kappa")))
    }
}

/// Each name with its formula.
type Sheet = Vec<(String, String)>;

/// The background of these settings: without what they set, or leave no freedom.
fn background(settings: &[&Setting]) -> Sheet {
    let sets = |name: &str| settings.iter().any(|setting| setting.name == name);
    let is_kept = |name: &&str| {
        let has_no_freedom = sets("pi_w") && !sets("pi_hd") || (sets("pi_a") && sets("pi_b"));
        match *name {
            "pi_hd" if has_no_freedom => false,
            "pi_fd" if sets("pi_w") && sets("pi_hd") => false,
            name => !sets(name),
        }
    };
    let kept = BACKGROUND.into_iter().filter(is_kept);
    kept.map(|name| (name.to_owned(), values_of(name)[0].to_owned()))
        .collect()
}

fn sheet(settings: &[&Setting]) -> Sheet {
    let own = settings
        .iter()
        .map(|setting| (setting.name.to_owned(), setting.formula.clone()));
    own.chain(background(settings)).collect()
}

/// The formula's value to 25 digits, or why it is refused.
fn evaluate(formula: &str, sheet: &Sheet) -> Result<Rational, String> {
    let at: Vec<_> = sheet
        .iter()
        .map(|(name, value)| (&**name, &**value))
        .collect();
    match fdnash::eval(&Network::new(&[]).unwrap(), formula, &at, 25) {
        Ok(value) => Ok(exact(&value.to_string())),
        Err(error) if error.kind() == ErrorKind::Input => Err(error.to_string()),
        Err(error) => panic!("{formula} at {sheet:?}: {error}"),
    }
}

/// Whether the two are one value, or are both refused.
fn agree(a: &Result<Rational, String>, b: &Result<Rational, String>) -> bool {
    match (a, b) {
        (Ok(a), Ok(b)) => Rational::from(a - b).abs() < exact("1e-12"),
        _ => a.is_err() && b.is_err(),
    }
}

/// A claim file. Its claims share their `with`, and use no lemma.
#[derive(Debug, Clone, Default)]
struct File {
    variables: Sheet,
    define: Sheet,
    with: Sheet,
}

impl File {
    /// The verdict of each claim, or why the file is refused. `eval` has confirmed each verdict, or
    /// this panics.
    fn audit(&self, claims: &[String]) -> Result<Vec<Verdict>, String> {
        let map = |sheet: &Sheet| -> Value { sheet.iter().cloned().collect() };
        let claims = claims.iter().enumerate().map(|(index, claim)| {
            json!({"id": index.to_string(), "claim": claim, "with": map(&self.with), "using": []})
        });
        let claims: Vec<_> = claims.collect();
        let file = json!({"variables": map(&self.variables), "define": map(&self.define), "claims": claims});
        let folder = Folder::new();
        folder.write("own.yaml", file.to_string());
        match fdnash::audit(&[&folder.path("own.yaml")]) {
            Ok(claims) => Ok(claims.iter().map(|claim| claim.verdict).collect()),
            Err(error) if error.kind() == ErrorKind::Input => Err(error.to_string()),
            Err(error) => panic!("{file}: {error}"),
        }
    }

    /// A breach for each claim that has another verdict.
    fn expecting(&self, verdict: Verdict, claims: &[String]) -> Vec<String> {
        match self.audit(claims) {
            Err(refusal) => vec![format!("{self:?}: {refusal}")],
            Ok(verdicts) => (claims.iter().zip(verdicts))
                .filter(|(_, found)| *found != verdict)
                .map(|(claim, found)| format!("{self:?}: {claim} is {found:?}"))
                .collect(),
        }
    }

    fn set(&mut self, setting: &Setting, is_defined: bool) {
        let entry = (setting.name.to_owned(), setting.formula.clone());
        if is_defined {
            self.define.push(entry);
        } else {
            // Only a variable that the file knows can be given a value.
            self.variables
                .extend((setting.name == "gift").then(|| ("gift".to_owned(), "[1, 2]".to_owned())));
            self.with.push(entry);
        }
    }
}

/// Each setting, under `define` and under `with`.
fn settings_of_claims() -> Vec<(Setting, bool)> {
    iproduct!(Setting::all(), [true, false]).collect()
}

/// Runs a law on every case, and lists each that breaks it.
fn assert_holds<T: Sync>(cases: &[T], breaches: impl Fn(&T) -> Vec<String> + Sync) {
    // Each call of the library waits for threads of its own, so the cases get plain threads.
    let parts = cases.chunks(cases.len().div_ceil(4));
    let found: Vec<String> = std::thread::scope(|scope| {
        let run = |part: &[T]| part.iter().flat_map(&breaches).collect::<Vec<_>>();
        let threads: Vec<_> = parts.map(|part| scope.spawn(move || run(part))).collect();
        threads
            .into_iter()
            .flat_map(|thread| thread.join().unwrap())
            .collect()
    });
    let shown = found[..found.len().min(12)].join("\n");
    assert!(found.is_empty(), "{} breaches:\n{shown}", found.len());
}
