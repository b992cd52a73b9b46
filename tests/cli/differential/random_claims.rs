//! Random bounds on the model's quantities, over networks that are set in ordinary ways.

use itertools::Itertools;
use rand_core::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use super::oracle::World;
use super::{Score, Setup, WAYS, Way, spellings};

/// Each parameter's least and greatest value, in hundredths.
const PARAMETERS: [(&str, u32, u32); 5] = [
    ("alpha", 200, 600),
    ("theta", 50, 1000),
    ("kappa", 30, 400),
    ("snr", 400, 10_000),
    ("beta", 55, 100),
];
const OF_THE_NETWORK: [&str; 16] = [
    "iota_c",
    "iota_f",
    "phi",
    "gain_far",
    "beta*phi*iota_f",
    "iota_c*iota_f",
    "best_throughput",
    "best_throughput",
    "diff(iota_c, kappa)",
    "diff(iota_f, alpha)",
    "diff(phi, snr)",
    "diff(iota_f, theta)",
    "at(iota_c, kappa, 2*kappa)",
    "at(phi, theta, 3)",
    "at(iota_c*iota_f, alpha, theta)",
    "if(iota_c > phi, iota_c, phi)",
];
const OF_A_POLICY: [&str; 11] = [
    "throughput",
    "throughput",
    "tau_a",
    "tau_fd",
    "at(tau_a, snr, 2*snr)",
    "if(tau_a > tau_fd, tau_a, tau_fd)",
    "diff(throughput, kappa)",
    "diff(throughput, theta)",
    "diff(throughput, alpha)",
    "diff(throughput, snr)",
    "diff(throughput, pi_fd)",
];

struct Dice(Pcg64);

impl Dice {
    fn between(&mut self, least: u32, most: u32) -> u32 {
        least + self.0.next_u32() % (most - least + 1)
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.between(0, options.len() as u32 - 1) as usize].clone()
    }
}

/// Sets one parameter to a value or a range, and returns a grid over what it may be.
fn set_parameter(
    dice: &mut Dice,
    setup: &mut Setup,
    (name, least, most): (&str, u32, u32),
) -> Vec<f64> {
    let spelling = dice.pick(&spellings(name));
    let ends = [dice.between(least, most), dice.between(least, most)];
    let [low, high] =
        [ends[0].min(ends[1]), ends[0].max(ends[1])].map(|end| f64::from(end) / 100.0);
    let way = dice.pick(&WAYS);
    if low == high || dice.between(0, 1) == 0 {
        setup.set(way, &spelling, low);
        return vec![low];
    }
    let range = format!("[{low}, {high}]");
    let own = format!("my_{name}");
    match way {
        Way::Variables => setup.variables.extend([(spelling, range)]),
        Way::Assume => setup.assume.push(format!("{low} <= {spelling} <= {high}")),
        Way::Define => {
            setup.variables.insert(own.clone(), range);
            setup.define.insert(spelling, own);
        }
        Way::With => {
            setup.variables.insert(own.clone(), range);
            setup.with.insert(spelling, own);
        }
    }
    let steps = if name == "kappa" || name == "theta" {
        16
    } else {
        4
    };
    Vec::from_iter(
        (0..=steps).map(|step| low * (high / low).powf(f64::from(step) / f64::from(steps))),
    )
}

/// The strategies that the claim is about: one, or all.
fn set_policy(dice: &mut Dice, setup: &mut Setup, formula: &str) -> Vec<[f64; 2]> {
    if !formula.contains("diff") && dice.between(0, 2) == 0 {
        let shares = (0..=12).flat_map(|half| (0..=12 - half).map(move |full| [half, full]));
        return shares
            .map(|[half, full]| [f64::from(half) / 24.0, f64::from(full) / 12.0])
            .collect();
    }
    let [half, full] =
        [dice.between(1, 24), dice.between(1, 49)].map(|percent| f64::from(percent) / 100.0);
    setup.set(dice.pick(&WAYS), "pi_hd", half);
    setup.set(dice.pick(&WAYS), "pi_fd", full);
    vec![[half, full]]
}

fn audit_one(dice: &mut Dice, score: &mut Score) {
    let mut setup = Setup::default();
    let grids = PARAMETERS.map(|parameter| set_parameter(dice, &mut setup, parameter));
    let (formula, policies) = if dice.between(0, 1) == 0 {
        (dice.pick(&OF_THE_NETWORK), vec![[0.0; 2]])
    } else {
        let formula = dice.pick(&OF_A_POLICY);
        (formula, set_policy(dice, &mut setup, formula))
    };
    let mut values = Vec::new();
    for network in grids.into_iter().multi_cartesian_product() {
        let names = PARAMETERS.map(|(name, ..)| name.to_owned());
        let world = World(names.into_iter().zip(network).collect());
        let at =
            |&[half, full]: &[f64; 2]| world.with("pi_hd", half).with("pi_fd", full).get(formula);
        values.extend(policies.iter().map(at));
    }
    let (least, most) = values.into_iter().minmax().into_option().unwrap();

    // The bound is 5% to 30% beyond an extreme, or as far short of it.
    let is_true = dice.between(0, 1) == 0;
    let (extreme, relation, outward) = dice.pick(&[(least, ">", -1.0), (most, "<", 1.0)]);
    let size = extreme.abs().max((most - least) / 20.0).max(1e-6);
    let margin = size * f64::from(dice.between(5, 30)) / 100.0;
    let bound = extreme + outward * if is_true { margin } else { -margin };
    score.audit(
        &setup,
        &[(format!("{formula} {relation} {bound:.3e}"), is_true)],
    );
}

#[test]
fn random_claims_about_physical_networks_get_their_true_verdicts() {
    let setting = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let mut dice = Dice(Pcg64::seed_from_u64(setting("DIFFERENTIAL_SEED", 1)));
    let mut score = Score::default();
    for _ in 0..setting("DIFFERENTIAL_CLAIMS", 100) {
        audit_one(&mut dice, &mut score);
    }
    score.assert_right(0.9);
}
