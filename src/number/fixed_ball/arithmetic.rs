//! The four operations on balls. Radii are in units of the result's last place.

use ruint::aliases::{U192, U384};

use super::{BITS, FixedBall, MAX_RADIUS, NOT_KNOWN_RATIONAL};

impl FixedBall {
    #[inline]
    pub(super) fn negated(&self) -> Self {
        Self {
            negative: !self.negative,
            ..*self
        }
    }

    #[inline(always)]
    pub(super) fn plus(&self, other: &Self) -> Self {
        if self.is_special() {
            return if self.is_unknown() { *self } else { *other };
        }
        if other.is_special() {
            return if other.is_unknown() { *other } else { *self };
        }
        let (large, small) = if (self.exponent, self.mantissa) >= (other.exponent, other.mantissa) {
            (self, other)
        } else {
            (other, self)
        };
        let gap = large.exponent.abs_diff(small.exponent);
        let aligned = small.mantissa.wrapping_shr(gap as usize);
        let truncated = small.mantissa.trailing_zeros() < gap as usize;
        let aligned_radius = small.radius.unbounded_shr(gap) + u64::from(small.radius != 0);
        let start = Self {
            radius: large.radius + aligned_radius + u64::from(truncated),
            denominator_bits: large
                .denominator_bits
                .saturating_add(small.denominator_bits),
            ..*large
        };
        if large.negative == small.negative {
            start.grown_by(aligned)
        } else {
            start.shrunk_by(aligned)
        }
    }

    #[inline]
    fn grown_by(mut self, amount: U192) -> Self {
        let (sum, carried) = self.mantissa.overflowing_add(amount);
        self.mantissa = sum;
        if carried {
            self.radius = (self.radius + (sum.as_limbs()[0] & 1)).div_ceil(2);
            self.mantissa = (sum >> 1usize) | U192::from_limbs([0, 0, 1 << 63]);
            self.exponent += 1;
        }
        self.within_limits()
    }

    /// `amount` is at most the mantissa.
    #[inline]
    fn shrunk_by(mut self, amount: U192) -> Self {
        let difference = self.mantissa.wrapping_sub(amount);
        let shift = difference.leading_zeros() as u32;
        let vanished = shift == BITS as u32;
        if vanished || self.radius > MAX_RADIUS.unbounded_shr(shift) {
            let radius_bits = (u64::BITS - self.radius.leading_zeros()) as i32;
            let size_bits = (BITS - shift as i32).max(radius_bits) + 1;
            let is_zero = (vanished && self.radius == 0)
                || is_below_least_fraction(size_bits + self.exponent, self.denominator_bits);
            return if is_zero { Self::ZERO } else { Self::UNKNOWN };
        }
        self.mantissa = difference.wrapping_shl(shift as usize);
        self.radius = self.radius.unbounded_shl(shift);
        self.exponent -= shift as i32;
        self.within_limits()
    }

    #[inline(always)]
    pub(super) fn times(&self, other: &Self) -> Self {
        if self.is_special() || other.is_special() {
            let is_unknown = self.is_unknown() || other.is_unknown();
            return if is_unknown {
                Self::UNKNOWN
            } else {
                Self::ZERO
            };
        }
        let mut product = [0u64; 6];
        for (row, &limb) in other.mantissa.as_limbs().iter().enumerate() {
            let mut carry = 0;
            for (column, &digit) in self.mantissa.as_limbs().iter().enumerate() {
                (product[row + column], carry) =
                    digit.carrying_mul_add(limb, product[row + column], carry);
            }
            product[row + 3] = carry;
        }
        let shift = u32::from(product[5] >> 63 == 0);
        let limb = |index: usize| {
            (product[index] << shift) | (product[index - 1] >> 63 & u64::from(shift))
        };
        let truncated = product[0] | product[1] | (product[2] << shift) != 0;
        Self {
            mantissa: U192::from_limbs([limb(3), limb(4), limb(5)]),
            radius: self.product_radius(other, shift) + u64::from(truncated),
            exponent: self.exponent + other.exponent + BITS - shift as i32,
            denominator_bits: self.denominator_bits.saturating_add(other.denominator_bits),
            negative: self.negative != other.negative,
        }
        .within_limits()
    }

    #[inline]
    pub(super) fn over(&self, other: &Self) -> Self {
        if other.is_special() {
            return Self::UNKNOWN;
        }
        if self.is_special() {
            return *self;
        }
        let shift = BITS - i32::from(self.mantissa >= other.mantissa);
        let dividend = U384::from(self.mantissa) << shift as usize;
        let (quotient, remainder) = dividend.div_rem(U384::from(other.mantissa));
        // The divisor's numerator is its size times its denominator.
        let size_bits = u16::try_from((other.exponent + BITS + 1).max(0));
        let numerator_bits = other
            .denominator_bits
            .saturating_add(size_bits.unwrap_or(NOT_KNOWN_RATIONAL));
        Self {
            mantissa: quotient.wrapping_to(),
            radius: self.relative_radius(other) + u64::from(!remainder.is_zero()),
            exponent: self.exponent - other.exponent - shift,
            denominator_bits: self.denominator_bits.saturating_add(numerator_bits),
            negative: self.negative != other.negative,
        }
        .within_limits()
    }

    /// Each radius times the other mantissa, which is below its top limb plus 1. Rounding that up
    /// takes one unit, and the product of the radii less than another. A looser bound would
    /// double with every factor of a long product.
    #[inline]
    fn product_radius(&self, other: &Self, shift: u32) -> u64 {
        let part =
            |a: &Self, b: &Self| u128::from(a.radius) * (u128::from(b.mantissa.as_limbs()[2]) + 1);
        let spread = part(self, other) + part(other, self);
        (spread >> (64 - shift)) as u64 + 2 * u64::from(spread != 0)
    }

    /// Relative errors add in a quotient. Each is at most `radius/2^191`, the result is
    /// below `2^192`, and the second-order terms are below one unit.
    #[inline]
    fn relative_radius(&self, other: &Self) -> u64 {
        let sum = self.radius + other.radius;
        2 * sum + u64::from(sum != 0)
    }
}

/// Whether a fraction below `2^size_bits` with this bound on its denominator can only be zero.
#[inline]
pub(super) fn is_below_least_fraction(size_bits: i32, denominator_bits: u16) -> bool {
    denominator_bits != NOT_KNOWN_RATIONAL && size_bits + i32::from(denominator_bits) <= 0
}
