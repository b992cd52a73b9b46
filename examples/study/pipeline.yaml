# A whole study: `fdnash run`, and then `pdflatex paper.tex`.
version: 1
formats: [pdf]
titles: false # the captions say it
width: column

stages:
  gain:
    kind: sweep
    vary: ["kappa=0.3:6:200", "beta=0.6,0.7,0.9"]
    columns: { gain: fd_gain }
    plot: { y: gain }

  rate:
    kind: sweep
    kappa: 2
    beta: &beta 0.7
    vary: ["theta=0.1:30:200:log"]
    columns:
      both: best_throughput*log2(1 + theta)
      half: best_hd_throughput*log2(1 + theta)
    plot:
      y: [both, half]
      y_label: rate (bit/s/Hz)
      labels:
        both: $T^\ast$, with full duplex
        half: $T_\mathrm{hd}$, without

  numbers:
    kind: values
    kappa: 2
    beta: *beta
    digits: 3
    values:
      beta: beta
      bound: 2*beta
      onset: root(best_pi_fd > 0, kappa, 1.2, 4)
      best_theta: argmax(best_throughput*log2(1 + theta), theta, 0.1, 100)
      best_rate: at(best_throughput*log2(1 + theta), theta, best_theta)
      peak: best_throughput

  audit:
    kind: audit
    tex: true
