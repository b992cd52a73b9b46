//! Holds the solver to the definition of an equilibrium, on games that are mostly degenerate.

use itertools::Itertools;
use proptest::prelude::{Strategy as Generator, any, prop_assert, prop_assert_eq, proptest};
use rug::Rational;

use super::*;
use crate::model::Family;
use crate::number::testing::{exact, seeded};

fn sign(value: &Rational) -> Result<Ordering, ()> {
    Ok(value.cmp0())
}

impl Equilibria<Rational> {
    fn at(links: &Links<Rational>, prices: &Prices<Rational>) -> Self {
        Self::of(&Payoffs::at(links, prices), None, &mut sign).unwrap()
    }
}

fn links() -> impl Generator<Value = Links<Rational>> {
    (1..=2, 3..=10, 1..9).prop_flat_map(|(phi, beta, near): (i32, i32, i32)| {
        (near + 1..10).prop_map(move |far| Links {
            phi: (phi, 2).into(),
            beta: (beta, 10).into(),
            iota_c: (near, 10).into(),
            iota_f: (far, 10).into(),
        })
    })
}

/// Prices on the paper's line, or at which some action earns exactly what waiting does.
fn games() -> impl Generator<Value = (Links<Rational>, Prices<Rational>)> {
    (links(), 0..18usize, 0..12usize).prop_map(|(links, half, full)| {
        let price = |choice: usize, action: Action| match Action::ALL.get(choice) {
            Some(&other) => links.pair_throughput(action, other),
            None => Rational::from((choice - 4, 10)) * &links.phi,
        };
        let mut prices = Prices::proportional(price(half, Action::FromA), &links.beta);
        if full < 7 {
            prices.full_duplex = price(full, Action::FullDuplex);
        }
        (links, prices)
    })
}

fn is_equilibrium(
    links: &Links<Rational>,
    prices: &Prices<Rational>,
    [first, second]: &[Strategy<Rational>; 2],
) -> bool {
    [(first, second), (second, first)]
        .into_iter()
        .all(|(own, other)| {
            let earned = mixed_utility(links, prices, own, other);
            own.iter().all(|probability| *probability >= 0)
                && own.iter().sum::<Rational>() == 1
                && Action::ALL
                    .iter()
                    .all(|&action| links.utility(prices, action, other) <= earned)
        })
}

fn pure(action: Action) -> Strategy<Rational> {
    Action::ALL.map(|other| (other == action).into())
}

fn centre(equilibria: &Equilibria<Rational>, indices: &[usize]) -> [Strategy<Rational>; 2] {
    let mean = |pair: usize, action: usize| {
        indices
            .iter()
            .map(|&index| &equilibria.extreme[index].strategies[pair][action])
            .sum::<Rational>()
            / indices.len()
    };
    [0, 1].map(|pair| [0, 1, 2, 3].map(|action| mean(pair, action)))
}

