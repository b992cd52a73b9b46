# A whole study: `fdnash run`, and then `pdflatex paper.tex` twice.
version: 2
formats: [pdf]
titles: false # the captions say it
width: column
font: serif
symbols: { fd_gain: G }

stages:
  rate:
    kind: sweep
    kappa: 2
    beta: &beta 0.7
    vary: ["theta=-10dB:15dB:201:log"]
    columns:
      both: best_throughput*log2(1 + theta)
      half: best_hd_throughput*log2(1 + theta)
    simulate: { columns: [both, half], every: 20 }
    plot:
      y_label: rate (bit/s/Hz)
      labels: { both: with full duplex, half: half duplex only }
      legend: inside
      height: 2.2in

  gain:
    kind: sweep
    vary: ["kappa=0.3:5:150", "beta=0.55:1:100"]
    columns: { gain: fd_gain }
    plot: { y: gain, contours: [1.01, 1.2, 1.4, 1.6, 1.8], height: 2.4in }

  switch:
    kind: sweep
    beta: *beta
    vary: ["kappa=0.3:3:136"]
    width: half-column
    plot:
      y: pi_fd
      x_label: distance $\kappa$
      y_label: probability $\pi_\mathrm{fd}^\ast$
      height: 1.5in

  onset:
    kind: sweep
    beta: *beta
    vary: ["kappa=0.3:3:136"]
    width: half-column
    plot:
      y: fd_gain
      x_label: distance $\kappa$
      y_label: gain $G$
      marks:
        - x: root(best_pi_fd > 0, kappa, 1.2, 4)
          label: $\kappa_0$
      height: 1.5in

  optimum:
    kind: sweep
    beta: *beta
    vary: ["kappa=0.5,1,1.5,2,4"]
    columns: { gain: fd_gain }
    simulate: { columns: throughput }
    table:
      columns: [kappa, pi_hd, pi_fd, throughput, throughput_sim, gain]
      decimals: 3

  fading:
    kind: sweep
    beta: *beta
    vary: ["kappa=0.5:4:141"]
    simulate: { columns: throughput, fading: "nakagami:3", every: 10 }
    plot: { y_label: throughput (packets per slot), legend: inside, height: 2in }

  numbers:
    kind: values
    kappa: 2
    beta: *beta
    digits: 3
    values:
      alpha: alpha
      snr: snr
      theta: theta
      beta: beta
      bound: 2*beta
      onset: root(best_pi_fd > 0, kappa, 1.2, 4)
      best_theta: argmax(best_throughput*log2(1 + theta), theta, 0.1, 100)
      best_rate: at(best_throughput*log2(1 + theta), theta, best_theta)
      peak: best_throughput

  audit:
    kind: audit
    tex: true
