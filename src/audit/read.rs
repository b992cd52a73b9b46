//! Reads claim files. The format is described in `docs/claims.md`.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use itertools::Itertools;

use super::claim::{ClaimSet, Entry, OutlineRow, Remark, Subject};
use super::context::{ClaimFile, ReadClaim};
use super::steps::WrittenSteps;
use crate::environment::Symbols;
use crate::environment::{CLAIM_FILE_KEYS, CLAIM_FILE_VERSION};
use crate::error::{Error, Place, Result, Source, abridged, suggestion, too_many};
use crate::input::{Fields, Node, Setting, source};
use crate::model::Symbol;
use crate::observer::Observer;
use crate::paper::{PAPER_CLAIMS, unused_note};
use crate::simulator::MAX_SLOTS_IN_ALL;

const MAX_CLAIMS: usize = 5000;
const MAX_STEPS: usize = 5000;
const MAX_VARIABLES: usize = 200;
const CLAIM_KEYS: [&str; 16] = [
    "id",
    "group",
    "impact",
    "where",
    "title",
    "assume",
    "claim",
    "steps",
    "expect",
    "with",
    "using",
    "witness",
    "simulate",
    "correction",
    "effect",
    "shows",
];

/// `symbols` are those of the config.
pub fn read_claims(
    sources: &[Arc<Source>],
    symbols: &Symbols,
    observer: &dyn Observer,
) -> Result<ClaimSet> {
    let mut reader = ClaimReader::default();
    for source in sources {
        let read = || reader.file(&Node::parse(source)?, symbols, observer);
        observer.during(&source.name, read)?;
    }
    for correction in &reader.corrections {
        reader.find(correction, "no claim")?;
    }
    Ok(reader.set)
}

/// Reads the user's files.
#[derive(Default)]
struct ClaimReader {
    set: ClaimSet,
    /// Each claim's index, and where its id stands.
    ids: BTreeMap<String, (usize, Option<Place>)>,
    corrections: Vec<Setting>,
    step_count: usize,
    slot_count: usize,
    built_in: BuiltIn,
}

impl ClaimReader {
    fn file(&mut self, root: &Node, symbols: &Symbols, observer: &dyn Observer) -> Result<()> {
        root.check_version(CLAIM_FILE_VERSION)?;
        let fields = root.fields(&CLAIM_FILE_KEYS)?;
        let claims = fields.require("claims")?;
        if !claims.is_list() || claims.items().is_empty() {
            return Err(claims.mismatch("a list of one or more claims, each starting with `- id:`"));
        }
        for (key, _) in fields.entries("variables")? {
            if Symbol::named(&key.text).is_none() {
                self.set.names.own(&key.text);
            }
            if self.set.names.own_count() > MAX_VARIABLES {
                return Err(key.error(too_many(MAX_VARIABLES, "variables")));
            }
        }
        let mut file = ClaimFile::new(&fields, symbols, &mut self.set.names)?;
        for node in claims.items() {
            if self.ids.len() == MAX_CLAIMS {
                return Err(node.place.error(too_many(MAX_CLAIMS, "claims")));
            }
            let claim = node.fields(&CLAIM_KEYS)?;
            let id = abridged(&claim.require("id")?.setting()?.prose()?);
            observer.during(&format!("reading `{id}`"), || self.claim(&claim, &mut file))?;
        }
        let set = &mut self.set;
        for name in file.declarations.defined_names() {
            if !file.used.contains(name) && Symbol::named(name).is_none() {
                set.notes.push(unused_note(name));
            }
        }
        for row in fields.items("outline") {
            set.outline.push(outline_row(row)?);
        }
        set.remarks.extend(remarks(&fields, "remarks")?);
        set.outside_lemmas
            .extend(remarks(&fields, "outside_lemmas")?);
        set.summaries
            .extend(fields.read("summary", Setting::prose)?);
        Ok(())
    }

    fn claim(&mut self, fields: &Fields, file: &mut ClaimFile) -> Result<()> {
        let id = fields.require("id")?.setting()?;
        let shown_id = abridged(&id.prose()?);
        if let Some((_, first)) = self.ids.get(&id.prose()?) {
            let first = first
                .as_ref()
                .map(|first| format!("it first appears at {}:{}", first.source.name, first.line()));
            let message = format!("the id `{shown_id}` is repeated");
            return Err(id.error(message).suggest(first));
        }
        let read = file.claim(fields, &mut self.set.names)?;
        self.step_count += read.steps.len();
        if self.step_count > MAX_STEPS {
            return Err(id.error(too_many(MAX_STEPS, "steps")));
        }
        if let Subject::Simulation(simulation) = &read.claim.task {
            self.slot_count += simulation.slots();
            if self.slot_count > MAX_SLOTS_IN_ALL {
                return Err(id.error(too_many(MAX_SLOTS_IN_ALL, "simulated slots")));
            }
        }
        self.corrections.extend(fields.setting("correction")?);
        let index = self.add(read)?;
        let wording = self.set.wording(index);
        self.ids.insert(wording.id.clone(), (index, id.place));
        Ok(())
    }

