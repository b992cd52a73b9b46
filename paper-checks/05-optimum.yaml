# The names code_* are the very formulas and rules that Fig. 3, solve and sweep run.
#
# The throughput is 4*phi*load*clear, a product of two affine functions that are not negative on R.
# If load/U + clear/V <= 2 on R, then load*clear <= U*V by the inequality of the means.

version: 1
title: "Theorem 2 and the optimum in closed form"
group: the paper's claims

variables:
  u: "[0, inf)"
  v: "(-inf, inf)"
  U: "(0, inf)"
  V: "(0, inf)"
  low_beta: "(0, 1/2]"
  lighter: "(0, 9/10)"

define:
  s: iota_c + iota_f
  q: iota_c*iota_f
  load: pi_hd + beta*pi_fd
  clear: 1 - pi_hd*(2 - s) - pi_fd*(1 - q)
  # The regimes in the order in which the text on Fig. 3 meets them.
  stage: if(code_fd_applies, 1, if(code_hd_fd_applies, 2, if(code_hd_applies or code_wait_hd_applies, 3, 4)))

claims:
  - id: means
    group: extensions
    title: The inequality of the arithmetic and geometric means
    assume: [u*V + v*U <= 2*U*V]
    claim: u*v <= U*V

  - id: regimes-cover
    group: self-checks
    where: Fig. 3
    title: Every network has a regime
    claim: >-
      code_wait_fd_applies or code_wait_hd_applies or code_hd_applies or code_hd_fd_applies or code_fd_applies

  - id: wait-fd-feasible
    group: self-checks
    where: Fig. 3
    title: The strategy of wait_fd lies in R and has the stated throughput and prices
    assume: [code_wait_fd_applies]
    with: { pi_hd: code_wait_fd_pi_hd, pi_fd: code_wait_fd_pi_fd }
    claim: >-
      pi_hd >= 0 and pi_fd >= 0 and code_wait_fd_pi_w >= 0 and code_wait_fd_pi_w + 2*pi_hd + pi_fd == 1 and
      code_wait_fd_throughput == throughput and code_wait_fd_c_hd == price and code_wait_fd_c_fd == 2*beta*price
  - id: wait-fd-tangent
    group: extensions
    where: Fig. 3
    title: R lies below the tangent at the strategy of wait_fd
    assume: [code_wait_fd_applies]
    with: &wait-fd { u: load, v: clear, U: code_wait_fd_pi_hd + beta*code_wait_fd_pi_fd, V: code_wait_fd_c_hd/phi }
    claim: U > 0 and V > 0 and u*V + v*U <= 2*U*V
  - id: wait-fd-optimal
    group: extensions
    where: Fig. 3
    title: No strategy beats that of wait_fd
    assume: [code_wait_fd_applies]
    with: *wait-fd
    using: [means, wait-fd-tangent]
    claim: throughput <= code_wait_fd_throughput
  - id: wait-fd-derived
    group: self-checks
    where: Fig. 3
    title: Differentiation finds the same strategy, and its condition holds
    assume: [code_wait_fd_applies]
    claim: wait_fd_applies and code_wait_fd_pi_hd == wait_fd_pi_hd and code_wait_fd_pi_fd == wait_fd_pi_fd

  - id: wait-hd-feasible
    group: self-checks
    where: Fig. 3
    title: The strategy of wait_hd lies in R and has the stated throughput and prices
    assume: [code_wait_hd_applies]
    with: { pi_hd: code_wait_hd_pi_hd, pi_fd: code_wait_hd_pi_fd }
    claim: >-
      pi_hd >= 0 and pi_fd >= 0 and code_wait_hd_pi_w >= 0 and code_wait_hd_pi_w + 2*pi_hd + pi_fd == 1 and
      code_wait_hd_throughput == throughput and code_wait_hd_c_hd == price and code_wait_hd_c_fd == 2*beta*price
  - id: wait-hd-tangent
    group: extensions
    where: Fig. 3
    title: R lies below the tangent at the strategy of wait_hd
    assume: [code_wait_hd_applies]
    with: &wait-hd { u: load, v: clear, U: code_wait_hd_pi_hd + beta*code_wait_hd_pi_fd, V: code_wait_hd_c_hd/phi }
    claim: U > 0 and V > 0 and u*V + v*U <= 2*U*V
  - id: wait-hd-optimal
    group: extensions
    where: Fig. 3
    title: No strategy beats that of wait_hd
    assume: [code_wait_hd_applies]
    with: *wait-hd
    using: [means, wait-hd-tangent]
    claim: throughput <= code_wait_hd_throughput
  - id: wait-hd-derived
    group: self-checks
    where: Fig. 3
    title: Differentiation finds the same strategy, and its condition holds
    assume: [code_wait_hd_applies]
    claim: wait_hd_applies and code_wait_hd_pi_hd == wait_hd_pi_hd and code_wait_hd_pi_fd == wait_hd_pi_fd

  - id: hd-feasible
    group: self-checks
    where: Fig. 3
    title: The strategy of hd lies in R and has the stated throughput and prices
    assume: [code_hd_applies]
    with: { pi_hd: code_hd_pi_hd, pi_fd: code_hd_pi_fd }
    claim: >-
      pi_hd >= 0 and pi_fd >= 0 and code_hd_pi_w >= 0 and code_hd_pi_w + 2*pi_hd + pi_fd == 1 and
      code_hd_throughput == throughput and code_hd_c_hd == price and code_hd_c_fd == 2*beta*price
  - id: hd-tangent
    group: extensions
    where: Fig. 3
    title: R lies below the tangent at the strategy of hd
    assume: [code_hd_applies]
    with: &hd { u: load, v: clear, U: code_hd_pi_hd + beta*code_hd_pi_fd, V: code_hd_c_hd/phi }
    claim: U > 0 and V > 0 and u*V + v*U <= 2*U*V
  - id: hd-optimal
    group: extensions
    where: Fig. 3
    title: No strategy beats that of hd
    assume: [code_hd_applies]
    with: *hd
    using: [means, hd-tangent]
    claim: throughput <= code_hd_throughput
  - id: hd-derived
    group: self-checks
    where: Fig. 3
    title: Differentiation finds the same strategy, and its condition holds
    assume: [code_hd_applies]
    claim: hd_applies and code_hd_pi_hd == hd_pi_hd and code_hd_pi_fd == hd_pi_fd

  - id: hd-fd-feasible
    group: self-checks
    where: Fig. 3
    title: The strategy of hd_fd lies in R and has the stated throughput and prices
    assume: [code_hd_fd_applies]
    with: { pi_hd: code_hd_fd_pi_hd, pi_fd: code_hd_fd_pi_fd }
    claim: >-
      pi_hd >= 0 and pi_fd >= 0 and code_hd_fd_pi_w >= 0 and code_hd_fd_pi_w + 2*pi_hd + pi_fd == 1 and
      code_hd_fd_throughput == throughput and code_hd_fd_c_hd == price and code_hd_fd_c_fd == 2*beta*price
  - id: hd-fd-tangent
    group: extensions
    where: Fig. 3
    title: R lies below the tangent at the strategy of hd_fd
    assume: [code_hd_fd_applies]
    with: &hd-fd { u: load, v: clear, U: code_hd_fd_pi_hd + beta*code_hd_fd_pi_fd, V: code_hd_fd_c_hd/phi }
    claim: U > 0 and V > 0 and u*V + v*U <= 2*U*V
  - id: hd-fd-optimal
    group: extensions
    where: Fig. 3
    title: No strategy beats that of hd_fd
    assume: [code_hd_fd_applies]
    with: *hd-fd
    using: [means, hd-fd-tangent]
    claim: throughput <= code_hd_fd_throughput
  - id: hd-fd-derived
    group: self-checks
    where: Fig. 3
    title: Differentiation finds the same strategy, and its condition holds
    assume: [code_hd_fd_applies]
    claim: hd_fd_applies and code_hd_fd_pi_hd == hd_fd_pi_hd and code_hd_fd_pi_fd == hd_fd_pi_fd

  - id: fd-feasible
    group: self-checks
    where: Fig. 3
    title: The strategy of fd lies in R and has the stated throughput and prices
    assume: [code_fd_applies]
    with: { pi_hd: code_fd_pi_hd, pi_fd: code_fd_pi_fd }
    claim: >-
      pi_hd >= 0 and pi_fd >= 0 and code_fd_pi_w >= 0 and code_fd_pi_w + 2*pi_hd + pi_fd == 1 and
      code_fd_throughput == throughput and code_fd_c_hd == price and code_fd_c_fd == 2*beta*price
  - id: fd-borders
    group: extensions
    where: Fig. 3
    title: Always full duplex is best only beyond both of its borders
    assume: [code_fd_applies]
    claim: 2*q >= 1 and (4*beta - 1)*q >= beta*s
  - id: fd-between
    group: extensions
    where: Fig. 3
    title: Beyond both borders, R lies below the tangent at always full duplex
    assume: [2*q >= 1, (4*beta - 1)*q >= beta*s]
    claim: load*q + clear*beta <= 2*beta*q
  - id: fd-tangent
    group: extensions
    where: Fig. 3
    title: R lies below the tangent at the strategy of fd
    assume: [code_fd_applies]
    with: &fd { u: load, v: clear, U: code_fd_pi_hd + beta*code_fd_pi_fd, V: code_fd_c_hd/phi }
    using: [fd-borders, fd-between]
    claim: U > 0 and V > 0 and u*V + v*U <= 2*U*V
  - id: fd-optimal
    group: extensions
    where: Fig. 3
    title: No strategy beats that of fd
    assume: [code_fd_applies]
    with: *fd
    using: [means, fd-tangent]
    claim: throughput <= code_fd_throughput
  - id: fd-derived
    group: self-checks
    where: Fig. 3
    title: Differentiation finds the same strategy, and its condition holds
    assume: [code_fd_applies]
    claim: fd_applies and code_fd_pi_hd == fd_pi_hd and code_fd_pi_fd == fd_pi_fd

  - id: fixed-signs
    group: self-checks
    title: The factors that the derivation leaves out of its conditions are positive for every network
    claim: fixed_signs

  - id: low-beta-regimes
    group: self-checks
    title: Below the paper's range of β, the rules pick the maximum on ∂R1
    with: { beta: low_beta }
    claim: (code_wait_hd_applies and r1_at_peak) or (code_hd_applies and r1_at_hd)
  - id: low-beta-optimal
    group: extensions
    title: That is optimal, since there half duplex in place of full duplex never delivers less
    with: { beta: low_beta }
    claim: throughput <= 4*phi*(pi_hd + pi_fd/2)*(1 - (pi_hd + pi_fd/2)*(2 - s))

  - id: theorem-2
    where: Theorem 2
    title: Every fair symmetric strategy, and so the best one, is an equilibrium at some price in Theorem 1's range
    with: { pi_a: pi_hd, pi_b: pi_hd, c_hd: price, c_fd: 2*beta*price }
    claim: utility_a == 0 and utility_b == 0 and utility_fd == 0 and phi*q <= c_hd <= phi
  - id: theorem-2-r2-is-c2
    where: Proof of Theorem 2
    assume: [pi_hd == 0]
    with: { c_hd: price }
    claim: pi_fd == c2
  - id: theorem-2-r3-is-c1
    where: Proof of Theorem 2
    assume: [pi_w == 0]
    with: { c_hd: price }
    claim: pi_fd == c1
  - id: theorem-2-first-price
    where: Proof of Theorem 2
    assume: [s <= 1]
    with: { pi_fd: 0, pi_hd: 1/(2*(2 - s)) }
    claim: price == phi/2
  - id: theorem-2-second-price
    where: Proof of Theorem 2
    assume: [s > 1]
    with: { pi_fd: 0, pi_hd: 1/2 }
    claim: price == phi*s/2

  - id: regime-order
    where: Text on Fig. 3
    title: >-
      As interference grows along ι_f = ι_c + 0.1 at β = 0.7, the optimal strategy goes from full duplex to a mix with half
      duplex, then to no full duplex, and last to waiting or full duplex
    with: { beta: 7/10, iota_f: iota_c + 1/10 }
    assume: [iota_c <= lighter]
    claim: at(at(stage, iota_c, lighter), iota_f, lighter + 1/10) <= stage
  - id: regime-order-has-each-stage
    where: Text on Fig. 3
    title: All four lie on that line
    with: { beta: 7/10, iota_f: iota_c + 1/10 }
    assume: [iota_c < 9/10]
    claim: >-
      (iota_c != 4/5 or stage == 1) and (iota_c != 3/5 or stage == 2) and
      (iota_c != 1/2 or stage == 3) and (iota_c != 1/10 or stage == 4)

  - id: slip-16-severe-interference
    where: Text on Fig. 3
    title: Under severe interference the optimal strategy waits with high probability, read as more than 1/2
    assume: [code_wait_fd_applies]
    witness: { beta: 7/10, iota_c: 1/10, iota_f: 1/5 }
    claim: code_wait_fd_pi_w > 1/2
    expect: refuted
    correction: severe-interference
    impact: wording
    effect: >-
      The paper has pairs wait with high probability under severe interference. Where the optimal strategy mixes waiting
      and full duplex, it waits less than half of the time.
  - id: severe-interference
    group: corrections
    where: Text on Fig. 3
    title: Under severe interference a pair waits less than half of the time
    assume: [code_wait_fd_applies]
    claim: code_wait_fd_pi_w == 1 - 1/(2*(1 - q)) and code_wait_fd_pi_w < 1/2

  - id: slip-17-light-interference
    where: Text on Fig. 3
    title: Under light interference the optimal strategy mixes waiting and full duplex
    with: { beta: 7/10 }
    assume: [iota_c >= 7/9]
    witness: { iota_c: 4/5, iota_f: 9/10 }
    claim: code_wait_fd_applies
    expect: refuted
    correction: light-interference
    impact: wording
    effect: >-
      The paper has pairs wait or use full duplex under light interference. At β = 0.7 and ι_c ≥ 7/9 the optimal strategy
      does lie on that edge, but at its end, where pairs never wait.
  - id: light-interference
    group: corrections
    where: Text on Fig. 3
    title: At β = 0.7 and ι_c ≥ 7/9 the optimal strategy is always full duplex
    with: { beta: 7/10 }
    assume: [iota_c >= 7/9]
    claim: code_fd_applies and code_fd_pi_fd == 1
