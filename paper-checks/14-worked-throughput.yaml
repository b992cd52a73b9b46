version: 1
title: "Worked: the aggregate throughput, its maxima, and the price of anarchy"
group: worked derivations

variables:
  h: "(-inf, inf)" # a pi_hd and a pi_fd that may lie outside R
  x: "(-inf, inf)"
  t: "(-inf, inf)"

define:
  s: iota_c + iota_f
  q: iota_c*iota_f
  p_c: beta*phi*iota_c
  p_f: beta*phi*iota_f
  p_h: phi*q
  p_1: p_c*(1 - p_f) + p_f*(1 - p_c)
  p_4: beta*phi*q
  L: pi_hd + beta*pi_fd
  C: 1 - (2 - s)*pi_hd - (1 - q)*pi_fd
  D: 1 - q - beta*(2 - s)
  x_3: (q - (1 - beta)*s)/((2*beta - 1)*(s - 2*q))
  T_3: phi*(1 + (2*beta - 1)*x_3)*(s - (s - 2*q)*x_3)
  T_c1: phi*(1 + (2*beta - 1)*pi_fd)*(s - (s - 2*q)*pi_fd)
  T_c2: 4*beta*phi*pi_fd*(1 - (1 - q)*pi_fd)

claims:
  - id: worked-profiles-of-two
    where: &appendix "Appendix: the 16 profiles"
    title: >-
      Rows and columns 1 to 4 of the table of profiles are w, t_A, t_B and t_fd, and each entry is what both pairs deliver.
      These profiles have one packet or two
    steps:
      - step: profiles[2, 1] == phi
        why: One packet meets only the noise.
      - step: profiles[4, 1] == 2*beta*phi*(1 - beta*phi) + 2*(beta*phi)^2
        why: In full duplex against waiting, one packet gets through or both do.
      - == 2*beta*phi
      - step: profiles[2, 2] == 2*phi*iota_f*(1 - phi*iota_f) + 2*(phi*iota_f)^2
        why: When both A send, each B hears the far interferer. The paper has ι_c here.
      - == 2*phi*iota_f
      - step: profiles[2, 3] == 2*phi*iota_c
        why: In opposite directions, each receiver hears the near one.
  - id: worked-three-packets
    where: *appendix
    title: >-
      Against half duplex, a full-duplex pair's packets get through with p_c and p_f, and just one of them with p_1.
      The half-duplex packet does with p_h
    steps:
      - step: >-
          profiles[4, 2] == 3*p_c*p_f*p_h + 2*(p_c*p_f*(1 - p_h) + p_1*p_h) +
          (1 - p_c)*(1 - p_f)*p_h + p_1*(1 - p_h)
        why: Weigh the paper's cases of three packets, two and one.
      - step: == p_c + p_f + p_h
        why: The mean of a sum is the sum of the means.
      - == phi*(beta*s + q)
  - id: worked-four-packets
    where: *appendix
    title: When both pairs use full duplex, each of the four packets gets through with p_4
    steps:
      - step: profiles[4, 4] == 4*p_4^4 + 3*4*p_4^3*(1 - p_4) + 2*6*p_4^2*(1 - p_4)^2 + 4*p_4*(1 - p_4)^3
        why: Weigh the paper's cases of four packets down to one.
      - step: == 4*p_4*(p_4 + (1 - p_4))^3
        why: Take out 4p_4, and use the binomial theorem.
      - == 4*beta*phi*q

  - id: worked-throughput
    where: "From Eq. (6) to Eq. (4): the aggregate throughput"
    title: Weigh the 16 profiles by their probabilities under a fair symmetric strategy
    steps:
      - step: >-
          throughput == 4*pi_w*pi_hd*phi + 2*pi_hd^2*(2*phi*iota_c + 2*phi*iota_f) + 2*pi_w*pi_fd*2*beta*phi +
          4*pi_hd*pi_fd*phi*(beta*s + q) + pi_fd^2*4*beta*phi*q
        why: This is Eq. (6).
      - step: == 4*phi*(pi_hd*(pi_w + s*pi_hd + q*pi_fd) + beta*pi_fd*(pi_w + s*pi_hd + q*pi_fd))
        why: Group the terms by the action of the pair that receives.
      - step: == 4*phi*(pi_hd + beta*pi_fd)*(pi_w + s*pi_hd + q*pi_fd)
        why: Take out the common factor.
      - step: == 4*phi*(pi_hd + beta*pi_fd)*(1 - (2 - s)*pi_hd - (1 - q)*pi_fd)
        why: Put in π_w = 1 − 2π_hd − π_fd. This is Eq. (4).
      - == 4*phi*L*C

  - id: worked-gradient
    where: &critical "Sec. III-A: the critical point"
    title: Differentiate Eq. (4) by the product rule
    steps:
      - diff(throughput, pi_hd) == 4*phi*(C - (2 - s)*L)
      - diff(throughput, pi_fd) == 4*phi*(beta*C - (1 - q)*L)
      - step: beta*diff(throughput, pi_hd) - diff(throughput, pi_fd) == 4*phi*D*L
        why: This eliminates C.
      - step: hessian_determinant == -16*phi^2*D^2
        why: So for D ≠ 0 a critical point is a saddle.
  - id: worked-critical-point
    where: *critical
    title: For D ≠ 0, look for a critical point anywhere in the plane
    assume: [D != 0, "diff(throughput, pi_hd) == 0", "diff(throughput, pi_fd) == 0"]
    with: { pi_hd: h, pi_fd: x }
    steps:
      - step: L == 0 and C == 0
        why: The third line above gives L = 0, and then the first gives C = 0.
      - step: pi_hd == -beta/D and pi_fd == 1/D
        why: Solve these two linear equations.
      - step: pi_hd*pi_fd < 0
        why: One probability is negative, so the point lies outside R.
  - id: worked-ridge
    where: *critical
    title: The paper leaves out D = 0
    assume: [D == 0]
    steps:
      - step: C == 1 - (2 - s)*L
        why: Here 1 − q = β(2 − s).
      - step: throughput == phi/(2 - s) - 4*phi/(2 - s)*(C - 1/2)^2
        why: Complete the square. The whole line C = 1/2 is a ridge of maxima.
      - step: C - q == (1 - q)*pi_w + (s - 2*q)*pi_hd
        why: So on R, C runs from q to 1.
      - step: ">= 0"
        why: The ridge crosses R just if q < 1/2.
  - id: worked-peak-on-the-boundary
    where: *critical
    title: >-
      So the peak is on ∂R. For D ≠ 0 no point inside R is critical, and for D = 0 the throughput depends on C alone, which
      takes each of its values on ∂R too. Directly, move along the line on which L stays the same
    steps:
      - step: at(at(throughput, pi_hd, pi_hd - beta*t), pi_fd, pi_fd + t) == throughput - 4*phi*D*L*t
        why: This is linear in t, so in one direction it does not fall until the line meets ∂R.
    claim: best_pi_w*best_pi_hd*best_pi_fd == 0

  - id: worked-r1
    where: &edges "Eq. (5): the maxima on ∂R1 and ∂R2"
    title: On ∂R1 there is no full duplex
    with: { pi_fd: 0 }
    steps:
      - throughput == 4*phi*pi_hd*(1 - (2 - s)*pi_hd)
      - step: == phi/(2 - s) - 4*phi*(2 - s)*(pi_hd - 1/(2*(2 - s)))^2
        why: Complete the square.
      - step: <= phi/(2 - s)
        why: The vertex is on the edge, at π_hd ≤ 1/2, just if s ≤ 1.
  - id: worked-r1-end
    where: *edges
    title: Otherwise the end of the edge is best. Eq. (5) has that end, but not its value
    assume: [s > 1]
    with: { pi_fd: 0 }
    steps:
      - step: throughput == phi*s - phi*(1 - 2*pi_hd)*(s - 2*(2 - s)*pi_hd)
        why: Subtract the value at π_hd = 1/2, and factor.
      - step: <= phi*s
        why: Neither bracket is negative.
  - id: worked-r2
    where: *edges
    title: On ∂R2 there is no half duplex
    with: { pi_hd: 0 }
    steps:
      - throughput == 4*beta*phi*pi_fd*(1 - (1 - q)*pi_fd)
      - step: == beta*phi/(1 - q) - 4*beta*phi*(1 - q)*(pi_fd - 1/(2*(1 - q)))^2
        why: Complete the square.
      - step: <= beta*phi/(1 - q)
        why: The vertex is on the edge, at π_fd ≤ 1, just if q ≤ 1/2.
  - id: worked-r2-end
    where: *edges
    title: Otherwise the end of the edge is best, and again only its value is missing
    assume: [q > 1/2]
    with: { pi_hd: 0 }
    steps:
      - step: throughput == 4*beta*phi*q - 4*beta*phi*(1 - pi_fd)*(q - (1 - q)*pi_fd)
        why: Subtract the value at π_fd = 1, and factor.
      - step: <= 4*beta*phi*q
        why: Neither bracket is negative.

  - id: worked-r3
    where: &r3 "Eq. (5): the maximum on ∂R3"
    title: On ∂R3 nobody waits
    with: &no-waiting { pi_hd: (1 - pi_fd)/2 }
    steps:
      - throughput == phi*(1 + (2*beta - 1)*pi_fd)*(s - (s - 2*q)*pi_fd)
      - step: >-
          diff(phi*(1 + (2*beta - 1)*pi_fd)*(s - (s - 2*q)*pi_fd), pi_fd)
          == 2*phi*(2*beta - 1)*(s - 2*q)*(x_3 - pi_fd)
        why: So x_3, the paper's π_fd, is the stationary point.
      - step: throughput == T_3 - phi*(2*beta - 1)*(s - 2*q)*(pi_fd - x_3)^2
        why: Complete the square.
      - step: <= T_3
        why: This is reached just if 0 ≤ x_3 ≤ 1.
      - step: == phi*(beta*s - q)^2/((2*beta - 1)*(s - 2*q))
        why: The numerator holds a difference, where the paper has a product.
  - id: worked-r3-first-end
    where: *r3
    title: If the stationary point lies before the edge, always half duplex is best on it
    assume: [x_3 <= 0]
    with: *no-waiting
    steps:
      - step: throughput == phi*s - phi*(2*beta - 1)*(s - 2*q)*pi_fd*(pi_fd - 2*x_3)
        why: Subtract the value at π_fd = 0, and factor.
      - <= phi*s
  - id: worked-r3-last-end
    where: *r3
    title: If it lies beyond the edge, always full duplex is
    assume: [x_3 >= 1]
    with: *no-waiting
    steps:
      - step: throughput == 4*beta*phi*q - phi*(2*beta - 1)*(s - 2*q)*(1 - pi_fd)*(2*x_3 - 1 - pi_fd)
        why: Subtract the value at π_fd = 1, and factor.
      - <= 4*beta*phi*q

  - id: worked-any-policy
    where: &theorem "Theorem 2: the optimum is an equilibrium"
    title: Every fair symmetric strategy, and so the best one, is an equilibrium at these prices
    with: { pi_a: pi_hd, pi_b: pi_hd, c_hd: phi*C, c_fd: 2*beta*phi*C }
    steps:
      - step: tau_a == tau_b == phi*(1 - (2 - s)*pi_hd - (1 - q)*pi_fd)
        why: Put in π_w = 1 − 2π_hd − π_fd.
      - step: tau_fd == 2*beta*phi*C
        why: It is β times the sum of those two.
      - step: utility_a == utility_b == utility_fd == 0
        why: Each action is a best response, so none is strictly dominated.
      - step: C == pi_w + s*pi_hd + q*pi_fd
        why: This is a mean of 1, s/2 and q.
      - step: phi*q <= c_hd <= phi
        why: So the price is in the range of Theorem 1.
    claim: utility_a == utility_b == utility_fd == 0
  - id: worked-first-price
    where: *theorem
    title: The paper's first price, at the vertex on ∂R1
    assume: [s <= 1]
    with: { pi_hd: 1/(2*(2 - s)), pi_fd: 0 }
    steps: [phi*C == phi/2]
  - id: worked-second-price
    where: *theorem
    title: Its second price, at the end of ∂R1
    with: { pi_hd: 1/2, pi_fd: 0 }
    steps: [phi*C == phi*s/2]

  - id: worked-worst
    where: &anarchy "Fig. 4: the price of anarchy diverges"
    title: At a given π_fd, each π_hd from 0 to (1 − π_fd)/2 is an equilibrium at some price
    steps:
      - diff(diff(throughput, pi_hd), pi_hd) == -8*phi*(2 - s)
      - step: < 0
        why: The throughput is concave in π_hd, so the worst equilibrium is at an end.
      - step: worst_throughput == min(T_c1, T_c2)
        why: The ends lie on ∂R3 and ∂R2.
      - step: <= 4*phi*pi_fd
        why: The second is at most this.
  - id: worked-peak-floor
    where: *anarchy
    title: One strategy bounds the peak from below
    with: { pi_hd: 1/4, pi_fd: 0 }
    steps:
      - step: best_throughput >= throughput
        using: [best-throughput]
      - == phi*(2 + s)/4
      - "> phi/2"
  - id: worked-divergence
    where: *anarchy
    title: So the ratio grows without bound as π_fd falls to 0
    assume: [pi_fd > 0]
    using: [worked-worst, worked-peak-floor, worst-is-positive]
    steps:
      - poa == best_throughput/worst_throughput
      - step: "> 1/(8*pi_fd)"
        why: Divide the two bounds.
