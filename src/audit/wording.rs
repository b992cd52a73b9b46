//! A claim in its author's words.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::Verdict;
use super::steps::WrittenStep;
use crate::environment::{CLAIM_FILE_KEYS, Declarations};
use crate::error::Result;
use crate::input::{Fields, Node, Setting, source};
use crate::language::{Range, Text, as_latex};
use crate::paper::built_in_file;

/// How much a finding matters, from the most.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Impact {
    /// A result is different.
    Result,
    /// A result holds in fewer cases, or is described wrongly.
    Scope,
    /// A misprint, on which no result rests.
    None,
    /// False as it is formalised here, and true on its authors' natural reading.
    Wording,
}

/// It is shown as `name = formula`.
#[derive(Debug, Clone, serde::Serialize)]
#[serde(into = "String")]
pub struct NamedFormula {
    pub name: String,
    pub formula: String,
}

impl From<NamedFormula> for String {
    fn from(named: NamedFormula) -> Self {
        format!("{} = {}", named.name, named.formula)
    }
}

/// Each formula as it is shown.
pub fn lines(formulas: &[NamedFormula]) -> Vec<String> {
    formulas.iter().cloned().map(String::from).collect()
}

/// What the reports quote of a claim. Each text is on one line.
#[derive(Debug, Clone, serde::Serialize)]
pub struct Wording {
    pub id: String,
    /// The title of the claim's file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub section: Option<String>,
    /// Claims are counted by group.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub group: Option<String>,
    #[serde(rename = "where", skip_serializing_if = "Option::is_none")]
    pub place: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    pub claim: String,
    /// False if it was left to follow from its steps.
    #[serde(skip)]
    pub is_written_out: bool,
    /// The claim in the paper's own symbols, as the reports typeset it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shows: Option<String>,
    /// Whether it is one of those that `fdnash init` writes, in its own file.
    #[serde(skip)]
    pub is_built_in: bool,
    pub assume: Vec<String>,
    pub with: Vec<NamedFormula>,
    /// The file's definitions that the claim needs.
    pub define: Vec<NamedFormula>,
    /// The defining equations that it rests on, though its own formulas would not bring them in.
    #[serde(skip)]
    pub equations: Vec<NamedFormula>,
    /// The declared ranges that bear on it.
    #[serde(skip)]
    pub ranges: Vec<(String, Range)>,
    #[serde(skip)]
    pub simulate: Vec<NamedFormula>,
    pub using: Vec<String>,
    pub expect: Verdict,
    /// The id of the claim that says what is true instead. It makes this claim a finding.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub correction: Option<String>,
    /// Whether a conclusion of the paper changes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub effect: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub impact: Option<Impact>,
}

/// What the claims of one file share.
pub(super) struct FileWording {
    title: Option<String>,
    group: Option<String>,
    /// Those of the built-in file of this name, if there is one.
    built_in_ids: BTreeSet<String>,
}

fn one_line(expression: &Setting) -> String {
    Text::new(&expression.text, None).whole().line()
}

fn named_formula((key, value): &(Setting, Node)) -> Result<NamedFormula> {
    Ok(NamedFormula {
        name: key.text.clone(),
        formula: one_line(&value.expression()?),
    })
}

fn shown_formula(node: &Node) -> Result<String> {
    let formula = node.expression()?;
    match as_latex(&formula.text, &str::to_owned) {
        Some(_) => Ok(one_line(&formula)),
        None => Err(formula.out_of_range("a formula")),
    }
}

