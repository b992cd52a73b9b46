//! `fdnash equilibria`.

use super::Survey;
use crate::error::Result;
use crate::input::{Options, Setting};
use crate::model::MAX_ROUNDED_DIGITS;
use crate::number::Digits;
use crate::output::{Files, Observer, json};

pub fn run(options: &Options, observer: &dyn Observer) -> Result<String> {
    let network = options.network()?.network()?;
    let digits = options.read("digits", |digits| digits.digits_up_to(MAX_ROUNDED_DIGITS))?;
    let c_hd = options
        .read("c_hd", Setting::price)?
        .expect("the price is required");
    let c_fd = options.read("c_fd", Setting::price)?;
    let mut files = Files::open(options)?;

    let digits = digits.unwrap_or(Digits::DEFAULT);
    let (mut survey, game) = Survey::of(&network, &c_hd, c_fd.as_ref(), digits)?;
    files.add_game(|| Ok(game))?;
    let takes_stdout = files.takes_stdout();
    files.commit()?;

    // The text has the remarks in it.
    if !options.has("json") && !takes_stdout {
        survey.compare_with_finer(&network, (&c_hd, c_fd.as_ref()), digits)?;
        return Ok(survey.text());
    }
    for remark in &survey.remarks {
        observer.remark(remark);
    }
    Ok(if options.has("json") {
        json(&survey)
    } else {
        String::new()
    })
}
