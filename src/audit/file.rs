//! Reads claim files. The format is described in `docs/claims.md`.

use std::collections::BTreeMap;
use std::sync::Arc;

use itertools::Itertools;

use super::claim::{Claim, ClaimSet, Remark, Task};
use super::problem::Problem;
use super::simulation::Simulation;
use super::wording::{FileWording, Wording};
use crate::algebra::Variable;
use crate::error::{Place, Result, Source, abridged, suggestion};
use crate::input::{Fields, Node, Setting, source};
use crate::kernel::Domain;
use crate::language::{Scope, Term, Value};
use crate::model::Symbol;
use crate::paper::{PAPER_CLAIMS, Paper};

const UNKNOWN_NAME: &str =
    "declare it under `variables:` or `define:`; `fdnash derive` lists the derived names";
const FORMAT_VERSION: usize = 1;
const MAX_CLAIMS: usize = 5000;
const MAX_VARIABLES: usize = 200;
const FILE_KEYS: [&str; 9] = [
    "version",
    "title",
    "group",
    "summary",
    "variables",
    "define",
    "claims",
    "remarks",
    "outside_lemmas",
];
const CLAIM_KEYS: [&str; 14] = [
    "id",
    "group",
    "impact",
    "where",
    "title",
    "assume",
    "claim",
    "expect",
    "with",
    "using",
    "witness",
    "simulate",
    "correction",
    "effect",
];

impl ClaimSet {
    pub fn read(sources: &[Arc<Source>]) -> Result<Self> {
        let mut reader = Reader::new();
        for source in sources {
            reader.file(&Node::parse(source)?)?;
        }
        for correction in &reader.corrections {
            reader.ids.find(correction, "no claim")?;
        }
        Ok(reader.set)
    }
}

/// A claim file's variables and definitions, for formulas outside it. Also returns each
/// variable's name, and the values that the definitions give to the paper's.
pub fn scope_of_file(
    source: &Arc<Source>,
    mut scope: Scope,
) -> Result<(Scope, Vec<String>, Domain)> {
    let (root, mut reader) = (Node::parse(source)?, Reader::new());
    root.check_version(FORMAT_VERSION)?;
    let (domain, _) = reader.declarations(&root.fields(&FILE_KEYS)?, &mut scope)?;
    Ok((scope, reader.set.names, domain))
}

/// Each claim's index, and where its id stands.
#[derive(Default)]
struct Ids(BTreeMap<String, (usize, Option<Place>)>);

impl Ids {
    fn find(&self, name: &Setting, none: &str) -> Result<usize> {
        let found = self.0.get(&name.prose()?).map(|(index, _)| *index);
        found.ok_or_else(|| {
            let help = suggestion(&name.text, self.0.keys().map(String::as_str));
            name.error(format!("{none} has the id `{}`", abridged(&name.text)))
                .suggest(help)
        })
    }
}

struct Reader {
    set: ClaimSet,
    ids: Ids,
    corrections: Vec<Setting>,
    /// The built-in claims, once some claim has asked for one as a lemma.
    borrowed: Option<Ids>,
    is_borrowing: bool,
}

impl Reader {
    fn new() -> Self {
        let names = Symbol::all()
            .map(|symbol| symbol.name().to_owned())
            .collect();
        Self {
            set: ClaimSet {
                names,
                ..ClaimSet::default()
            },
            ids: Ids::default(),
            corrections: Vec::new(),
            borrowed: None,
            is_borrowing: false,
        }
    }

    fn file(&mut self, root: &Node) -> Result<()> {
        root.check_version(FORMAT_VERSION)?;
        let fields = root.fields(&FILE_KEYS)?;
        let claims = fields.require("claims")?;
        if !claims.is_list() || claims.items().is_empty() {
            return Err(claims.mismatch("a list of one or more claims, each starting with `- id:`"));
        }
        let mut scope = Scope::new(Arc::new(Paper::default()), UNKNOWN_NAME);
        let (domain, wording) = self.declarations(&fields, &mut scope)?;
        for node in claims.items() {
            if self.ids.0.len() == MAX_CLAIMS {
                return Err(node.place.error(format!(
                    "there are more than the limit of {MAX_CLAIMS} claims"
                )));
            }
            let fields = node.fields(&CLAIM_KEYS)?;
            self.claim(
                &fields,
                Wording::read(&fields, &wording)?,
                &mut scope,
                &domain,
            )?;
        }
        if !self.is_borrowing {
            self.set.remarks.extend(remarks(&fields, "remarks")?);
            self.set
                .outside_lemmas
                .extend(remarks(&fields, "outside_lemmas")?);
            self.set
                .summaries
                .extend(fields.read("summary", Setting::prose)?);
        }
        Ok(())
    }

