//! The model once more, in doubles, from the paper's formulas. It shares no code with fdnash.

use std::collections::BTreeMap;

/// The variables that are set. Any other follows from these.
#[derive(Debug, Clone, Default)]
pub struct World(pub BTreeMap<String, f64>);

impl World {
    pub fn with(&self, name: &str, value: f64) -> Self {
        let mut changed = self.clone();
        changed.0.insert(name.to_owned(), value);
        changed
    }

    /// A variable, a derived name, a number, a product of those, or one call of `diff`, `at` or
    /// `if` on them.
    pub fn get(&self, name: &str) -> f64 {
        if let Some(&value) = self.0.get(name) {
            return value;
        }
        if let Some(arguments) = name.strip_prefix("diff(") {
            let (of, by) = arguments.trim_end_matches(')').split_once(", ").unwrap();
            return self.slope(of, by);
        }
        if let Some((function, arguments)) = name.split_once('(') {
            let arguments = arguments.trim_end_matches(')').replace(" > ", ", ");
            return match (function, &Vec::from_iter(arguments.split(", "))[..]) {
                ("at", [of, by, value]) => self.with(by, self.get(value)).get(of),
                ("if", [left, right, a, b]) => self.get(if self.get(left) > self.get(right) {
                    a
                } else {
                    b
                }),
                _ => panic!("the oracle cannot read {name}"),
            };
        }
        if let Ok(number) = name.parse() {
            return number;
        }
        if name.contains('*') {
            return name.split('*').map(|factor| self.get(factor)).product();
        }
        let get = |name: &str| self.get(name);
        match name {
            "gain_near" => get("kappa").powf(-get("alpha")),
            "gain_far" => get("kappa").hypot(1.0).powf(-get("alpha")),
            "iota_c" => 1.0 / (1.0 + get("theta") * get("gain_near")),
            "iota_f" => 1.0 / (1.0 + get("theta") * get("gain_far")),
            "phi" => (-get("theta") / get("snr")).exp(),
            "beta" => (-get("theta") * get("eta") * get("r").powf(get("alpha"))).exp(),
            "pi_a" | "pi_b" => get("pi_hd"),
            "pi_w" => 1.0 - get("pi_a") - get("pi_b") - get("pi_fd"),
            "tau_a" => get("phi") * self.clear("iota_f", "iota_c"),
            "tau_b" => get("phi") * self.clear("iota_c", "iota_f"),
            "tau_fd" => get("beta") * (get("tau_a") + get("tau_b")),
            "utility_a" => get("tau_a") - get("c_hd"),
            "utility_fd" => get("tau_fd") - get("c_fd"),
            "throughput" => 2.0 * (get("pi_a*tau_a") + get("pi_b*tau_b") + get("pi_fd*tau_fd")),
            "best_throughput" => self.best_throughput(),
            "three_pair_throughput" => self.three_pair_throughput(),
            _ => match name.strip_suffix("_w") {
                Some(pair) => {
                    1.0 - ["a", "b", "fd"]
                        .map(|action| get(&format!("{pair}_{action}")))
                        .iter()
                        .sum::<f64>()
                }
                None => panic!("the oracle has no value for {name}"),
            },
        }
    }

    /// The probability that the other pair spares a receiver with these ι against its A and its B.
    fn clear(&self, against_a: &str, against_b: &str) -> f64 {
        let [a, b] = [against_a, against_b].map(|name| self.get(name));
        self.get("pi_w") + self.get("pi_a") * a + self.get("pi_b") * b + self.get("pi_fd") * a * b
    }

    fn slope(&self, of: &str, by: &str) -> f64 {
        let at = self.get(by);
        let step = 1e-5 * at.abs();
        (self.with(by, at + step).get(of) - self.with(by, at - step).get(of)) / (2.0 * step)
    }

    /// The most over a grid of the whole triangle of strategies, which is right to about 1e-4.
    fn best_throughput(&self) -> f64 {
        const STEPS: u32 = 60;
        let [phi, beta, near, far] = ["phi", "beta", "iota_c", "iota_f"].map(|name| self.get(name));
        let mut best = 0.0_f64;
        for halves in 0..=STEPS {
            for fulls in 0..=STEPS - halves {
                let [half, full] = [halves, fulls].map(|count| f64::from(count) / f64::from(STEPS));
                let clear = 1.0 - half - full + half * (near + far) / 2.0 + full * near * far;
                best = best.max(2.0 * phi * clear * (half + 2.0 * beta * full));
            }
        }
        best
    }

    fn three_pair_throughput(&self) -> f64 {
        let mut total = 0.0;
        for pair in 1..=3 {
            for (receiver, sender) in [("a", "b"), ("b", "a")] {
                let probability = |pair, action| self.get(&format!("pi{pair}_{action}"));
                let sent = probability(pair, sender) + probability(pair, "fd") * self.get("beta");
                let mut arrives = sent * self.get(&format!("phi{pair}"));
                for other in (1..=3).filter(|&other| other != pair) {
                    let [a, b] = ["a", "b"]
                        .map(|from| self.get(&format!("iota_{from}{other}_{receiver}{pair}")));
                    arrives *= probability(other, "w")
                        + probability(other, "a") * a
                        + probability(other, "b") * b
                        + probability(other, "fd") * a * b;
                }
                total += arrives;
            }
        }
        total
    }
}
