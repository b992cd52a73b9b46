# Beyond the paper, which leaves pure equilibria to future work.
# Rows and columns of `payoffs` are w, t_A, t_B and t_fd. X_answers_Y: X is a best response to Y.
# Swapping the pairs or the directions gives the other nine profiles.

version: 1
title: "Beyond the paper: pure equilibria at c_fd = 2β·c_hd"
group: extensions

variables:
  p: "(0, inf)" # c_hd/phi

define:
  c_hd: p*phi
  c_fd: 2*beta*p*phi
  s: iota_c + iota_f
  q: iota_c*iota_f
  w_answers_w: payoffs[1, 1] >= payoffs[2, 1] and payoffs[1, 1] >= payoffs[3, 1] and payoffs[1, 1] >= payoffs[4, 1]
  w_answers_a: payoffs[1, 2] >= payoffs[2, 2] and payoffs[1, 2] >= payoffs[3, 2] and payoffs[1, 2] >= payoffs[4, 2]
  w_answers_fd: payoffs[1, 4] >= payoffs[2, 4] and payoffs[1, 4] >= payoffs[3, 4] and payoffs[1, 4] >= payoffs[4, 4]
  a_answers_w: payoffs[2, 1] >= payoffs[1, 1] and payoffs[2, 1] >= payoffs[3, 1] and payoffs[2, 1] >= payoffs[4, 1]
  a_answers_a: payoffs[2, 2] >= payoffs[1, 2] and payoffs[2, 2] >= payoffs[3, 2] and payoffs[2, 2] >= payoffs[4, 2]
  a_answers_b: payoffs[2, 3] >= payoffs[1, 3] and payoffs[2, 3] >= payoffs[3, 3] and payoffs[2, 3] >= payoffs[4, 3]
  a_answers_fd: payoffs[2, 4] >= payoffs[1, 4] and payoffs[2, 4] >= payoffs[3, 4] and payoffs[2, 4] >= payoffs[4, 4]
  b_answers_a: payoffs[3, 2] >= payoffs[1, 2] and payoffs[3, 2] >= payoffs[2, 2] and payoffs[3, 2] >= payoffs[4, 2]
  fd_answers_w: payoffs[4, 1] >= payoffs[1, 1] and payoffs[4, 1] >= payoffs[2, 1] and payoffs[4, 1] >= payoffs[3, 1]
  fd_answers_a: payoffs[4, 2] >= payoffs[1, 2] and payoffs[4, 2] >= payoffs[2, 2] and payoffs[4, 2] >= payoffs[3, 2]
  fd_answers_fd: payoffs[4, 4] >= payoffs[1, 4] and payoffs[4, 4] >= payoffs[2, 4] and payoffs[4, 4] >= payoffs[3, 4]

claims:
  - id: pure-w-w
    title: When (w, w) is an equilibrium
    claim: >-
      (w_answers_w and p >= 1) or
      (not w_answers_w and not p >= 1)
  - id: pure-a-w
    title: When (t_A, w) is an equilibrium
    claim: >-
      (a_answers_w and w_answers_a and p == 1) or
      (not (a_answers_w and w_answers_a) and not p == 1)
  - id: pure-fd-w
    title: When (t_fd, w) is an equilibrium
    claim: >-
      (fd_answers_w and w_answers_fd and q <= p <= 1) or
      (not (fd_answers_w and w_answers_fd) and not q <= p <= 1)
  - id: pure-a-a
    title: When (t_A, t_A) is an equilibrium
    claim: >-
      (a_answers_a and p <= iota_f and (2*beta - 1)*p >= beta*s - iota_f) or
      (not a_answers_a and not (p <= iota_f and (2*beta - 1)*p >= beta*s - iota_f))
  - id: pure-a-b
    title: (t_A, t_B) is never an equilibrium
    claim: not (a_answers_b and b_answers_a)
  - id: pure-a-fd
    title: When (t_A, t_fd) is an equilibrium
    claim: >-
      (a_answers_fd and fd_answers_a and p == q and beta*(s - 2*q) >= iota_f - q) or
      (not (a_answers_fd and fd_answers_a) and not (p == q and beta*(s - 2*q) >= iota_f - q))
  - id: pure-fd-fd
    title: When (t_fd, t_fd) is an equilibrium
    claim: >-
      (fd_answers_fd and p <= q) or
      (not fd_answers_fd and not p <= q)
  - id: pure-symmetry
    title: Swapping the directions leaves the game as it is
    claim: >-
      [[1, 0, 0, 0], [0, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, 1]]*payoffs ==
      payoffs*[[1, 0, 0, 0], [0, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, 1]]
  - id: pure-beats-fair
    title: Under severe interference, one pair sending alone beats the fair symmetric optimum
    assume: [code_wait_fd_applies]
    claim: profiles[4, 1] > code_wait_fd_throughput
  - id: taking-turns
    title: For ι_c + ι_f ≤ 1, taking turns in full duplex is fair, and delivers more than any fair symmetric random-access strategy
    assume: [s <= 1]
    using: []
    # Each pair sends alone in every second slot, so each gets half of the total.
    claim: profiles[4, 1] == 2*beta*phi and profiles[1, 4] == 2*beta*phi and 2*beta*phi > best_throughput
  - id: silencing-beats-the-fair-optimum
    title: >-
      At the network of Fig. 2 with β = 0.7, and at the optimum's prices, it is an equilibrium that one pair silences the
      other. It delivers 0.94 packets per slot, and the fair symmetric optimum 0.52
    with: { alpha: 3.5, theta: 4, kappa: 1, snr: 10, beta: 0.7, p: 1/2 }
    using: []
    claim: >-
      c_hd == best_c_hd and fd_answers_w and w_answers_fd and
      0.935 < profiles[4, 1] < 0.945 and 0.515 < best_throughput < 0.525
