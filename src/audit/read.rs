//! Reads claim files. The format is described in `docs/claims.md`. This is part of the trusted
//! path: a verdict is about what is read here.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use itertools::Itertools;

use super::context::FileContext;
use super::problem::Problem;
use crate::audit::claim::{ClaimSet, Entry, OutlineRow, Remark, Subject};
use crate::audit::simulation::Simulation;
use crate::audit::wording::{FileWording, Wording};
use crate::environment::{CLAIM_FILE_KEYS, CLAIM_FILE_VERSION, Declarations, Environment};
use crate::error::{Error, Place, Result, Source, abridged, suggestion};
use crate::input::{Fields, Node, Setting, source};
use crate::paper::{PAPER_CLAIMS, Paper, is_unchanged};

const UNKNOWN_NAME: &str =
    "declare it under `variables:` or `define:`; `fdnash derive` lists the derived names";
const MAX_CLAIMS: usize = 5000;
const MAX_VARIABLES: usize = 200;
const CLAIM_KEYS: [&str; 15] = [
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
    "shows",
];

pub fn read_claims(sources: &[Arc<Source>]) -> Result<ClaimSet> {
    let mut reader = ClaimReader::default();
    for source in sources {
        reader.file(&Node::parse(source)?, &|_| true)?;
    }
    for correction in &reader.corrections {
        reader.ids.find(correction, "no claim")?;
    }
    Ok(reader.set)
}

/// Each claim's index, and where its id stands.
#[derive(Default)]
struct Ids(BTreeMap<String, (usize, Option<Place>)>);

impl Ids {
    fn find(&self, name: &Setting, none: &str) -> Result<usize> {
        let found = self.0.get(&name.prose()?).map(|(index, _)| *index);
        found.ok_or_else(|| unknown_id(name, none, self.0.keys()))
    }
}

#[derive(Default)]
struct ClaimReader {
    set: ClaimSet,
    ids: Ids,
    corrections: Vec<Setting>,
    /// The built-in files, once some claim has asked for a lemma from them.
    built_in: Option<Arc<BuiltIn>>,
    borrowed: Ids,
    is_borrowing: bool,
}

