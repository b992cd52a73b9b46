//! Crosses every variable with every spelling and every way of setting it.

use itertools::iproduct;

use super::oracle::World;
use super::{Score, Setup, WAYS, Way, run, spellings};
use crate::support::Folder;

const POLICY: [(&str, f64); 2] = [("pi_hd", 0.15), ("pi_fd", 0.35)];
const RADIO: [(&str, f64); 4] = [
    ("alpha", 3.25),
    ("theta", 2.5),
    ("kappa", 1.75),
    ("snr", 12.5),
];
const ABSTRACT: [(&str, f64); 4] = [
    ("phi", 0.85),
    ("beta", 0.8),
    ("iota_c", 0.3),
    ("iota_f", 0.55),
];
const FLAGS: [&str; 10] = [
    "alpha", "theta", "kappa", "snr", "phi", "iota_c", "iota_f", "beta", "eta", "r",
];

/// A formula, and values for all that it depends on.
struct Scene {
    formula: &'static str,
    world: World,
    /// The variables that this scene is there to test.
    tested: Vec<String>,
}

fn scene(formula: &'static str, tested: &[(&str, f64)], others: &[&[(&str, f64)]]) -> Scene {
    let all = others.iter().copied().flatten().chain(tested);
    Scene {
        formula,
        world: World(all.map(|&(name, value)| (name.to_owned(), value)).collect()),
        tested: tested.iter().map(|(name, _)| (*name).to_owned()).collect(),
    }
}

fn two_pair_scenes() -> Vec<Scene> {
    let directions = [("pi_a", 0.1), ("pi_b", 0.25)];
    vec![
        scene("throughput", &RADIO, &[&POLICY, &[("beta", 0.8)]]),
        scene("throughput", &[("beta", 0.9)], &[&POLICY, &RADIO]),
        scene(
            "throughput",
            &[("eta", 0.02), ("r", 1.25)],
            &[&POLICY, &RADIO],
        ),
        scene("throughput", &ABSTRACT, &[&POLICY]),
        scene("throughput", &POLICY, &[&ABSTRACT]),
        scene("iota_c", &[("gain_near", 0.375)], &[&[("theta", 2.5)]]),
        scene("iota_f", &[("gain_far", 0.125)], &[&[("theta", 2.5)]]),
        scene("tau_a", &directions, &[&ABSTRACT, &[("pi_fd", 0.35)]]),
        scene(
            "utility_a",
            &[("c_hd", 0.25)],
            &[&ABSTRACT, &directions, &POLICY[1..]],
        ),
        scene("utility_fd", &[("c_fd", 0.5)], &[&ABSTRACT, &POLICY]),
    ]
}

fn three_pair_scene() -> Scene {
    let mut names = Vec::new();
    for pair in 1..=3 {
        names.push(format!("phi{pair}"));
        names.extend(["a", "b", "fd"].map(|action| format!("pi{pair}_{action}")));
        for (other, from, to) in iproduct!(1..=3, ["a", "b"], ["a", "b"]) {
            names.extend((other != pair).then(|| format!("iota_{from}{other}_{to}{pair}")));
        }
    }
    let values = (0..names.len() as u32).map(|index| f64::from(100 + 6 * index) / 1000.0);
    let world = World(names.iter().cloned().zip(values).collect());
    Scene {
        formula: "three_pair_throughput",
        world: world.with("beta", 0.8),
        tested: names,
    }
}

impl Scene {
    /// The formula and its slope in one variable, each with its value.
    fn probes(&self, name: &str, spelling: &str) -> [(String, f64); 2] {
        let formula = self.formula;
        let slope = self.world.get(&format!("diff({formula}, {name})"));
        [
            (formula.to_owned(), self.world.get(formula)),
            (format!("diff({formula}, {spelling})"), slope),
        ]
    }

    fn others(&self, name: &str) -> impl Iterator<Item = (&String, f64)> {
        let others = self.world.0.iter().filter(move |(other, _)| *other != name);
        others.map(|(other, value)| (other, *value))
    }

