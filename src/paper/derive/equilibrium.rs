//! Sec. II and Theorem 1: the links, the payoffs and the family of equilibria.

use super::domain::never_vanishes;
use super::{Deriver, PositivePart, at, common_zero, root};
use crate::algebra::{Matrix, RationalFunction};
use crate::model::Symbol::{self, CFd, CHd, PiA, PiB, PiFd, PiW};
use crate::model::{Action, Path, Prices, Role, interference_factor};
use crate::number::Field;

/// The suffix of a name and the LaTeX of each action.
const ACTIONS: [(&str, &str); 4] = [
    ("w", "w"),
    ("a", "t_A"),
    ("b", "t_B"),
    ("fd", r"t_{\mathrm{fd}}"),
];
const LINEAR_SYSTEM: &str = "Theorem 1: the linear system";
const STRATEGY: [Symbol; 4] = [PiW, PiA, PiB, PiFd];

/// Eq. (3) as found by elimination, in c_hd and π_fd.
pub struct SolvedSystem {
    wait: RationalFunction,
    pub from_a: RationalFunction,
    from_b: RationalFunction,
    /// The c_fd that solvability forces.
    pub full_duplex_price: RationalFunction,
}

fn prices() -> Prices<RationalFunction> {
    Prices {
        half_duplex: CHd.fraction(),
        full_duplex: CFd.fraction(),
    }
}

impl Deriver {
    pub(super) fn link_terms(&mut self) {
        self.section = "Sec. II: links";
        for (path, word, gain, iota) in [
            (Path::Near, "near", Symbol::GainNear, Symbol::IotaC),
            (Path::Far, "far", Symbol::GainFar, Symbol::IotaF),
        ] {
            self.record(
                &format!("{word}_distance_squared"),
                &format!(r"(d_{{\mathrm{{{word}}}}}/r)^2"),
                &format!(
                    "squared length of the {word} path; gain_{word} is this to the power −α/2"
                ),
                path.squared_length(&Symbol::Kappa.fraction()),
            );
            self.record(
                &format!("{}_from_gain", iota.name()),
                iota.latex(),
                &format!("{word} interference factor"),
                interference_factor(&Symbol::Theta.fraction(), &gain.fraction()),
            );
        }
        for (other, (suffix, latex)) in Action::ALL.into_iter().zip(ACTIONS) {
            self.record(
                &format!("success_{suffix}"),
                &format!(r"p_{{\mathrm{{succ}}}}(B \mid {latex})"),
                &format!(
                    "probability that B decodes in full duplex while the other pair plays {}",
                    other.name()
                ),
                self.links.success(Role::B, Action::FullDuplex, other),
            );
        }
    }

    pub(super) fn payoffs(&mut self) {
        self.section = "Sec. II, Eq. (1): payoffs";
        let other = STRATEGY.map(Symbol::fraction);
        for (action, (suffix, latex)) in Action::ALL.into_iter().zip(ACTIONS).skip(1) {
            let meaning = format!("a pair's throughput when it plays {}", action.name());
            let throughput = self.links.action_throughput(action, &other);
            self.record(
                &format!("tau_{suffix}"),
                &format!(r"\tau({latex})"),
                &meaning,
                throughput,
            );
        }
        for (action, (suffix, latex)) in Action::ALL.into_iter().zip(ACTIONS) {
            let meaning = format!("a pair's utility when it plays {}", action.name());
            let utility = self.links.utility(&prices(), action, &other);
            self.record(
                &format!("utility_{suffix}"),
                &format!("U({latex})"),
                &meaning,
                utility,
            );
        }
        let payoffs = self.links.payoffs(&prices());
        self.record(
            "payoffs",
            "M",
            "utility by own action (row) and the other pair's (column): w, t_A, t_B, t_fd",
            Matrix::from_fn(4, 4, |own, other| payoffs[own][other].clone()),
        );
    }

    /// A and b of `A·π = b`.
    fn system(&self) -> (Matrix<RationalFunction>, Vec<RationalFunction>) {
        let strategy = STRATEGY.map(Symbol::fraction);
        let utility = |action| self.links.utility(&prices(), action, &strategy);
        let mut equations: Vec<_> = Action::ALL[1..]
            .iter()
            .map(|&action| utility(action) - utility(Action::Wait))
            .collect();
        equations.push(RationalFunction::total(strategy.clone()) - RationalFunction::one());

        let zero = RationalFunction::zero();
        let a = Matrix::from_fn(4, 4, |row, column| {
            equations[row].derivative(STRATEGY[column].variable())
        });
        let b: Vec<_> = equations
            .iter()
            .map(|equation| -at(equation, &STRATEGY.map(|probability| (probability, &zero))))
            .collect();
        (a, b)
    }