impl ClaimReader {
    fn file(&mut self, root: &Node, is_wanted: &dyn Fn(&Node) -> bool) -> Result<()> {
        root.check_version(CLAIM_FILE_VERSION)?;
        let fields = root.fields(&CLAIM_FILE_KEYS)?;
        let claims = fields.require("claims")?;
        if !claims.is_list() || claims.items().is_empty() {
            return Err(claims.mismatch("a list of one or more claims, each starting with `- id:`"));
        }
        let declarations = Arc::new(Declarations::read(&fields)?);
        let paper = Paper {
            has_leak: declarations.has_leak(),
        };
        let wording = FileWording::read(&fields)?;
        let mut usual = self.context(root, &declarations, paper)?;
        // A claim that brings up η is about a network with a leak, even if its file is not.
        let mut leaking = None;
        let mut used = BTreeSet::new();
        for node in claims.items().iter().filter(|node| is_wanted(node)) {
            if self.ids.0.len() == MAX_CLAIMS {
                return Err(node.place.error(format!(
                    "there are more than the limit of {MAX_CLAIMS} claims"
                )));
            }
            let fields = node.fields(&CLAIM_KEYS)?;
            let wording = Wording::read(&fields, &wording)?;
            let context = match &mut leaking {
                _ if paper.has_leak || !wording.mentions_leak() => &mut usual,
                Some(context) => context,
                none => none.insert(self.context(root, &declarations, Paper { has_leak: true })?),
            };
            self.claim(&fields, wording, context)?;
            used.append(&mut context.used);
        }
        if !self.is_borrowing {
            for (name, _) in &declarations.definitions {
                if !used.contains(name) && paper.symbol(name).is_none() {
                    self.set.notes.push(paper.unused_note(name));
                }
            }
            for row in fields.items("outline") {
                self.set.outline.push(outline_row(row)?);
            }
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

    fn context(
        &mut self,
        root: &Node,
        declarations: &Arc<Declarations>,
        paper: Paper,
    ) -> Result<FileContext> {
        let names = &mut self.set.names;
        for (key, _) in &declarations.variables {
            if paper.symbol(&key.text).is_none() {
                names.own(&key.text);
            }
            if names.own_count() > MAX_VARIABLES && !self.is_borrowing {
                return Err(key.error(format!(
                    "there are more than the limit of {MAX_VARIABLES} variables"
                )));
            }
        }
        let (environment, declared) =
            Environment::of_file(declarations, paper, names, UNKNOWN_NAME)?;
        Ok(FileContext {
            environment,
            declarations: declarations.clone(),
            declared,
            paper,
            is_unchanged: is_unchanged(&root.place.source.text),
            used: BTreeSet::new(),
        })
    }

    fn claim(
        &mut self,
        fields: &Fields,
        mut wording: Wording,
        context: &mut FileContext,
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
        let mut standard = Vec::new();
        let using: Vec<Setting> = fields
            .items("using")
            .iter()
            .map(Node::setting)
            .try_collect()?;
        let task = match fields.get("simulate") {
            Some(_) => Subject::Simulation(Simulation::read(fields, context)?),
            None => {
                let problem = Problem::read(fields, context)?;
                if !self.is_borrowing {
                    let notes = problem.usage.notes.iter();
                    let id = abridged(&wording.id);
                    self.set
                        .notes
                        .extend(notes.map(|note| format!("claim `{id}`: {note}")));
                }
                if fields.get("using").is_none() && !self.is_borrowing {
                    standard = problem.standard_lemmas();
                }
                Subject::Algebra(Box::new(problem))
            }
        };
        wording.rests_on(&context.declarations, &context.used);
        if !self.is_borrowing {
            self.corrections.extend(fields.setting("correction")?);
            // A claim about two points is seldom multiplied out whole.
            if let Subject::Algebra(problem) = &task
                && !problem.has_two_points()
            {
                let text = fields.require("claim")?.expression()?;
                problem
                    .multiplied_out()
                    .map_err(|limit| text.error(limit.to_string()))?;
            }
        }
        let mut lemmas: Vec<_> = using.iter().map(|name| self.lemma(name)).try_collect()?;
        for id in standard {
            lemmas.push(self.standard_lemma(id)?);
        }
        let is_unchanged = context.is_unchanged
            && (lemmas.iter()).all(|&lemma| self.set.claims[lemma].is_unchanged);
        self.ids
            .0
            .insert(wording.id.clone(), (self.set.claims.len(), id.place));
        self.set.claims.push(Entry {
            file: fields.place().source.name.clone(),
            wording,
            task,
            lemmas,
            is_borrowed: self.is_borrowing,
            is_unchanged,
        });
        Ok(())
    }

    /// An earlier claim, or else a built-in one.
    fn lemma(&mut self, name: &Setting) -> Result<usize> {
        let index = match self.ids.find(name, "no earlier claim") {
            Err(error) if !self.is_borrowing => {
                let built_in = self.borrow(name, "no earlier or built-in claim");
                built_in.map_err(|other| if error.has_help() { error } else { other })?
            }
            found => found?,
        };
        match self.set.claims[index].task {
            Subject::Algebra(_) => Ok(index),
            Subject::Simulation(_) => {
                Err(name.error("a simulation proves nothing, so it cannot be a lemma"))
            }
        }
    }

    /// The built-in claim, whatever the user has under its id. An unchanged copy saves the work.
    fn standard_lemma(&mut self, id: &str) -> Result<usize> {
        let name = Setting::flag("using", id);
        match self.ids.find(&name, "") {
            Ok(copy) if self.set.claims[copy].is_unchanged => Ok(copy),
            _ => self.borrow(&name, "no built-in claim"),
        }
    }

    /// Reads a built-in claim and its lemmas, and no others.
    fn borrow(&mut self, name: &Setting, none: &str) -> Result<usize> {
        let built_in = match &self.built_in {
            Some(known) => known.clone(),
            None => self.built_in.insert(Arc::new(BuiltIn::parse()?)).clone(),
        };
        let mut wanted = BTreeSet::new();
        let mut pending = vec![name.prose()?];
        while let Some(id) = pending.pop() {
            let Some(lemmas) = built_in.lemmas.get(&id) else {
                return Err(unknown_id(name, none, built_in.lemmas.keys()));
            };
            if !self.borrowed.0.contains_key(&id) && wanted.insert(id) {
                pending.extend(lemmas.iter().cloned());
            }
        }
        let is_wanted =
            |claim: &Node| id_and_lemmas(claim).is_ok_and(|(id, _)| wanted.contains(&id));
        std::mem::swap(&mut self.ids, &mut self.borrowed);
        self.is_borrowing = true;
        for root in &built_in.files {
            if root
                .fields(&CLAIM_FILE_KEYS)?
                .items("claims")
                .iter()
                .any(is_wanted)
            {
                self.file(root, &is_wanted)?;
            }
        }
        self.is_borrowing = false;
        std::mem::swap(&mut self.ids, &mut self.borrowed);
        self.borrowed.find(name, none)
    }
}

/// The built-in files as YAML, with each claim's id and those of its lemmas.
struct BuiltIn {
    files: Vec<Node>,
    lemmas: BTreeMap<String, Vec<String>>,
}

impl BuiltIn {
    fn parse() -> Result<Self> {
        let (mut files, mut lemmas) = (Vec::new(), BTreeMap::new());
        for (name, text) in PAPER_CLAIMS {
            let root = Node::parse(&source(name, text.as_bytes()))?;
            for claim in root.fields(&CLAIM_FILE_KEYS)?.items("claims") {
                lemmas.extend([id_and_lemmas(claim)?]);
            }
            files.push(root);
        }
        Ok(Self { files, lemmas })
    }
}

fn id_and_lemmas(claim: &Node) -> Result<(String, Vec<String>)> {
    let fields = claim.fields(&CLAIM_KEYS)?;
    let lemmas = fields.settings("using")?;
    let id = fields.require("id")?.setting()?.prose()?;
    Ok((id, lemmas.iter().map(Setting::prose).try_collect()?))
}

fn unknown_id<'a>(name: &Setting, none: &str, ids: impl Iterator<Item = &'a String>) -> Error {
    name.error(format!("{none} has the id `{}`", abridged(&name.text)))
        .suggest(suggestion(&name.text, ids.map(String::as_str)))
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

fn outline_row(node: &Node) -> Result<OutlineRow> {
    let fields = node.fields(&["where", "text", "claims"])?;
    let prose = |key| fields.require(key)?.setting()?.prose();
    fields.require("claims")?;
    Ok(OutlineRow {
        place: prose("where")?,
        text: prose("text")?,
        claims: fields
            .settings("claims")?
            .iter()
            .map(Setting::prose)
            .try_collect()?,
    })
}
