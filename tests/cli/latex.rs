//! Reads LaTeX back into the formula language, as a reader of a paper would take it.
//!
//! A derivative takes all the factors after it, and an evaluation bar all the factors before it,
//! since `\left.` leaves no mark on the page.

/// The longer of two that start alike comes first.
const SYMBOLS: [(&str, &str); 27] = [
    (r"g_{\mathrm{near}}", "gain_near"),
    (r"g_{\mathrm{far}}", "gain_far"),
    (r"c_{\mathrm{hd}}", "c_hd"),
    (r"c_{\mathrm{fd}}", "c_fd"),
    (r"\pi_{\mathrm{hd}}", "pi_hd"),
    (r"\pi_{\mathrm{fd}}", "pi_fd"),
    (r"\pi_w", "pi_w"),
    (r"\pi_A", "pi_a"),
    (r"\pi_B", "pi_b"),
    (r"\iota_c", "iota_c"),
    (r"\iota_f", "iota_f"),
    (r"\varphi", "phi"),
    (r"\alpha", "alpha"),
    (r"\beta", "beta"),
    (r"\gamma", "gamma"),
    (r"\theta", "theta"),
    (r"\kappa", "kappa"),
    (r"\eta", "eta"),
    (r"\mathrm{SNR}", "snr"),
    (r"{\tau(t_A)}", "tau_a"),
    (r"{U(t_{\mathrm{fd}})}", "utility_fd"),
    (r"{T}", "throughput"),
    (r"T^\ast", "best_throughput"),
    (r"\log_2", "log2"),
    (r"\exp", "exp"),
    (r"\ln", "ln"),
    (r"\sqrt", "sqrt"),
];
const FUNCTIONS: [&str; 4] = ["log2", "exp", "ln", "sqrt"];

pub fn read_back(latex: &str) -> String {
    let mut seen = latex.to_owned();
    for (command, mark) in [
        (r"\left.", ""),
        (r"\left", ""),
        (r"\right", ""),
        (r"\,", ""),
        (r"\cdot", ""),
    ] {
        seen = seen.replace(command, mark);
    }
    let mut reader = Reader { rest: &seen };
    let formula = reader.sum();
    assert!(
        reader.rest.trim().is_empty(),
        "cannot read `{}` in {latex}",
        reader.rest
    );
    formula
}

struct Reader<'a> {
    rest: &'a str,
}

impl Reader<'_> {
    fn take(&mut self, start: &str) -> bool {
        let after = self.rest.trim_start().strip_prefix(start);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn until(&mut self, end: &str) -> String {
        let inside = self.sum();
        assert!(self.take(end), "expected `{end}` at `{}`", self.rest);
        inside
    }

    fn sum(&mut self) -> String {
        let mut text = String::new();
        loop {
            match ["+", "-"].into_iter().find(|sign| self.take(sign)) {
                Some(sign) => text += sign,
                None if text.is_empty() => {}
                None => return text,
            }
            text += &self.product();
        }
    }

    fn product(&mut self) -> String {
        let mut factors = Vec::new();
        loop {
            if self.take(r"\frac{\partial}{\partial") {
                let by = self.until("}");
                factors.push(format!("diff({}, {by})", self.product()));
            } else if self.take("|_{") {
                let (by, value) = (self.until("="), self.until("}"));
                factors = vec![format!("at({}, {by}, {value})", factors.join("*"))];
            } else if let Some(base) = self.atom() {
                let exponent = self.take("^{").then(|| self.until("}"));
                factors.push(exponent.map_or(base.clone(), |power| format!("{base}^({power})")));
            } else {
                return factors.join("*");
            }
        }
    }

    fn atom(&mut self) -> Option<String> {
        if let Some((_, name)) = SYMBOLS.into_iter().find(|(symbol, _)| self.take(symbol)) {
            let argument = FUNCTIONS.contains(&name).then(|| self.atom().unwrap());
            return Some(format!("{name}{}", argument.unwrap_or_default()));
        }
        if self.take(r"\frac") {
            return Some(format!("({}/{})", self.atom()?, self.atom()?));
        }
        if self.take(r"\mathrm{") {
            let (name, rest) = self.rest.split_once('}')?;
            self.rest = rest;
            return Some(name.replace(r"\_", "_"));
        }
        for (open, close) in [("(", ")"), ("[", "]"), ("{", "}")] {
            if self.take(open) {
                return Some(format!("({})", self.until(close)));
            }
        }
        let rest = self.rest.trim_start();
        let digits = rest.find(|c: char| !c.is_ascii_digit() && c != '.');
        let length = match digits.unwrap_or(rest.len()) {
            0 => usize::from(rest.starts_with(|c: char| c.is_ascii_alphabetic())),
            digits => digits,
        };
        let (word, after) = rest.split_at(length);
        self.rest = after;
        (!word.is_empty()).then(|| word.to_owned())
    }
}
