# The simulator draws Rayleigh fading for each path and compares the SNIR with theta.
# `first` and `second` are each pair's probabilities of w, t_A, t_B and t_fd.

version: 1
title: "Simulation of fading and the SNIR threshold"
group: self-checks

claims:
  - id: simulated-link-silent
    where: Sec. II
    title: B1 decodes in full duplex while the other pair waits
    simulate: &link
      measure: link
      alpha: 3.5
      theta: 4
      kappa: 1.4
      snr: 10
      eta: 0.008
      r: 2
      slots: 1000000
      seed: 1
      first: [0, 0, 0, 1]
      second: [1, 0, 0, 0]
    claim: success_w
    expect: checked
  - id: simulated-link-far
    where: Sec. II
    title: The same while A2 sends
    simulate: { <<: *link, seed: 2, second: [0, 1, 0, 0] }
    claim: success_a
    expect: checked
  - id: simulated-link-near
    where: Sec. II
    title: The same while B2 sends
    simulate: { <<: *link, seed: 3, second: [0, 0, 1, 0] }
    claim: success_b
    expect: checked
  - id: simulated-link-both
    where: Sec. II
    title: The same while both send
    simulate: { <<: *link, seed: 4, second: [0, 0, 0, 1] }
    claim: success_fd
    expect: checked
  - id: simulated-throughput
    where: Eq. (4)
    title: Packets delivered under a strategy that uses every action
    simulate: { <<: *link, measure: throughput, seed: 5, first: &fair [0.3, 0.2, 0.2, 0.3], second: *fair }
    claim: throughput
    expect: checked
