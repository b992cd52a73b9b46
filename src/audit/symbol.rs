//! The paper's variables and their domain.

use super::language::Range;
use crate::algebra::{Point, RationalFunction, Variable};
use crate::input::Setting;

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
}

/// In the order of [`Symbol`]: the name, its LaTeX, its range, and a typical value in hundredths.
const TABLE: [(&str, &str, &str, i32); 15] = [
    ("beta", r"\beta", "(1/2, 1]", 70),
    ("phi", r"\varphi", "(0, 1]", 100),
    ("iota_c", r"\iota_c", "(0, 1)", 30),
    ("iota_f", r"\iota_f", "(0, 1)", 60),
    ("c_hd", r"c_{\mathrm{hd}}", "[0, inf)", 40),
    ("c_fd", r"c_{\mathrm{fd}}", "[0, inf)", 50),
    ("pi_w", r"\pi_w", "[0, 1]", 30),
    ("pi_a", r"\pi_A", "[0, 1]", 20),
    ("pi_b", r"\pi_B", "[0, 1]", 20),
    ("pi_hd", r"\pi_{\mathrm{hd}}", "[0, 1/2]", 20),
    ("pi_fd", r"\pi_{\mathrm{fd}}", "[0, 1]", 30),
    ("theta", r"\theta", "(0, inf)", 400),
    ("kappa", r"\kappa", "(0, inf)", 100),
    ("gain_near", r"g_{\mathrm{near}}", "(0, inf)", 100),
    ("gain_far", r"g_{\mathrm{far}}", "(0, 1)", 30),
];

/// A relation between variables. It joins a claim's domain if the claim has all of `when`.
pub struct Coupling {
    pub when: &'static [Symbol],
    pub text: &'static str,
}

/// A coupling that brings in new variables comes before those that they trigger.
pub const COUPLINGS: [Coupling; 6] = {
    use Symbol::{GainFar, GainNear, IotaC, IotaF, PiA, PiB, PiFd, PiHd, PiW};
    const fn coupling(when: &'static [Symbol], text: &'static str) -> Coupling {
        Coupling { when, text }
    }
    [
        coupling(&[PiA], "pi_a + pi_b == 2*pi_hd"),
        coupling(&[PiB], "pi_a + pi_b == 2*pi_hd"),
        coupling(&[PiW], "pi_w + 2*pi_hd + pi_fd == 1"),
        coupling(&[PiHd, PiFd], "2*pi_hd + pi_fd <= 1"),
        coupling(&[IotaC, IotaF], "iota_c < iota_f"),
        coupling(&[GainNear, GainFar], "gain_far < gain_near"),
    ]
};

impl Symbol {
    pub const ALL: [Self; 15] = [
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

    pub fn name(self) -> &'static str {
        TABLE[self as usize].0
    }

    pub fn latex(self) -> &'static str {
        TABLE[self as usize].1
    }

    pub fn range(self) -> Range {
        let range = Setting::flag(self.name(), TABLE[self as usize].2);
        Range::parse(&range).expect("the table's ranges are well formed")
    }

    pub fn variable(self) -> Variable {
        Variable(self as u32)
    }

    pub fn fraction(self) -> RationalFunction {
        RationalFunction::variable(self.variable())
    }

    /// A point of the domain, where a printed factor should be positive.
    pub fn typical_point() -> Point {
        Point::from(
            Self::ALL.map(|symbol| (symbol.variable(), (TABLE[symbol as usize].3, 100).into())),
        )
    }
}
