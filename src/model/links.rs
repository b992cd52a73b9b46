//! The probability that a packet is decoded (Sec. II).

use super::{Action, Path, Role, Symbol};
use crate::number::Field;

/// The four factors of which every success probability is a product.
#[derive(Debug, Clone, PartialEq)]
pub struct Links<T> {
    /// Against noise alone.
    pub phi: T,
    /// Against the receiver's own transmission.
    pub beta: T,
    /// Against the other pair's closer node.
    pub iota_c: T,
    /// Against the other pair's farther node.
    pub iota_f: T,
}

/// A Rayleigh-faded packet survives noise with the probability `exp(−x)`, for this x.
pub fn noise_decay<T: Field>(theta: &T, snr: &T) -> T {
    theta.clone() / snr
}

/// The same for the share `eta` of its receiver's own power, which suffers no path loss.
pub fn leak_decay<T: Field>(theta: &T, eta: &T, path_loss: &T) -> T {
    theta.clone() * eta * path_loss
}

/// `E[exp(−θ·gain·ζ)]` for Rayleigh fading ζ, where `gain` is relative to the wanted link's.
#[inline]
pub fn interference_factor<T: Field>(theta: &T, gain: &T) -> T {
    T::one() / (theta.clone() * gain + T::one())
}

/// What a pair's own action leaves of a packet to `receiver`: nothing if its mate sends none,
/// and β if it sends itself.
#[inline]
pub fn own_factor<T: Field>(own: Action, receiver: Role, beta: &T) -> T {
    match (own.sends(receiver.mate()), own.sends(receiver)) {
        (false, _) => T::zero(),
        (true, false) => T::one(),
        (true, true) => beta.clone(),
    }
}

/// The probability that a packet survives another pair's action, given its ι against each of them.
#[inline]
pub fn survival<T: Field>(other: Action, iota: impl Fn(Role) -> T) -> T {
    let senders = Role::BOTH.into_iter().filter(|&sender| other.sends(sender));
    senders
        .map(iota)
        .reduce(|a, b| a * b)
        .unwrap_or_else(T::one)
}

impl Links<()> {
    pub const SYMBOLS: [Symbol; 4] = [Symbol::Phi, Symbol::Beta, Symbol::IotaC, Symbol::IotaF];
}

impl<T> Links<T> {
    #[inline]
    pub fn from_fn(value: impl FnMut(Symbol) -> T) -> Self {
        let [phi, beta, iota_c, iota_f] = Links::SYMBOLS.map(value);
        Self {
            phi,
            beta,
            iota_c,
            iota_f,
        }
    }

    /// In the order of [`Links::SYMBOLS`].
    pub fn values(&self) -> [&T; 4] {
        [&self.phi, &self.beta, &self.iota_c, &self.iota_f]
    }

    /// For one of [`Links::SYMBOLS`].
    pub fn get(&self, link: Symbol) -> &T {
        let index = Links::SYMBOLS.iter().position(|symbol| *symbol == link);
        self.values()[index.expect("it is a link")]
    }

    pub fn try_map<U, E>(
        &self,
        mut convert: impl FnMut(&T) -> Result<U, E>,
    ) -> Result<Links<U>, E> {
        Ok(Links {
            phi: convert(&self.phi)?,
            beta: convert(&self.beta)?,
            iota_c: convert(&self.iota_c)?,
            iota_f: convert(&self.iota_f)?,
        })
    }

    pub fn named(&self) -> [(&'static str, &T); 4] {
        std::array::from_fn(|index| (Links::SYMBOLS[index].name(), self.values()[index]))
    }
}

impl<T: Field> Links<T> {
    /// `s = ι_c + ι_f`
    #[inline]
    pub fn iota_sum(&self) -> T {
        self.iota_c.clone() + &self.iota_f
    }

    /// `q = ι_c·ι_f`
    #[inline]
    pub fn iota_product(&self) -> T {
        self.iota_c.clone() * &self.iota_f
    }

    /// The probability that `receiver` decodes a packet in this slot: zero if its mate sends none.
    pub fn success(&self, receiver: Role, own: Action, other: Action) -> T {
        if !own.sends(receiver.mate()) {
            return T::zero();
        }
        let iota = |sender| match Path::between(sender, receiver) {
            Path::Near => self.iota_c.clone(),
            Path::Far => self.iota_f.clone(),
        };
        own_factor(own, receiver, &self.beta) * survival(other, iota) * &self.phi
    }
}
