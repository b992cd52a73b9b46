//! Reads claim files. The format is described in `docs/claims.md`.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use itertools::Itertools;

use super::claim::{Claim, ClaimSet, Remark, Task, Wording};
use super::language::{Range, Scope, is_name};
use super::problem::{Problem, Ranges};
use super::simulation::Simulation;
use super::symbol::Symbol;
use super::verdict::Verdict;
use crate::algebra::{Formula, Variable};
use crate::error::{Place, Result, Source, abridged};
use crate::input::{Fields, Node, Setting, suggestion};

const FORMAT_VERSION: usize = 1;
const MAX_CLAIMS: usize = 5000;
const MAX_VARIABLES: usize = 200;
const FILE_KEYS: [&str; 7] = [
    "version",
    "title",
    "variables",
    "define",
    "claims",
    "remarks",
    "outside_lemmas",
];
const CLAIM_KEYS: [&str; 12] = [
    "id",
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
        let names = Symbol::ALL.map(|symbol| symbol.name().to_owned()).to_vec();
        let mut reader = Reader {
            set: Self {
                names,
                claims: Vec::new(),
                remarks: Vec::new(),
                outside_lemmas: Vec::new(),
            },
            ids: BTreeMap::new(),
            corrections: Vec::new(),
        };
        for source in sources {
            reader.file(&Node::parse(source)?)?;
        }
        for correction in &reader.corrections {
            reader.claim_named(correction, "no claim")?;
        }
        Ok(reader.set)
    }
}

struct Reader {
    set: ClaimSet,
    ids: BTreeMap<String, (usize, Option<Place>)>,
    corrections: Vec<Setting>,
}

/// What the claims of one file share.
struct Context {
    title: Option<String>,
    scope: Scope,
    ranges: Ranges,
    /// In the file's order.
    definitions: Vec<(String, Setting)>,
}

impl Reader {
    fn file(&mut self, root: &Node) -> Result<()> {
        root.check_version(FORMAT_VERSION)?;
        let fields = root.fields(&FILE_KEYS)?;
        let claims = fields.require("claims")?;
        if !claims.is_list() || claims.items().is_empty() {
            return Err(claims.mismatch("a list of one or more claims, each starting with `- id:`"));
        }
        let mut context = self.context(&fields)?;
        for node in claims.items() {
            if self.set.claims.len() == MAX_CLAIMS {
                return Err(node.place.error(format!(
                    "there are more than the limit of {MAX_CLAIMS} claims"
                )));
            }
            let claim = self.claim(&node.fields(&CLAIM_KEYS)?, &mut context)?;
            self.set.claims.push(claim);
        }
        self.set.remarks.extend(remarks(&fields, "remarks")?);
        self.set
            .outside_lemmas
            .extend(remarks(&fields, "outside_lemmas")?);
        Ok(())
    }

    fn context(&mut self, fields: &Fields) -> Result<Context> {
        let (mut variables, mut ranges) = (BTreeMap::new(), Ranges::new());
        for (key, range) in fields.entries("variables")? {
            let variable = self.variable(key)?;
            variables.insert(key.text.clone(), variable);
            ranges.insert(variable, Range::of_node(range)?);
        }
        let mut definitions = Vec::new();
        for (key, expression) in fields.entries("define")? {
            require_name(key)?;
            if variables.contains_key(&key.text) {
                return Err(key.error(format!(
                    "`{}` is both a variable and a definition",
                    key.text
                )));
            }
            definitions.push((key.text.clone(), expression.expression()?));
        }
        Ok(Context {
            title: fields.read("title", Setting::prose)?,
            scope: Scope::new(variables, definitions.iter().cloned().collect())?,
            ranges,
            definitions,
        })
    }

    fn variable(&mut self, key: &Setting) -> Result<Variable> {
        require_name(key)?;
        let names = &mut self.set.names;
        let index = names
            .iter()
            .position(|name| *name == key.text)
            .unwrap_or(names.len());
        if index == MAX_VARIABLES + Symbol::ALL.len() {
            return Err(key.error(format!(
                "there are more than the limit of {MAX_VARIABLES} variables"
            )));
        }
        if index == names.len() {
            names.push(key.text.clone());
        }
        Ok(Variable(index as u32))
    }

