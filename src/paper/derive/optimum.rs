//! Sec. III-A: the aggregate throughput and its maxima.

use super::domain::none_negative;

use super::{Alternatives, Deriver, at, common_zero, root};
use crate::algebra::{Matrix, RationalFunction};
use crate::model::Symbol::{CHd, PiFd, PiHd};
use crate::model::{Action, Edge, Links, Optimum, Policy, Prices, Regime};
use crate::number::Field;

/// `[π_hd, π_fd]`
type Position = [RationalFunction; 2];

/// The corners of R, where a pair always does the one thing.
#[derive(Clone, Copy)]
enum Corner {
    Wait,
    Hd,
    Fd,
}

impl Corner {
    const ALL: [Self; 3] = [Self::Wait, Self::Hd, Self::Fd];

    fn name(self) -> &'static str {
        ["wait", "hd", "fd"][self as usize]
    }

    fn position(self) -> Position {
        let policy = match self {
            Self::Wait => Policy::without_half_duplex(RationalFunction::zero()),
            Self::Hd => Policy::never_waiting(RationalFunction::zero()),
            Self::Fd => Policy::never_waiting(RationalFunction::one()),
        };
        [policy.half_duplex, policy.full_duplex]
    }

    fn ends(edge: Edge) -> [Self; 2] {
        match edge {
            Edge::R1 => [Self::Wait, Self::Hd],
            Edge::R2 => [Self::Wait, Self::Fd],
            Edge::R3 => [Self::Hd, Self::Fd],
        }
    }
}

fn at_position(
    function: &RationalFunction,
    [half_duplex, full_duplex]: &Position,
) -> RationalFunction {
    at(function, &[(PiHd, half_duplex), (PiFd, full_duplex)])
}

struct Landscape {
    throughput: RationalFunction,
    gradient: [RationalFunction; 2],
}

impl Landscape {
    fn of(links: &Links<RationalFunction>) -> Self {
        let throughput = Policy::new(PiHd.fraction(), PiFd.fraction()).throughput(links);
        Self {
            gradient: [PiHd, PiFd].map(|axis| throughput.derivative(axis.variable())),
            throughput,
        }
    }

    fn slope(&self, from: &Position, toward: Corner) -> RationalFunction {
        let steps = toward
            .position()
            .into_iter()
            .zip(from)
            .map(|(to, from)| to - from);
        RationalFunction::total(
            steps
                .zip(&self.gradient)
                .map(|(step, slope)| step * at_position(slope, from)),
        )
    }

    fn position(&self, regime: Regime) -> [RationalFunction; 2] {
        match regime {
            Regime::WaitFd => self.peak(Edge::R2),
            Regime::WaitHd => self.peak(Edge::R1),
            Regime::Hd => Corner::Hd.position(),
            Regime::HdFd => self.peak(Edge::R3),
            Regime::Fd => Corner::Fd.position(),
        }
    }

    /// The stationary point on the line through an edge.
    fn peak(&self, edge: Edge) -> Position {
        let [from, to] = Corner::ends(edge).map(Corner::position);
        let along = |share: &RationalFunction| {
            [0, 1].map(|axis| (to[axis].clone() - &from[axis]) * share + &from[axis])
        };
        // Any symbol will do for the share of the way.
        let on_line = at_position(&self.throughput, &along(&PiFd.fraction()));
        along(&root(&on_line.derivative(PiFd.variable()), PiFd))
    }

    /// When the position is a strategy and the throughput rises toward none of these corners.
    fn is_best(&self, position: &Position, corners: &[Corner]) -> Option<Alternatives> {
        let probabilities = Policy::new(position[0].clone(), position[1].clone()).strategy();
        let descents = corners.iter().map(|&corner| -self.slope(position, corner));
        let signs = none_negative(probabilities.into_iter().chain(descents))?;
        Some(vec![signs])
    }
}

const THEOREM_2: &str = "Theorem 2: the optimum and its prices";

impl Deriver {
    pub(super) fn edges(&mut self) {
        let surface = Landscape::of(&self.links);
        self.section = "Eq. (5): the maxima on the boundary";
        for edge in Edge::ALL {
            self.edge_maximum(edge, &surface);
        }
    }

    pub(super) fn regimes(&mut self) {
        let surface = Landscape::of(&self.links);
        self.section = THEOREM_2;
        for regime in Regime::ALL {
            let is_best = surface.is_best(&surface.position(regime), &Corner::ALL);
            self.regime_condition("", regime, is_best.unwrap_or_default());
        }
    }

