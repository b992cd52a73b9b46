# fdnash 0.3.0 recorded this study. Its `throughput` is the optimum's.
version: 1
digits: 12
stages:
  it:
    kind: sweep
    vary: ["kappa=1,2"]
    at: { pi_hd: 0.25, pi_fd: 0.1 }
    columns: { mine: throughput }
    simulate: { columns: [throughput, mine], slots: 1000 }
    table: { columns: [kappa, pi_fd, throughput, throughput_sim, mine] }
