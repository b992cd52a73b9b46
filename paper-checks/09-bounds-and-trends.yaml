# best-throughput, worst-* and price-of-anarchy are lemmas in every claim without `using`
# that names best_throughput, worst_throughput or poa. So are better-links and its strict
# form, if it also has `at`.

version: 1
title: "Beyond the paper: the model's own questions"
group: extensions

variables:
  worst: "(-inf, inf)"
  best: "(-inf, inf)"
  on_c1: "(-inf, inf)"
  on_c2: "(-inf, inf)"
  phi_2: "(0, 1]"
  beta_2: "(1/2, 1]"
  iota_c_2: "(0, 1)"
  iota_f_2: "(0, 1)"
  other: "(0, inf)"
  sent: "(-inf, inf)"
  sent_2: "(-inf, inf)"
  spared: "(-inf, inf)"
  spared_2: "(-inf, inf)"

define:
  links_are_better: >-
    phi <= phi_2 and beta <= beta_2 and iota_c <= iota_c_2 and iota_f <= iota_f_2
    and iota_c_2 < iota_f_2
  links_are_strictly_better: links_are_better and (phi < phi_2 or iota_c < iota_c_2 or iota_f < iota_f_2)
  throughput_2: at(at(at(at(throughput, phi, phi_2), beta, beta_2), iota_c, iota_c_2), iota_f, iota_f_2)
  best_2: at(at(at(at(best_throughput, phi, phi_2), beta, beta_2), iota_c, iota_c_2), iota_f, iota_f_2)
  sends: 2*pi_hd + pi_fd > 0
  survival: 1 - pi_fd*(1 - iota_c*iota_f) - pi_hd*(2 - iota_c - iota_f)
  survival_2: at(at(survival, iota_c, iota_c_2), iota_f, iota_f_2)

claims:
  - id: best-throughput
    title: No fair symmetric strategy beats the optimum that solve reports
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
    title: No fair symmetric strategy delivers less as the pairs move apart
    claim: diff(throughput, kappa) >= 0
  - id: threshold-costs
    title: A higher threshold loses more packets to noise
    claim: diff(phi, theta) < 0

  - id: gain-below-two-beta
    title: Full duplex gains less than 2β over the best use of half duplex
    claim: fd_gain < 2*beta
    using: []
  - id: better-links-any-policy
    title: No fair symmetric strategy delivers less over better links
    assume: [links_are_better]
    claim: throughput <= throughput_2
  - id: better-links-optimum
    title: A lemma on the optimum over other links
    assume: [iota_c_2 < iota_f_2]
    using: [best-throughput]
    claim: throughput_2 <= best_2
  - id: chain
    title: A lemma on three numbers in order
    assume: [worst <= on_c1 <= best]
    claim: worst <= best
  - id: better-links-bound
    title: No fair symmetric strategy beats the optimum over better links
    assume: [links_are_better]
    with: { worst: throughput, on_c1: throughput_2, best: best_2 }
    using: [better-links-any-policy, better-links-optimum, chain]
    claim: throughput <= best_2
  - id: best-is-attained
    title: The best throughput is that of a fair symmetric strategy
    with: { pi_hd: best_pi_hd, pi_fd: best_pi_fd }
    using: []
    claim: throughput == best_throughput and pi_hd >= 0 and pi_fd >= 0 and 2*pi_hd + pi_fd <= 1
  - id: better-links
    title: The best throughput never falls as φ, β or either ι rises
    assume: [links_are_better]
    with: { pi_hd: best_pi_hd, pi_fd: best_pi_fd }
    using: [better-links-bound, best-is-attained]
    claim: best_throughput <= best_2
  - id: load-rises
    title: A pair that sends at all gets no fewer packets past its own interference as β rises
    assume: [sends, beta <= beta_2]
    claim: 0 < pi_hd + beta*pi_fd <= pi_hd + beta_2*pi_fd
  - id: survival-never-falls
    title: No fewer packets survive the other pair as either ι rises
    assume: [iota_c <= iota_c_2, iota_f <= iota_f_2]
    claim: 0 < survival <= survival_2
  - id: survival-rises
    title: More do if that pair sends at all
    assume: [sends, iota_c <= iota_c_2, iota_f <= iota_f_2, iota_c < iota_c_2 or iota_f < iota_f_2]
    claim: survival < survival_2
  - id: three-factors
    title: A lemma on a product of three positive numbers
    assume: [phi <= phi_2, 0 < sent <= sent_2, 0 < spared <= spared_2, phi < phi_2 or spared < spared_2]
    claim: phi*sent*spared < phi_2*sent_2*spared_2
  - id: strictly-better-links-any-policy
    title: A fair symmetric strategy that sends at all delivers more as φ or either ι rises
    assume: [links_are_strictly_better, sends]
    with: { sent: pi_hd + beta*pi_fd, sent_2: pi_hd + beta_2*pi_fd, spared: survival, spared_2: survival_2 }
    using: [load-rises, survival-never-falls, survival-rises, three-factors]
    claim: throughput < throughput_2
  - id: strict-chain
    title: A lemma on three numbers in order, two of which differ
    assume: [worst < on_c1 <= best]
    claim: worst < best
  - id: strictly-better-links-bound
    title: No fair symmetric strategy that sends at all reaches the optimum over such links
    assume: [links_are_strictly_better, sends]
    with: { worst: throughput, on_c1: throughput_2, best: best_2 }
    using: [strictly-better-links-any-policy, better-links-optimum, strict-chain]
    claim: throughput < best_2
  - id: best-sends
    title: The optimal strategy does not always wait
    with: { pi_hd: best_pi_hd, pi_fd: best_pi_fd }
    using: []
    claim: sends
  - id: best-policy-is-surpassed
    title: The optimal strategy delivers less than the optimum over such links
    assume: [links_are_strictly_better]
    with: { pi_hd: best_pi_hd, pi_fd: best_pi_fd }
    using: [strictly-better-links-bound, best-is-attained, best-sends]
    claim: throughput < best_2
  - id: strictly-better-links
    title: The best throughput rises with φ and with either ι
    assume: [links_are_strictly_better]
    with: { pi_hd: best_pi_hd, pi_fd: best_pi_fd }
    using: [best-policy-is-surpassed, best-is-attained]
    claim: best_throughput < best_2
  - id: best-rises-with-distance
    title: The best throughput never falls as the pairs move apart
    assume: [kappa <= other]
    claim: best_throughput <= at(best_throughput, kappa, other)
  - id: best-rises-with-beta
    title: The best throughput never falls as the cancellation improves
    assume: [beta <= other <= 1]
    claim: best_throughput <= at(best_throughput, beta, other)
  - id: best-rises-with-snr
    title: The best throughput never falls as the SNR rises
    assume: [snr <= other]
    claim: best_throughput <= at(best_throughput, snr, other)
  - id: best-falls-with-threshold
    title: The best throughput never rises with the threshold
    assume: [theta <= other]
    claim: best_throughput >= at(best_throughput, theta, other)