    fn declarations(
        &mut self,
        fields: &Fields,
        scope: &mut Scope,
    ) -> Result<(Domain, FileWording)> {
        let mut domain = Domain::default();
        for (key, range) in fields.entries("variables")? {
            let variable = self.variable(key)?;
            scope.bind(&key.text, Value::Number(Term::variable(variable)));
            domain.declared.insert(variable, super::range::read(range)?);
        }
        let mut definitions = Vec::new();
        for (key, expression) in fields.entries("define")? {
            if scope.owns(key.formula_name()?) {
                return Err(key.error(format!(
                    "`{}` is both a variable and a definition",
                    key.text
                )));
            }
            definitions.push((key.text.clone(), expression.expression()?.formula()));
        }
        domain.values =
            scope.define(&definitions, |name| declared_as(name).map(Symbol::variable))?;
        let replaced = domain
            .values
            .keys()
            .map(|&variable| self.set.names[variable.0 as usize].clone());
        let wording = FileWording {
            title: fields.read("title", Setting::prose)?,
            group: fields.read("group", Setting::prose)?,
            replacing: replaced.collect(),
            definitions,
        };
        Ok((domain, wording))
    }

    fn variable(&mut self, key: &Setting) -> Result<Variable> {
        if let Some(symbol) = declared_as(key.formula_name()?) {
            return Ok(symbol.variable());
        }
        let own = &self.set.names[Symbol::all().len()..];
        let position = own
            .iter()
            .position(|name| *name == key.text)
            .unwrap_or(own.len());
        if position == MAX_VARIABLES && !self.is_borrowing {
            return Err(key.error(format!(
                "there are more than the limit of {MAX_VARIABLES} variables"
            )));
        }
        if position == own.len() {
            self.set.names.push(key.text.clone());
        }
        Ok(Variable((Symbol::all().len() + position) as u32))
    }

    fn claim(
        &mut self,
        fields: &Fields,
        wording: Wording,
        scope: &mut Scope,
        domain: &Domain,
    ) -> Result<()> {
        let id = fields.require("id")?.setting()?;
        if let Some((_, first)) = self.ids.0.get(&wording.id) {
            let first = first
                .as_ref()
                .map(|first| format!("it first appears at {}:{}", first.source.name, first.line()));
            return Err(id
                .error(format!("the id `{}` is repeated", abridged(&wording.id)))
                .suggest(first));
        }
        let mut lemmas: Vec<Setting> = fields
            .items("using")
            .iter()
            .map(Node::setting)
            .try_collect()?;
        let task = match fields.get("simulate") {
            Some(_) => Task::Simulation(Simulation::read(fields, scope)?),
            None => {
                let problem = Problem::read(fields, scope, domain)?;
                if fields.get("using").is_none() && !self.is_borrowing {
                    lemmas.extend(
                        problem
                            .standard_lemmas()
                            .map(|id| Setting::flag("using", id)),
                    );
                }
                Task::Algebra(Box::new(problem))
            }
        };
        if !self.is_borrowing {
            self.corrections.extend(fields.setting("correction")?);
            if let Task::Algebra(problem) = &task {
                let text = fields.require("claim")?.expression()?;
                problem
                    .goal()
                    .map_err(|limit| text.error(limit.to_string()))?;
            }
        }
        let lemmas = lemmas.iter().map(|name| self.lemma(name)).try_collect()?;
        self.ids
            .0
            .insert(wording.id.clone(), (self.set.claims.len(), id.place));
        self.set.claims.push(Claim {
            wording,
            task,
            lemmas,
            is_borrowed: self.is_borrowing,
        });
        Ok(())
    }

    /// An earlier claim, or else a built-in one.
    fn lemma(&mut self, name: &Setting) -> Result<usize> {
        let index = match self.ids.find(name, "no earlier claim") {
            Err(error) if !self.is_borrowing => {
                let built_in = self.built_in()?.find(name, "no earlier or built-in claim");
                built_in.map_err(|other| if error.has_help() { error } else { other })?
            }
            found => found?,
        };
        match self.set.claims[index].task {
            Task::Algebra(_) => Ok(index),
            Task::Simulation(_) => {
                Err(name.error("a simulation proves nothing, so it cannot be a lemma"))
            }
        }
    }

    fn built_in(&mut self) -> Result<&Ids> {
        if self.borrowed.is_none() {
            let own = std::mem::take(&mut self.ids);
            self.is_borrowing = true;
            for (name, text) in PAPER_CLAIMS {
                self.file(&Node::parse(&source(name, text.as_bytes()))?)?;
            }
            self.is_borrowing = false;
            self.borrowed = Some(std::mem::replace(&mut self.ids, own));
        }
        Ok(self.borrowed.get_or_insert_default())
    }
}

/// The variable that a claim file means when it declares or defines this name.
fn declared_as(name: &str) -> Option<Symbol> {
    Symbol::named(name)
        .filter(|symbol| symbol.name() == name && symbol.variable() < Symbol::Alpha.variable())
}

fn remarks(fields: &Fields, key: &str) -> Result<Vec<Remark>> {
    let remark = |node: &Node| {
        let fields = node.fields(&["where", "text"])?;
        let prose = |key| fields.require(key)?.setting()?.prose();
        Ok(Remark {
            place: prose("where")?,
            text: prose("text")?,
        })
    };
    fields.items(key).iter().map(remark).collect()
}