    fn audit(&self, name: &str, spelling: &str, way: Way, score: &mut Score) {
        // A gain is always computed, so it has no range of its own.
        if matches!(way, Way::Variables) && name.starts_with("gain") {
            return;
        }
        let mut setup = Setup::default();
        self.others(name)
            .for_each(|(other, value)| setup.set(Way::Define, other, value));
        setup.set(way, spelling, self.world.0[name]);
        let mut claims = Vec::new();
        for (formula, value) in self.probes(name, name) {
            let room = value.abs() / 1000.0;
            claims.push((
                format!("{} < {formula} < {}", value - room, value + room),
                true,
            ));
            claims.push((format!("{formula} > {}", value + room), false));
        }
        score.audit(&setup, &claims);
    }

    /// Each way to run `eval` or `sweep`, with the two numbers that it printed.
    fn evaluated(&self, name: &str, spelling: &str) -> Vec<(String, Vec<f64>)> {
        let folder = Folder::new();
        let value = self.world.0[name];
        folder.write("own.yaml", format!("define: {{{spelling}: {value}}}"));
        let [(plain, _), (slope, _)] = self.probes(name, spelling);
        let at = self
            .others(name)
            .map(|(other, value)| format!("--at {other}={value}"));
        let at = Vec::from_iter(at).join(" ");

        let mut settings = vec![
            format!("--at {spelling}={value}"),
            "--file own.yaml".to_owned(),
        ];
        if FLAGS.contains(&spelling) {
            settings.push(format!("--{} {value}", name.replace('_', "-")));
        }
        let mut results = Vec::new();
        for setting in settings {
            let command = format!("eval {plain} '{slope}' {setting} {at}");
            let printed = run(&folder, &command).stdout;
            let numbers = printed
                .lines()
                .filter_map(|line| line.rsplit(' ').next()?.parse().ok());
            results.push((command, numbers.collect()));
        }
        let axis = format!("--vary {spelling}={value}:{}:2", value * 0.99);
        let command = format!("sweep {axis} --column y={plain} --column 'z={slope}' {at} -o -");
        let printed = run(&folder, &command).stdout;
        let first_row = Vec::from_iter(printed.lines().nth(1).unwrap_or_default().split(','));
        let cells = first_row[first_row.len().saturating_sub(4)..]
            .iter()
            .step_by(2);
        results.push((
            command,
            cells.filter_map(|cell| cell.parse().ok()).collect(),
        ));
        results
    }

    fn assert_evaluates(&self, name: &str, spelling: &str) {
        let expected = self.probes(name, spelling).map(|(_, value)| value);
        for (command, found) in self.evaluated(name, spelling) {
            let is_close = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-6 * b.abs();
            let agrees = found.len() == 2 && found.iter().zip(&expected).all(is_close);
            assert!(agrees, "{command} gives {found:?}, not {expected:?}");
        }
    }
}

#[test]
fn a_claim_follows_every_variable_however_it_is_set() {
    let mut score = Score::default();
    for scene in two_pair_scenes() {
        for name in &scene.tested {
            for (spelling, way) in iproduct!(spellings(name), WAYS) {
                scene.audit(name, &spelling, way, &mut score);
            }
        }
    }
    // The three pairs' variables are all alike, so each takes one spelling and one way in turn.
    let scene = three_pair_scene();
    for (index, name) in scene.tested.iter().enumerate() {
        let spellings = spellings(name);
        let spelling = &spellings[index / WAYS.len() % spellings.len()];
        scene.audit(name, spelling, WAYS[index % WAYS.len()], &mut score);
    }
    score.assert_right(1.0);
}

#[test]
fn eval_and_sweeps_follow_every_variable_however_it_is_set() {
    for scene in two_pair_scenes() {
        for name in &scene.tested {
            for spelling in spellings(name) {
                scene.assert_evaluates(name, &spelling);
            }
        }
    }
    let scene = three_pair_scene();
    for (index, name) in scene.tested.iter().enumerate() {
        let spellings = spellings(name);
        scene.assert_evaluates(name, &spellings[index % spellings.len()]);
    }
}