    pub(super) fn optimum(&mut self) {
        let family = self.solved_system();
        let surface = Landscape::of(&self.links);
        self.section = THEOREM_2;
        let price = root(&(family.from_a.clone() - PiHd.fraction()), CHd);
        self.record(
            "price",
            CHd.latex(),
            "the c_hd that makes the strategy (pi_hd, pi_fd) an equilibrium",
            &price,
        );
        for regime in Regime::ALL {
            let position = surface.position(regime);
            let c_hd = at_position(&price, &position);
            let optimum = Optimum {
                regime,
                policy: Policy::new(position[0].clone(), position[1].clone()),
                throughput: at_position(&surface.throughput, &position),
                prices: Prices {
                    full_duplex: at(&family.full_duplex_price, &[(CHd, &c_hd)]),
                    half_duplex: c_hd,
                },
            };
            self.regime_values("", &optimum);
        }
    }

    pub(super) fn regime_condition(&mut self, prefix: &str, regime: Regime, applies: Alternatives) {
        let meaning = regime.meaning();
        self.record(
            &format!("{prefix}{}_applies", regime.name()),
            &format!(r"\text{{{meaning}}}"),
            &format!("when the optimal strategy is: {meaning}"),
            applies,
        );
    }

    pub(super) fn regime_values(&mut self, prefix: &str, optimum: &Optimum<RationalFunction>) {
        const SYMBOLS: [&str; 6] = [
            r"\pi_w",
            r"\pi_{\mathrm{hd}}",
            r"\pi_{\mathrm{fd}}",
            "T",
            r"c_{\mathrm{hd}}",
            r"c_{\mathrm{fd}}",
        ];
        let name = optimum.regime.name();
        for (column, value, symbol) in itertools::izip!(
            Optimum::<RationalFunction>::COLUMNS,
            optimum.values(),
            SYMBOLS
        ) {
            self.record(
                &format!("{prefix}{name}_{column}"),
                &format!("{symbol}^*"),
                &format!("{column} in the regime {name}"),
                value,
            );
        }
    }

    pub(super) fn surface(&mut self) {
        self.section = "Sec. III-A, Eq. (4): aggregate throughput";
        let profile = |first: usize, second: usize| {
            self.links
                .profile_throughput(Action::ALL[first], Action::ALL[second])
        };
        let profiles = Matrix::from_fn(4, 4, profile);
        self.record(
            "profiles",
            r"\tau(s_1, s_2)",
            "packets delivered in each of the 16 profiles",
            profiles,
        );
        let Landscape {
            throughput,
            gradient,
        } = Landscape::of(&self.links);
        self.record(
            "throughput",
            "T",
            "Eq. (4): the mean over the 16 profiles under a fair symmetric strategy",
            &throughput,
        );

        let axes = [PiHd, PiFd];

        let critical = common_zero(gradient.each_ref(), axes);
        for (axis, value) in axes.into_iter().zip(critical) {
            let meaning = format!(
                "{} where the gradient of the throughput vanishes",
                axis.name()
            );
            self.record(
                &format!("critical_{}", axis.name()),
                &format!("{}^{{0}}", axis.latex()),
                &meaning,
                value,
            );
        }
        let hessian = Matrix::from_fn(2, 2, |row, column| {
            gradient[row].derivative(axes[column].variable())
        });
        self.record(
            "hessian_determinant",
            r"\det H",
            "negative at a saddle",
            hessian.determinant(),
        );
    }

    fn edge_maximum(&mut self, edge: Edge, surface: &Landscape) {
        let name = edge.name();
        let label = edge.name().to_uppercase();
        let peak = surface.peak(edge);
        let ends = Corner::ends(edge);
        let corners = ends.map(|corner| {
            (
                corner.name(),
                format!("the corner {}", corner.name()),
                corner.position(),
            )
        });
        for (spot, words, position) in [("peak", "the stationary point".to_owned(), peak)]
            .into_iter()
            .chain(corners)
        {
            let Some(is_best) = surface.is_best(&position, &ends) else {
                continue;
            };
            let symbol = format!(r"\text{{{label} at {spot}}}");
            self.record(
                &format!("{name}_at_{spot}"),
                &symbol,
                &format!("when the maximum on ∂{label} is at {words}"),
                is_best,
            );
            let throughput = at_position(&surface.throughput, &position);
            let mut values = vec![("throughput", "T", &throughput)];
            if spot == "peak" {
                values.extend([
                    (PiHd.name(), PiHd.latex(), &position[0]),
                    (PiFd.name(), PiFd.latex(), &position[1]),
                ]);
            }
            for (column, symbol, value) in values {
                let meaning = format!("{column} at {words} of ∂{label}");
                self.record(
                    &format!("{name}_{spot}_{column}"),
                    &format!("{symbol}^*"),
                    &meaning,
                    value,
                );
            }
        }
    }
}
