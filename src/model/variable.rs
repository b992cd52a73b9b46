//! The one table of the model's variables.
//!
//! A variable's names, range, default and definition stand here and nowhere else. Numbers, terms,
//! defining equations, derivatives, flags and help all come from this table, so they cannot
//! disagree.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use itertools::{Itertools, iproduct};
use rug::Rational;

use super::links::{leak_decay, noise_decay};
use super::many_pairs::{End, THREE_PAIRS};
use super::{Action, Description, Path, gain, interference_factor};
use crate::algebra::{RationalFunction, Variable};
use crate::language::{Range, Term};
use crate::number::{Elementary, Precision};

/// A variable of the model. They sort in the order in which they are shown to people.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Alpha,
    Theta,
    Kappa,
    Snr,
    Phi,
    IotaC,
    IotaF,
    Beta,
    Eta,
    R,
    GainNear,
    GainFar,
    PiW,
    PiA,
    PiB,
    PiHd,
    PiFd,
    CHd,
    CFd,
    /// This and the next two are of three pairs, as in `phi2`, `pi2_fd` and `iota_a2_b1`.
    PairPhi(usize),
    Probability(usize, Action),
    Iota {
        sender: End,
        receiver: End,
    },
}

struct Definition {
    symbol: Symbol,
    name: String,
    latex: String,
    meaning: &'static str,
    /// The range that the paper assumes, which a claim takes for granted.
    range: Range,
    /// The range that a flag or a key accepts, where it differs from the paper's.
    accepted: Option<Range>,
    /// The setting of the paper's Figs. 2 and 3.
    default: Option<Rational>,
}

impl Definition {
    fn new(symbol: Symbol, [name, latex]: [&str; 2], range: &str, meaning: &'static str) -> Self {
        Self {
            symbol,
            name: name.to_owned(),
            latex: latex.to_owned(),
            meaning,
            range: Range::written(range),
            accepted: None,
            default: None,
        }
    }

    fn accepting(mut self, range: &str) -> Self {
        self.accepted = Some(Range::written(range));
        self
    }

    fn by_default(mut self, value: impl Into<Rational>) -> Self {
        self.default = Some(value.into());
        self
    }
}

/// A row's place is its variable's number, which orders the factors of every printed formula.
static TABLE: LazyLock<Vec<Definition>> = LazyLock::new(|| {
    let mut table = two_pair_rows();
    table.extend(three_pair_rows());
    table
});

#[rustfmt::skip] // One row to a line reads as the table that it is.
fn two_pair_rows() -> Vec<Definition> {
    use Symbol::*;
    vec![
        Definition::new(Beta, ["beta", r"\beta"], "(1/2, 1]", "self-interference factor")
            .accepting("(0, 1]").by_default((7, 10)),
        Definition::new(Phi, ["phi", r"\varphi"], "(0, 1]", "success probability under noise").by_default(1),
        Definition::new(IotaC, ["iota_c", r"\iota_c"], "(0, 1)", "near interference factor"),
        Definition::new(IotaF, ["iota_f", r"\iota_f"], "(0, 1)", "far interference factor"),
        Definition::new(CHd, ["c_hd", r"c_{\mathrm{hd}}"], "[0, inf)", "half-duplex price"),
        Definition::new(CFd, ["c_fd", r"c_{\mathrm{fd}}"], "[0, inf)", "full-duplex price"),
        Definition::new(PiW, ["pi_w", r"\pi_w"], "[0, 1]", "waiting probability"),
        Definition::new(PiA, ["pi_a", r"\pi_A"], "[0, 1]", "probability that only A sends"),
        Definition::new(PiB, ["pi_b", r"\pi_B"], "[0, 1]", "probability that only B sends"),
        Definition::new(PiHd, ["pi_hd", r"\pi_{\mathrm{hd}}"], "[0, 1/2]", "half-duplex probability"),
        Definition::new(PiFd, ["pi_fd", r"\pi_{\mathrm{fd}}"], "[0, 1]", "full-duplex probability"),
        Definition::new(Theta, ["theta", r"\theta"], "(0, inf)", "SNIR threshold").by_default(4),
        Definition::new(Kappa, ["kappa", r"\kappa"], "(0, inf)", "distance between the pairs, over r")
            .by_default(1),
        Definition::new(GainNear, ["gain_near", r"g_{\mathrm{near}}"], "(0, inf)", "near path's gain"),
        Definition::new(GainFar, ["gain_far", r"g_{\mathrm{far}}"], "(0, 1)", "far path's gain"),
        Definition::new(Alpha, ["alpha", r"\alpha"], "(0, inf)", "path-loss exponent")
            .accepting("(0, 1000]").by_default((7, 2)),
        Definition::new(Snr, ["snr", r"\mathrm{SNR}"], "(0, inf)", "signal-to-noise ratio at distance r")
            .by_default(10),
        Definition::new(Eta, ["eta", r"\eta"], "[0, 1)", "residual self-interference"),
        Definition::new(R, ["r", "r"], "(0, inf)", "distance within a pair"),
    ]
}

