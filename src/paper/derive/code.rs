//! The closed forms that the tables run, evaluated on symbols, so that claims can be about them.

use super::{Deriver, Sign};
use crate::model::Symbol::{CHd, PiFd, PiHd, PiW};
use crate::model::{Edge, Family, OPTIMUM, Optimum, Regime, RegimeRule};

impl Deriver {
    pub(super) fn code(&mut self) {
        self.section = "The closed forms that the program runs";
        let links = self.links.clone();
        let family = Family::line_at(&links, &CHd.fraction());
        let member = family.policy(PiFd.fraction());
        self.record(
            "code_family_pi_w",
            PiW.latex(),
            "pi_w along the family",
            member.wait,
        );
        self.record(
            "code_family_pi_hd",
            PiHd.latex(),
            "pi_hd along the family",
            member.half_duplex,
        );
        self.record(
            "code_c1",
            r"\mathcal{C}_1",
            "the boundary C1 of Fig. 2",
            family.c1(),
        );
        self.record(
            "code_c2",
            r"\mathcal{C}_2",
            "the boundary C2 of Fig. 2",
            family.c2(),
        );
        for regime in Regime::ALL {
            let applies = self.options(OPTIMUM, regime);
            self.regime_condition("code_", regime, applies);
            self.regime_values("code_", &Optimum::in_regime(regime, &links));
        }
        for (edge, regime) in itertools::iproduct!(Edge::ALL, Regime::ALL) {
            let applies = self.options(edge.rules(), regime);
            let label = edge.name().to_uppercase();
            if !applies.is_empty() {
                self.record(
                    &format!("code_{}_{}_applies", edge.name(), regime.name()),
                    &format!(r"\text{{{label}: {}}}", regime.meaning()),
                    &format!(
                        "when the optimal strategy on ∂{label} is: {}",
                        regime.meaning()
                    ),
                    applies,
                );
            }
        }
    }

    /// Each way in which the first rule that passes is one for this regime.
    fn options(&self, rules: &[RegimeRule], regime: Regime) -> Vec<Vec<Sign>> {
        let mut options = Vec::new();
        // Each way of getting this far, past every earlier rule.
        let mut reached: Vec<Vec<Sign>> = vec![Vec::new()];
        for rule in rules {
            let mut passing = std::mem::take(&mut reached);
            for &(border, signs) in rule.tests {
                let value = border.value(&self.links);
                let narrowed = |signs| {
                    passing
                        .iter()
                        .filter_map(|way| extended(way, (value.clone(), signs)))
                        .collect::<Vec<_>>()
                };
                reached.extend(narrowed(signs.complement()));
                passing = narrowed(signs);
            }
            if rule.regime == regime {
                options.extend(passing);
            }
        }
        options
    }
}

/// `None` if the way has already ruled these signs out.
fn extended(way: &[Sign], (value, signs): Sign) -> Option<Vec<Sign>> {
    let mut way = way.to_vec();
    match way.iter_mut().find(|(known, _)| *known == value) {
        Some((_, known)) => *known = known.intersection(signs),
        None => way.push((value, signs)),
    }
    way.iter()
        .all(|(_, signs)| signs.members().count() > 0)
        .then_some(way)
}
