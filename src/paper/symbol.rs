//! The paper's variables, each with its range.

use std::sync::LazyLock;

use itertools::Itertools;

use super::three_pairs::{THREE_PAIRS, end_name, paths};
use crate::algebra::{Point, RationalFunction, Variable};
use crate::language::{End, Range, Term};
use crate::model::{self, Action, Parameter};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Symbol {
    Beta,
    Phi,
    IotaC,
    IotaF,
    CHd,
    CFd,
    PiW,
    PiA,
    PiB,
    PiHd,
    PiFd,
    Theta,
    Kappa,
    GainNear,
    GainFar,
    Alpha,
    Snr,
    Eta,
    R,
    /// From here on, of three pairs: `phi2`, `pi2_fd`, `iota_a2_b1`.
    PairPhi(usize),
    Chance(usize, Action),
    Iota {
        sender: model::End,
        receiver: model::End,
    },
}

/// Each symbol with its name. Its place here is its variable's number.
static TABLE: LazyLock<Vec<(Symbol, String)>> = LazyLock::new(|| {
    let plain =
        Symbol::DECLARABLE
            .into_iter()
            .chain([Symbol::Alpha, Symbol::Snr, Symbol::Eta, Symbol::R]);
    let mut table = plain
        .map(|symbol| (symbol, symbol.spellings().0.to_owned()))
        .collect_vec();
    for pair in 0..THREE_PAIRS {
        table.push((Symbol::PairPhi(pair), format!("phi{}", pair + 1)));
        table.extend(Action::ALL.map(|action| {
            (
                Symbol::Chance(pair, action),
                format!("pi{}_{}", pair + 1, action.suffix()),
            )
        }));
    }
    table.extend(paths().map(|(sender, receiver)| {
        (
            Symbol::Iota { sender, receiver },
            format!("iota_{}_{}", end_name(sender), end_name(receiver)),
        )
    }));
    table
});

impl Symbol {
    const DECLARABLE: [Self; 15] = [
        Self::Beta,
        Self::Phi,
        Self::IotaC,
        Self::IotaF,
        Self::CHd,
        Self::CFd,
        Self::PiW,
        Self::PiA,
        Self::PiB,
        Self::PiHd,
        Self::PiFd,
        Self::Theta,
        Self::Kappa,
        Self::GainNear,
        Self::GainFar,
    ];

    /// In the order of their variables.
    pub fn all() -> impl ExactSizeIterator<Item = Self> {
        TABLE.iter().map(|(symbol, _)| *symbol)
    }

    pub fn of(variable: Variable) -> Option<Self> {
        Self::all().nth(variable.0 as usize)
    }

    pub fn named(name: &str) -> Option<Self> {
        TABLE
            .iter()
            .find(|(_, own)| own == name)
            .map(|(symbol, _)| *symbol)
    }

    /// The variable that a claim file means when it declares or defines this name. Files were
    /// free to use the later names for their own ends, so there those stay the file's own.
    pub fn declared_as(name: &str) -> Option<Self> {
        Self::named(name).filter(|symbol| Self::DECLARABLE.contains(symbol))
    }

    /// Whether a network, and not a policy or a price, gives it its value.
    pub fn is_of_network(self) -> bool {
        matches!(self, Self::GainNear | Self::GainFar)
            || Parameter::ALL
                .into_iter()
                .any(|parameter| parameter.name() == self.name())
    }

    pub fn of_parameter(parameter: Parameter) -> Self {
        Self::named(parameter.name()).expect("every parameter has a variable")
    }

    pub fn name(self) -> &'static str {
        &TABLE[self.variable().0 as usize].1
    }

    pub fn latex(self) -> &'static str {
        self.spellings().1
    }

    fn spellings(self) -> (&'static str, &'static str) {
        match self {
            Self::Beta => ("beta", r"\beta"),
            Self::Phi => ("phi", r"\varphi"),
            Self::IotaC => ("iota_c", r"\iota_c"),
            Self::IotaF => ("iota_f", r"\iota_f"),
            Self::CHd => ("c_hd", r"c_{\mathrm{hd}}"),
            Self::CFd => ("c_fd", r"c_{\mathrm{fd}}"),
            Self::PiW => ("pi_w", r"\pi_w"),
            Self::PiA => ("pi_a", r"\pi_A"),
            Self::PiB => ("pi_b", r"\pi_B"),
            Self::PiHd => ("pi_hd", r"\pi_{\mathrm{hd}}"),
            Self::PiFd => ("pi_fd", r"\pi_{\mathrm{fd}}"),
            Self::Theta => ("theta", r"\theta"),
            Self::Kappa => ("kappa", r"\kappa"),
            Self::GainNear => ("gain_near", r"g_{\mathrm{near}}"),
            Self::GainFar => ("gain_far", r"g_{\mathrm{far}}"),
            Self::Alpha => ("alpha", r"\alpha"),
            Self::Snr => ("snr", r"\mathrm{SNR}"),
            Self::Eta => ("eta", r"\eta"),
            Self::R => ("r", "r"),
            // These are named by their pairs, and appear in no typeset formula.
            Self::PairPhi(_) | Self::Chance(..) | Self::Iota { .. } => ("", ""),
        }
    }

    pub fn range(self) -> Range {
        let end = |value: (i32, i32), is_included| {
            Some(End {
                value: value.into(),
                is_included,
            })
        };
        let (open, closed) = (|value| end(value, false), |value| end(value, true));
        let (zero, half, one) = ((0, 1), (1, 2), (1, 1));
        let (lower, upper) = match self {
            Self::Beta => (open(half), closed(one)),
            Self::Phi | Self::PairPhi(_) => (open(zero), closed(one)),
            Self::IotaC | Self::IotaF | Self::GainFar | Self::Iota { .. } => {
                (open(zero), open(one))
            }
            Self::CHd | Self::CFd => (closed(zero), None),
            Self::PiW | Self::PiA | Self::PiB | Self::PiFd | Self::Chance(..) => {
                (closed(zero), closed(one))
            }
            Self::PiHd => (closed(zero), closed(half)),
            Self::Eta => (closed(zero), open(one)),
            Self::Theta | Self::Kappa | Self::GainNear | Self::Alpha | Self::Snr | Self::R => {
                (open(zero), None)
            }
        };
        Range { lower, upper }
    }

    pub fn variable(self) -> Variable {
        Variable(
            Self::all()
                .position(|symbol| symbol == self)
                .expect("the table has every symbol") as u32,
        )
    }

    pub fn fraction(self) -> RationalFunction {
        RationalFunction::variable(self.variable())
    }

    pub fn term(self) -> Term {
        Term::variable(self.variable())
    }

    /// A point of the domain, where a printed factor should be positive.
    pub fn typical_point() -> Point {
        let hundredths = |symbol| match symbol {
            Self::Beta => 70,
            Self::IotaF => 60,
            Self::CFd => 50,
            Self::CHd => 40,
            Self::IotaC | Self::PiW | Self::PiFd | Self::GainFar => 30,
            Self::PiA | Self::PiB | Self::PiHd | Self::Eta => 20,
            _ => 100,
        };
        Point::from_iter(
            Self::DECLARABLE.map(|symbol| (symbol.variable(), (hundredths(symbol), 100).into())),
        )
    }
}
