//! Checks a layout, whether its pairs came from a CSV file or from a config.

use std::collections::BTreeMap;

use itertools::Itertools;
use rug::Rational;

use crate::error::{Place, Result, abridged, too_many};
use crate::input::{NetworkSettings, Node, Options, Setting};
use crate::model::{Placement, Prices, Role, Symbol};
use crate::number::{Certified, Elementary, MAX_LOGARITHM, Precision, Real};
use crate::questions::layout::solver::{Layout, MAX_GAME_PAIRS, MAX_PAIRS, NamedPair};

/// Keeps exact distances quick to compute, and positions within what a double can draw.
const MAX_COORDINATE_BITS: u32 = 800;

pub struct PairRow {
    pub name: Option<Setting>,
    pub placement: Placement,
    pub beta: Option<Setting>,
    pub place: Place,
    /// As in `row 7`.
    pub row_name: String,
}

impl PairRow {
    pub fn of_node(index: usize, node: &Node) -> Result<Self> {
        let fields = node.fields(&["name", "ax", "ay", "bx", "by", "az", "bz", "beta"])?;
        let has_heights = fields.get("az").or(fields.get("bz")).is_some();
        let [az, bz] = ["az", "bz"].map(|key| {
            if has_heights {
                fields.require(key)?.setting()?.rational()
            } else {
                Ok(Rational::new())
            }
        });
        let [ax, ay, bx, by] =
            ["ax", "ay", "bx", "by"].map(|key| fields.require(key)?.setting()?.rational());
        Ok(Self {
            name: fields.setting("name")?,
            placement: Placement([[ax?, ay?, az?], [bx?, by?, bz?]]),
            beta: fields.setting("beta")?,
            place: node.place.clone(),
            row_name: format!("pair {}", index + 1),
        })
    }

    fn refuse<T>(&self, message: impl std::fmt::Display) -> Result<T> {
        Err(self.place.error(format!("{}: {message}", self.row_name)))
    }
}

/// There must be at least one row. A pair without a name is named by its number.
pub fn read_layout(rows: &[PairRow], settings: &NetworkSettings) -> Result<Layout> {
    if let Some(extra) = rows.get(MAX_PAIRS) {
        return extra.refuse(too_many(MAX_PAIRS, "pairs"));
    }
    let network = settings.unchecked_network()?;
    let mut layout = Layout {
        pairs: Vec::new(),
        alpha: settings.rational(Symbol::Alpha)?,
        theta: network.values[&Symbol::Theta].clone(),
        snr: network.values[&Symbol::Snr].clone(),
        beta: settings.rational(Symbol::Beta)?,
    };
    let radio = layout.radio::<Real>(Precision::LEAST);
    let mut names = BTreeMap::new();
    let mut nodes = BTreeMap::new();
    for (index, row) in rows.iter().enumerate() {
        let name = row
            .name
            .as_ref()
            .map(Setting::prose)
            .transpose()?
            .filter(|name| !name.is_empty())
            .unwrap_or_else(|| (index + 1).to_string());
        if let Some(first) = names.insert(name.clone(), &row.row_name) {
            return row.refuse(format!(
                "the name `{}` is already that of {first}",
                abridged(&name)
            ));
        }
        if row.placement.0.iter().flatten().any(|value| {
            value
                .numer()
                .significant_bits()
                .max(value.denom().significant_bits())
                > MAX_COORDINATE_BITS
        }) {
            return row
                .refuse("a coordinate is past the limit of 240 digits, or of 1e240 and 1e-240");
        }
        let placement = row.placement.clone();
        if placement.squared_length() == 0 {
            return row.refuse("A and B are in one place, so the pair has no length");
        }
        for role in Role::BOTH {
            if let Some((other, first)) =
                nodes.insert(placement.position(role).clone(), (role, &row.row_name))
            {
                return row.refuse(format!(
                    "{role:?} is in the same place as {other:?} of {first}"
                ));
            }
        }
        if radio
            .decay(&Real::from(placement.squared_length()).rounded(Precision::LEAST))
            .estimate()
            > f64::from(MAX_LOGARITHM)
        {
            return row.refuse(format!(
                "theta*length^alpha/snr is past the limit of {MAX_LOGARITHM}; snr is taken at a \
                 distance of 1"
            ));
        }
        let own_beta = row.beta.as_ref().map(|beta| {
            NetworkSettings::value_of(Symbol::Beta, beta)?;
            beta.rational()
        });
        let beta = own_beta
            .transpose()
            .map_err(|error| error.within(&row.row_name))?
            .unwrap_or_else(|| layout.beta.clone());
        layout.pairs.push(NamedPair {
            name,
            placement,
            beta,
        });
    }
    Ok(layout)
}

/// Links of several metres drown in noise if `snr` is taken for the ratio at their own length.
pub fn noise_remark(layout: &Layout) -> Option<String> {
    const HEAVY_DECAY: f64 = 4.0;
    let longest = layout
        .pairs
        .iter()
        .max_by_key(|pair| pair.placement.squared_length())?;
    let squared_length = Real::from(longest.placement.squared_length()).rounded(Precision::LEAST);
    let radio = layout.radio::<Real>(Precision::LEAST);
    let decay = radio.decay(&squared_length).estimate();
    let path_loss = squared_length.ln(Precision::LEAST).estimate() * radio.alpha.estimate() / 2.0;
    if decay < HEAVY_DECAY || path_loss < libm::log(2.0) {
        return None;
    }
    let level =
        (radio.snr.ln(Precision::LEAST).estimate() + path_loss) * 10.0 / std::f64::consts::LN_10;
    Some(format!(
        "noise drowns nearly every packet of `{}`, the longest link, because snr is the ratio at a \
         distance of 1; for the same ratio at that link's length, set snr to {level:.0}dB",
        abridged(&longest.name)
    ))
}

fn price(setting: &Setting) -> Result<Rational> {
    let value = setting.rational()?;
    if value < 0 {
        return Err(setting.out_of_range("at least 0"));
    }
    Ok(value)
}

/// `None` if no price is given.
pub fn read_prices(options: &Options, layout: &Layout) -> Result<Option<Prices<Rational>>> {
    let Some(c_hd) = options.setting("c_hd")? else {
        return Ok(None);
    };
    if layout.pairs.len() > MAX_GAME_PAIRS {
        return Err(c_hd.error(format!(
            "`{}` has a limit of {MAX_GAME_PAIRS} pairs, but there are {}",
            c_hd.name,
            layout.pairs.len()
        )));
    }
    let mut prices = Prices::proportional(price(&c_hd)?, &layout.pairs[0].beta);
    if let Some(c_fd) = options.read("c_fd", price)? {
        prices.full_duplex = c_fd;
    } else if !layout.pairs.iter().map(|pair| &pair.beta).all_equal() {
        let error = c_hd.error("the pairs differ in beta, so 2*beta*c_hd is no one price");
        return Err(error.help("give `c_fd` too"));
    }
    Ok(Some(prices))
}
