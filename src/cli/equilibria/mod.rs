//! `equilibria`.

mod survey;
mod text;

use rug::Rational;

use self::survey::Survey;
use super::arguments::Equilibria;
use super::console::Console;
use super::{Outcome, json};
use crate::error::Result;
use crate::game::Game;
use crate::input::{Price, Setting, beta_remark};
use crate::model::{Links, MAX_ROUNDED_DIGITS, Prices};
use crate::number::Digits;
use crate::pipeline::Observer;
use crate::store::{self, Mode};

pub fn equilibria(arguments: &Equilibria, console: &Console) -> Result<Outcome> {
    let network = arguments.network.0.network()?;
    let read_digits = |text| Setting::flag("--digits", text).digits_up_to(MAX_ROUNDED_DIGITS);
    let digits = arguments.digits.as_deref().map(read_digits).transpose()?;
    let c_hd = Price::of(&Setting::flag("--c-hd", &arguments.c_hd))?;
    let c_fd = arguments
        .c_fd
        .as_deref()
        .map(|text| Price::of(&Setting::flag("--c-fd", text)))
        .transpose()?;
    let nfg = arguments
        .nfg
        .as_deref()
        .map(store::named_target)
        .transpose()?;

    let rounded = network.rounded_links(digits.unwrap_or(Digits::DEFAULT))?;
    let prices = prices(&rounded.links, &c_hd, c_fd.as_ref());
    let game = Game::new(&rounded.links, prices.clone());
    if let Some(target) = nfg {
        store::commit([store::stage_text(&target, &game.nfg(), Mode::Write)?])?;
    }
    let remarks = rounded
        .remark()
        .into_iter()
        .chain(beta_remark(&network)?.map(str::to_owned));
    let survey = Survey::new(&game, &rounded.links, prices, remarks.collect());
    if !arguments.json {
        return Ok(survey.text().into());
    }
    survey
        .remarks
        .iter()
        .for_each(|remark| console.remark(remark));
    Ok(json(&survey).into())
}

/// A named c_fd is the one that Theorem 1 pairs with the c_hd of that name.
fn prices(links: &Links<Rational>, c_hd: &Price, c_fd: Option<&Price>) -> Prices<Rational> {
    let proportional = |price: &Price| {
        let c_hd = match price {
            Price::Given(value) => value.clone(),
            Price::Named(name) => name.price(links).expect("fractions always compare"),
        };
        Prices::proportional(c_hd, &links.beta)
    };
    let full_duplex = match c_fd {
        Some(Price::Given(value)) => value.clone(),
        named => proportional(named.unwrap_or(c_hd)).full_duplex,
    };
    Prices {
        full_duplex,
        ..proportional(c_hd)
    }
}
