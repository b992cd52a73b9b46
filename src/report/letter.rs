//! The audit as a referee would put it: a verdict on each part of the paper, the right formulas,
//! and then the findings. Every verdict and every value here comes from a claim.

use itertools::Itertools;
use serde::Serialize;

use super::ClaimView;
use super::statement::Clause;
use crate::audit::{Coordinate, Impact, OutlineRow, Sides, Verdict};
use crate::language::{Chain, Term, as_latex, number_in_latex};
use crate::model::{Edge, Symbol};
use crate::number::Signs;
use crate::paper::{best, by_rules};
use crate::typeset::{cases_in_latex, symbol_in_latex};

/// The definitions that the letter gives at its top.
const THROUGHOUT: [&str; 3] = [
    "s = iota_c + iota_f",
    "q = iota_c*iota_f",
    "D = 1 - q - beta*(2 - s)",
];

#[derive(Serialize)]
pub(super) struct Letter<'a> {
    rows: Vec<Row<'a>>,
    /// The corrected Eq. (5), and the optimum. They are left out unless their claims are proved.
    edges: Vec<Display>,
    optimum: Vec<Display>,
    /// Those that matter most come first.
    findings: Vec<Erratum<'a>>,
    /// The findings that are only about wording.
    notes: Vec<Erratum<'a>>,
}

#[derive(Serialize)]
struct Row<'a> {
    place: &'a str,
    text: &'a str,
    verdict: &'static str,
    impact: Option<Impact>,
    /// What holds, where the paper differs.
    corrections: Vec<Quote<'a>>,
    /// The numbers of its findings.
    findings: Vec<usize>,
    claims: Vec<ClaimLink<'a>>,
}

#[derive(Clone, Serialize)]
struct ClaimLink<'a> {
    id: &'a str,
    /// The claim's place in the report, from 1.
    number: usize,
}

#[derive(Serialize)]
struct Display {
    title: &'static str,
    formulas: Vec<String>,
}

#[derive(Serialize)]
struct Erratum<'a> {
    place: &'a str,
    impact: Option<Impact>,
    effect: Option<&'a str>,
    says: Quote<'a>,
    holds: Quote<'a>,
    /// Each coordinate of the counterexample, in LaTeX.
    point: Vec<String>,
    /// If the paper has a wrong formula for a quantity: its true value there, and the paper's.
    values: Option<[String; 2]>,
    /// Otherwise, an equation for each side of the comparison that fails.
    sides: Vec<String>,
}

/// Such as `c_fd = 0.65`, in LaTeX. A side that is a plain number is left out.
fn sides_with_values(sides: &Sides) -> Vec<String> {
    let Some(chain) = Chain::of(&sides.comparison) else {
        return Vec::new();
    };
    let named = chain
        .outer_sides()
        .into_iter()
        .zip([&sides.left, &sides.right]);
    let equation = |(side, value): (&str, &String)| {
        let latex =
            as_latex(side, &symbol_in_latex).filter(|_| side.contains(char::is_alphabetic))?;
        Some(format!("{} = {}", latex.text, number_in_latex(value)))
    };
    named.filter_map(equation).collect()
}

#[derive(Clone, Serialize)]
struct Quote<'a> {
    link: ClaimLink<'a>,
    title: &'a str,
    formula: Option<Shown>,
    /// `None` if it is the expected one.
    surprise: Option<Verdict>,
}

/// A formula under `shows`.
#[derive(Clone, Serialize)]
pub(super) struct Shown {
    latex: String,
    clauses: Vec<Clause>,
    doubt: Option<String>,
}

impl Shown {
    pub fn of(claim: &ClaimView) -> Option<Self> {
        let mut premises = claim.conditions_of_shown.clone();
        let is_said = |text: &str| claim.wording.is_built_in && THROUGHOUT.contains(&text);
        premises
            .definitions
            .retain(|definition| !is_said(&definition.text));
        Some(Self {
            clauses: premises.clauses(),
            latex: as_latex(claim.wording.shows.as_ref()?, &symbol_in_latex)?.text,
            doubt: claim.doubt_of_shown(),
        })
    }
}

fn side(index: usize, claim: &ClaimView) -> Quote<'_> {
    let wording = &claim.wording;
    Quote {
        link: ClaimLink {
            id: &wording.id,
            number: index + 1,
        },
        title: wording.title.as_deref().unwrap_or(&wording.id),
        formula: Shown::of(claim),
        surprise: (!claim.is_as_expected()).then(|| claim.decision.verdict()),
    }
}

impl<'a> Erratum<'a> {
    fn of(index: usize, claims: &'a [ClaimView]) -> Option<Self> {
        let ClaimView {
            wording, decision, ..
        } = &claims[index];
        let correction = wording.correction.as_ref()?;
        let (corrected, correction) = claims
            .iter()
            .find_position(|candidate| candidate.wording.id == *correction)?;
        // With more, the claim is a list of alternatives, and no one pair of values tells.
        let sides = decision.sides.first().filter(|_| decision.sides.len() <= 2);
        let is_of_formula = matches!(wording.impact, Some(Impact::Result | Impact::None));
        let equation = sides.filter(|sides| is_of_formula && sides.signs == Signs::ZERO);
        Some(Self {
            place: wording.place.as_deref().unwrap_or(&wording.id),
            impact: wording.impact,
            effect: wording.effect.as_deref(),
            says: side(index, &claims[index]),
            holds: side(corrected, correction),
            point: point(&claims[index]),
            values: equation
                .map(|sides| [&sides.left, &sides.right].map(|value| number_in_latex(value))),
            sides: sides.map(sides_with_values).unwrap_or_default(),
        })
    }
}

