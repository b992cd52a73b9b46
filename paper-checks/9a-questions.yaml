# The first two are lemmas in every claim that names best_throughput, worst_throughput or poa.

version: 1
title: "Beyond the paper: the model's own questions"
group: extensions

claims:
  - id: best-throughput
    title: No fair policy beats the optimum that solve reports
    using: [wait-fd-optimal, wait-hd-optimal, hd-optimal, hd-fd-optimal, fd-optimal]
    claim: throughput <= best_throughput
  - id: worst-below-best
    title: The worst equilibrium delivers something, and no more than the optimum
    assume: [pi_fd > 0]
    using: [best-throughput]
    claim: 0 < worst_throughput <= best_throughput
  - id: anarchy-never-pays
    title: The price of anarchy is at least 1
    assume: [pi_fd > 0]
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
