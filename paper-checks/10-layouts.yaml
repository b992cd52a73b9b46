# The algebra behind `layout`, for three pairs anywhere. tau1_a is pair 1's throughput for t_A: the mean
# over all 16 profiles of the other two. spares2_b1 is the probability that a packet for B1 survives pair 2.

version: 1
title: "Beyond the paper: any layout of pairs"
group: extensions

claims:
  - id: layout-prices
    title: For three pairs in any geometry, the prices c_a = τ_A, c_b = τ_B and c_fd = β(c_a + c_b) leave each pair indifferent
    claim: >-
      tau1_fd == beta*(tau1_a + tau1_b) and tau2_fd == beta*(tau2_a + tau2_b) and tau3_fd == beta*(tau3_a + tau3_b)
  - id: unequal-places-need-unequal-prices
    title: >-
      Of two pairs that are alike, the one whose receiver a third pair disturbs more delivers less. So no one price leaves
      both indifferent between sending and waiting
    with:
      { phi2: phi1, pi2_a: pi1_a, pi2_b: pi1_b, pi2_fd: pi1_fd, iota_a2_b1: iota_a1_b2, iota_b2_b1: iota_b1_b2 }
    claim: tau2_a - tau1_a == phi1*spares2_b1*(spares3_b2 - spares3_b1) and phi1*spares2_b1 > 0
  - id: layout-survival
    title: The success probability against a pair is linear in that pair's strategy, and depends on no other's
    claim: >-
      spares2_b1 == pi2_w + pi2_a*iota_a2_b1 + pi2_b*iota_b2_b1 + pi2_fd*iota_a2_b1*iota_b2_b1 and
      spares3_a1 == pi3_w + pi3_a*iota_a3_a1 + pi3_b*iota_b3_a1 + pi3_fd*iota_a3_a1*iota_b3_a1
  - id: layout-throughput
    title: A throughput is a product with one factor for each other pair
    claim: tau1_a == phi1*spares2_b1*spares3_b1 and tau1_b == phi1*spares2_a1*spares3_a1
  - id: layout-objective-splits
    title: Each flow has one factor for each pair, so the logarithm of all flows' product splits by pair
    claim: >-
      flow_to_b1 == (pi1_a + beta*pi1_fd)*phi1*spares2_b1*spares3_b1 and
      flow_to_a1 == (pi1_b + beta*pi1_fd)*phi1*spares2_a1*spares3_a1 and
      flow_to_b2 == (pi2_a + beta*pi2_fd)*phi2*spares1_b2*spares3_b2 and
      flow_to_a2 == (pi2_b + beta*pi2_fd)*phi2*spares1_a2*spares3_a2 and
      flow_to_b3 == (pi3_a + beta*pi3_fd)*phi3*spares1_b3*spares2_b3 and
      flow_to_a3 == (pi3_b + beta*pi3_fd)*phi3*spares1_a3*spares2_a3

  - id: simulated-layout
    title: Packets delivered by three pairs of unequal lengths, at odd angles, with unequal strategies
    group: self-checks
    simulate:
      measure: throughput
      layout: [[0, 0, 0, 1], [1.4, 0.3, 2, 0.8], [-0.5, 2, 0.7, 2.4]] # ax, ay, bx, by
      alpha: 3.5
      theta: 4
      snr: 20
      eta: 0
      r: 1
      slots: 1000000
      seed: 6
      first: [0.3, 0.1, 0.2, 0.4]
      second: [0.1, 0.5, 0.1, 0.3]
      third: [0.4, 0.1, 0.3, 0.2]
    claim: three_pair_throughput
    expect: checked

outside_lemmas:
  - where: Concavity
    text: >-
      A sum of N logarithms of linear forms m_k·π is concave. So a strategy π maximises it exactly if
      Σ_k m_ka/(m_k·π) ≤ N for each action a, with equality where π_a > 0. This is what layout certifies.
