"""Usage: simulate_numpy.py SLOTS

Prints the simulated throughput of two pairs at kappa = 1.7 that play pi_hd = 0.2 and pi_fd = 0.4,
with NumPy alone. Arrays are indexed by pair, node and slot.
"""

import sys

import numpy as np

ALPHA, THETA, KAPPA, SNR, BETA = 3.5, 4, 1.7, 10, 0.7
HALF_DUPLEX, FULL_DUPLEX = 0.2, 0.4
# The arrays of so many slots stay in the cache.
SLOTS_AT_ONCE = 2048


def packets(generator, slots):
    draw = generator.random((2, slots))
    from_a = draw < HALF_DUPLEX + FULL_DUPLEX
    from_b = (draw >= HALF_DUPLEX) & (draw < 2 * HALF_DUPLEX + FULL_DUPLEX)
    sends = np.stack([from_a, from_b], axis=1)
    wanted, near, far = generator.standard_exponential((3, 2, 2, slots))
    interference = KAPPA**-ALPHA * near * sends[::-1]
    interference += (1 + KAPPA**2) ** (-ALPHA / 2) * far * sends[::-1, ::-1]
    self_interference = -np.log(BETA) / THETA * sends
    snir = wanted / (1 / SNR + interference + self_interference)
    return np.count_nonzero(sends[:, ::-1] & (snir > THETA))


def main(slots):
    generator = np.random.default_rng(1)
    sizes = (min(SLOTS_AT_ONCE, slots - done) for done in range(0, slots, SLOTS_AT_ONCE))
    print(sum(packets(generator, size) for size in sizes) / slots)


if __name__ == "__main__":
    main(int(sys.argv[1]))
