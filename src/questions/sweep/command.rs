//! `fdnash sweep`.

use std::time::Instant;

use super::plot::Plot;
use crate::environment::Given;
use crate::error::Result;
use crate::grid::{Request, Sweep};
use crate::input::{Options, Setting};
use crate::output::{Files, Observer};

pub fn run(options: &Options, observer: &dyn Observer) -> Result<String> {
    let start = Instant::now();
    let digits = options.digits()?;
    let sweep = Sweep::new(&Request::read(
        options,
        Given::of_command(options, observer)?,
    )?)?;
    let plot = options
        .has("plot")
        .then(|| Plot::read(options, &sweep, &Setting::flag("--plot", "")));
    let plot = plot.transpose()?;
    let mut files = Files::open(options)?;
    if let Some(claims) = options.path("file") {
        files.spare(claims)?;
    }
    for remark in &sweep.remarks {
        observer.remark(remark);
    }

    let parameters = sweep.parameters(digits);
    let estimates = sweep.simulate(observer)?;
    let rows = sweep.rows_with(&estimates, digits, &parameters);
    let count = observer.during(&sweep.subject(), || files.add_table(&*rows, observer))?;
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
        parts.extend(rows.remarks());
        observer.status(&parts.join("; "));
    }
    Ok(String::new())
}
