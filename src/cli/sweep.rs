//! `sweep`.

use std::time::Instant;

use itertools::Itertools;

use super::console::Console;
use super::{Outcome, arguments};
use crate::error::Result;
use crate::input::Setting;
use crate::pipeline::Observer;
use crate::store::{self, Mode, Replacement};
use crate::sweep::{Axis, Sweep};
use crate::table::{write_csv, write_parquet};

pub fn sweep(arguments: &arguments::Sweep, console: &Console) -> Result<Outcome> {
    let (start, digits) = (Instant::now(), arguments.digits.or_default()?);
    let axes = arguments
        .vary
        .iter()
        .map(|text| Axis::parse(&Setting::flag("--vary", text)))
        .try_collect()?;
    let sweep = Sweep::new(arguments.network.0.clone(), axes)?;
    let target = store::named_target(&arguments.output)?;
    sweep.remark.inspect(|remark| console.remark(remark));

    let rows = sweep.rows(digits, &sweep.parameters(digits), false);
    let mut file = Replacement::new(&target, Mode::Write);
    let progress = &|done, total| console.progress(done, total);
    let written = match arguments
        .output
        .extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("csv"))
    {
        true => write_csv(&*rows, &mut file, progress),
        false => write_parquet(&*rows, &mut file, progress, None),
    };
    let (staged, count) = file.finish(written)?;
    store::commit([staged])?;

    let left_out = match sweep.point_count() - count {
        0 => String::new(),
        points => format!("; left out {points} points with iota_c >= iota_f"),
    };
    let seconds = start.elapsed().as_secs_f64();
    console.status(&format!(
        "wrote {count} rows to {} in {seconds:.2} s{left_out}",
        arguments.output.display()
    ));
    Ok(String::new().into())
}
