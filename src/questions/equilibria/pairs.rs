//! The two pairs' game as formulas, from the keys that the command and the stage share.

use itertools::Itertools;
use rug::Rational;

use crate::algebra::Matrix;
use crate::environment::{AtPoint, Evaluated, Formulas, Given};
use crate::error::{Error, Result};
use crate::game::Payoffs;
use crate::input::{Options, Setting};
use crate::language::{Parsed, Substitution, Term, Text};
use crate::model::{Action, Links, Network, Prices, Symbol, nfg};
use crate::number::{Digits, parse_rational};
use crate::output::table::Parameters;
use crate::paper::{best, plain_spelling};

/// What a game follows from, in the order in which it is shown.
pub const TERMS: [&str; 6] = ["phi", "beta", "iota_c", "iota_f", "c_hd", "c_fd"];
const PRICES: [Symbol; 2] = [Symbol::CHd, Symbol::CFd];

pub struct Player {
    /// In the order of [`TERMS`].
    pub terms: Vec<Term>,
    pub payoffs: Payoffs<Term>,
    /// Its own packets.
    pub delivered: Payoffs<Term>,
}

pub struct Pairs {
    pub first: Player,
    /// `None` if it is like the first.
    pub second: Option<Player>,
    /// T* of the first pair's network.
    pub fair_optimum: Term,
    pub point: Substitution,
    /// Whether every term is a fraction.
    pub is_rational: bool,
    pub parameters: Parameters,
    pub remarks: Vec<String>,
}

impl Given {
    /// A price is a formula, or names a c_hd. For c_fd that name means 2β times as much.
    pub fn set_price(&mut self, price: Symbol, value: &Setting) {
        let named = [
            ("optimal", "best_c_hd"),
            ("min", "c_hd_min"),
            ("max", "c_hd_max"),
        ];
        let word = value.text.trim().to_lowercase();
        let formula = match named.into_iter().find(|(name, _)| *name == word) {
            Some((_, c_hd)) if price == Symbol::CFd => value.with_text(&format!("2*beta*{c_hd}")),
            Some((_, c_hd)) => value.with_text(c_hd),
            None => value.clone(),
        };
        self.set(value.with_text(price.name()), formula);
    }
}

impl Pairs {
    pub fn read(options: &Options, mut given: Given) -> Result<Self> {
        for price in PRICES {
            if let Some(value) = options.setting(price.name())? {
                given.set_price(price, &value);
            }
        }
        let network = given.settings().network()?;
        let second = options.formulas("second_pair")?;
        Self::new(&given, &network, &second).map_err(|error| error.at(options.place()))
    }

    /// `second` has each variable that differs for the second pair, with its formula.
    pub fn new(given: &Given, network: &Network, second: &[(Setting, Setting)]) -> Result<Self> {
        let mut formulas = Formulas::new(given, network)?;
        if !formulas.is_replaced(Symbol::CHd) {
            let error = Error::new("the game needs the price `c_hd`");
            return Err(error.help("give a formula, or optimal, min or max, as in --c-hd optimal"));
        }
        let values = network.values.iter();
        let mut parameters: Parameters = values
            .map(|(name, value)| (name.name().to_owned(), value.to_string()))
            .collect();
        parameters.extend(given.recorded());
        for (name, formula) in second {
            let key = format!("second_pair.{}", plain_spelling(&name.text));
            if parameters
                .insert(key, plain_spelling(&formula.text))
                .is_some()
            {
                return Err(name.error(format!("`{}` is set twice for the second pair", name.text)));
            }
            formulas.environment.names.cell_of(&name.formula())?;
            formulas.read(formula)?;
        }
        let first = Player::read(&mut formulas, &[])?;
        let second = (!second.is_empty())
            .then(|| Player::read(&mut formulas, &moves_to_second(second)?))
            .transpose()?;
        let point = formulas.point();
        let all = second
            .iter()
            .chain([&first])
            .flat_map(|pair| &pair.terms)
            .collect_vec();
        let mut pairs = Self {
            is_rational: all
                .iter()
                .all(|term| term.substitute(&point).rational_value().is_some()),
            fair_optimum: best()[3].clone(),
            remarks: formulas.remarks(given),
            first,
            second,
            point,
            parameters,
        };
        if pairs.is_rational {
            for pair in pairs.second.iter_mut().chain([&mut pairs.first]) {
                let fraction = |term: &Term| {
                    term.substitute(&pairs.point)
                        .rational_value()
                        .map_or(term.clone(), Term::constant)
                };
                pair.payoffs.0 = pair.payoffs.0.map(fraction);
                pair.delivered.0 = pair.delivered.0.map(fraction);
            }
        }
        Ok(pairs)
    }

