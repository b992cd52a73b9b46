//! Beyond the paper: the replicator dynamic near Theorem 1's family, and how play moves utilities.

use super::{Deriver, at};
use crate::algebra::{Matrix, RationalFunction};
use crate::model::Symbol::{self, CHd, PiFd, PiHd};
use crate::model::{Action, Policy, Prices, Strategy, expectation};
use crate::number::Field;

/// A pair's free probabilities. Waiting takes the rest.
fn probabilities(pair: usize) -> [Symbol; 3] {
    Action::SENDING.map(|action| Symbol::Probability(pair, action))
}

fn strategy(pair: usize) -> Strategy<RationalFunction> {
    let [a, b, both] = probabilities(pair).map(Symbol::fraction);
    [RationalFunction::one() - &a - &b - &both, a, b, both]
}

impl Deriver {
    pub(super) fn learning(&mut self) {
        self.section = "Beyond the paper: learning";
        let links = self.links.clone();
        let policy = Policy::new(PiHd.fraction(), PiFd.fraction());
        let own = strategy(0);
        let other = strategy(1);
        let utility = |action| {
            links.utility(
                &Prices::proportional(CHd.fraction(), &links.beta),
                action,
                &other,
            )
        };
        // Each probability grows as its action beats the pair's own mean.
        let mean = expectation(&own, utility);
        let growth =
            Action::SENDING.map(|action| (utility(action) - &mean) * &own[action as usize]);
        let price = policy.price(&links);
        let [_, member @ ..] = policy.strategy();
        let both_members = [0, 1]
            .into_iter()
            .flat_map(|pair| probabilities(pair).into_iter().zip(&member));
        let equilibrium: Vec<_> = both_members.chain([(CHd, &price)]).collect();
        let response = |pair| {
            Matrix::from_fn(3, 3, |row, column| {
                at(
                    &growth[row].derivative(probabilities(pair)[column].variable()),
                    &equilibrium,
                )
            })
        };
        let to_self = response(0);
        let to_other = response(1);
        let entry = |matrix: &Matrix<RationalFunction>, row: usize, column: usize| {
            matrix.rows()[row][column].clone()
        };

        // The first column gives the eigenvalue of (1, −1, 0), and the trace the other.
        let jacobian = Matrix::from_fn(3, 3, |row, column| {
            entry(&to_self, row, column) + entry(&to_other, row, column)
        });
        let of_directions = entry(&jacobian, 0, 0) - entry(&jacobian, 0, 1);
        let of_load = RationalFunction::total((0..3).map(|index| entry(&jacobian, index, index)))
            - &of_directions;
        self.record(
            "replicator_jacobian",
            "J",
            "how the replicator's (pi_a, pi_b, pi_fd) move near the strategy (pi_hd, pi_fd), at its \
             own price",
            jacobian,
        );
        self.record(
            "replicator_own_response",
            r"J_{\mathrm{own}}",
            "the part of that which comes from a pair's own deviation, and not the other's",
            to_self,
        );
        self.record(
            "eigenvalue_of_directions",
            r"\lambda_1",
            "the eigenvalue of J for a lean toward t_A or t_B",
            of_directions,
        );
        self.record(
            "eigenvalue_of_load",
            r"\lambda_2",
            "the eigenvalue of J for sending more or less",
            of_load,
        );
        let loss = |row: usize, column: usize| {
            -utility(Action::SENDING[row]).derivative(probabilities(1)[column].variable())
        };
        self.record(
            "interference_matrix",
            "G",
            "what t_A, t_B and t_fd (row) lose as the other pair moves from waiting to each \
             (column)",
            Matrix::from_fn(3, 3, loss),
        );
    }
}
