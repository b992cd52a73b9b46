//! `layout`.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::answer::{layout_parameters, layout_settings, layout_sketch, layout_table};
use crate::cli::columns::aligned;
use crate::cli::console::Console;
use crate::cli::files::Files;
use crate::cli::{Outcome, arguments, flag};
use crate::error::Result;
use crate::input::{
    NetworkSettings, beta_remark, layout_prices, read_layout, read_sheet, read_source,
};
use crate::layout::{Layout, PairSolution, PureEquilibrium, Solution};
use crate::model::Symbol;
use crate::number::Digits;
use crate::output::figure::Caption;
use crate::output::table::Head;
use crate::pipeline::Observer;

/// Eight columns of more digits would not fit a line.
const DIGITS_AS_TEXT: Digits = Digits::fixed(6);

pub fn layout(arguments: &arguments::Layout, console: &Console) -> Result<Outcome> {
    let mut settings = NetworkSettings::default();
    for (parameter, text) in [
        (Symbol::Alpha, &arguments.alpha),
        (Symbol::Theta, &arguments.theta),
        (Symbol::Snr, &arguments.snr),
        (Symbol::Beta, &arguments.beta),
    ] {
        settings.given.extend(
            flag(&NetworkSettings::flag_of(parameter), text).map(|setting| (parameter, setting)),
        );
    }
    let is_text_only = !arguments.json && arguments.output.is_none() && arguments.nfg.is_none();
    let digits = arguments.digits.given()?.unwrap_or(if is_text_only {
        DIGITS_AS_TEXT
    } else {
        Digits::DEFAULT
    });
    let source = read_source(&arguments.file)?;
    console.has_read(&source);
    let layout = read_layout(&read_sheet(&source)?, &settings)?;
    let prices = flag("--c-hd", &arguments.c_hd)
        .map(|c_hd| layout_prices(&layout, &c_hd, flag("--c-fd", &arguments.c_fd).as_ref()))
        .transpose()?;
    let mut files = Files::open(&arguments.output, &arguments.plot, &arguments.nfg)?;
    files.spare(&arguments.file)?;
    beta_remark(&settings.unchecked_network()?)?.inspect(|remark| console.remark(remark));

    let solution = layout.solve(digits, &|done, total| console.progress(done, total))?;
    let equilibria = prices
        .as_ref()
        .map(|prices| layout.pure_equilibria(prices, digits))
        .transpose()?;
    let mut parameters = layout_parameters(&layout);
    parameters.insert("digits".to_owned(), digits.count().to_string());
    files.add_table(
        &layout_table(&layout, &solution, Head::new(&parameters)),
        console,
    )?;
    let title = format!("The fair policies of {} pairs", layout.pairs.len());
    files.add_plot(|| {
        Ok((
            layout_sketch(&layout, &solution),
            Caption {
                title,
                settings: layout_settings(&layout),
                parameters,
                has_titles: !arguments.no_titles,
            },
        ))
    })?;
    if let Some(prices) = &prices {
        files.add_game(|| layout.nfg(prices, digits))?;
    }
    let takes_stdout = files.takes_stdout();
    files.commit()?;
    Ok(match (arguments.json, takes_stdout) {
        (true, _) => crate::cli::json(&as_json(&layout, &solution, equilibria.as_deref())),
        (false, true) => String::new(),
        (false, false) => text(
            &layout,
            &solution,
            equilibria.as_deref(),
            arguments.output.is_none(),
        ),
    }
    .into())
}

fn names(equilibrium: &PureEquilibrium) -> Vec<&'static str> {
    equilibrium
        .actions
        .iter()
        .map(|action| action.name())
        .collect()
}

fn as_json(layout: &Layout, solution: &Solution, equilibria: Option<&[PureEquilibrium]>) -> Value {
    let pairs = layout
        .pairs
        .iter()
        .zip(&solution.pairs)
        .map(|(pair, solved)| {
            let values = PairSolution::COLUMNS
                .into_iter()
                .zip(solved.values().map(|value| value.text.as_str()));
            Value::from_iter([("name", pair.name.as_str())].into_iter().chain(values))
        });
    let mut answer = json!({
        "pairs": pairs.collect_vec(),
        "throughput": solution.throughput,
        "half_duplex": { "throughput": solution.half_duplex },
        "gain": solution.gain,
    });
    if let Some(equilibria) = equilibria {
        answer["pure_equilibria"] = json!(equilibria.iter().map(names).collect_vec());
        answer["pure_equilibria_throughput"] = json!(
            equilibria
                .iter()
                .map(|equilibrium| &equilibrium.throughput)
                .collect_vec()
        );
    }
    answer
}

fn text(
    layout: &Layout,
    solution: &Solution,
    equilibria: Option<&[PureEquilibrium]>,
    lists_pairs: bool,
) -> String {
    let heading = ["name"]
        .into_iter()
        .chain(PairSolution::COLUMNS)
        .map(str::to_owned)
        .collect();
    let pairs = layout
        .pairs
        .iter()
        .zip(&solution.pairs)
        .map(|(pair, solved)| {
            [pair.name.clone()]
                .into_iter()
                .chain(solved.values().map(ToString::to_string))
                .collect()
        });
    let table = aligned("  ", &[heading].into_iter().chain(pairs).collect_vec());
    let totals = [
        ("with full duplex", &solution.throughput),
        ("half duplex only", &solution.half_duplex),
        ("ratio", &solution.gain),
    ];
    let totals = totals.map(|(words, value)| vec![words.to_owned(), value.to_string()]);
    let mut blocks = Vec::from_iter(lists_pairs.then(|| {
        format!(
            "Proportionally fair policies, and the prices that make each an equilibrium\n{table}"
        )
    }));
    blocks.push(format!("Total throughput\n{}", aligned("  ", &totals)));
    blocks.extend(equilibria.map(|equilibria| {
        let rows = equilibria.iter().map(|equilibrium| {
            vec![
                format!("({})", names(equilibrium).join(", ")),
                equilibrium.throughput.to_string(),
            ]
        });
        format!(
            "Pure equilibria at the given prices, with their throughput: {}\n{}",
            equilibria.len(),
            aligned("  ", &rows.collect_vec())
        )
    }));
    blocks.join("\n")
}
