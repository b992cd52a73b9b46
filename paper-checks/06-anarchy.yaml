version: 1
title: "Fig. 4: the price of anarchy"
group: the paper's claims

variables:
  bound: "(0, inf)"

define:
  s: iota_c + iota_f
  q: iota_c*iota_f
  on_c1: phi*(1 + (2*beta - 1)*pi_fd)*(s - (s - 2*q)*pi_fd)
  on_c2: 4*beta*phi*pi_fd*(1 - (1 - q)*pi_fd)
  worst: min(on_c1, on_c2)
  # All three are linear in beta, so these are their values at beta + 1/5.
  lifted_worst: min(on_c1 + diff(on_c1, beta)/5, on_c2 + diff(on_c2, beta)/5)
  lifted_peak: code_wait_fd_throughput + diff(code_wait_fd_throughput, beta)/5

claims:
  - id: throughput-on-c1
    group: extensions
    where: Fig. 4
    assume: [pi_w == 0]
    claim: throughput == on_c1
  - id: throughput-on-c2
    group: extensions
    where: Fig. 4
    assume: [pi_hd == 0]
    claim: throughput == on_c2
  - id: concave-in-half-duplex
    group: extensions
    where: Fig. 4
    claim: diff(diff(throughput, pi_hd), pi_hd) < 0
  - id: worst-on-c1-or-c2
    group: extensions
    where: Fig. 4
    title: At a given π_fd the worst equilibrium lies on C1 or C2
    claim: throughput >= worst

  - id: peak-floor
    group: extensions
    where: Fig. 4
    title: The peak is always above φ/2
    with: { pi_hd: 1/4, pi_fd: 0 }
    claim: throughput > phi/2
  - id: divergence
    where: Text on Fig. 4
    title: So the price of anarchy passes every bound as π_fd falls to 0
    assume: [8*bound*pi_fd <= 1]
    using: []
    claim: bound*worst_throughput <= phi/2

  - id: light-interference-gains-by-beta
    where: Text on Fig. 4
    title: Under light interference, raising β from 0.7 to 0.9 lowers the price of anarchy at every π_fd
    with: { iota_c: 3/5, iota_f: 7/10 }
    assume: [pi_fd > 0]
    using: []
    claim: at(poa, beta, 9/10) < at(poa, beta, 7/10)

  - id: slip-18-higher-beta
    where: Text on Fig. 4
    title: Under severe interference, raising β from 0.7 to 0.9 does not lift the worst equilibrium
    with: &severe { iota_c: 1/10, iota_f: 1/5, beta: 7/10 }
    witness: { phi: 1, pi_fd: 1/2 }
    claim: lifted_worst <= worst
    expect: refuted
    correction: higher-beta
    impact: wording
    effect: >-
      The paper says that under severe interference a higher β fails to lift the worst equilibrium. At its
      ι = (0.1, 0.2), going from β = 0.7 to 0.9 does lift it for π_fd > 0, but by less than the peak. The price of
      anarchy does not improve, which is the paper's point.
  - id: higher-beta
    group: corrections
    where: Text on Fig. 4
    title: Under severe interference a higher β lifts the worst equilibrium, but by less than the peak
    with: *severe
    assume: [pi_fd > 0]
    claim: 0 < lifted_worst - worst < lifted_peak - code_wait_fd_throughput
  - id: higher-beta-is-no-better
    group: corrections
    where: Text on Fig. 4
    title: Under severe interference β = 0.9 has the same price of anarchy up to π_fd = 15/166 and at 1, and a higher one between
    with: *severe
    assume: [pi_fd > 0]
    claim: >-
      code_wait_fd_applies and (
      (15/166 < pi_fd < 1 and lifted_peak/lifted_worst > code_wait_fd_throughput/worst) or
      (not 15/166 < pi_fd < 1 and lifted_peak/lifted_worst == code_wait_fd_throughput/worst))
