//! `fdnash equilibria`.

use super::{Pairs, Solved};
use crate::environment::Given;
use crate::error::Result;
use crate::input::Options;
use crate::number::Digits;
use crate::observer::Observer;
use crate::output::table::Head;
use crate::output::{Files, json};

/// Eleven columns of more digits would not fit a line.
const DIGITS_AS_TEXT: Digits = Digits::fixed(5);

pub fn run(options: &Options, observer: &dyn Observer) -> Result<String> {
    let pairs = Pairs::read(options, Given::of_command(options, observer)?)?;
    let digits = options.digits()?;
    let mut files = Files::open(options)?;
    if let Some(claims) = options.path("file") {
        files.spare(claims)?;
    }
    let mut solved = Solved::new(&pairs)?;
    if options.has("output") {
        let mut parameters = pairs.parameters.clone();
        parameters.insert("digits".to_owned(), digits.count().to_string());
        files.add_table(
            &solved.survey(digits)?.table(Head::new(&parameters)),
            observer,
        )?;
    }
    files.add_game(|| pairs.nfg(digits))?;
    if options.has("nfg") && !pairs.is_rational {
        observer.remark(&format!(
            "the game for Gambit has its irrational terms rounded to {} digits",
            digits.count()
        ));
    }
    // The text has the remarks in it.
    let printed = if options.has("json") || files.takes_stdout() {
        pairs
            .remarks
            .iter()
            .for_each(|remark| observer.remark(remark));
        let survey = options
            .has("json")
            .then(|| solved.survey(digits))
            .transpose()?;
        survey.map(|survey| json(&survey)).unwrap_or_default()
    } else {
        solved
            .survey(if options.has("digits") {
                digits
            } else {
                DIGITS_AS_TEXT
            })?
            .text()
    };
    files.commit()?;
    Ok(printed)
}
