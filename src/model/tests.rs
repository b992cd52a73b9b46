//! Properties of the model that hold whatever formulas compute it.

use proptest::prelude::{Strategy as Generator, prop_assert, prop_assert_eq, proptest};
use rug::Rational;

use super::*;
use crate::number::testing::{exact, seeded};

fn share(steps: i32) -> impl Generator<Value = Rational> {
    (0..=steps).prop_map(move |step| Rational::from((step, steps)))
}

/// A coarse grid, so that borders between regimes are hit often.
fn links() -> impl Generator<Value = Links<Rational>> {
    (1..=10, 1..=20, 1..20, 1..20)
        .prop_filter("the two factors differ", |(_, _, a, b)| a != b)
        .prop_map(|(phi, beta, a, b): (i32, i32, i32, i32)| Links {
            phi: (phi, 10).into(),
            beta: (beta, 20).into(),
            iota_c: (a.min(b), 20).into(),
            iota_f: (a.max(b), 20).into(),
        })
}

fn policy() -> impl Generator<Value = Policy<Rational>> {
    (share(12), share(12)).prop_map(|(full_duplex, of_rest)| {
        Policy::new((1 - full_duplex.clone()) * of_rest / 2, full_duplex)
    })
}

fn is_equilibrium(links: &Links<Rational>, policy: &Policy<Rational>, c_hd: &Rational) -> bool {
    let strategy = policy.strategy();
    let prices = Prices::proportional(c_hd.clone(), &links.beta);
    strategy.iter().all(|probability| *probability >= 0)
        && strategy.iter().sum::<Rational>() == 1
        && Action::ALL
            .iter()
            .all(|&action| links.utility(&prices, action, &strategy) == 0)
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn every_member_of_the_family_leaves_a_pair_indifferent(
        links in links(), along_prices in share(8), along_family in share(8),
    ) {
        let c_hd = price_range_policy(along_prices).price(&links);
        let family = Family::at_price(&links, &c_hd).unwrap().unwrap();
        let [least, most] = family.ends().unwrap();
        let width = Rational::from(&most.full_duplex - &least.full_duplex);
        let member = family.policy(width * along_family + &least.full_duplex);
        for policy in [&least, &member, &most] {
            prop_assert!(is_equilibrium(&links, policy, &c_hd));
        }
        let step = exact("1e-50");
        for beyond in [least.full_duplex - &step, most.full_duplex + &step] {
            prop_assert!(!is_equilibrium(&links, &family.policy(beyond), &c_hd));
        }
    }

    #[test]
    fn no_policy_beats_the_optimum(links in links(), policy in policy()) {
        let optimum = Optimum::of(&links).unwrap();
        prop_assert!(policy.throughput(&links) <= optimum.throughput);
        prop_assert_eq!(&optimum.policy.throughput(&links), &optimum.throughput);
        prop_assert!(is_equilibrium(
            &links,
            &optimum.policy,
            &optimum.prices.half_duplex
        ));
    }

    #[test]
    fn each_boundary_maximum_is_the_best_of_its_edge(links in links(), along in share(16)) {
        let maxima = Edge::ALL.map(|edge| Optimum::by_rules(edge.rules(), &links).unwrap());
        let on_edges = [
            Policy::new(along.clone() / 2, Rational::new()),
            Policy::without_half_duplex(along.clone()),
            Policy::never_waiting(along),
        ];
        for (maximum, policy) in maxima.iter().zip(on_edges) {
            prop_assert!(policy.throughput(&links) <= maximum.throughput);
        }
        let best = maxima
            .into_iter()
            .map(|maximum| maximum.throughput)
            .max()
            .unwrap();
        prop_assert_eq!(best, Optimum::of(&links).unwrap().throughput);
    }

    #[test]
    fn no_equilibrium_is_worse_than_the_worst(links in links(), policy in policy()) {
        let worst = worst_throughput(&links, &policy.full_duplex, Rational::clone).unwrap();
        prop_assert!(worst <= policy.throughput(&links));
    }
}
