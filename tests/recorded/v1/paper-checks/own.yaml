version: 1
title: Names that later releases give a meaning
variables: { alpha: "(-1, 1)", β: "[2, 3]", exp: "[0, 1]" }
define: { snr: 2*alpha, poa: iota_c + iota_f, best_throughput: 7 }
claims:
  - { id: own-alpha, claim: alpha > 0, expect: refuted, correction: own-snr }
  - { id: own-snr, claim: snr*iota_c < 2 and β > beta and exp <= 1 }
  - { id: own-poa, with: { iota_c: 1/10 }, claim: poa > 1/5 and best_throughput == 7 }
  - { id: rank, claim: "diff(tau_a, pi_fd) == phi*iota_c*iota_f", using: [own-poa] }
  - { id: sampled, claim: throughput >= 0, expect: checked }