    pub fn both(&self) -> [&Player; 2] {
        [&self.first, self.second.as_ref().unwrap_or(&self.first)]
    }

    /// The game for Gambit, which takes fractions. The link terms are rounded first, so that the game
    /// stays degenerate where its prices are formulas in them.
    pub fn nfg(&self, digits: Digits) -> Result<String> {
        let mut rounded = self.point.clone();
        for link in Links::SYMBOLS {
            rounded.insert(
                link.variable(),
                Term::constant(fraction(&link.term(), &self.point, digits)?),
            );
        }
        let [first, second] = self.both().map(|pair| pair.payoffs.0.rows());
        let mut lines = Vec::new();
        // The first player's strategy varies fastest.
        for column in 0..Action::ALL.len() {
            let payoffs =
                (0..Action::ALL.len()).flat_map(|row| [&first[row][column], &second[column][row]]);
            let payoffs: Vec<_> = payoffs
                .map(|payoff| fraction(payoff, &rounded, digits))
                .try_collect()?;
            lines.push(payoffs.iter().join(" "));
        }
        Ok(nfg("Full-duplex Aloha", &["Pair 1", "Pair 2"], &lines))
    }
}

/// The value if it is a fraction, and else that rounded.
fn fraction(term: &Term, point: &Substitution, digits: Digits) -> Result<Rational> {
    if let Some(exact) = term.substitute(point).rational_value() {
        return Ok(exact);
    }
    let decimal = AtPoint::new(point).decimal(term, digits)?;
    parse_rational(&decimal.text)
        .map_err(|_| Error::new("a term of the game is too small to be written as a fraction"))
}

impl Player {
    fn read(formulas: &mut Formulas, moves: &[[Parsed; 2]]) -> Result<Self> {
        let point = formulas.point();
        let mut at_point = AtPoint::new(&point);
        let mut terms = Vec::new();
        for name in TERMS {
            let reading = formulas.read_after(moves, &Text::new(name, None))?;
            // A term without a value, or outside the model, is refused here.
            Evaluated::within_model(&reading, &point, Digits::fixed(1))?;
            if at_point.sign(reading.term())?.is_lt() {
                return Err(Error::new(format!(
                    "`{name}` must be a price of at least 0, or optimal, min or max"
                )));
            }
            terms.push(at_point.with_games_solved(reading.term())?);
        }
        let [phi, beta, iota_c, iota_f, c_hd, c_fd] =
            terms.clone().try_into().expect("there are six terms");
        let links = Links {
            phi,
            beta,
            iota_c,
            iota_f,
        };
        let prices = Prices {
            half_duplex: c_hd,
            full_duplex: c_fd,
        };
        let delivered = Matrix::from_fn(4, 4, |own, other| {
            links.pair_throughput(Action::ALL[own], Action::ALL[other])
        });
        Ok(Self {
            payoffs: Payoffs::at(&links, &prices),
            delivered: Payoffs(delivered),
            terms,
        })
    }
}

/// Each move sees those before it. A price that is not moved keeps its value, so there is one tariff.
fn moves_to_second(settings: &[(Setting, Setting)]) -> Result<Vec<[Parsed; 2]>> {
    let mut moves = Vec::new();
    for price in PRICES.into_iter().rev() {
        let name = Text::new(price.name(), None);
        moves.push([Parsed::new(&name)?, Parsed::new(&name)?]);
    }
    for (name, value) in settings {
        moves.push([
            Parsed::new(&name.formula())?,
            Parsed::new(&value.formula())?,
        ]);
    }
    Ok(moves)
}
