version: 1
title: "Sec. II: links and utilities"
group: the paper's claims
summary: >-
  The paper's main results stand: prices in the ratio c_fd = 2β·c_hd give a family of symmetric equilibria (Theorem 1),
  and one of them has the most throughput of any fair policy (Theorem 2).
  Eq. (5), the value of that throughput, is wrong as transcribed in four places, and overstates the peak where interference is light.
  Five statements hold in fewer cases than they say, or describe a regime wrongly. The other nine slips change no conclusion.

variables:
  power: "(0, inf)"
  noise: "(0, inf)"
  leak: "[0, 1)"
  gain: "(0, inf)" # r^-alpha, the path gain within a pair
  fading: "(0, inf)" # of the interfering path

define:
  s: iota_c + iota_f
  q: iota_c*iota_f
  threshold_as_read: theta*noise/(power*gain + power*leak)
  threshold: theta*(noise + leak*power)/(power*gain)

claims:
  - id: path-lengths
    where: Fig. 1
    title: The near path has length κ·r and the far path √(1 + κ²)·r
    claim: near_distance_squared == kappa^2 and far_distance_squared == 1 + kappa^2

  - id: slip-01-fading-threshold
    where: Sec. II, silent competitor
    title: The fading at which the SNIR reaches θ is θN/(P·r^−α + Pη)
    witness: { theta: 4, power: 1, noise: 1/10, leak: 1/10, gain: 1 }
    claim: power*gain*threshold_as_read/(noise + leak*power) == theta
    expect: refuted
    correction: fading-threshold
    impact: none
    effect: No. The paper's next line has the right exponent.
  - id: fading-threshold
    group: corrections
    where: Sec. II, silent competitor
    title: That fading is θ(N + ηP)/(P·r^−α)
    claim: power*gain*threshold/(noise + leak*power) == theta
  - id: threshold-splits
    where: Sec. II, silent competitor
    title: The threshold is the sum of the exponents of φ and β
    claim: threshold == theta*noise/(power*gain) + theta*leak/gain

  - id: slip-02-far-exponent
    where: Sec. II, competitor plays t_A
    title: The far interferer adds θ(κ + 1)²ζ′ to the exponent (tried at α = 4)
    witness: { theta: 4, kappa: 1, fading: 1 }
    claim: theta*(kappa + 1)^2*fading == theta*far_distance_squared^-2*fading
    expect: refuted
    correction: far-exponent
    impact: none
    effect: No. The paper's ι_f follows from the right exponent.
  - id: far-exponent
    group: corrections
    where: Sec. II, competitor plays t_A
    title: It adds θ·gain_far·ζ′, where gain_far = (1 + κ²)^(−α/2)
    claim: >-
      theta*(noise + leak*power + power*gain*gain_far*fading)/(power*gain)
      == threshold + theta*gain_far*fading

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
    title: Utilities are never negative
    witness: { phi: 1, iota_c: 1/5, iota_f: 1/2, pi_a: 1/4, pi_b: 1/4, pi_fd: 1/4, c_hd: 3/4 }
    claim: utility_a >= 0
    expect: refuted
    correction: utility-range
    impact: none
    effect: No. The proof of Theorem 1 itself uses negative utilities.
  - id: utility-range
    group: corrections
    where: Sec. II
    title: They are negative whenever the price exceeds φ
    assume: [c_hd > phi]
    claim: utility_a < 0

  - id: slip-04-utility-b
    where: Eq. (1)
    title: U(t_B) has the same formula as U(t_A)
    witness: { phi: 1, iota_c: 1/5, iota_f: 1/2, pi_a: 1/2, pi_b: 0, pi_fd: 1/4, c_hd: 1/4 }
    claim: utility_b == phi*(pi_w + iota_f*pi_a + iota_c*pi_b + q*pi_fd) - c_hd
    expect: refuted
    correction: utility-b
    impact: none
    effect: No. The paper's matrix A has the right row.
  - id: utility-b
    group: corrections
    where: Eq. (1)
    title: In U(t_B), ι_c and ι_f change places
    claim: utility_b == phi*(pi_w + iota_c*pi_a + iota_f*pi_b + q*pi_fd) - c_hd
  - id: other-utilities
    where: Eq. (1)
    claim: utility_w == 0 and utility_a == tau_a - c_hd and utility_fd == tau_fd - c_fd

outside_lemmas:
  - where: Exponential tail
    text: For an exponential ζ of mean 1 and t ≥ 0, P[ζ > t] = exp(−t). This turns thresholds into φ and β.
  - where: Laplace transform
    text: For the same ζ and a ≥ 0, E[exp(−aζ)] = 1/(1 + a). This gives ι_c and ι_f.
  - where: Independence
    text: Fading is independent between paths, so the chances of surviving each disturbance multiply.
  - where: Path gains
    text: For α > 0, x^−α is positive and falls as x grows. So 0 < gain_far < gain_near and gain_far < 1.
