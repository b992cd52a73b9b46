//! `equilibria`.

use crate::answer::Survey;
use crate::cli::arguments::Equilibria;
use crate::cli::console::Console;
use crate::cli::{Outcome, flag, json};
use crate::error::Result;
use crate::input::Setting;
use crate::model::MAX_ROUNDED_DIGITS;
use crate::number::Digits;
use crate::output::store::Destination;
use crate::pipeline::Observer;

pub fn equilibria(arguments: &Equilibria, console: &Console) -> Result<Outcome> {
    let network = arguments.network.0.network()?;
    let digits = flag("--digits", &arguments.digits).map_or(Ok(Digits::DEFAULT), |digits| {
        digits.digits_up_to(MAX_ROUNDED_DIGITS)
    })?;
    let c_hd = Setting::flag("--c-hd", &arguments.c_hd).price()?;
    let c_fd = flag("--c-fd", &arguments.c_fd)
        .map(|price| price.price())
        .transpose()?;
    let nfg = arguments
        .nfg
        .as_deref()
        .map(Destination::named)
        .transpose()?;
    let (survey, game) = Survey::of(&network, &c_hd, c_fd.as_ref(), digits)?;
    nfg.iter()
        .try_for_each(|destination| destination.write_bytes(&game))?;
    if !arguments.json && !nfg.is_some_and(|destination| destination.is_stdout()) {
        return Ok(survey.text().into());
    }
    survey
        .remarks
        .iter()
        .for_each(|remark| console.remark(remark));
    Ok(if arguments.json {
        json(&survey)
    } else {
        String::new()
    }
    .into())
}