/// For a convex polygon that runs anticlockwise, a segment or a point.
fn covers(polygon: &[[Rational; 2]], [x, y]: [&Rational; 2]) -> bool {
    let spans = |axis: usize, value: &Rational| {
        polygon.iter().any(|corner| corner[axis] <= *value)
            && polygon.iter().any(|corner| corner[axis] >= *value)
    };
    let mut sides = polygon.iter().zip(polygon.iter().cycle().skip(1));
    spans(0, x)
        && spans(1, y)
        && sides.all(|(a, b)| {
            (b[0].clone() - &a[0]) * (y.clone() - &a[1])
                >= (b[1].clone() - &a[1]) * (x.clone() - &a[0])
        })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_result_is_an_equilibrium_and_so_is_its_mirror((links, prices) in games()) {
        let found = Equilibria::at(&links, &prices);
        prop_assert!(!found.extreme.is_empty());
        let profiles = found.extreme.iter().map(|extreme| extreme.strategies.clone()).collect_vec();
        prop_assert!(profiles.is_sorted());
        for [first, second] in &profiles {
            prop_assert!(is_equilibrium(
                &links,
                &prices,
                &[first.clone(), second.clone()]
            ));
            prop_assert!(profiles.contains(&[second.clone(), first.clone()]));
        }
        for profile in Action::ALL
            .map(pure)
            .into_iter()
            .array_combinations_with_replacement()
        {
            prop_assert_eq!(
                is_equilibrium(&links, &prices, &profile),
                profiles.contains(&profile)
            );
        }
    }

    #[test]
    fn extremes_share_a_piece_exactly_if_they_are_interchangeable((links, prices) in games()) {
        let found = Equilibria::at(&links, &prices);
        let pieces = found.components.concat();
        for [a, b] in (0..found.extreme.len()).array_combinations_with_replacement() {
            let share_a_piece = pieces
                .iter()
                .any(|piece| piece.contains(&a) && piece.contains(&b));
            let crossed =
                |x: usize, y: usize| [found.extreme[x].strategies[0].clone(), found.extreme[y].strategies[1].clone()];
            let swaps = [crossed(a, b), crossed(b, a)];
            prop_assert_eq!(
                share_a_piece,
                swaps
                    .iter()
                    .all(|swap| is_equilibrium(&links, &prices, swap))
            );
        }
        prop_assert!(pieces.iter().all(|piece| is_equilibrium(
            &links,
            &prices,
            &centre(&found, piece)
        )));
        for [a, b] in found
            .components
            .iter()
            .map(|pieces| pieces.concat())
            .array_combinations()
        {
            prop_assert!(a.iter().all(|index| !b.contains(index)));
        }
    }

    #[test]
    fn both_ends_of_the_family_appear_when_they_should((links, prices) in games()) {
        let found = Equilibria::at(&links, &prices).extreme;
        let marked = found.iter().filter(|extreme| extreme.is_of_family);
        let marked = marked.map(|extreme| extreme.strategies[0].clone()).collect_vec();
        let on_line = prices == Prices::proportional(prices.half_duplex.clone(), &links.beta);
        let family = Family::at_price(&links, &prices.half_duplex).unwrap().filter(|_| on_line);
        let ends = family.iter().flat_map(|family| family.ends().unwrap());
        prop_assert_eq!(marked, ends.map(|end| end.strategy()).dedup().collect_vec());
    }

    /// With two players, an action is strictly dominated exactly if it is never a best response.
    #[test]
    fn dominated_actions_are_those_that_are_never_best((links, prices) in games()) {
        let payoffs = Payoffs::at(&links, &prices);
        let corners = payoffs.corners(&mut sign).unwrap();
        for action in Action::ALL {
            let is_ever_best = corners.iter().any(|corner| corner.vertex.best_responses.has(action as usize));
            let dominator = payoffs.dominator(action, &mut sign).unwrap();
            prop_assert_eq!(dominator.is_none(), is_ever_best);
            for (better, other) in dominator.iter().cartesian_product(Action::ALL.map(pure)) {
                prop_assert!(
                    mixed_utility(&links, &prices, better, &other)
                        > links.utility(&prices, action, &other)
                );
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn the_regions_agree_with_the_solver(links in links(), is_generic in any::<bool>()) {
        let regions = regions(&links, &[2.into(), 3.into()], &mut sign).unwrap();
        let nudges = if is_generic {
            ["1e-9", "1e-5"]
        } else {
            ["0", "0"]
        }
        .map(exact);
        for (half, full) in (0..13).cartesian_product(0..21) {
            let [c_hd, c_fd] = [(half, 0), (full, 1)]
                .map(|(step, axis)| Rational::from((step, 10)) * &links.phi + &nudges[axis]);
            let drawn = regions
                .iter()
                .filter(|(_, polygon)| covers(polygon, [&c_hd, &c_fd]))
                .map(|(kind, _)| *kind)
                .collect();
            let prices = Prices { half_duplex: c_hd, full_duplex: c_fd };
            let solved = Equilibria::at(&links, &prices).kinds();
            // On its border a closed polygon may show a kind that exists only inside.
            prop_assert!(
                solved.is_subset(&drawn) && (!is_generic || solved == drawn),
                "{:?} {:?}",
                solved,
                drawn
            );
        }
    }
}

fn mixed_utility(
    links: &Links<Rational>,
    prices: &Prices<Rational>,
    own: &[Rational; 4],
    other: &[Rational; 4],
) -> Rational {
    let shares = Action::ALL.into_iter().zip(own);
    shares
        .map(|(action, share)| links.utility(prices, action, other) * share)
        .sum()
}