fn three_pair_rows() -> Vec<Definition> {
    let mut rows = Vec::new();
    for pair in 0..THREE_PAIRS {
        let number = pair + 1;
        rows.push(Definition::new(
            Symbol::PairPhi(pair),
            [&format!("phi{number}"), &format!(r"\varphi_{number}")],
            "(0, 1]",
            "a pair's success probability under noise",
        ));
        for action in Action::ALL {
            let suffix = action.suffix();
            rows.push(Definition::new(
                Symbol::Probability(pair, action),
                [
                    &format!("pi{number}_{suffix}"),
                    &format!(r"\pi_{{{number},\mathrm{{{suffix}}}}}"),
                ],
                "[0, 1]",
                "a pair's probability of an action",
            ));
        }
    }
    for (sender, receiver) in End::paths(THREE_PAIRS) {
        let from = sender.name();
        let to = receiver.name();
        rows.push(Definition::new(
            Symbol::Iota { sender, receiver },
            [
                &format!("iota_{from}_{to}"),
                &format!(r"\iota_{{\mathrm{{{from}}},\mathrm{{{to}}}}}"),
            ],
            "(0, 1)",
            "one sender's interference factor",
        ));
    }
    rows
}

/// The ways in which a PDF may spell each Greek letter that starts a name.
const GREEK: [(&str, &str); 9] = [
    ("α𝛼", "alpha"),
    ("β𝛽", "beta"),
    ("θϑ𝜃", "theta"),
    ("ι𝜄", "iota"),
    ("κϰ𝜅", "kappa"),
    ("π𝜋", "pi"),
    ("τ𝜏", "tau"),
    ("φϕ𝜑𝜙", "phi"),
    ("η𝜂", "eta"),
];

/// The typed names that a typeset one, such as `ι_c` or `SNR`, may stand for. The one that is
/// closest to it comes first.
pub fn typed_spellings(typeset: &str) -> Vec<String> {
    if typeset == "SNR" {
        return vec![Symbol::Snr.name().to_owned()];
    }
    let greek = GREEK.iter().find_map(|(letters, word)| {
        let rest = typeset.strip_prefix(|first| letters.contains(first))?;
        Some((word, rest))
    });
    let Some((word, rest)) = greek else {
        return Vec::new();
    };
    // A PDF's text often loses the lowering of a subscript, so the underscore is optional.
    let subscript = rest.trim_start_matches('_');
    let joints: &[&str] = match subscript.chars().next() {
        None => &[""],
        Some('0'..='9') if subscript == rest => &["", "_"],
        Some('0'..='9') => &["_", ""],
        Some(_) => &["_"],
    };
    let cases = [subscript.to_owned(), subscript.to_lowercase()];
    let spellings = iproduct!(&cases, joints).map(|(low, joint)| format!("{word}{joint}{low}"));
    spellings.unique().collect()
}

/// The same, or the name itself if it is typed.
pub fn spellings(name: &str) -> Vec<String> {
    let typed = typed_spellings(name);
    if typed.is_empty() {
        vec![name.to_owned()]
    } else {
        typed
    }
}

impl Symbol {
    /// The variables that have a flag and a key of their own.
    pub const PARAMETERS: [Self; 10] = [
        Self::Alpha,
        Self::Theta,
        Self::Kappa,
        Self::Snr,
        Self::Phi,
        Self::IotaC,
        Self::IotaF,
        Self::Beta,
        Self::Eta,
        Self::R,
    ];

    /// The variables that have a definition. Each comes after those that it follows from.
    pub const DEPENDENT: [Self; 6] = [
        Self::GainNear,
        Self::GainFar,
        Self::IotaC,
        Self::IotaF,
        Self::Phi,
        Self::Beta,
    ];

