# best-throughput, worst-* and price-of-anarchy are lemmas in every claim without `using`
# that names best_throughput, worst_throughput or poa.

version: 1
title: "Beyond the paper: the model's own questions"
group: extensions

variables:
  worst: "(-inf, inf)"
  best: "(-inf, inf)"
  on_c1: "(-inf, inf)"
  on_c2: "(-inf, inf)"

claims:
  - id: best-throughput
    title: No fair policy beats the optimum that solve reports
    using: [wait-fd-optimal, wait-hd-optimal, hd-optimal, hd-fd-optimal, fd-optimal]
    claim: throughput <= best_throughput
  - id: lesser-of-two
    title: A lemma on the lesser of two numbers
    assume: [on_c2 <= best]
    claim: min(on_c1, on_c2) <= best
  - id: worst-is-positive
    title: The worst equilibrium delivers something
    assume: [pi_fd > 0]
    using: []
    claim: worst_throughput > 0
  - id: worst-below-best
    title: It delivers no more than the optimum
    with:
      pi_hd: 0
      on_c1: phi*(1 + (2*beta - 1)*pi_fd)*(iota_c + iota_f - (iota_c + iota_f - 2*iota_c*iota_f)*pi_fd)
      on_c2: 4*beta*phi*pi_fd*(1 - (1 - iota_c*iota_f)*pi_fd)
      best: best_throughput
    using: [best-throughput, lesser-of-two]
    claim: worst_throughput <= best_throughput
  - id: ratio
    title: A lemma on ratios
    assume: [0 < worst <= best]
    claim: best/worst >= 1
  - id: price-of-anarchy
    title: The price of anarchy is at least 1
    assume: [pi_fd > 0]
    with: { worst: worst_throughput, best: best_throughput }
    using: [worst-is-positive, worst-below-best, ratio]
    claim: poa >= 1

  - id: distance-weakens-interference
    title: A packet survives the near interferer more often as the pairs move apart
    claim: diff(iota_c, kappa) > 0
  - id: distance-never-hurts
    title: No fair policy delivers less as the pairs move apart
    claim: diff(throughput, kappa) >= 0
  - id: threshold-costs
    title: A higher threshold loses more packets to noise
    claim: diff(phi, theta) < 0
