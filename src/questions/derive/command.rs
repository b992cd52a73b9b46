//! `fdnash derive`.

use crate::error::{Error, Result, abridged, suggestion};
use crate::input::Options;
use crate::output::Observer;
use crate::paper::derive::{self, Derived};

pub fn run(options: &Options, _: &dyn Observer) -> Result<String> {
    let is_latex = options.has("latex");
    let names = options.settings("name")?;
    if !names.is_empty() {
        return names
            .iter()
            .map(|name| Ok(equation(find(&name.text)?, is_latex)))
            .collect();
    }
    let comment = if is_latex { '%' } else { '#' };
    let mut chapters = Vec::new();
    for steps in derive::all().chunk_by(|a, b| a.section == b.section) {
        let mut chapter = format!("{comment}{comment} {}\n", steps[0].section);
        for step in steps {
            chapter += &format!("{comment} {}\n{}", step.meaning, equation(step, is_latex));
        }
        chapters.push(chapter);
    }
    Ok(chapters.join("\n"))
}

fn equation(derived: &Derived, is_latex: bool) -> String {
    if is_latex {
        format!("{}\n", derived.latex())
    } else {
        format!("{} = {}\n", derived.name, derived.text())
    }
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
