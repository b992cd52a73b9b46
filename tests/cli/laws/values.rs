//! The laws in `eval`, sweeps and the `values` stage.

use itertools::{Itertools, iproduct};
use rug::Rational;
use serde_json::json;

use super::{
    MOVING, PLAIN, VARIABLES, assert_holds, background_of, evaluate, formulas_for, is_close,
    is_probability,
};
use crate::differential::{run, spellings};
use crate::support::{Folder, exact, texts};

const FLAGS: [&str; 6] = ["alpha", "theta", "kappa", "snr", "eta", "r"];

#[derive(Debug, Clone, Copy, PartialEq)]
enum Way {
    Flag,
    At,
    File,
}

/// One variable set in one way, before a background that is set by `--at`.
#[derive(Debug, Clone)]
struct Scene {
    name: &'static str,
    way: Way,
    formula: String,
}

fn scenes() -> Vec<Scene> {
    let mut scenes = Vec::new();
    for ((name, value, _), way) in iproduct!(VARIABLES, [Way::Flag, Way::At, Way::File]) {
        for formula in formulas_for(name) {
            if way != Way::Flag || (FLAGS.contains(&name) && formula == value) {
                scenes.push(Scene { name, way, formula });
            }
        }
    }
    scenes
}

impl Scene {
    /// The command's settings, but for any of the variable `without`.
    fn settings(&self, folder: &Folder, without: &str) -> String {
        let Self { name, formula, .. } = self;
        let mut words = Vec::new();
        for (other, value) in background_of(name) {
            words.extend((other != without).then(|| format!("--at {other}={value}")));
        }
        folder.write("own.yaml", json!({"define": {*name: formula}}).to_string());
        words.extend((*name != without).then(|| match self.way {
            Way::Flag => format!("--{name} {formula}"),
            Way::At => format!("--at '{name}={formula}'"),
            Way::File => "--file own.yaml".to_owned(),
        }));
        words.join(" ")
    }

    /// Nothing says which probability gives way to π_w, unless a definition holds the others.
    fn movers(&self) -> Vec<(&'static str, &'static str)> {
        let is_rest_unclear = self.way == Way::File && self.name == "pi_w";
        let clear = VARIABLES.into_iter().filter(|&(mover, ..)| {
            let moves_waiting = match mover {
                "pi_w" => true,
                "pi_a" | "pi_b" => is_rest_unclear,
                _ => is_rest_unclear && !is_probability(mover) && self.formula.contains(mover),
            };
            !moves_waiting
        });
        clear.map(|(mover, _, value)| (mover, value)).collect()
    }

    fn probes(&self) -> Vec<&'static str> {
        let can_move = |name| self.movers().iter().any(|(mover, _)| *mover == name);
        let has_moves = can_move("theta") && can_move("kappa");
        [PLAIN]
            .into_iter()
            .chain(has_moves.then_some(MOVING))
            .collect()
    }

    /// Each pair of formulas must have one value.
    fn unequal(&self, pairs: Vec<[String; 2]>) -> Vec<String> {
        let folder = Folder::new();
        let values = match evaluate(&folder, &pairs.concat(), &self.settings(&folder, "")) {
            Ok(values) => values,
            Err(refusal) => return vec![format!("{self:?}: {refusal}")],
        };
        let compared = pairs.iter().zip(values.chunks(2));
        let unequal = compared.filter(|(_, values)| !is_close(&values[0], &values[1]));
        let breaches = unequal.map(|([a, b], _)| format!("{self:?}: {a} is not {b}"));
        breaches.collect()
    }

    /// Whether to give the mover a value differs from moving it, because an operating point is
    /// held, or because another probability has a say.
    fn holds_a_point_against(&self, mover: &str) -> bool {
        let is_point = is_probability(self.name) || self.name.starts_with("c_");
        let is_held = is_point && self.way == Way::At && self.formula.contains(mover);
        let shares_policy = is_probability(self.name) && self.name != mover;
        let keeps_difference = ["pi_a", "pi_b"].contains(&mover);
        is_held || keeps_difference || (is_probability(mover) && shares_policy)
    }

    /// `diff` is refused where the formula also names what the model computes its variable from.
    fn is_ambiguous(&self, mover: &str) -> bool {
        let follows_theta = ["phi", "beta", "iota_c", "iota_f"].contains(&mover);
        let follows_kappa = mover.starts_with("iota") || mover.starts_with("gain");
        self.name == "gift"
            && ((follows_theta && self.formula.contains("theta"))
                || (follows_kappa && self.formula.contains("kappa")))
    }
}

#[test]
fn standing_still_changes_nothing() {
    assert_holds(&scenes(), |scene| {
        // Even π_w may stand still.
        let mut pairs = vec![[PLAIN.to_owned(), format!("at({PLAIN}, pi_w, pi_w)")]];
        for (formula, (x, _)) in iproduct!(scene.probes(), scene.movers()) {
            let still = [
                format!("at({formula}, {x}, {x})"),
                format!("at({formula}, {x}, 2*{x}/2)"),
            ];
            pairs.extend(still.map(|moved| [formula.to_string(), moved]));
        }
        scene.unequal(pairs)
    });
}

#[test]
fn diff_is_the_limit_of_the_difference_quotient_of_at() {
    assert_holds(&scenes(), |scene| {
        let mut movers = scene.movers();
        movers.retain(|(x, _)| !scene.is_ambiguous(x));
        let is_free = |x: &str| super::BACKGROUND.contains(&x) || x == scene.name;
        let mut pairs = Vec::new();
        for (formula, (x, _)) in iproduct!(scene.probes(), movers) {
            if formula == PLAIN || is_free(x) {
                let quotient = format!("(at({formula}, {x}, {x} + 1e-20) - {formula})/1e-20");
                // The offset keeps each value clear of 0, which takes long to tell from a tiny one.
                let slope = format!("diff({formula}, {x})");
                pairs.push([slope, quotient].map(|side| format!("{side} + 100/7")));
            }
        }
        scene.unequal(pairs)
    });
}

