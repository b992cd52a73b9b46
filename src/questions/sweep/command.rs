//! `fdnash sweep`.

use std::time::Instant;

use super::plot::Plot;
use super::request::read_sweep;
use super::table::{LatexTable, chosen_columns};
use crate::environment::Given;
use crate::error::{Error, Result};
use crate::grid::Sweep;
use crate::input::{Options, Setting};
use crate::number::Digits;
use crate::observer::Observer;
use crate::output::Files;
use crate::output::table::Selection;

pub fn run(options: &Options, observer: &dyn Observer) -> Result<String> {
    let start = Instant::now();
    let digits = options.digits()?;
    let sweep = read_sweep(options, Given::of_command(options, observer)?)?;
    let mut files = Files::open_with_latex(options)?;
    let chosen = chosen_columns(options, &sweep)?;
    let latex = latex_table(options, (&sweep, digits), &files)?;
    let tabulated = latex.as_ref().map_or(&[][..], |table| &table.columns);
    let plot = options
        .has("plot")
        .then(|| Plot::read(options, &sweep, tabulated, &Setting::flag("--plot", "")));
    let plot = plot.transpose()?;
    if let Some(claims) = options.path("file") {
        files.spare(claims)?;
    }
    for remark in &sweep.remarks {
        observer.remark(remark);
    }

    let parameters = sweep.parameters(digits);
    let estimates = sweep.simulate(observer)?;
    let (count, remarks) = observer.during(&sweep.subject(), || {
        if let Some(table) = &latex {
            let file = table.typeset(&sweep, &estimates)?;
            files.add_table_as_text(file.text)?;
            return Ok((Some(file.rows), file.remarks));
        }
        let rows = sweep.rows_with(&estimates, digits, &parameters);
        let count = match &chosen {
            Some(columns) => files.add_table(&Selection::of(&*rows, columns), observer)?,
            None => files.add_table(&*rows, observer)?,
        };
        Ok::<_, Error>((count, rows.remarks()))
    })?;
    if let Some(plot) = plot {
        plot.notes().iter().for_each(|note| observer.warn(note));
        let caption = files.caption(&plot.default_title(), plot.settings(), parameters);
        let drawing = observer.during(&sweep.subject(), || plot.drawing(&estimates))?;
        files.add_plot(caption, observer, drawing)?;
    }
    files.commit()?;

    let mut written = Vec::new();
    if let Some((count, path)) = count.zip(options.path("output")) {
        written.push(format!("{count} rows to {}", path.display()));
    }
    written.extend(options.path("plot").map(|path| path.display().to_string()));
    if !written.is_empty() {
        let seconds = start.elapsed().as_secs_f64();
        let mut parts = vec![format!("wrote {} in {seconds:.2} s", written.join(" and "))];
        if let Some(left_out @ 1..) = count.map(|count| sweep.point_count() - count) {
            parts.push(format!("left out {left_out} points with iota_c >= iota_f"));
        }
        parts.extend(remarks);
        observer.status(&parts.join("; "));
    }
    Ok(String::new())
}

/// `--label` serves both the picture and this table.
fn latex_table(
    options: &Options,
    sweep: (&Sweep, Digits),
    files: &Files,
) -> Result<Option<LatexTable>> {
    let labels = options.texts("plot.labels", "COLUMN=TEXT")?;
    if !files.wants_latex() {
        if options.has("table.decimals") {
            let error = Error::new("`--decimals` needs a table whose name ends in .tex");
            return Err(error.help("for other tables, use --digits"));
        }
        if !labels.is_empty() && !options.has("plot") {
            return Err(Error::new(
                "`--label` needs --plot, or a table whose name ends in .tex",
            ));
        }
        return Ok(None);
    }
    let table = LatexTable::read(options, sweep, &labels, &Setting::flag("--output", ""))?;
    if !options.has("plot") {
        table.check_labels(&labels)?;
    }
    Ok(Some(table))
}