/// Without the variables that only stand in for one of the model's.
fn point(claim: &ClaimView) -> Vec<String> {
    let coordinates = claim.decision.telling_point.iter().flatten();
    let shown = coordinates.filter(|coordinate| !coordinate.stands_in);
    let equation = |coordinate: &Coordinate| {
        let value = coordinate.value.rational_value()?;
        Some(format!("{} = {value}", symbol_in_latex(&coordinate.name)))
    };
    shown.filter_map(equation).collect()
}

impl<'a> Letter<'a> {
    /// The user's own claims are no part of it.
    pub fn new(claims: &'a [ClaimView], outline: &'a [OutlineRow]) -> Self {
        let of_paper = (0..claims.len()).filter(|&index| claims[index].wording.is_built_in);
        let all = of_paper.filter_map(|index| Erratum::of(index, claims));
        let ranked = all.sorted_by_key(|finding| (finding.impact.is_none(), finding.impact));
        let (notes, findings): (Vec<_>, Vec<_>) =
            ranked.partition(|finding| finding.impact == Some(Impact::Wording));
        let is_proved = |id: &str| {
            let mut covered = claims
                .iter()
                .filter(|claim| claim.wording.is_built_in && claim.wording.id == id);
            covered.any(|claim| claim.decision.verdict() == Verdict::Proved)
        };
        Self {
            rows: outline
                .iter()
                .filter_map(|row| Row::of(row, claims, &findings))
                .collect(),
            edges: if is_proved("boundary-code") {
                edges()
            } else {
                Vec::new()
            },
            optimum: if is_proved("best-throughput") {
                optimum()
            } else {
                Vec::new()
            },
            findings,
            notes,
        }
    }
}

impl<'a> Row<'a> {
    /// `None` if none of its claims is there.
    fn of(row: &'a OutlineRow, claims: &'a [ClaimView], findings: &[Erratum<'a>]) -> Option<Self> {
        let covered: Vec<_> = claims
            .iter()
            .enumerate()
            .filter(|(_, claim)| row.covers(&claim.wording.id))
            .collect();
        let with = |verdict| {
            covered
                .iter()
                .map(|(_, claim)| claim)
                .filter(move |claim| claim.decision.verdict() == verdict)
        };
        let impact = with(Verdict::Refuted)
            .map(|claim| claim.wording.impact.unwrap_or(Impact::Result))
            .min();
        let verdict = match impact {
            _ if covered.is_empty() => return None,
            Some(Impact::Result) => "wrong",
            Some(Impact::Scope) => "holds in part",
            Some(Impact::None) => "misprint",
            _ if with(Verdict::Undecided).next().is_some() => "undecided",
            _ if with(Verdict::Checked).next().is_some() => "only checked",
            Some(Impact::Wording) => "holds; see note",
            None => "holds",
        };
        let numbered = findings.iter().zip(1..);
        let own_findings: Vec<_> = numbered
            .filter(|(finding, _)| row.covers(finding.says.link.id))
            .collect();
        let right = own_findings.iter().map(|(finding, _)| &finding.holds);
        Some(Self {
            place: &row.place,
            text: &row.text,
            verdict,
            impact,
            corrections: right
                .filter(|side| side.surprise.is_none())
                .cloned()
                .collect(),
            findings: own_findings.iter().map(|(_, number)| *number).collect(),
            claims: covered
                .iter()
                .map(|&(index, claim)| side(index, claim).link)
                .collect(),
        })
    }
}

fn equation(left: &str, term: &Term) -> String {
    format!("{left} = {}", cases_in_latex(term))
}

/// From the rules that `solve` runs.
fn edges() -> Vec<Display> {
    let display = |(edge, title): (Edge, &'static str)| {
        let [_, half, full, throughput, ..] = by_rules(edge.rules());
        let policy = match edge {
            Edge::R1 => equation(Symbol::PiHd.latex(), &half),
            _ => equation(Symbol::PiFd.latex(), &full),
        };
        Display {
            title,
            formulas: vec![equation(r"\max T", &throughput), policy],
        }
    };
    let titles = [
        "On ∂R1, without full duplex",
        "On ∂R2, without half duplex",
        "On ∂R3, without waiting",
    ];
    Edge::ALL.into_iter().zip(titles).map(display).collect()
}

fn optimum() -> Vec<Display> {
    let [_, half, full, throughput, price, _] = best();
    let named = |term: &Term| equation(&symbol_in_latex(term.label().unwrap_or_default()), term);
    vec![
        Display {
            title: "The throughput, and the price that makes the strategy an equilibrium",
            formulas: vec![named(throughput), named(price)],
        },
        Display {
            title: "The strategy",
            formulas: vec![named(half), named(full)],
        },
    ]
}
