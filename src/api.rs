//! What Rust programs may call. All of it is promised for good, so it is kept small, and it names
//! no type of another crate.

use std::fmt;
use std::path::Path;

use itertools::Itertools;

use crate::audit::{Decision, Verdict, read_claims};
use crate::environment::{Evaluated, Given};
use crate::error::Error;
use crate::input::{NetworkSettings, Setting, read_source};
use crate::model::{self, Symbol};
use crate::number::Decimal;
use crate::observer::Silent;
use crate::output::store::Mode;
use crate::pipeline::{self, Location, Project, built_in_claims};
use crate::questions::equilibria::{GameValue, Pairs, Solved};
use crate::questions::eval::evaluate;
use crate::questions::solve::Solution;
use crate::report::{AuditView, ClaimView, StepView};
use crate::threads::on_threads;

/// A number as text, with the double that is nearest to its true value.
#[derive(Debug, Clone, PartialEq)]
pub struct Number(Decimal);

impl Number {
    /// A correctly rounded decimal, or an exact fraction where the function says so.
    pub fn as_str(&self) -> &str {
        &self.0.text
    }

    /// The nearest double.
    pub fn to_f64(&self) -> f64 {
        self.0.double
    }

    fn of_game(figure: &GameValue) -> Self {
        Self(Decimal {
            text: figure.text(),
            double: figure.decimal.double,
        })
    }
}

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.as_str())
    }
}

/// Two pairs of nodes and their channel.
#[derive(Debug, Clone)]
pub struct Network {
    checked: model::Network,
    settings: NetworkSettings,
}

impl Network {
    /// Takes the parameters by their names in a config, with their values as text so that they stay
    /// exact. Those left out have their defaults.
    ///
    /// ```
    /// use fdnash::{ErrorKind, Network};
    ///
    /// assert!(Network::new(&[("theta", "6dB"), ("kappa", "17/10")]).is_ok());
    /// let error = Network::new(&[("beta", "1.1")]).unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::Input);
    /// ```
    pub fn new(parameters: &[(&str, &str)]) -> Result<Self, Error> {
        let mut settings = NetworkSettings::default();
        for (name, value) in parameters {
            let parameter = Setting::flag("parameter", name)
                .choice(&Symbol::PARAMETERS.map(|parameter| (parameter.name(), parameter)))?;
            if settings
                .given
                .insert(parameter, Setting::flag(*name, value))
                .is_some()
            {
                return Err(Error::new(format!("`{name}` is given twice")));
            }
        }
        Ok(Self {
            checked: settings.network()?,
            settings,
        })
    }
}

/// The fair symmetric strategy with the most throughput.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Optimum {
    /// `wait_fd`, `wait_hd`, `hd`, `hd_fd` or `fd`.
    pub regime: &'static str,
    /// The probability to wait.
    pub pi_w: Number,
    /// The probability to send in half duplex, for each direction.
    pub pi_hd: Number,
    /// The probability to send in full duplex.
    pub pi_fd: Number,
    /// Packets per slot, for both pairs together.
    pub throughput: Number,
    /// The price of half duplex that makes the strategy an equilibrium.
    pub c_hd: Number,
    /// The price of full duplex that goes with it.
    pub c_fd: Number,
}

/// The optimal strategy, to `digits` significant digits.
///
/// ```
/// let network = fdnash::Network::new(&[("kappa", "1.7")])?;
/// let optimum = fdnash::solve(&network, 12)?;
/// assert_eq!(optimum.regime, "hd_fd");
/// assert_eq!(optimum.throughput.as_str(), "0.909245312025");
/// # Ok::<(), fdnash::Error>(())
/// ```
pub fn solve(network: &Network, digits: u32) -> Result<Optimum, Error> {
    let digits = Setting::flag("digits", &digits.to_string()).digits()?;
    let best = Solution::of(&network.checked, None, None, digits)?.optimum;
    let [pi_w, pi_hd, pi_fd, throughput, c_hd, c_fd] =
        model::Optimum::<f64>::COLUMNS.map(|name| Number(best.values[name].clone()));
    Ok(Optimum {
        regime: best.regime.name(),
        pi_w,
        pi_hd,
        pi_fd,
        throughput,
        c_hd,
        c_fd,
    })
}