    fn claim(&mut self, fields: &Fields, context: &mut Context) -> Result<Claim> {
        let wording = wording(fields, context)?;
        let id = fields.require("id")?.setting()?;
        if let Some((_, first)) = self.ids.get(&wording.id) {
            let first = first
                .as_ref()
                .map(|first| format!("it first appears at {}:{}", first.source.name, first.line()));
            return Err(id
                .error(format!("the id `{}` is repeated", abridged(&wording.id)))
                .suggest(first));
        }
        self.corrections.extend(fields.setting("correction")?);
        let task = match fields.get("simulate") {
            Some(_) => Task::Simulation(Simulation::read(fields, &mut context.scope)?),
            None => Task::Algebra(Problem::read(fields, &mut context.scope, &context.ranges)?),
        };
        let lemmas = fields
            .items("using")
            .iter()
            .map(|name| self.lemma(&name.setting()?, &task))
            .try_collect()?;
        self.ids
            .insert(wording.id.clone(), (self.set.claims.len(), id.place));
        Ok(Claim {
            wording,
            task,
            lemmas,
        })
    }

    fn claim_named(&self, name: &Setting, none: &str) -> Result<usize> {
        let found = self.ids.get(&name.prose()?).map(|(index, _)| *index);
        found.ok_or_else(|| {
            let help = suggestion(&name.text, self.ids.keys().map(String::as_str));
            name.error(format!("{none} has the id `{}`", abridged(&name.text)))
                .suggest(help)
        })
    }

    fn lemma(&self, name: &Setting, user: &Task) -> Result<(usize, Formula)> {
        let index = self.claim_named(name, "no earlier claim")?;
        let (Task::Algebra(user), Task::Algebra(lemma)) = (user, &self.set.claims[index].task)
        else {
            return Err(name.error("a simulation proves nothing, so it cannot be a lemma"));
        };
        let instance = user
            .instance_of(lemma)
            .map_err(|limit| name.error(limit.to_string()))?;
        Ok((index, instance))
    }
}

fn require_name(key: &Setting) -> Result<()> {
    match is_name(&key.text) {
        true => Ok(()),
        false => Err(key
            .error(format!("`{}` cannot be a name", abridged(&key.text)))
            .help(
                "use letters, digits and `_`, start with a letter, and avoid `and`, `or` and `not`",
            )),
    }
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

fn one_line(expression: &Setting) -> String {
    expression
        .text
        .replace(['−', '–'], "-")
        .split_whitespace()
        .join(" ")
}

fn wording(fields: &Fields, context: &Context) -> Result<Wording> {
    let id = fields.require("id")?.setting()?;
    if id.prose()?.is_empty() {
        return Err(id.error(format!("`{}` is empty", id.name)));
    }
    let line = |node: &Node| node.expression().map(|expression| one_line(&expression));
    let substitution =
        |(key, value): &(Setting, Node)| line(value).map(|value| format!("{} = {value}", key.text));
    let claim = line(fields.require("claim")?)?;
    let assume: Vec<String> = fields.expressions("assume")?.iter().map(one_line).collect();
    let with: Vec<String> = fields
        .entries("with")?
        .iter()
        .map(substitution)
        .try_collect()?;
    let verdicts = Verdict::ALL.map(|verdict| (verdict.name(), verdict));
    Ok(Wording {
        id: id.prose()?,
        section: context.title.clone(),
        place: fields.read("where", Setting::prose)?,
        title: fields.read("title", Setting::prose)?,
        define: definitions_behind(
            assume
                .iter()
                .chain(&with)
                .chain([&claim])
                .cloned()
                .collect(),
            context,
        ),
        using: fields
            .items("using")
            .iter()
            .map(|name| name.setting()?.prose())
            .try_collect()?,
        expect: fields
            .read("expect", |expect| expect.choice(&verdicts))?
            .unwrap_or(Verdict::Proved),
        correction: fields.read("correction", Setting::prose)?,
        effect: fields.read("effect", Setting::prose)?,
        claim,
        assume,
        with,
    })
}

fn definitions_behind(mut texts: Vec<String>, context: &Context) -> Vec<String> {
    let mut used = BTreeSet::new();
    while let Some(text) = texts.pop() {
        for word in text
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .unique()
        {
            let index = context
                .definitions
                .iter()
                .position(|(name, _)| name == word);
            if let Some(index) = index.filter(|&index| used.insert(index)) {
                texts.push(context.definitions[index].1.text.clone());
            }
        }
    }
    let used = used.into_iter().map(|index| &context.definitions[index]);
    used.map(|(name, expression)| format!("{name} = {}", one_line(expression)))
        .collect()
}