    /// A step may use what its claim names, too.
    fn add(&mut self, read: ReadClaim) -> Result<usize> {
        let mut steps = Vec::new();
        for (mut step, own) in read.steps {
            let using = [&read.using, &own].into_iter().flatten().cloned();
            let using = using.reduce(|all, more| [all, more].concat());
            self.prepare(&mut step, using)?;
            steps.push(self.set.push(step, &steps));
        }
        let mut claim = read.claim;
        self.prepare(&mut claim, read.using)?;
        let index = self.set.push(claim, &steps);
        let fits = |shown: &Entry| matches!(&shown.task, Subject::Algebra(problem) if problem.fits().is_ok());
        if let Some(shown) = read.shown.filter(fits) {
            self.set.push_shown(shown, index);
        }
        Ok(index)
    }

    /// Refuses what is too large, and finds the lemmas.
    fn prepare(&mut self, entry: &mut Entry, using: Option<Vec<Setting>>) -> Result<()> {
        if let Subject::Algebra(problem) = &entry.task {
            // A claim about two points is seldom multiplied out whole.
            if !problem.has_two_points()
                && let Err(limit) = problem.fits()
            {
                return Err(problem.text.whole().error(limit.to_string()));
            }
            if using.is_none() {
                for id in problem.standard_lemmas() {
                    entry.lemmas.push(self.standard_lemma(id)?);
                }
            }
        }
        for name in using.iter().flatten() {
            entry.lemmas.push(self.lemma(name)?);
        }
        Ok(())
    }

    fn find(&self, name: &Setting, none: &str) -> Result<usize> {
        let found = self.ids.get(&name.prose()?).map(|(index, _)| *index);
        found.ok_or_else(|| unknown_id(name, none, self.ids.keys()))
    }

    /// An earlier claim, or else a built-in one.
    fn lemma(&mut self, name: &Setting) -> Result<usize> {
        let index = self.find(name, "no earlier claim").or_else(|error| {
            let built_in = self.built_in.lend(name, &mut self.set);
            built_in.map_err(|other| if error.has_help() { error } else { other })
        })?;
        match self.set.claims[index].task {
            Subject::Algebra(_) => Ok(index),
            Subject::Simulation(_) => {
                Err(name.error("a simulation proves nothing, so it cannot be a lemma"))
            }
        }
    }

    /// The built-in claim, whatever the user has under its id. An unchanged copy saves the work.
    fn standard_lemma(&mut self, id: &str) -> Result<usize> {
        match self.ids.get(id) {
            Some(&(copy, _)) if self.set.claims[copy].is_unchanged => Ok(copy),
            _ => (self.built_in).lend(&Setting::flag("using", id), &mut self.set),
        }
    }
}

/// Reads the built-in claims that serve as lemmas. Its files are parsed when the first is asked for.
#[derive(Default)]
struct BuiltIn {
    files: Vec<Node>,
    /// Each claim's id, with those of its lemmas.
    lemmas: BTreeMap<String, Vec<String>>,
    /// The index of each that has been read.
    lent: BTreeMap<String, usize>,
}

impl BuiltIn {
    /// Adds the claim and its lemmas to the set, and no others.
    fn lend(&mut self, name: &Setting, set: &mut ClaimSet) -> Result<usize> {
        for (name, text) in &PAPER_CLAIMS[self.files.len()..] {
            let root = Node::parse(&source(name, text))?;
            for claim in root.fields(&CLAIM_FILE_KEYS)?.items("claims") {
                self.lemmas.extend([id_and_lemmas(claim)?]);
            }
            self.files.push(root);
        }
        let mut wanted = BTreeSet::new();
        let mut pending = vec![name.prose()?];
        while let Some(id) = pending.pop() {
            let unknown = || unknown_id(name, "no earlier or built-in claim", self.lemmas.keys());
            let lemmas = self.lemmas.get(&id).ok_or_else(unknown)?;
            if !self.lent.contains_key(&id) && wanted.insert(id) {
                pending.extend(lemmas.iter().cloned());
            }
        }
        for root in self.files.iter().filter(|_| !wanted.is_empty()) {
            let fields = root.fields(&CLAIM_FILE_KEYS)?;
            let mut file = ClaimFile::new(&fields, &Symbols::default(), &mut set.names)?;
            for claim in fields.items("claims") {
                let (id, _) = id_and_lemmas(claim)?;
                if wanted.contains(&id) {
                    let read = file.claim(&claim.fields(&CLAIM_KEYS)?, &mut set.names)?;
                    let index = self.add(read, set);
                    self.lent.insert(id, index);
                }
            }
        }
        Ok(self.lent[&name.prose()?])
    }

    fn add(&self, read: ReadClaim, set: &mut ClaimSet) -> usize {
        let borrowed = |mut entry: Entry| {
            let lemmas = entry.wording.using.iter().map(|id| self.lent[id]);
            entry.lemmas.extend(lemmas);
            entry.is_borrowed = true;
            entry
        };
        let mut steps = Vec::new();
        for (step, _) in read.steps {
            steps.push(set.push(borrowed(step), &steps));
        }
        set.push(borrowed(read.claim), &steps)
    }
}

fn id_and_lemmas(claim: &Node) -> Result<(String, Vec<String>)> {
    let fields = claim.fields(&CLAIM_KEYS)?;
    let mut lemmas = fields.settings("using")?;
    let steps = WrittenSteps::read(&fields)?.steps.into_iter();
    lemmas.extend(steps.filter_map(|step| step.using).flatten());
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
