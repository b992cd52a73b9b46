version: 1
title: What the paper states
variables:
  farther: "(0, inf)"
define:
  q: iota_c*iota_f
claims:
  - id: gain-is-below-2-beta
    title: Full duplex gains less than 2β
    claim: fd_gain < 2*beta
  - id: distance-helps
    title: The best throughput never falls as the pairs move apart
    assume: [kappa <= farther]
    claim: best_throughput <= at(best_throughput, kappa, farther)
  - id: full-duplex-always-gains
    title: Full duplex always gains something
    claim: fd_gain > 1
    expect: refuted
  - id: no-half-duplex
    title: Without half duplex, the throughput is a parabola in π_fd
    with: { pi_hd: 0 }
    steps:
      - throughput == 4*beta*phi*pi_fd*(1 - (1 - q)*pi_fd)
      - step: == beta*phi/(1 - q) - 4*beta*phi*(1 - q)*(pi_fd - 1/(2*(1 - q)))^2
        why: Complete the square.
      - step: <= beta*phi/(1 - q)
        why: A square is not negative.
