//! `derive`.

use crate::cli::Outcome;
use crate::cli::arguments::Derive;
use crate::error::suggestion;
use crate::error::{Error, Result, abridged};
use crate::paper::derive::{self, Derived};

pub fn derive(arguments: &Derive) -> Result<Outcome> {
    let equation = |derived: &Derived| match arguments.latex {
        true => format!("{}\n", derived.latex()),
        false => format!("{} = {}\n", derived.name, derived.text()),
    };
    if !arguments.names.is_empty() {
        let equations = arguments.names.iter().map(|name| find(name).map(equation));
        return equations.collect::<Result<String>>().map(Outcome::from);
    }
    let comment = if arguments.latex { '%' } else { '#' };
    let step = |derived: &&Derived| format!("{comment} {}\n{}", derived.meaning, equation(derived));
    let chapter = |steps: &[&Derived]| {
        format!(
            "{comment}{comment} {}\n{}",
            steps[0].section,
            String::from_iter(steps.iter().map(step))
        )
    };
    let chapters = derive::all()
        .chunk_by(|a, b| a.section == b.section)
        .map(chapter);
    Ok(Vec::from_iter(chapters).join("\n").into())
}

fn find(name: &str) -> Result<&'static Derived> {
    derive::named(name).ok_or_else(|| {
        let help = suggestion(
            name,
            derive::all().iter().map(|derived| derived.name.as_str()),
        );
        let error = Error::new(format!("unknown derived name `{}`", abridged(name)));
        error.help(help.unwrap_or_else(|| "`fdnash derive` lists them all".to_owned()))
    })
}
