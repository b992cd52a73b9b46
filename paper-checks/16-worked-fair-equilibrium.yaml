# A profile is symmetric if both pairs play one strategy, and that is fair if pi_a == pi_b.

version: 1
title: "Worked: the fair symmetric equilibrium at any prices"
group: worked derivations

variables:
  e: "(0, inf)" # an error in c_fd

define:
  s: iota_c + iota_f
  q: iota_c*iota_f
  C: 1 - (2 - s)*pi_hd - (1 - q)*pi_fd
  # Each action that is played pays no less than any other.
  stable: >-
    (pi_w == 0 or (utility_a <= 0 and utility_fd <= 0)) and
    (pi_hd == 0 or (utility_a >= 0 and utility_a >= utility_fd)) and
    (pi_fd == 0 or (utility_fd >= 0 and utility_fd >= utility_a))

claims:
  - id: fair-nash-utilities
    where: &fair "Beyond the paper: the fair symmetric equilibrium at any prices"
    title: Against a fair strategy, both utilities depend on the share C of clear slots alone
    with: &fair-strategy { pi_a: pi_hd, pi_b: pi_hd }
    steps:
      - utility_a == utility_b == phi*C - c_hd
      - utility_fd == 2*beta*phi*C - c_fd
      - step: == 2*beta*utility_a + 2*beta*c_hd - c_fd
        why: So the side of the paper's line says which of the two pays first.
  - id: fair-nash-is-unique-below
    where: *fair
    title: Below the paper's line there is at most one equilibrium
    with: *fair-strategy
    assume: [c_fd < 2*beta*c_hd, stable]
    steps:
      - step: pi_hd == 0
        why: Wherever half duplex pays as much as waiting, full duplex pays more.
      - step: pi_fd == min(1, max(0, (1 - c_fd/(2*beta*phi))/(1 - q)))
        why: Full duplex pays less as it is used more, so it is used until it pays nothing.
    claim: pi_hd == fair_nash_pi_hd and pi_fd == fair_nash_pi_fd
  - id: fair-nash-is-unique-above-dear
    where: *fair
    title: So there is above it. First let half duplex be dear
    with: *fair-strategy
    assume: [c_fd > 2*beta*c_hd, 2*c_hd >= phi*s, stable]
    steps:
      - step: pi_w == 0 or pi_fd == 0
        why: Wherever full duplex pays as much as waiting, half duplex pays more than waiting.
      - step: pi_fd == 0
        why: If nobody waits, then C ≤ s/2, and full duplex makes a loss.
      - step: pi_hd == max(0, (1 - c_hd/phi)/(2 - s))
        why: Half duplex is used until it pays nothing.
    claim: pi_hd == fair_nash_pi_hd and pi_fd == fair_nash_pi_fd
  - id: fair-nash-is-unique-above-cheap
    where: *fair
    title: Then let it be cheap
    with: *fair-strategy
    assume: [c_fd > 2*beta*c_hd, 2*c_hd < phi*s, stable]
    steps:
      - step: pi_w == 0
        why: A pair that waits uses no full duplex. Then C > s/2, and half duplex would pay.
      - step: pi_fd == min(1, max(0, (s - 2*(c_fd - c_hd)/((2*beta - 1)*phi))/(s - 2*q)))
        why: Full duplex is used until it pays no more than half duplex.
    claim: pi_hd == fair_nash_pi_hd and pi_fd == fair_nash_pi_fd
  - id: fair-nash-is-an-equilibrium
    where: *fair
    title: That strategy is an equilibrium, and so it is on the line wherever Theorem 1 has no whole family
    with: { pi_hd: fair_nash_pi_hd, pi_fd: fair_nash_pi_fd }
    assume: [c_fd != 2*beta*c_hd or c_hd <= phi*q or c_hd >= phi]
    steps:
      - pi_hd >= 0 and pi_fd >= 0 and pi_w >= 0
      - pi_w == fair_nash_pi_w and throughput == fair_nash_throughput
      - step: stable
        why: Check each of its cases.
  - id: fair-nash-from-below
    where: *fair
    title: As a c_fd that is too low comes back to the line, it selects the end of Theorem 1's family with the most π_fd
    with: { c_fd: 2*beta*c_hd - e }
    assume: [phi*q < c_hd < phi]
    steps:
      - fair_nash_pi_hd == 0
      - 0 < fair_nash_pi_fd - pi_fd_max <= e/(2*beta*phi*(1 - q))
  - id: fair-nash-from-above
    where: *fair
    title: One that is too high selects the end with the least
    with: { c_fd: 2*beta*c_hd + e }
    assume: [phi*q < c_hd < phi]
    steps:
      - 0 <= pi_fd_min - fair_nash_pi_fd <= 2*e/((2*beta - 1)*phi*(s - 2*q))
  - id: the-optimum-is-fragile
    group: extensions
    title: At κ = 1.7 the optimum mixes half and full duplex. With its c_hd, a c_fd that is a millionth too low costs 11% of the optimum's throughput
    with: { alpha: 3.5, theta: 4, kappa: 1.7, snr: 10, beta: 0.7, c_hd: hd_fd_c_hd, c_fd: 0.999999*hd_fd_c_fd }
    using: []
    claim: hd_fd_applies and 0.886 < fair_nash_throughput/best_throughput < 0.887