    /// What a physical network makes of this variable, given the `value` of each other one.
    /// `None` if the variable is free. The definition of β holds only where η is set.
    #[inline]
    pub fn definition<T: Elementary>(
        self,
        mut value: impl FnMut(Self) -> T,
        precision: Precision,
    ) -> Option<T> {
        use Symbol::*;
        Some(match self {
            GainNear => value(Kappa).power(&-value(Alpha), precision),
            GainFar => {
                let squared_length = Path::Far.squared_length(&value(Kappa));
                gain(&squared_length, &value(Alpha), precision)
            }
            IotaC => interference_factor(&value(Theta), &value(GainNear)),
            IotaF => interference_factor(&value(Theta), &value(GainFar)),
            _ => (-self.decay(value, precision)?).exp(precision),
        })
    }

    /// The x of a variable that is defined as `exp(−x)`.
    pub fn decay<T: Elementary>(
        self,
        mut value: impl FnMut(Self) -> T,
        precision: Precision,
    ) -> Option<T> {
        use Symbol::*;
        match self {
            Phi => Some(noise_decay(&value(Theta), &value(Snr))),
            Beta => {
                let path_loss = value(R).power(&value(Alpha), precision);
                Some(leak_decay(&value(Theta), &value(Eta), &path_loss))
            }
            _ => None,
        }
    }

    /// The definition as a formula in the variables that it follows from directly.
    pub fn equation(self) -> Option<Term> {
        self.definition(Self::term, Precision::OF_TERMS)
    }

    /// The variables that the definition follows from, at any remove.
    pub fn sources(self) -> BTreeSet<Self> {
        let direct = self
            .equation()
            .into_iter()
            .flat_map(|equation| Self::all_in(&equation));
        direct
            .flat_map(|source| source.sources().into_iter().chain([source]))
            .collect()
    }

    /// The only kind of network that takes this variable as given. Both kinds take β.
    pub fn belongs_to(self) -> Option<Description> {
        use Symbol::*;
        match self {
            Alpha | Theta | Kappa | Snr | Eta | R | GainNear | GainFar => {
                Some(Description::Physical)
            }
            Phi | IotaC | IotaF => Some(Description::Abstract),
            _ => None,
        }
    }

    /// Whether a network, and not a strategy or a price, gives it its value.
    pub fn is_of_network(self) -> bool {
        self == Self::Beta || self.belongs_to().is_some()
    }

    /// Whether it is one of the five probabilities of a strategy.
    pub fn is_of_policy(self) -> bool {
        use Symbol::*;
        matches!(self, PiW | PiA | PiB | PiHd | PiFd)
    }

    /// Whether it is one of those, or a price.
    pub fn is_of_play(self) -> bool {
        self.is_of_policy() || matches!(self, Self::CHd | Self::CFd)
    }

    pub fn takes_decibels(self) -> bool {
        matches!(self, Self::Theta | Self::Snr | Self::Eta)
    }

    /// In the order of their variables.
    pub fn all() -> impl ExactSizeIterator<Item = Self> {
        TABLE.iter().map(|row| row.symbol)
    }

    /// The model's variables among those of the term.
    pub fn all_in(term: &Term) -> BTreeSet<Self> {
        term.variables().into_iter().filter_map(Self::of).collect()
    }

    /// `None` for a variable of the user's own.
    pub fn of(variable: Variable) -> Option<Self> {
        TABLE.get(variable.0 as usize).map(|row| row.symbol)
    }

    /// The variable with this name in any spelling.
    pub fn named(name: &str) -> Option<Self> {
        let typed = typed_spellings(name);
        let is_named = |row: &&Definition| row.name == name || typed.contains(&row.name);
        TABLE.iter().find(is_named).map(|row| row.symbol)
    }

    fn row(self) -> &'static Definition {
        &TABLE[self.variable().0 as usize]
    }

    pub fn name(self) -> &'static str {
        &self.row().name
    }

    pub fn latex(self) -> &'static str {
        &self.row().latex
    }

    pub fn meaning(self) -> &'static str {
        self.row().meaning
    }

    /// The range that the paper assumes.
    pub fn range(self) -> &'static Range {
        &self.row().range
    }

    /// The range that a flag or a key accepts.
    pub fn accepted(self) -> &'static Range {
        self.row().accepted.as_ref().unwrap_or(self.range())
    }

    pub fn default(self) -> Option<&'static Rational> {
        self.row().default.as_ref()
    }

    pub fn variable(self) -> Variable {
        let index = Self::all().position(|symbol| symbol == self);
        Variable(index.expect("the table has every symbol") as u32)
    }

    pub fn fraction(self) -> RationalFunction {
        RationalFunction::variable(self.variable())
    }

    pub fn term(self) -> Term {
        Term::variable(self.variable())
    }
}
