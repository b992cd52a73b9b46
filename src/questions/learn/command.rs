//! `fdnash learn`.

use serde_json::json;

use super::play::Learning;
use super::settings::pricings;
use super::{figure, table, text};
use crate::error::Result;
use crate::input::{Options, beta_remark};
use crate::observer::Observer;
use crate::output::table::Head;
use crate::output::{self, Files};

pub fn run(options: &Options, observer: &dyn Observer) -> Result<String> {
    let pricing = pricings(options)?[0];
    let learning = Learning::read(options, &[pricing])?;
    let digits = options.digits()?;
    let mut files = Files::open(options)?;
    beta_remark(&learning.network)?.inspect(|remark| observer.remark(remark));

    let play = learning.play(pricing, digits, &|done, total| {
        observer.progress(done, total)
    })?;
    let mut parameters = table::parameters(&learning, &[pricing]);
    parameters.insert("digits".to_owned(), digits.count().to_string());
    files.add_table(&table::of_play(&play, Head::new(&parameters)), observer)?;
    let caption = files.caption(figure::TITLE, table::settings(&learning), parameters);
    files.add_plot(caption, observer, |sheet| {
        figure::sketch(sheet, &learning, &[(pricing, &play)])
    })?;
    let takes_stdout = files.takes_stdout();
    files.commit()?;

    if options.has("json") {
        return Ok(output::json(&json!({
            "final": play.states[learning.steps],
            "optimum": play.optimum,
            "distance": play.distance,
            "throughput_by_pair": play.shares,
        })));
    }
    Ok(if takes_stdout {
        String::new()
    } else {
        text::text(&play, pricing)
    })
}
