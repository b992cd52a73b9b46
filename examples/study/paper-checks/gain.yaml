version: 1
title: What the paper states
variables:
  farther: "(0, inf)"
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