impl Wording {
    pub(super) fn read(fields: &Fields, claim: &Text, file: &FileWording) -> Result<Self> {
        let id = fields.require("id")?.setting()?;
        if id.prose()?.is_empty() {
            return Err(id.error(format!("`{}` is empty", id.name)));
        }
        let assume = fields.expressions("assume")?.iter().map(one_line).collect();
        let with = fields
            .entries("with")?
            .iter()
            .map(named_formula)
            .try_collect()?;
        let simulate = fields.entries("simulate")?.iter().map(named_formula);
        let impacts = [
            ("result", Impact::Result),
            ("scope", Impact::Scope),
            ("none", Impact::None),
            ("wording", Impact::Wording),
        ];
        Ok(Self {
            is_built_in: file.built_in_ids.contains(&id.text),
            is_written_out: fields.get("claim").is_some(),
            shows: fields.get("shows").map(shown_formula).transpose()?,
            id: id.prose()?,
            section: file.title.clone(),
            group: fields.read("group", Setting::prose)?.or(file.group.clone()),
            place: fields.read("where", Setting::prose)?,
            title: fields.read("title", Setting::prose)?,
            define: Vec::new(),
            equations: Vec::new(),
            ranges: Vec::new(),
            simulate: simulate.flatten().collect(),
            using: fields
                .items("using")
                .iter()
                .map(|name| name.setting()?.prose())
                .try_collect()?,
            expect: Verdict::expected_by(fields)?,
            correction: fields.read("correction", Setting::prose)?,
            effect: fields.read("effect", Setting::prose)?,
            impact: fields.read("impact", |impact| impact.choice(&impacts))?,
            claim: claim.whole().line(),
            assume,
            with,
        })
    }

    /// The wording of a step or a shown formula, which has its claim's assumptions and values.
    fn of_part(&self, id: String, condition: &Text, expect: Verdict) -> Self {
        Self {
            id,
            claim: condition.whole().line(),
            expect,
            title: None,
            shows: None,
            correction: None,
            effect: None,
            impact: None,
            define: Vec::new(),
            equations: Vec::new(),
            ranges: Vec::new(),
            ..self.clone()
        }
    }

    pub(super) fn shows_its_claim(&self) -> bool {
        self.shows.as_ref() == Some(&self.claim)
    }

    /// A finding shows what the paper says, which should be refuted.
    pub fn expected_of_shown(&self) -> Verdict {
        if self.correction.is_some() || self.expect == Verdict::Refuted {
            Verdict::Refuted
        } else {
            Verdict::Proved
        }
    }

    /// `None` unless it shows another formula than its claim.
    pub(super) fn of_shown(&self) -> Option<Self> {
        let shows = self.shows.as_ref().filter(|_| !self.shows_its_claim())?;
        let id = format!("{}-shows", self.id);
        Some(self.of_part(id, &Text::new(shows, None), self.expected_of_shown()))
    }

    /// A step's title is its reason.
    pub(super) fn of_step(&self, number: usize, step: &WrittenStep) -> Result<Self> {
        let id = format!("{}-step-{number}", self.id);
        let mut wording = self.of_part(id, &step.formula, step.expect);
        wording.title.clone_from(&step.why);
        for name in step.using.iter().flatten() {
            wording.using.push(name.prose()?);
        }
        Ok(wording)
    }

    /// Adds what the file says under these names.
    pub(super) fn rests_on(&mut self, file: &Declarations, names: &BTreeSet<String>) {
        for (key, formula) in &file.definitions {
            self.define
                .extend(names.get(&key.text).map(|name| NamedFormula {
                    name: name.clone(),
                    formula: formula.whole().line(),
                }));
        }
        for (key, range) in &file.variables {
            let name = names.get(&key.text);
            self.ranges
                .extend(name.map(|name| (name.clone(), range.clone())));
        }
    }
}

impl FileWording {
    pub fn read(fields: &Fields) -> Result<Self> {
        Ok(Self {
            title: fields.read("title", Setting::prose)?,
            group: fields.read("group", Setting::prose)?,
            built_in_ids: built_in_ids(fields)?,
        })
    }
}

fn built_in_ids(file: &Fields) -> Result<BTreeSet<String>> {
    let source_of_file = &file.place().source;
    let Some(text) = built_in_file(&source_of_file.name) else {
        return Ok(BTreeSet::new());
    };
    let root;
    let claims = if text == source_of_file.text {
        file.items("claims")
    } else {
        root = Node::parse(&source(&source_of_file.name, text))?;
        root.fields(&CLAIM_FILE_KEYS)?.items("claims")
    };
    let ids = claims.iter().filter_map(|claim| claim.peek("id").ok()?);
    Ok(ids.map(|id| id.text).collect())
}
