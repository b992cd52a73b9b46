version: 1
title: "Sec. III: Theorem 1"
group: the paper's claims

variables:
  x: "(-inf, inf)" # a pi_fd that is not yet known to be a probability

define:
  s: iota_c + iota_f
  q: iota_c*iota_f
  in_range: phi*q <= c_hd <= phi
  indifferent: utility_a == 0 and utility_b == 0 and utility_fd == 0
  lower: (phi*s - 2*c_hd)/(phi*(s - 2*q))
  upper: (phi - c_hd)/(phi*(1 - q))
  is_strategy: pi_fd >= 0 and family_pi_w >= 0 and family_pi_a >= 0 and family_pi_b >= 0
  a_is_a_best_response: payoffs[2, 2] >= payoffs[1, 2] and payoffs[2, 2] >= payoffs[3, 2] and payoffs[2, 2] >= payoffs[4, 2]

claims:
  - id: utility-ceiling
    where: Proof of Theorem 1
    title: Above φ, waiting strictly dominates half duplex
    claim: utility_a <= phi - c_hd

  - id: range-by-dominance
    where: Theorem 1
    title: Outside the range of prices, waiting strictly dominates half duplex, or is strictly dominated by it
    claim: (c_hd <= phi or utility_a < utility_w) and (c_hd >= phi*q or utility_a > utility_w)

  - id: slip-05-least-throughput
    where: Proof of Theorem 1
    title: The throughput of t_A is said to be maximised at π_fd = 1
    witness: { phi: 1, iota_c: 1/5, iota_f: 1/2, pi_a: 1/4, pi_b: 1/4, pi_fd: 1/4 }
    claim: tau_a <= phi*q
    expect: refuted
    correction: least-throughput
    impact: none
    effect: The bound that the proof draws from it is the right one.
  - id: least-throughput
    group: corrections
    where: Proof of Theorem 1
    title: It is minimised there
    claim: tau_a >= phi*q and (pi_fd < 1 or tau_a == phi*q)
    shows: tau_a >= phi*q

  - id: linear-system
    where: Proof of Theorem 1
    title: The matrix A and the vector b
    claim: >-
      A == [[phi, phi*iota_f, phi*iota_c, phi*q], [phi, phi*iota_c, phi*iota_f, phi*q],
      [2*beta*phi, beta*phi*s, beta*phi*s, 2*beta*phi*q], [1, 1, 1, 1]] and b == [c_hd, c_hd, c_fd, 1]
  - id: third-row
    where: Proof of Theorem 1
    claim: A[3] == beta*(A[1] + A[2]) and det(A) == 0
  - id: minor
    group: self-checks
    where: Proof of Theorem 1
    title: A 3×3 minor never vanishes
    claim: minor_A^2 == (phi^2*(iota_f - iota_c)*(2 - s))^2 and minor_A != 0
  - id: rank
    where: Proof of Theorem 1
    claim: rank(A) == 3
  - id: solvable
    where: Proof of Theorem 1
    title: The system has a solution exactly if c_fd = 2β·c_hd
    claim: >-
      (c_fd == 2*beta*c_hd and rank(augment(A, b)) == 3) or
      (c_fd != 2*beta*c_hd and rank(augment(A, b)) == 4)

  - id: eq-3
    where: Eq. (3)
    claim: >-
      family_pi_w == pi_fd*(s - 2*q)/(2 - s) + (2*c_hd - phi*s)/(phi*(2 - s)) and
      family_pi_a == -pi_fd*(1 - q)/(2 - s) + (phi - c_hd)/(phi*(2 - s)) and family_pi_b == family_pi_a
  - id: eq-3-solves-the-system
    where: Eq. (3)
    with: { c_fd: 2*beta*c_hd }
    claim: A*[family_pi_w, family_pi_a, family_pi_b, pi_fd] == b
  - id: eq-3-is-every-solution
    where: Eq. (3)
    assume: [indifferent]
    claim: pi_w == family_pi_w and pi_a == family_pi_a and pi_b == family_pi_b
  - id: eq-2-upper-bound
    where: Eq. (2)
    claim: pi_fd_max == upper

  - id: slip-06-lower-bound
    where: Eq. (2)
    title: Every π_fd between the two bounds is an equilibrium
    assume: [in_range, lower <= pi_fd <= upper]
    with: { pi_fd: x }
    witness: { phi: 1, iota_c: 1/5, iota_f: 1/2, c_hd: 2/5, x: -1/10 }
    claim: is_strategy
    expect: refuted
    correction: lower-bound
    impact: wording
    effect: >-
      The paper lets π_fd be any number between its two bounds. The lower one is negative for c_hd > φ(ι_c + ι_f)/2,
      where π_fd starts at 0, as the text on Fig. 2 has it.
  - id: lower-bound
    group: corrections
    where: Eq. (2)
    title: The lower bound is negative above c_hd = φ(ι_c + ι_f)/2, and needs max(0, ·)
    with: { pi_fd: x }
    claim: >-
      (is_strategy and max(0, lower) <= pi_fd <= upper) or
      (not is_strategy and not max(0, lower) <= pi_fd <= upper)
  - id: lower-bound-sign
    group: corrections
    where: Eq. (2)
    claim: pi_fd_min == max(0, lower) and (c_hd <= phi*s/2 or lower < 0)
    title: The least π_fd is the lower bound, or 0

  - id: slip-07-infinitely-many
    where: Theorem 1
    title: There are infinitely many fair symmetric equilibria at each price from φ·ι_c·ι_f to φ
    assume: [in_range]
    witness: { phi: 1, iota_c: 1/5, iota_f: 1/2, c_hd: 1/10 }
    claim: pi_fd_min < pi_fd_max
    expect: refuted
    correction: infinitely-many
    impact: wording
    effect: >-
      The paper finds infinitely many equilibria in the closed range of prices. So there are, and at each price
      inside it, but at its two ends the family is one point.
  - id: infinitely-many
    group: corrections
    where: Theorem 1
    title: There are infinitely many fair symmetric equilibria at each price strictly inside the range
    assume: [phi*q < c_hd < phi]
    claim: pi_fd_min < pi_fd_max
  - id: one-point-at-the-ends
    group: corrections
    where: Theorem 1
    assume: [c_hd == phi*q or c_hd == phi]
    claim: pi_fd_min == pi_fd_max

  - id: slip-08-necessity
    where: Theorem 1 and the abstract
    title: A mixed equilibrium without strictly dominated actions needs c_fd = 2β·c_hd
    # Both pairs mix w and t_fd, so neither of those is dominated. Nor is t_A, or by symmetry t_B.
    assume: [pi_hd == 0, 0 < pi_fd < 1, utility_fd == 0, utility_a <= 0, utility_b <= 0, a_is_a_best_response]
    witness: { phi: 1, beta: 7/10, iota_c: 1/5, iota_f: 4/5, c_hd: 1/2, c_fd: 13/20 }
    claim: c_fd == 2*beta*c_hd
    expect: refuted
    correction: necessity
    impact: scope
    effect: >-
      Only the ratio of prices can fail, and only in the usual sense of equilibrium; the range follows from dominance. The
      proof's "iff" takes an equilibrium to leave a pair indifferent among all four actions, as Sec. III does, and then the
      ratio is needed. In the usual sense an action that is not played may pay less. So pairs that mix only waiting and full
      duplex can be in equilibrium off that ratio, with no action dominated.
  - id: necessity
    group: corrections
    where: Theorem 1
    title: An equilibrium that leaves a pair indifferent among all four actions needs that ratio and that range
    assume: [indifferent]
    claim: c_fd == 2*beta*c_hd and in_range
  - id: sufficiency
    where: Theorem 1
    title: Each price in the range has an equilibrium
    assume: [in_range]
    claim: 0 <= pi_fd_min <= pi_fd_max <= 1
  - id: marked-prices
    where: Fig. 2
    claim: c_hd_min == phi*q and c_hd_corner == phi*s/2 and c_hd_max == phi

  - id: slip-09-footnote
    where: Footnote 6
    title: At π_fd = 0, the least price $\varphi s/2$ is said to follow from π_w ≤ 1
    with: { pi_fd: 0 }
    assume: [in_range, family_pi_w <= 1]
    witness: { phi: 1, iota_c: 1/5, iota_f: 1/2, c_hd: 1/5 }
    claim: c_hd >= phi*s/2
    expect: refuted
    correction: footnote
    impact: none
    effect: The bound itself is right.
  - id: footnote
    group: corrections
    where: Footnote 6
    title: It follows from π_w ≥ 0
    with: { pi_fd: 0 }
    assume: [utility_a == utility_b == 0]
    claim: c_hd >= phi*s/2
    shows: c_hd - phi*s/2 == phi*(2 - s)*pi_w/2 >= 0

  - id: borders-fall-with-the-price
    where: Text on Fig. 2
    title: A larger π_fd needs a lower price, as both borders of the region fall
    claim: diff(c1, c_hd) < 0 and diff(c2, c_hd) < 0
  - id: least-price-at-full-duplex
    where: Text on Fig. 2
    title: As π_fd nears 1, the price is held to its minimum
    assume: [indifferent]
    claim: 0 <= c_hd - phi*q <= phi*(1 - q)*(1 - pi_fd)

  - id: no-waiting-on-c1
    where: Text on Fig. 2
    with: { pi_fd: lower }
    claim: family_pi_w == 0
  - id: no-half-duplex-on-c2
    where: Text on Fig. 2
    with: { pi_fd: upper }
    claim: family_pi_a == 0 and family_pi_b == 0
  - id: family-code
    group: self-checks
    where: Fig. 2
    title: The formulas that Fig. 2 and solve run are the derived ones
    claim: >-
      code_family_pi_w == family_pi_w and code_family_pi_hd == family_pi_a and code_c1 == c1 and code_c2 == c2

remarks:
  - where: Sec. III, first sentence
    text: >-
      The parenthesis that should say what a dominated action is describes a dominant one.
      No result rests on it.
  - where: Proof of Theorem 1
    text: The conditions of indifference read $U(\pi_{t_A})$ and so on, for $U(t_A)$. A utility is that of an action.
  - where: Eq. (6)
    text: The aggregate throughput is $\tau_n$ here, and $\mathcal{T}_a$ everywhere else.
