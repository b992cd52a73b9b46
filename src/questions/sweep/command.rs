//! `sweep`.

use std::time::Instant;

use itertools::Itertools;

use crate::answer::Given;
use crate::audit::Declarations;
use crate::cli::console::Console;
use crate::cli::files::Files;
use crate::cli::{Outcome, arguments, assignments, flags};
use crate::error::Result;
use crate::input::Setting;
use crate::output::figure::Caption;
use crate::pipeline::Observer;
use crate::sweep::{Plot, Request, Sweep};

pub fn sweep(arguments: &arguments::Sweep, console: &Console) -> Result<Outcome> {
    let (start, digits) = (Instant::now(), arguments.digits.or_default()?);
    let sweep = Sweep::new(&Request {
        given: Given {
            network: arguments.network.0.clone(),
            file: Declarations::default(),
            at: assignments("--at", &arguments.at)?,
        },
        axes: flags("--vary", &arguments.vary),
        columns: assignments("--column", &arguments.column)?,
    })?;
    let plot = arguments
        .plot
        .as_ref()
        .map(|_| {
            Plot::new(
                &sweep,
                &flags("--y", &arguments.y),
                &Setting::flag("--plot", ""),
            )
        })
        .transpose()?;
    let mut files = Files::open(&arguments.output, &arguments.plot, &None)?;
    sweep
        .remarks
        .iter()
        .for_each(|remark| console.remark(remark));
    let parameters = sweep.parameters(digits);
    let rows = sweep.rows(digits, &parameters);
    let count = files.add_table(&*rows, console)?;
    if let Some(plot) = plot {
        files.add_plot(|| {
            Ok((
                plot.sketch()?,
                Caption {
                    title: plot.default_title(),
                    settings: plot.settings(),
                    parameters,
                    has_titles: !arguments.no_titles,
                },
            ))
        })?;
    }
    files.commit()?;

    let table = count
        .zip(arguments.output.as_ref())
        .map(|(count, path)| format!("{count} rows to {}", path.display()));
    let written = table
        .into_iter()
        .chain(arguments.plot.iter().map(|path| path.display().to_string()))
        .join(" and ");
    let left_out = count
        .map(|count| sweep.point_count() - count)
        .filter(|&points| points > 0);
    let left_out = left_out.map(|points| format!("left out {points} points with iota_c >= iota_f"));
    if !written.is_empty() {
        let summary = format!("wrote {written} in {:.2} s", start.elapsed().as_secs_f64());
        console.status(
            &[summary]
                .into_iter()
                .chain(left_out)
                .chain(rows.gaps())
                .join("; "),
        );
    }
    Ok(String::new().into())
}