/// What a formula comes to.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A number.
    Number(Number),
    /// Whether a condition holds.
    Truth(bool),
    /// A vector's entries, or a matrix's rows.
    List(Vec<Value>),
}

impl Value {
    fn of(evaluated: &Evaluated) -> Self {
        match evaluated {
            Evaluated::Number(decimal) => Self::Number(Number(decimal.clone())),
            Evaluated::Truth(truth) => Self::Truth(*truth),
            Evaluated::List(items) => Self::List(items.iter().map(Self::of).collect()),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(formatter),
            Self::Truth(truth) => truth.fmt(formatter),
            Self::List(items) => write!(formatter, "[{}]", items.iter().format(", ")),
        }
    }
}

/// The value of any formula, to `digits` significant digits. `at` gives names their values, as
/// `--at` does.
///
/// ```
/// use fdnash::Value;
///
/// let network = fdnash::Network::new(&[("kappa", "2")])?;
/// assert_eq!(fdnash::eval(&network, "iota_c", &[], 6)?.to_string(), "0.738796");
/// let strategy = [("pi_hd", "1/4"), ("pi_fd", "1/3")];
/// let is_best = fdnash::eval(&network, "throughput == best_throughput", &strategy, 6)?;
/// assert_eq!(is_best, Value::Truth(false));
/// # Ok::<(), fdnash::Error>(())
/// ```
pub fn eval(
    network: &Network,
    formula: &str,
    at: &[(&str, &str)],
    digits: u32,
) -> Result<Value, Error> {
    let digits = Setting::flag("digits", &digits.to_string()).digits()?;
    let mut given = Given {
        network: network.settings.clone(),
        ..Given::default()
    };
    for (name, value) in at {
        given.set(Setting::flag("at", name), Setting::flag("at", value));
    }
    on_threads(None, || {
        let values = evaluate(
            &given,
            &[Setting::flag("formula", formula)],
            digits,
            &Silent,
        )?;
        Ok(Value::of(&values[0]))
    })
}

/// An extreme equilibrium.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Equilibrium {
    /// Each pair's probabilities of w, t_A, t_B and t_fd.
    pub strategies: [[Number; 4]; 2],
    /// Packets per slot, for both pairs together.
    pub throughput: Number,
}

/// Every extreme equilibrium. A price is a formula, `optimal`, `min` or `max`, and `c_fd` defaults
/// to 2β·`c_hd`. A rational game gives exact fractions, and any other is rounded to `digits`.
///
/// ```
/// let network = fdnash::Network::new(&[("iota_c", "1/5"), ("iota_f", "4/5")])?;
/// let equilibria = fdnash::equilibria(&network, "1/2", Some("13/20"), 40)?;
/// assert!(equilibria.iter().any(|each| each.strategies[0][3].as_str() == "125/196"));
/// # Ok::<(), fdnash::Error>(())
/// ```
pub fn equilibria(
    network: &Network,
    c_hd: &str,
    c_fd: Option<&str>,
    digits: u32,
) -> Result<Vec<Equilibrium>, Error> {
    let digits = Setting::flag("digits", &digits.to_string()).digits()?;
    let mut given = Given {
        network: network.settings.clone(),
        ..Given::default()
    };
    given.set_price(Symbol::CHd, &Setting::flag("c_hd", c_hd));
    if let Some(c_fd) = c_fd {
        given.set_price(Symbol::CFd, &Setting::flag("c_fd", c_fd));
    }
    let survey = on_threads(None, || {
        Solved::new(&Pairs::new(&given, &network.checked, &[])?)?.survey(digits)
    })?;
    let extreme = survey.extreme.iter().map(|row| Equilibrium {
        strategies: [&row.p1, &row.p2].map(|strategy| strategy.each_ref().map(Number::of_game)),
        throughput: Number::of_game(&row.throughput),
    });
    Ok(extreme.collect())
}

