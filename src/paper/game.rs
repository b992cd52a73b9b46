//! The names of the game at any prices.

use super::derive::Derived;
use crate::algebra::Matrix;
use crate::language::{Cause, Condition, Nash, Part, Term, Value};
use crate::model::Symbol::{self, CFd, CHd, PiFd, PiHd, PiW};
use crate::model::{Action, Links, Policy, Prices};
use crate::number::{Field, Signs};

const NOT_ONE: &str = "there is one fair symmetric equilibrium only for beta > 1/2, and not at the prices \
    of Theorem 1's family";

pub fn names() -> Vec<Derived> {
    let links = Links::from_fn(Symbol::term);
    let [wait, half, full, throughput] = fair_equilibrium(&links);
    let [worst, best] = [false, true].map(|seeks_greatest| nash_throughput(&links, seeks_greatest));
    let named = [
        (
            best,
            "best_nash_throughput",
            r"T^{\mathrm{NE}}_{\max}",
            "best equilibrium",
        ),
        (
            worst,
            "worst_nash_throughput",
            r"T^{\mathrm{NE}}_{\min}",
            "worst equilibrium",
        ),
        (
            throughput,
            "fair_nash_throughput",
            r"T^{\mathrm{NE}}",
            "fair symmetric equilibrium",
        ),
    ];
    let mut names = Vec::from(
        named.map(|(term, name, symbol, words)| Derived::of(term.labelled(name), symbol, words)),
    );
    for (term, own) in [(wait, PiW), (half, PiHd), (full, PiFd)] {
        let term = term.labelled(&format!("fair_nash_{}", own.name()));
        let symbol = format!(r"{}^{{\mathrm{{NE}}}}", own.latex());
        names.push(Derived::of(
            term,
            &symbol,
            &format!("{} in equilibrium", own.meaning()),
        ));
    }
    names.push(Derived {
        name: "delivered".to_owned(),
        section: "",
        meaning: "a pair's own packets".to_owned(),
        symbol: r"\tau_1(s_1, s_2)".to_owned(),
        value: Value::Matrix(by_profile(|own, other| links.pair_throughput(own, other))),
    });
    names
}

fn by_profile(entry: impl Fn(Action, Action) -> Term) -> Matrix<Term> {
    Matrix::from_fn(4, 4, |row, column| {
        entry(Action::ALL[row], Action::ALL[column])
    })
}

fn nash_throughput(links: &Links<Term>, seeks_greatest: bool) -> Term {
    let prices = Prices {
        half_duplex: CHd.term(),
        full_duplex: CFd.term(),
    };
    let payoffs = by_profile(|own, other| links.pair_throughput(own, other) - prices.of(own));
    let profiles = by_profile(|first, second| links.profile_throughput(first, second));
    Nash::term(seeks_greatest, &profiles, [&payoffs; 2])
}

/// π_w, π_hd, π_fd and the throughput. Each holds by the first case whose test passes.
///
/// Against a fair strategy, half duplex delivers φC and full duplex 2βφC, for one share C of clear
/// slots. Below the paper's line half duplex is never played, and above it waiting and full duplex
/// are never both played. So C settles the strategy. `16-worked-fair-equilibrium.yaml` has the proof.
fn fair_equilibrium(links: &Links<Term>) -> [Term; 4] {
    let (s, q) = (links.iota_sum(), links.iota_product());
    let (phi, c_hd, c_fd) = (&links.phi, CHd.term(), CFd.term());
    let at_least = |left: &Term, right: Term| Condition::compare(left, Signs::NON_NEGATIVE, &right);
    let at_most = |left: &Term, right: Term| Condition::compare(left, Signs::NON_POSITIVE, &right);
    let on_line = Prices::proportional(c_hd.clone(), &links.beta).full_duplex;
    let is_below = Condition::compare(&c_fd, Signs::NEGATIVE, &on_line);
    let alone = Term::two() * &links.beta * phi;
    // What full duplex costs beyond half duplex, and what it delivers beyond that in a clear slot.
    let (surcharge, bonus) = (c_fd.clone() - &c_hd, alone.clone() - phi);

    let waiting = Policy::without_half_duplex(Term::zero());
    let always_full = Policy::never_waiting(Term::one());
    let some_full = (Term::one() - c_fd.clone() / &alone) / (Term::one() - &q);
    let some_half = (Term::one() - c_hd.clone() / phi) / (Term::two() - &s);
    let mixed = (s.clone() - Term::two() * &surcharge / &bonus) / (s.clone() - Term::two() * &q);
    let cases = [
        (
            Condition::all([is_below.clone(), at_least(&c_fd, alone.clone())]),
            waiting.clone(),
        ),
        (
            Condition::all([is_below.clone(), at_most(&c_fd, alone * &q)]),
            always_full.clone(),
        ),
        (is_below, Policy::without_half_duplex(some_full)),
        (at_least(&c_hd, phi.clone()), waiting),
        (
            at_least(&c_hd, s.clone() * phi / Term::two()),
            Policy::new(some_half, Term::zero()),
        ),
        (
            at_least(&surcharge, s * &bonus / Term::two()),
            Policy::never_waiting(Term::zero()),
        ),
        (at_most(&surcharge, bonus * &q), always_full),
    ];
    let otherwise = Policy::never_waiting(mixed);

    let has_no_family = Condition::any([
        Condition::compare(&c_fd, Signs::NON_ZERO, &on_line),
        at_most(&c_hd, q * phi),
        at_least(&c_hd, phi.clone()),
    ]);
    let is_one = Condition::all([
        Condition::compare(&links.beta, Signs::POSITIVE, &Term::half()),
        has_no_family,
    ]);
    let guard = is_one.guard(&Part::called(NOT_ONE).blamed_for(Cause::OutsideModel));
    let values = |policy: &Policy<Term>| {
        let [wait, half, _, full] = policy.strategy();
        [wait, half, full, policy.throughput(links)]
    };
    let otherwise = values(&otherwise);
    let cases = cases.map(|(test, policy)| (test, values(&policy)));
    std::array::from_fn(|column| {
        let mut chosen = otherwise[column].clone();
        for (test, values) in cases.iter().rev() {
            chosen = test.choose(values[column].clone(), chosen);
        }
        Term::product([guard.raised(&Term::zero(), &Part::called(NOT_ONE)), chosen])
    })
}
