version: 1
title: "Sec. II: links and utilities"
group: the paper's claims
summary: >-
  Prices in the ratio c_fd = 2β·c_hd give a family of mixed Nash equilibria (Theorem 1), and one of them has the most throughput
  of any fair strategy that both pairs play (Theorem 2). Theorem 1's range of prices is needed, as it says. Its ratio is needed only
  by equilibria that leave a pair indifferent among all four actions, which are those that the paper means. Eq. (5), the value of
  the peak, needs four corrections, but no theorem or figure is shown to change. One step of Sec. III-A has an exception, and the
  misprints change no conclusion.

# The first table of the reports. Each row's verdict is that of its claims.
outline:
  - { where: Fig. 1, text: the lengths of the paths, claims: [path-lengths] }
  - { where: Sec. II, text: the fading that a packet needs, claims: [slip-01-fading-threshold, fading-threshold] }
  - { where: Sec. II, text: "φ, β, and success when the other pair waits", claims: [threshold-splits, link-silent] }
  - { where: Sec. II, text: the far interferer's exponent, claims: [slip-02-far-exponent, far-exponent] }
  - { where: Sec. II, text: ι_f and ι_c, claims: [interference-factors, interference-order] }
  - { where: Sec. II, text: success against t_A, claims: [link-far] }
  - { where: Sec. II, text: success against t_B, claims: [link-near] }
  - { where: Sec. II, text: success against t_fd, claims: [link-both] }
  - { where: Sec. II, text: the range of U, claims: [slip-03-utility-range, utility-range] }
  - { where: Sec. II, text: τ(t_A), claims: [throughput-a] }
  - { where: Sec. II, text: τ(t_B), claims: [throughput-b] }
  - { where: Sec. II, text: τ(t_fd), claims: [throughput-fd] }
  - { where: Eq. (1), text: the utilities, claims: [slip-04-utility-b, utility-b, other-utilities] }
  - { where: Theorem 1, text: equilibria only in this range of prices, claims: [range-by-dominance] }
  - { where: Theorem 1, text: equilibria only at this ratio of prices, claims: [slip-08-necessity, necessity] }
  - where: Theorem 1
    text: infinitely many equilibria at them
    claims: [sufficiency, slip-07-infinitely-many, infinitely-many, one-point-at-the-ends]
  - { where: Eq. (2), text: the bounds on π_fd, claims: [eq-2-*, slip-06-lower-bound, lower-bound*] }
  - { where: Eq. (3), text: the family of equilibria, claims: [eq-3*] }
  - where: Proof of Theorem 1
    text: the range of prices
    claims: [utility-ceiling, slip-05-least-throughput, least-throughput]
  - { where: Proof of Theorem 1, text: the linear system, claims: [linear-system, third-row, rank, solvable] }
  - where: Fig. 2
    text: the region and its borders. Its caption has the SNR at the distance d, and we read it at r, which is the same at its κ = 1
    claims: [marked-prices, no-waiting-on-c1, no-half-duplex-on-c2]
  - { where: Fig. 2, text: more full duplex needs a lower price, claims: [borders-fall-with-the-price, least-price-at-full-duplex] }
  - { where: Footnote 6, text: the least price without full duplex, claims: [slip-09-footnote, footnote] }
  - { where: Eq. (4), text: the throughput, claims: [eq-4] }
  - { where: Sec. III-A, text: the critical point, claims: [slip-10-critical-point, critical-point, saddle, line-*] }
  - { where: Sec. III-A, text: the peak leaves an action out, claims: [peak-on-the-boundary] }
  - { where: Eq. (5), text: the maximum on ∂R1, claims: [slip-11-r1-value, r1-*] }
  - { where: Eq. (5), text: the maximum on ∂R2, claims: [slip-12-r2-value, r2-*] }
  - { where: Eq. (5), text: the maximum on ∂R3, claims: [slip-13-r3-value, slip-14-r3-maximiser, r3-*] }
  - { where: Theorem 2, text: the optimum is an equilibrium, claims: [theorem-2*] }
  - where: Fig. 3
    text: the optimal strategy's regimes
    claims: [regime-order*, slip-16-severe-interference, severe-interference, slip-17-light-interference, light-interference]
  - where: Fig. 4
    text: >-
      the price of anarchy. We read its worst equilibrium as the worst of Theorem 1's with the given π_fd, at any price, and its
      solid lines as β = 0.7
    claims: [divergence, light-interference-gains-by-beta, slip-18-higher-beta, higher-beta*]
  - { where: Eq. (6), text: the mean over the profiles, claims: [eq-6] }
  - { where: Appendix, text: the 16 profiles, claims: [slip-15-closest-nodes, closest-nodes, profile-*] }
  - { where: Appendix, text: "the sums over 2, 3 and 4 packets", claims: [sum-over-*] }

variables:
  P: "(0, inf)"
  N: "(0, inf)"
  zeta: "(0, inf)" # of the interfering path

define:
  s: iota_c + iota_f
  q: iota_c*iota_f
  zeta_0: theta*(N + eta*P)/(P*r^-alpha) # the fading at which the SNIR is theta

claims:
  - id: path-lengths
    where: Fig. 1
    title: The near path has length κ·r and the far path √(1 + κ²)·r
    claim: near_distance_squared == kappa^2 and far_distance_squared == 1 + kappa^2

  - id: slip-01-fading-threshold
    where: Sec. II, silent competitor
    title: The threshold that ζ must pass reads $\theta N/(P r^{-\alpha} + P \eta)$
    witness: { alpha: 4, theta: 4, P: 1, N: 1/10, eta: 1/10, r: 1 }
    claim: zeta_0 == theta*N/(P*r^-alpha + P*eta)
    expect: refuted
    correction: fading-threshold
    impact: none
    effect: The next line of the paper has the right exponent.
  - id: fading-threshold
    group: corrections
    where: Sec. II, silent competitor
    title: Self-interference adds to the noise, so the threshold is $\theta (N + \eta P)/(P r^{-\alpha})$
    with: &radio { snr: P*r^-alpha/N }
    claim: P*r^-alpha*zeta_0/(N + eta*P) == theta and exp(-zeta_0) == success_w
  - id: threshold-splits
    where: Sec. II, silent competitor
    title: The threshold is the sum of the exponents of φ and β
    with: *radio
    claim: exp(-zeta_0) == beta*phi and phi == exp(-theta*N*r^alpha/P) and beta == exp(-theta*eta*r^alpha)

  - id: slip-02-far-exponent
    where: Sec. II, competitor plays t_A
    title: The far interferer, with its fading ζ, adds $\theta (\kappa + 1)^2 \zeta$ to the exponent
    with: { alpha: 4 }
    witness: { theta: 4, kappa: 1, zeta: 1 }
    claim: theta*(1 + kappa^2)^(-alpha/2)*zeta == theta*(kappa + 1)^2*zeta
    expect: refuted
    correction: far-exponent
    impact: none
    effect: The paper's ι_f follows from the right exponent.
  - id: far-exponent
    group: corrections
    where: Sec. II, competitor plays t_A
    title: It adds $\theta (1 + \kappa^2)^{-\alpha/2} \zeta$, which falls with the distance
    claim: >-
      gain_far == far_distance_squared^(-alpha/2) and
      average(exp(-theta*(1 + kappa^2)^(-alpha/2)*z), z) == iota_f

  - id: interference-factors
    where: Sec. II
    title: The two factors ι_c and ι_f
    claim: iota_c_from_gain == 1/(1 + theta*gain_near) and iota_f_from_gain == 1/(1 + theta*gain_far)
  - id: interference-order
    where: Sec. II
    title: Every geometry gives 0 < ι_c < ι_f < 1
    claim: 0 < iota_c_from_gain < iota_f_from_gain < 1

  - { id: link-silent, where: Sec. II, claim: success_w == beta*phi }
  - { id: link-far, where: Sec. II, claim: success_a == beta*phi*iota_f }
  - { id: link-near, where: Sec. II, claim: success_b == beta*phi*iota_c }
  - { id: link-both, where: Sec. II, claim: success_fd == beta*phi*q }

  - id: throughput-a
    where: Sec. II
    claim: tau_a == phi*(pi_w + iota_f*pi_a + iota_c*pi_b + q*pi_fd)
  - id: throughput-b
    where: Sec. II
    claim: tau_b == phi*(pi_w + iota_c*pi_a + iota_f*pi_b + q*pi_fd)
  - id: throughput-fd
    where: Sec. II
    claim: tau_fd == beta*phi*(2*pi_w + s*pi_a + s*pi_b + 2*q*pi_fd)

  - id: slip-03-utility-range
    where: Sec. II
    title: The utility U is introduced as a function into the positive reals
    witness: { phi: 1, iota_c: 1/5, iota_f: 1/2, pi_a: 1/4, pi_b: 1/4, pi_fd: 1/4, c_hd: 3/4 }
    claim: utility_a >= 0
    expect: refuted
    correction: utility-range
    impact: none
    effect: The proof of Theorem 1 itself uses negative utilities.
  - id: utility-range
    group: corrections
    where: Sec. II
    title: A utility may be negative
    assume: [c_hd > phi]
    claim: utility_a < 0
    shows: utility_a < 0

  - id: slip-04-utility-b
    where: Eq. (1)
    title: U(t_B) has the same formula as U(t_A)
    witness: { phi: 1, iota_c: 1/5, iota_f: 1/2, pi_a: 1/2, pi_b: 0, pi_fd: 1/4, c_hd: 1/4 }
    claim: utility_b == phi*(pi_w + iota_f*pi_a + iota_c*pi_b + q*pi_fd) - c_hd
    expect: refuted
    correction: utility-b
    impact: none
    effect: The paper's matrix A has the right row.
    shows: utility_b == phi*(pi_w + iota_f*pi_a + iota_c*pi_b + q*pi_fd) - c_hd
  - id: utility-b
    group: corrections
    where: Eq. (1)
    title: In U(t_B), ι_c and ι_f change places
    claim: utility_b == phi*(pi_w + iota_c*pi_a + iota_f*pi_b + q*pi_fd) - c_hd
    shows: utility_b == phi*(pi_w + iota_c*pi_a + iota_f*pi_b + q*pi_fd) - c_hd
  - id: other-utilities
    where: Eq. (1)
    claim: utility_w == 0 and utility_a == tau_a - c_hd and utility_fd == tau_fd - c_fd

outside_lemmas:
  - where: Exponential tail
    text: For an exponential ζ of mean 1 and t ≥ 0, P[ζ > t] = exp(−t). This turns thresholds into φ and β.
  - where: Laplace transform
    text: For the same ζ and a ≥ 0, E[exp(−aζ)] = 1/(1 + a). With its derivatives in a, this is what average computes.
  - where: Independence
    text: Fading is independent between paths, so the success probability is a product with a factor for each.
  - where: Path gains
    text: For α > 0, x^−α is positive and falls as x grows. So 0 < gain_far < gain_near and gain_far < 1.
