version: 1
title: "Sec. III-A: the throughput and its boundary maxima"
group: the paper's claims

variables:
  h: "(-inf, inf)" # a pi_hd and a pi_fd that may lie outside R
  x: "(-inf, inf)"

define:
  s: iota_c + iota_f
  q: iota_c*iota_f
  D: 1 - q - beta*(2 - s)
  is_critical: diff(throughput, pi_hd) == 0 and diff(throughput, pi_fd) == 0
  is_outside: pi_hd < 0 or pi_fd < 0 or 2*pi_hd + pi_fd > 1
  x_3: ((1 - beta)*s - q)/((2*beta - 1)*(2*q - s))
  x_best: if(r3_at_hd, 0, if(r3_at_fd, 1, r3_peak_pi_fd)) # where differentiation puts the maximum on ∂R3

claims:
  - id: eq-4
    where: Eq. (4)
    title: The mean over the 16 profiles
    claim: throughput == 4*phi*(pi_hd + beta*pi_fd)*(1 - pi_hd*(2 - s) - pi_fd*(1 - q))

  - id: slip-10-critical-point
    where: Sec. III-A
    title: For all parameters there is one critical point, and it lies outside R
    with: { pi_hd: h, pi_fd: x }
    assume: [is_critical]
    witness: { phi: 1, beta: 49/85, iota_c: 1/10, iota_f: 1/5, h: 1/10 }
    claim: is_outside
    expect: refuted
    correction: critical-point
    impact: scope
    effect: >-
      Where D = 0, a whole line is critical. If q < 1/2 it crosses R, so some optimal strategies use every
      action. The peak is still found on the boundary too.
  - id: critical-point
    group: corrections
    where: Sec. III-A
    title: Unless D = 0, there is one critical point, a saddle outside R
    with: { pi_hd: h, pi_fd: x }
    assume: [D != 0, "diff(throughput, pi_hd) == diff(throughput, pi_fd) == 0"]
    claim: pi_hd == -beta/D and pi_fd == 1/D and is_outside
    shows: x == -h/beta == 1/D
  - id: saddle
    group: corrections
    where: Sec. III-A
    assume: [D != 0]
    claim: critical_pi_hd == -beta/D and critical_pi_fd == 1/D and hessian_determinant < 0
  - id: line-of-maxima
    group: corrections
    where: Sec. III-A
    title: At D = 0 a whole line is critical, and nothing is higher
    with: { pi_hd: h, pi_fd: x }
    assume: [D == 0]
    claim: >-
      throughput <= phi/(2 - s) and
      (pi_hd*(2 - s) + pi_fd*(1 - q) != 1/2 or (is_critical and throughput == phi/(2 - s)))
  - id: line-crosses-r
    group: corrections
    where: Sec. III-A
    title: If q < 1/2, a point of that line uses every action
    with: { pi_hd: (1 - 2*q)/8, pi_fd: (4 - (1 - 2*q)*(2 - s))/(8*(1 - q)) }
    assume: [D == 0, q < 1/2]
    claim: pi_w > 0 and pi_hd > 0 and pi_fd > 0 and is_critical and throughput == phi/(2 - s)
  - id: line-misses-r
    group: corrections
    where: Sec. III-A
    title: Otherwise the line has at most a corner of R
    assume: [D == 0, q >= 1/2, pi_fd < 1]
    claim: not is_critical and throughput < phi/(2 - s)
  - id: peak-on-the-boundary
    where: Sec. III-A
    title: The peak is always reached with one probability at zero
    claim: best_pi_w == 0 or best_pi_hd == 0 or best_pi_fd == 0

  - id: slip-11-r1-value
    where: Eq. (5), ∂R1
    title: The maximum without full duplex
    with: &r1-maximiser { pi_fd: 0, pi_hd: "min(1/2, 1/(2*(2 - s)))" }
    witness: { phi: 1, beta: 7/10, iota_c: 7/10, iota_f: 9/10 }
    claim: throughput == phi/(2 - s)
    expect: refuted
    correction: r1-value
    impact: result
    effect: >-
      The paper's maximiser has the end π_hd = 1/2, and only the value there is missing. At Fig. 3's β the formula overstates
      the peak wherever s > 1. No theorem or figure is shown to change.
    shows: throughput == phi/(2 - s)
  - id: r1-value
    group: corrections
    where: Eq. (5), ∂R1
    title: The maximum without full duplex has a second case, once π_hd reaches 1/2
    with: *r1-maximiser
    claim: (s <= 1 and throughput == phi/(2 - s)) or (s > 1 and throughput == phi*s)
    shows: throughput == if(s <= 1, phi/(2 - s), phi*s)
  - id: r1-value-overstates-the-peak
    group: corrections
    where: Eq. (5), ∂R1
    title: At β = 0.7 and ι_c + ι_f > 1, the value as it reads is above the true peak
    with: { beta: 7/10 }
    assume: [s > 1]
    claim: >-
      (code_hd_applies and code_hd_throughput < phi/(2 - s)) or
      (code_hd_fd_applies and code_hd_fd_throughput < phi/(2 - s)) or
      (code_fd_applies and code_fd_throughput < phi/(2 - s))
  - id: r1-maximiser
    where: Eq. (5), ∂R1
    title: No strategy on ∂R1 beats the paper's maximiser
    with: { pi_fd: 0 }
    claim: (s <= 1 and throughput <= phi/(2 - s)) or (s > 1 and throughput <= phi*s)

  - id: slip-12-r2-value
    where: Eq. (5), ∂R2
    title: The maximum without half duplex
    with: &r2-maximiser { pi_hd: 0, pi_fd: "min(1, 1/(2*(1 - q)))" }
    witness: { phi: 1, beta: 7/10, iota_c: 4/5, iota_f: 9/10 }
    claim: throughput == beta*phi/(1 - q)
    expect: refuted
    correction: r2-value
    impact: result
    effect: >-
      The paper's maximiser has the end π_fd = 1, and only the value there is missing. The formula overstates the maximum
      wherever q > 1/2. No theorem or figure is shown to change.
    shows: throughput == beta*phi/(1 - q)
  - id: r2-value
    group: corrections
    where: Eq. (5), ∂R2
    title: The maximum without half duplex has a second case, once π_fd reaches 1
    with: *r2-maximiser
    claim: (q <= 1/2 and throughput == beta*phi/(1 - q)) or (q > 1/2 and throughput == 4*beta*phi*q)
    shows: throughput == if(2*q <= 1, beta*phi/(1 - q), 4*beta*phi*q)
  - id: r2-value-overstates-the-maximum
    group: corrections
    where: Eq. (5), ∂R2
    title: At q > 1/2, no strategy on ∂R2 reaches the value as it reads
    with: { pi_hd: 0 }
    assume: [q > 1/2]
    claim: throughput < beta*phi/(1 - q)
  - id: r2-maximiser
    where: Eq. (5), ∂R2
    title: No strategy on ∂R2 beats the paper's maximiser
    with: { pi_hd: 0 }
    claim: (q <= 1/2 and throughput <= beta*phi/(1 - q)) or (q > 1/2 and throughput <= 4*beta*phi*q)

  - id: slip-13-r3-value
    where: Eq. (5), ∂R3
    title: The maximum without waiting
    assume: [0 <= x_3 <= 1]
    with: { pi_fd: x_3, pi_hd: (1 - x_3)/2 }
    witness: { phi: 1, beta: 7/10, iota_c: 3/5, iota_f: 7/10 }
    claim: throughput == phi*(q*beta*s)^2/((2*beta - 1)*(s - 2*q))
    expect: refuted
    correction: r3-maximum
    impact: result
    effect: One minus sign is missing, which may be the extraction's slip.
    shows: throughput == phi*(q*beta*s)^2/((2*beta - 1)*(s - 2*q))
  - id: r3-value
    group: corrections
    where: Eq. (5), ∂R3
    title: The numerator of the stationary value without waiting holds a difference
    claim: r3_peak_throughput == phi*(q - beta*s)^2/((2*beta - 1)*(s - 2*q))
  - id: r3-maximum
    group: corrections
    where: Eq. (5), ∂R3
    title: The numerator holds a difference, and an end of the edge takes over where the stationary point leaves it
    with: { pi_fd: "min(1, max(0, x_3))", pi_hd: "(1 - min(1, max(0, x_3)))/2" }
    claim: >-
      throughput == if(max(s, 4*beta*q) < q + beta*s,
      phi*(q - beta*s)^2/((2*beta - 1)*(s - 2*q)), phi*max(s, 4*beta*q))
    shows: >-
      throughput == if(max(s, 4*beta*q) < q + beta*s,
      phi*(q - beta*s)^2/((2*beta - 1)*(s - 2*q)), phi*max(s, 4*beta*q))

  - id: slip-14-r3-maximiser
    where: Eq. (5), ∂R3
    title: The maximiser without waiting reads $\pi_{\mathrm{fd}} = ((1 - \beta) s - q)/((2 \beta - 1)(2 q - s))$, with no bounds
    witness: { beta: 7/10, iota_c: 4/5, iota_f: 9/10 }
    claim: x_best == x_3
    expect: refuted
    correction: r3-maximiser
    impact: result
    effect: The formula is that of the stationary point, which may lie outside [0, 1]. An end of the edge is then the maximiser.
  - id: r3-maximiser
    group: corrections
    where: Eq. (5), ∂R3
    title: The maximiser is the point of [0, 1] that is nearest to the paper's π_fd
    with: { pi_hd: (1 - pi_fd)/2 }
    claim: >-
      x_3 == r3_peak_pi_fd and x_best == min(1, max(0, x_3)) and (
      (x_3 <= 0 and throughput <= phi*s) or (x_3 >= 1 and throughput <= 4*beta*phi*q) or
      (0 < x_3 < 1 and throughput <= r3_peak_throughput))
  - id: r3-value-is-out-of-reach
    group: corrections
    where: Eq. (5), ∂R3
    title: No strategy on ∂R3 reaches the value of a stationary point outside it
    with: { pi_hd: (1 - pi_fd)/2 }
    assume: [not 0 <= x_3 <= 1]
    claim: throughput < r3_peak_throughput

  - id: boundary-code
    group: self-checks
    where: Eq. (5)
    title: On each edge, solve picks the point that differentiation does
    claim: >-
      ((code_r1_wait_hd_applies and r1_at_peak) or (code_r1_hd_applies and r1_at_hd)) and
      ((code_r2_wait_fd_applies and r2_at_peak) or (code_r2_fd_applies and r2_at_fd)) and
      ((code_r3_hd_fd_applies and r3_at_peak) or (code_r3_hd_applies and r3_at_hd) or
      (code_r3_fd_applies and r3_at_fd))
