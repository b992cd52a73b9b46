//! Holds every cell of a sweep to the slow, exact evaluation of its own point.

use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::input::Setting;
use crate::model::Optimum;
use crate::number::testing::seeded;
use crate::number::{Decimal, refine};
use crate::output::table::{Cell, Stored, write_parquet};

/// One that is 1 in a whole regime, two that cancel, one shared along an axis, and one with gaps.
const COLUMNS: [(&str, &str); 5] = [
    (
        "tiny",
        "abs(ln(1 + abs(2*beta)))*((iota_c + phi/10^60) - iota_c)",
    ),
    ("gain", "best_throughput/r1_hd_throughput"),
    ("nothing", "(iota_c + phi)*beta - beta*phi - beta*iota_c"),
    ("rate", "best_c_hd*log2(1 + phi)"),
    ("gaps", "sqrt(iota_f - 1/2)"),
];

/// Each parameter and each link, as a term without variables.
fn terms_of(network: &Network) -> Substitution {
    let symbols = network.values.keys().copied().chain(Links::SYMBOLS);
    let values = symbols.map(|symbol| {
        (
            symbol.variable(),
            network.value(symbol, Precision::OF_TERMS),
        )
    });
    values.collect()
}

fn assert_cells_are_exact(fixed: &[(Symbol, &str)], axes: &[&str], digits: u32) {
    let digits = Digits::fixed(digits);
    let mut settings = NetworkSettings::default();
    settings.given.extend(
        fixed
            .iter()
            .map(|&(parameter, text)| (parameter, Setting::flag("fixed", text))),
    );
    let setting = |text: &str| Setting::flag("flag", text);
    let request = Request {
        given: Given {
            network: settings,
            ..Given::default()
        },
        axes: axes.iter().map(|axis| setting(axis)).collect(),
        columns: COLUMNS
            .map(|(name, formula)| (setting(name), setting(formula)))
            .into(),
        ..Request::default()
    };
    let sweep = Sweep {
        shows_beta: true,
        ..Sweep::new(&request).unwrap()
    };
    let mut bytes = Vec::new();
    write_parquet(
        &*sweep.rows(digits, &Parameters::new()),
        &mut bytes,
        &|_, _| {},
        None,
    )
    .unwrap();
    let stored = Stored::of_bytes(bytes).unwrap();
    let frame = stored.slice(0, stored.row_count).unwrap();
    let text = |name: &str, row: usize| frame.cells(name).unwrap()[row].to_string();

    let positions = sweep
        .axes
        .iter()
        .map(|axis| 0..axis.points)
        .multi_cartesian_product();
    let networks = positions
        .map(|position| sweep.network(&position))
        .filter(|network| network.is_ordered().unwrap())
        .collect_vec();
    assert_eq!(stored.row_count, networks.len());
    for (row, network) in networks.iter().enumerate() {
        let (regime, cells) = refine(digits, |precision| {
            let links = network.links(precision);
            let optimum = Optimum::of(&links)?;
            let values = links.named().into_iter().chain(
                Optimum::<crate::number::Real>::COLUMNS
                    .into_iter()
                    .zip(optimum.values()),
            );
            let cells = values
                .map(|(name, value)| Decimal::of(value, digits).map(|decimal| (name, decimal)));
            Ok((
                optimum.regime,
                cells.collect::<std::result::Result<Vec<_>, _>>()?,
            ))
        })
        .unwrap();
        assert_eq!(text("regime", row), regime.name(), "{network:?}");
        for column in &sweep.columns {
            let slow = column.term.substitute(&terms_of(network)).decimal(digits);
            let cell = &frame.cells(&format!("{}_digits", column.name)).unwrap()[row];
            let expected = slow
                .as_ref()
                .map_or(Cell::Null, |decimal| Cell::Text(decimal.text.as_bytes()));
            assert_eq!(*cell, expected, "{} of {network:?}", column.name);
        }
        for (name, decimal) in cells {
            assert_eq!(
                text(&format!("{name}_digits"), row),
                decimal.text,
                "{name} of {network:?}"
            );
            assert_eq!(
                frame.cells(name).unwrap()[row],
                Cell::Double(decimal.double.to_bits()),
                "{name} of {network:?}"
            );
        }
    }
}

#[test]
fn borders_and_ties_are_exact() {
    for (beta, digits) in itertools::iproduct!(["0.5", "0.7", "49/85", "0.9", "1"], [1, 2, 40, 51])
    {
        assert_cells_are_exact(
            &[(Symbol::Beta, beta)],
            &["iota_c=0.05:0.95:19", "iota_f=0.05:0.95:19"],
            digits,
        );
    }
}

#[test]
fn a_tie_behind_an_irrational_axis_value_is_exact() {
    // At κ = √10 the near gain is 1/100, so ι_c is 1/8: a tie at two digits.
    let fixed = [(Symbol::Alpha, "4"), (Symbol::Theta, "700")];
    assert_cells_are_exact(&fixed, &["kappa=1:10:3:log"], 2);
}

#[test]
fn points_just_beside_a_border_are_exact() {
    let beside = format!("iota_f=0.5{}:0.6{}1:5", "9".repeat(69), "0".repeat(68));
    assert_cells_are_exact(&[(Symbol::IotaC, "0.4")], &[&beside], 40);
}

#[test]
fn long_axes_are_exact_whether_or_not_their_powers_are_shared() {
    let grids: [&[&str]; 4] = [
        &["theta=1:10:33", "kappa=0.5:4:36"],
        &["kappa=1/16:16:129:log"],
        &["snr=-10dB:30dB:81:log"],
        &["alpha=2:6:17", "kappa=0.25:4:16"],
    ];
    for (axes, digits) in itertools::iproduct!(grids, [2, 30, 50]) {
        assert_cells_are_exact(&[], axes, digits);
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn physical_networks_are_exact(
        slow in select(vec![
            "theta=1:10:4", "theta=0dB:20dB:5:log", "theta=-3dB:3dB:3", "snr=0.01:1e12:4:log",
        ]),
        fast in select(vec![
            "kappa=0.5:4:8", "kappa=1e-9:1e9:7:log", "kappa=3/4:12/5:3", "alpha=2:5:7",
        ]),
        leaks in any::<bool>(),
        digits in select(vec![1, 3, 17, 30, 50, 80]),
    ) {
        let leak = [(Symbol::Eta, "-25dB"), (Symbol::R, "1.5")];
        assert_cells_are_exact(if leaks { &leak } else { &[] }, &[slow, fast], digits);
    }
}