#[test]
fn moving_is_setting_and_a_sweep_agrees() {
    assert_holds(&scenes(), |scene| {
        let folder = Folder::new();
        let mut movers = scene.movers();
        movers.retain(|(x, _)| !scene.holds_a_point_against(x));
        let calls = movers
            .iter()
            .map(|(x, value)| format!("at({PLAIN}, {x}, {value})"));
        let moved = match evaluate(&folder, &calls.collect_vec(), &scene.settings(&folder, "")) {
            Ok(values) => values,
            Err(refusal) => return vec![format!("{scene:?}: {refusal}")],
        };
        let mut breaches = Vec::new();
        for ((x, value), moved) in movers.into_iter().zip(moved) {
            let others = scene.settings(&folder, x);
            let set = evaluate(
                &folder,
                &[PLAIN.to_owned()],
                &format!("{others} --at {x}={value}"),
            );
            if !set.as_ref().is_ok_and(|set| is_close(&set[0], &moved)) {
                breaches.push(format!("{scene:?}: moving {x} is not setting it: {set:?}"));
            }
            // An axis of φ, β or an ι makes another kind of network.
            let has_axis = !["phi", "beta", "iota_c", "iota_f"].contains(&x);
            if has_axis
                && !swept(&folder, x, value, &others).is_some_and(|cell| is_close(&cell, &moved))
            {
                breaches.push(format!("{scene:?}: a sweep over {x} gives another value"));
            }
        }
        breaches
    });
}

fn swept(folder: &Folder, x: &str, value: &str, settings: &str) -> Option<Rational> {
    let axis = format!("--vary {x}={value},{value}001");
    let ran = run(
        folder,
        &format!("sweep {axis} --column 'f={PLAIN} + 0*{x}' {settings} --digits 20 -o -"),
    );
    let cell = ran.stdout.lines().nth(1)?.rsplit(',').next()?;
    (!cell.is_empty()).then(|| exact(cell))
}

#[test]
fn a_name_is_its_formula() {
    assert_holds(&scenes(), |scene| {
        let movers = scene.movers();
        let calls = |formula: &str| {
            let at = movers
                .iter()
                .map(|(x, value)| format!("at({formula}, {x}, {value})"));
            let clear = movers.iter().filter(|(x, _)| !scene.is_ambiguous(x));
            at.chain(clear.map(|(x, _)| format!("diff({formula}, {x}) + 100/7")))
                .collect_vec()
        };
        let folder = Folder::new();
        let settings = scene.settings(&folder, "");
        let written_out = evaluate(&folder, &calls(PLAIN), &settings);
        let by_at = format!("{settings} --at whole=alias --at 'alias={PLAIN}'");
        let named = evaluate(&folder, &calls("whole"), &by_at);
        let mut breaches = Vec::new();
        if written_out.is_err() || named != written_out {
            breaches.push(format!("{scene:?}: a name under `--at` changes a value"));
        }
        if scene.way == Way::At && Ok(as_values(scene, &calls("price"))) != written_out {
            breaches.push(format!(
                "{scene:?}: the name of a value changes a later one"
            ));
        }
        breaches
    });
}

/// The formulas' values in a stage whose first value has the name of a derived one.
fn as_values(scene: &Scene, formulas: &[String]) -> Vec<Rational> {
    let mut at = json!({scene.name: scene.formula});
    for (other, value) in background_of(scene.name) {
        at[other] = json!(value);
    }
    let mut values = json!({"price": PLAIN});
    for (index, formula) in formulas.iter().enumerate() {
        values[format!("v{index}")] = json!(formula);
    }
    let stage = json!({"kind": "values", "at": at, "values": values});
    let config = json!({"version": 1, "digits": 30, "stages": {"it": stage}});
    let folder = Folder::new();
    folder.write("pipeline.yaml", config.to_string());
    if run(&folder, "run").code != Some(0) {
        return Vec::new();
    }
    let cells = texts(&folder.table("data/it_values.parquet"), "value_digits");
    cells[1..].iter().map(|cell| exact(cell)).collect()
}

#[test]
fn spelling_changes_nothing_in_a_key_or_in_a_formula() {
    let of_model = VARIABLES.map(|(name, ..)| name);
    let of_user = ["phi_2", "theta_2", "beta_low", "tau_a", "iota_c_from_gain"];
    let names = [&of_model[..], &of_user].concat();
    assert_holds(&names, |&name| {
        let folder = Folder::new();
        let leak = if name == "eta" { "" } else { "--at eta=0" };
        let mut breaches = Vec::new();
        for (key, used) in iproduct!(spellings(name), spellings(name)) {
            folder.write("own.yaml", json!({"define": {&key: "1/7"}}).to_string());
            let formulas = [format!("7*{used}"), format!("at({used}, {key}, 2)")];
            for setting in [format!("--at {key}=1/7"), "--file own.yaml".to_owned()] {
                let distance = if name == "r" { "" } else { "--at r=1" };
                let values = evaluate(&folder, &formulas, &format!("{setting} {leak} {distance}"));
                if values != Ok(vec![1.into(), 2.into()]) {
                    breaches.push(format!("{used} with {key} by {setting}: {values:?}"));
                }
            }
            let sweep = format!("sweep --vary {key}=1/7,1/8 --column y=7*{used} -o -");
            if of_user.contains(&name) && !run(&folder, &sweep).stdout.contains(",1.0,1\n") {
                breaches.push(format!("{used} is not the axis {key}"));
            }
        }
        breaches
    });
}