/// A claim with its verdict.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Claim {
    /// As in its file.
    pub id: String,
    /// What the audit found.
    pub verdict: Verdict,
    /// What its file expects.
    pub expected: Verdict,
    /// All that was decided, with each premise that the model adds.
    pub statement: String,
    /// For a refuted claim, each variable's name and exact value. Otherwise it is empty.
    pub counterexample: Vec<(String, String)>,
    /// Why it is undecided, how it was checked, or what has no value at its counterexample.
    pub reason: Option<String>,
    /// Its steps, each as a claim with an id such as `ID-step-1`.
    pub steps: Vec<Claim>,
}

impl Claim {
    fn new(id: String, expected: Verdict, decision: Decision) -> Self {
        Self {
            id,
            expected,
            verdict: decision.verdict(),
            statement: decision.statement.expect("every decision has one"),
            counterexample: decision.counterexample.into_iter().flatten().collect(),
            reason: decision.reason,
            steps: Vec::new(),
        }
    }
}

/// Decides the claims in these files, or the built-in ones about the paper if there are none.
///
/// ```
/// use fdnash::Verdict;
///
/// let claims = fdnash::audit(&[])?;
/// let theorem = claims.iter().find(|claim| claim.id == "theorem-2").unwrap();
/// assert_eq!(theorem.verdict, Verdict::Proved);
/// # Ok::<(), fdnash::Error>(())
/// ```
pub fn audit(files: &[&Path]) -> Result<Vec<Claim>, Error> {
    on_threads(None, || {
        let sources = match files {
            [] => built_in_claims(),
            _ => files
                .iter()
                .map(|path| read_source(path))
                .collect::<Result<_, _>>()?,
        };
        let set = read_claims(&sources, &Default::default(), &Silent)?;

        let audit = AuditView::new(&set, &set.own(), &set.decide_own(&Silent)?);
        let step = |step: StepView| Claim::new(step.id, step.expect, step.decision);
        let claim = |claim: ClaimView| Claim {
            steps: claim.steps.into_iter().map(step).collect(),
            ..Claim::new(claim.wording.id, claim.wording.expect, claim.decision)
        };
        Ok(audit.claims.into_iter().map(claim).collect())
    })
}

/// How a project came out.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Outcome {
    /// The outputs that differ from what is recorded, from the config's folder. Empty after
    /// [`run`].
    pub drifted: Vec<String>,
    /// The keys of the parameters that differ from the recorded ones. Empty after [`run`].
    pub changed_parameters: Vec<String>,
    /// A sentence for each claim whose verdict is not the expected one.
    pub unexpected: Vec<String>,
}

impl Outcome {
    /// Whether the command would exit with 0.
    pub fn is_clean(&self) -> bool {
        self.drifted.is_empty() && self.changed_parameters.is_empty() && self.unexpected.is_empty()
    }
}

fn open(config: &Path) -> Result<Project, Error> {
    let config = Some(config.to_owned());
    let location = Location {
        config,
        ..Location::default()
    };
    Project::open(&location, &Silent)
}

/// Runs every stage of a config, and writes the outputs beside it.
///
/// ```
/// let folder = tempfile::tempdir()?;
/// let config = folder.path().join("pipeline.yaml");
/// std::fs::write(&config, "version: 1\nstages: { fig1: { kind: topology } }")?;
/// assert!(!fdnash::check(&config)?.is_clean());
/// fdnash::run(&config)?;
/// assert!(fdnash::check(&config)?.is_clean());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn run(config: &Path) -> Result<Outcome, Error> {
    let report = on_threads(None, || {
        pipeline::run(&open(config)?, &[], Mode::Write, &Silent)
    })?;
    Ok(Outcome {
        drifted: Vec::new(),
        changed_parameters: Vec::new(),
        unexpected: report.surprises,
    })
}

/// Recomputes every stage of a config and compares it with what [`run`] recorded. It writes
/// nothing.
pub fn check(config: &Path) -> Result<Outcome, Error> {
    let report = on_threads(None, || pipeline::check(&open(config)?, &Silent))?;
    let mut drifted: Vec<_> = report.drift.into_iter().map(|drift| drift.file).collect();
    drifted.dedup();
    Ok(Outcome {
        drifted,
        changed_parameters: report
            .parameters
            .into_iter()
            .map(|change| change.key)
            .collect(),
        unexpected: report.unexpected,
    })
}
