# Every parameter, grid and stage. The values are the settings of arXiv:1709.07771.
# A number is read exactly: 0.7, 7/10 and 7e-1 are the same. theta, snr and eta also take 10dB.
# A stage NAME of kind KIND writes data/NAME_KIND.parquet and figures/NAME_KIND.svg.
# To add a figure, copy a stage and give it a new name.

version: 2 # of this file's format
digits: 40 # significant digits in every table

stages:
  fig1:
    kind: topology
    title: "Fig. 1: the two pairs"
    kappa: 1 # distance between the pairs, over the distance within a pair

  fig2:
    kind: equilibrium_region
    title: "Fig. 2: mixed Nash equilibria at each price"
    alpha: 3.5 # path-loss exponent
    theta: 4 # SNIR threshold
    kappa: 1
    snr: 10 # at the distance within a pair
    points: 201 # prices, from the least to the greatest

  fig3:
    kind: optimal_policy
    title: "Fig. 3: the throughput-optimal strategy"
    beta: 0.7 # self-interference factor
    points: 201 # from 0 to 1 on each axis: a step of 1/200

  fig4:
    kind: price_of_anarchy
    title: "Fig. 4: the price of anarchy"
    points: 201 # values of pi_fd, from 0 to 1
    poa_max: 30 # where the figure clips the curves
    curves: # the first beta is drawn solid, the second dashed
      - { iota_c: 0.1, iota_f: 0.2, beta: 0.7 }
      - { iota_c: 0.1, iota_f: 0.2, beta: 0.9 }
      - { iota_c: 0.6, iota_f: 0.7, beta: 0.7 }
      - { iota_c: 0.6, iota_f: 0.7, beta: 0.9 }

  fig5:
    kind: equilibrium_kinds
    title: "Fig. 5, beyond the paper: kinds of Nash equilibrium at any prices"
    iota_c: 0.2
    iota_f: 0.8
    beta: 0.7
    points: 51 # on each price axis

  eq5:
    kind: sweep
    beta: 0.7
    phi: 1
    iota_f: 0.9
    vary: ["iota_c=0.01:0.89:89"]
    at: { s: iota_c + iota_f }
    columns:
      eq5_as_transcribed: phi/(2 - s) # its maximum without full duplex
      true_peak: best_throughput # over all fair symmetric strategies
    plot:
      y: [eq5_as_transcribed, true_peak]
      y_label: throughput $T$
      labels:
        eq5_as_transcribed: 'Eq. (5): $\varphi/(2 - \iota_c - \iota_f)$'
        true_peak: 'the true peak, $T^\ast$'
      title: "Eq. (5) as transcribed, against the true peak"

  validation:
    kind: sweep
    alpha: 3.5
    theta: 4
    snr: 10
    beta: 0.7
    vary: ["kappa=0.4:4:181"]
    at: { pi_hd: 1/5, pi_fd: 2/5 } # a strategy that uses every action
    columns:
      half_duplex: best_hd_throughput
      eq4: throughput
    simulate: { columns: [best_throughput, half_duplex, eq4], slots: 100000, seed: 1, every: 12 }
    plot:
      y_label: throughput (packets per slot)
      labels:
        best_throughput: 'optimum, $T^\ast$'
        half_duplex: optimum in half duplex
        eq4: 'Eq. (4) at $\pi_\mathrm{hd}$ = 0.2, $\pi_\mathrm{fd}$ = 0.4'
      legend: inside
      title: "Eq. (4) and the optimum, against Monte Carlo simulation"

  anarchy:
    kind: sweep
    alpha: 3.5
    theta: 4
    kappa: 1
    snr: 10
    beta: 0.7
    vary: ["c_hd=0:0.7:141"] # c_fd follows, on the paper's line
    plot:
      y: [best_nash_throughput, worst_nash_throughput, best_throughput]
      y_label: throughput (packets per slot)
      labels:
        best_nash_throughput: best Nash equilibrium
        worst_nash_throughput: worst Nash equilibrium
        best_throughput: 'fair symmetric optimum, $T^\ast$'
      title: "Beyond the paper: what all Nash equilibria deliver at each price"

  fragility:
    kind: sweep
    alpha: 3.5
    theta: 4
    kappa: 1.7
    snr: 10
    beta: 0.7
    vary: ["error=-10:10:200"] # in percent; no point is 0, where a whole family is in equilibrium
    at: { c_hd: best_c_hd, c_fd: (1 + error/100)*best_c_fd }
    columns:
      share: fair_nash_throughput/best_throughput
    plot:
      y: [share]
      x_label: 'error in the price $c_\mathrm{fd}$ (%)'
      y_label: 'throughput in equilibrium, over $T^\ast$'
      title: "Beyond the paper: the optimum is fragile if full duplex is too cheap"

  crowd:
    kind: layout
    title: "Beyond the paper: only the pairs in a crowd hold back"
    alpha: 3.5
    theta: 4
    snr: 10 # at distance 1
    beta: 0.7
    pairs: # or `file: pairs.csv`
      - { name: left, ax: 0, ay: 0, bx: 0, by: 1 }
      - { name: middle, ax: 1.5, ay: 0, bx: 1.5, by: 1 }
      - { name: right, ax: 3, ay: 0, bx: 3, by: 1 }
      - { name: short, ax: 1.3, ay: 2.2, bx: 1.8, by: 2.4 }
      - { name: apart, ax: 5.5, ay: 1.6, bx: 6, by: 2.3 }

  learners:
    kind: learning
    title: "Beyond the paper: only a usage price brings learners to the optimum"
    alpha: 3.5
    theta: 4
    kappa: 1
    snr: 10
    beta: 0.7
    pricing: [flat, usage]

  derive:
    kind: derive # writes paper-checks/derivation.md, and each formula's value at this point
    alpha: 3.5
    theta: 4
    kappa: 1
    snr: 10
    beta: 0.7
    at: { pi_hd: 1/10, pi_fd: 3/10, c_hd: price }

  audit:
    kind: audit # decides paper-checks/*.yaml and writes paper-checks/audit.md

  report:
    kind: report # writes paper-checks/report.html
    title: "Mixed Nash equilibria in full-duplex Aloha: a reproduction and audit"
