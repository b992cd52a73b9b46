use proptest::prelude::*;

use super::*;
use crate::number::testing::{exact, seeded};

type Place = [Rational; 2];

fn solved(pairs: &[[Place; 2]]) -> Vec<Vec<String>> {
    let pair = |(index, nodes): (usize, &[Place; 2])| NamedPair {
        name: index.to_string(),
        placement: Placement::flat(nodes.clone()),
        beta: exact("0.7"),
    };
    let layout = Layout {
        pairs: pairs.iter().enumerate().map(pair).collect(),
        alpha: exact("3.5"),
        theta: exact("4").into(),
        snr: exact("10").into(),
        beta: exact("0.7"),
    };
    let solution = layout.solve(Digits::fixed(30), &|_, _| ()).unwrap();
    solution
        .pairs
        .iter()
        .map(|pair| pair.values().map(|value| value.text.clone()).collect())
        .collect()
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn moving_turning_and_reordering_change_nothing(
        jitters in prop::collection::vec([0..8i32, 0..20, 0..8, 21..30], 1..7),
    ) {
        let place = |x: i32, y: i32| [x, y].map(|tenths| Rational::from((tenths, 10)));
        let pairs: Vec<_> = (0..).zip(jitters).map(|(index, [ax, ay, bx, by])| {
            [place(15 * index + ax, ay), place(15 * index + bx, by)]
        }).collect();
        // A turn by the angle of the 3-4-5 triangle keeps every place rational.
        let moved = |[x, y]: Place| [(x.clone() * 3 - y.clone() * 4) / 5 + 100, (x * 4 + y * 3) / 5];
        let others: Vec<_> = pairs.iter().rev().map(|nodes| nodes.clone().map(moved)).collect();
        let mut expected = solved(&pairs);
        expected.reverse();
        prop_assert_eq!(solved(&others), expected);
    }
}