    pub(super) fn linear_system(&mut self) {
        self.section = LINEAR_SYSTEM;
        let (a, b) = self.system();
        self.record(
            "A",
            "A",
            "coefficients of indifference among the four actions, and of the sum 1",
            a.clone(),
        );
        self.record(
            "b",
            "b",
            "right side of that system",
            Matrix::from_fn(4, 1, |row, _| b[row].clone()),
        );
    }

    pub(super) fn solved_system(&self) -> SolvedSystem {
        let (a, b) = self.system();
        let solutions = a.solve(&b);
        let probability = |index: usize| {
            solutions.directions[0][index].clone() * PiFd.fraction() + &solutions.particular[index]
        };
        SolvedSystem {
            wait: probability(0),
            from_a: probability(1),
            from_b: probability(2),
            full_duplex_price: root(&solutions.conditions[0], CFd),
        }
    }

    pub(super) fn family(&mut self) {
        self.section = LINEAR_SYSTEM;
        let SolvedSystem {
            wait,
            from_a,
            from_b,
            full_duplex_price,
        } = self.solved_system();
        self.record(
            "solvable_c_fd",
            CFd.latex(),
            "the only c_fd for which the system has a solution",
            &full_duplex_price,
        );

        self.section = "Theorem 1, Eqs. (2) and (3): the family";

        for (symbol, value) in [(PiW, &wait), (PiA, &from_a), (PiB, &from_b)] {
            let meaning = format!(
                "Eq. (3): {} in an equilibrium with this pi_fd",
                symbol.name()
            );
            self.record(
                &format!("family_{}", symbol.name()),
                symbol.latex(),
                &meaning,
                value,
            );
        }
        self.bounds(&wait, &from_a);
    }

    /// Elimination gives the rank at most points. A minor that never vanishes gives it at all.
    pub(super) fn rank(&mut self) {
        self.section = LINEAR_SYSTEM;
        let (a, _) = self.system();
        let rank = a.rank();
        let minors = a.submatrices(rank).map(|square| square.determinant());
        let minor = minors
            .filter(never_vanishes)
            .min_by_key(|minor| minor.numerator().degree())
            .expect("the model's matrix has one rank on the whole domain");
        self.record(
            "minor_A",
            r"\det A_{3 \times 3}",
            "a minor of A, proved never to vanish on the domain",
            minor,
        );
        self.record(
            "rank_A",
            r"\mathrm{rank}(A)",
            "rank of A at every point of the domain",
            RationalFunction::constant(rank),
        );
    }

    fn bounds(&mut self, wait: &RationalFunction, half_duplex: &RationalFunction) {
        let c1 = root(wait, PiFd);
        let full_duplex = PiFd.fraction();
        let least = PositivePart(c1.clone());
        self.record(
            "c1",
            r"\mathcal{C}_1",
            "the pi_fd at which pi_w reaches 0",
            c1,
        );
        self.record(
            "c2",
            r"\mathcal{C}_2",
            "the pi_fd at which pi_hd reaches 0",
            root(half_duplex, PiFd),
        );
        self.record(
            "pi_fd_min",
            r"\pi_{\mathrm{fd}}^{\min}",
            "Eq. (2): the least pi_fd at this price",
            least,
        );
        self.record(
            "pi_fd_max",
            r"\pi_{\mathrm{fd}}^{\max}",
            "Eq. (2): the greatest pi_fd at this price",
            root(half_duplex, PiFd),
        );
        for (name, meaning, sides) in [
            (
                "min",
                "the least price: where C1 meets C2",
                [wait, half_duplex],
            ),
            (
                "corner",
                "the price where C1 meets pi_fd = 0",
                [wait, &full_duplex],
            ),
            (
                "max",
                "the greatest price: where C2 meets pi_fd = 0",
                [half_duplex, &full_duplex],
            ),
        ] {
            let [price, _] = common_zero(sides, [CHd, PiFd]);
            self.record(
                &format!("c_hd_{name}"),
                &format!(r"c_{{\mathrm{{hd}}}}^{{\mathrm{{{name}}}}}"),
                meaning,
                price,
            );
        }
    }
}
