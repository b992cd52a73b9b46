//! `learn`.

use serde_json::json;

use crate::answer::{learning_parameters, learning_settings, learning_sketch, learning_table};
use crate::cli::arguments::Learn;
use crate::cli::columns::aligned;
use crate::cli::console::Console;
use crate::cli::files::Files;
use crate::cli::{Outcome, flag, flags};
use crate::error::Result;
use crate::input::{LearningSettings, beta_remark};
use crate::learning::{Play, Pricing, State};
use crate::model::Action;
use crate::output::figure::Caption;
use crate::output::table::Head;
use crate::pipeline::Observer;

/// A chance within this of another is called the same, in words only.
const NEAR: f64 = 0.01;

pub fn learn(arguments: &Learn, console: &Console) -> Result<Outcome> {
    let pricing = flag("--pricing", &arguments.pricing)
        .map_or(Ok(Pricing::Flat), |pricing| pricing.pricing())?;
    let learning = LearningSettings {
        network: arguments.network.0.clone(),
        c_hd: flag("--c-hd", &arguments.c_hd),
        c_fd: flag("--c-fd", &arguments.c_fd),
        slope: flag("--slope", &arguments.slope),
        starts: flags("--start", &arguments.start),
        rate: flag("--rate", &arguments.rate),
        steps: flag("--steps", &arguments.steps),
    }
    .learning(&[pricing])?;
    let digits = arguments.digits.or_default()?;
    let mut files = Files::open(&arguments.output, &arguments.plot, &None)?;
    beta_remark(&learning.network)?.inspect(|remark| console.remark(remark));
    let play = learning.play(pricing, digits, &|done, total| {
        console.progress(done, total)
    })?;
    let mut parameters = learning_parameters(&learning, &[pricing]);
    parameters.insert("digits".to_owned(), digits.count().to_string());
    let table = learning_table(&play, Head::new(&parameters));
    files.add_table(&table, console)?;
    files.add_plot(|| {
        let caption = Caption {
            title: "Two pairs that learn".to_owned(),
            settings: learning_settings(&learning),
            parameters,
            has_titles: !arguments.no_titles,
        };
        Ok((
            learning_sketch(&learning, &[(pricing, &play, table.read_back()?)])?,
            caption,
        ))
    })?;
    let takes_stdout = files.takes_stdout();
    files.commit()?;
    let last = &play.states[learning.steps];
    if arguments.json {
        let answer = json!({
            "final": last,
            "optimum": play.optimum,
            "distance": play.distance,
            "throughput_by_pair": play.shares,
        });
        return Ok(crate::cli::json(&answer).into());
    }
    if takes_stdout {
        return Ok(String::new().into());
    }
    let (steps, price) = (learning.steps, pricing.name());
    let (ending, details) = (ending(&play, last), details(&play, last));
    Ok(format!("After {steps} steps under the {price} price, {ending}.\n\n{details}").into())
}

fn ending(play: &Play, last: &State) -> String {
    let pure = [&last.p1, &last.p2].map(|strategy| {
        Action::ALL
            .into_iter()
            .find(|&action| strategy[action as usize].double > 1.0 - NEAR)
    });
    match pure {
        _ if play.distance.double < NEAR => {
            format!("play is within {NEAR} of the best fair policy")
        }
        [Some(first), Some(second)] => {
            let silence = if (first == Action::Wait) != (second == Action::Wait) {
                ": one pair has silenced the other"
            } else {
                ""
            };
            format!(
                "play is at the pure profile ({}, {}){silence}",
                first.name(),
                second.name()
            )
        }
        _ => "play is neither at the best fair policy nor at a pure profile".to_owned(),
    }
}

fn details(play: &Play, last: &State) -> String {
    let block = |heading: &str, rows: Vec<(&str, &crate::number::Decimal)>| {
        let rows = Vec::from_iter(
            rows.into_iter()
                .map(|(name, value)| vec![name.to_owned(), value.to_string()]),
        );
        format!("{heading}\n{}", aligned("  ", &rows))
    };
    let strategy = |heading, chances| {
        block(
            heading,
            Action::ALL
                .map(Action::name)
                .into_iter()
                .zip(chances)
                .collect(),
        )
    };
    let throughputs = vec![
        ("pair 1", &play.shares[0]),
        ("pair 2", &play.shares[1]),
        ("together", &last.throughput),
        ("best fair policy", &play.optimum.throughput),
    ];
    [
        strategy("Pair 1", &last.p1),
        strategy("Pair 2", &last.p2),
        strategy("Best fair policy", &play.optimum.p1),
        block(
            "Distance from it",
            vec![("largest gap in a chance", &play.distance)],
        ),
        block("Throughput", throughputs),
    ]
    .join("\n")
}
