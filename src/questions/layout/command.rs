//! `fdnash layout`.

use super::pairs::{noise_remark, read_layout, read_prices};
use super::sheet::read_sheet;
use super::simulation::Simulation;
use super::{figure, table, text};
use crate::error::Result;
use crate::input::{Options, Setting, beta_remark, read_source};
use crate::number::Digits;
use crate::observer::Observer;
use crate::output::table::Head;
use crate::output::{Files, json};

/// Eight columns of more digits would not fit a line.
const DIGITS_AS_TEXT: Digits = Digits::fixed(6);

pub fn run(options: &Options, observer: &dyn Observer) -> Result<String> {
    let settings = options.network()?;
    let shown = options
        .read("digits", Setting::digits)?
        .unwrap_or(DIGITS_AS_TEXT);
    let has_file = ["json", "output", "nfg"].iter().any(|key| options.has(key));
    let digits = if has_file { options.digits()? } else { shown };
    let path = options.path("file").expect("the file is required");
    let source = read_source(path)?;
    observer.has_read(&source);
    let sheet = read_sheet(&source)?;
    let layout = read_layout(&sheet.pairs, &settings)?;
    sheet.notes.iter().for_each(|note| observer.warn(note));
    noise_remark(&layout).inspect(|remark| observer.remark(remark));
    let prices = read_prices(options, &layout)?;
    let simulation = Simulation::read(options, &layout)?;
    let mut files = Files::open(options)?;
    files.spare(path)?;
    beta_remark(&settings.unchecked_network()?)?.inspect(|remark| observer.remark(remark));

    let progress = &|done, total| observer.progress(done, total);
    let solution = layout.solve(digits, progress)?;
    let simulated = (simulation.as_ref()).map(|asked| asked.run(&layout, &solution, progress));
    let simulated = simulated.transpose()?;
    let simulated = simulated.as_ref();
    let equilibria = prices
        .as_ref()
        .map(|prices| layout.pure_equilibria(prices, digits));
    let equilibria = equilibria.transpose()?;

    let mut parameters = table::parameters(&layout);
    parameters.extend(simulation.iter().flat_map(Simulation::parameters));
    parameters.insert("digits".to_owned(), digits.count().to_string());
    files.add_table(
        &table::of_pairs(&layout, &solution, simulated, Head::new(&parameters)),
        observer,
    )?;
    let title = format!(
        "Proportionally fair strategies of {} pairs",
        layout.pairs.len()
    );
    let caption = files.caption(&title, table::settings(&layout), parameters);
    files.add_plot(caption, observer, |sheet| {
        figure::sketch(sheet, &layout, &solution)
    })?;
    if let Some(prices) = &prices {
        files.add_game(|| layout.nfg(prices, digits))?;
    }
    let takes_stdout = files.takes_stdout();
    files.commit()?;

    let equilibria = equilibria.as_deref();
    Ok(if options.has("json") {
        json(&text::as_json(&layout, &solution, simulated, equilibria))
    } else if takes_stdout {
        String::new()
    } else {
        text::as_text(
            &layout,
            &solution,
            simulated,
            equilibria,
            !options.has("output"),
            shown,
        )
    })
}
