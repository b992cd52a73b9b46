# The throughput is 4*phi*L*C, a product of two affine functions. The slack 2 - u - v is affine too, so
# its values at the corners of R give its sign on all of R.

version: 1
title: "Worked: the optimum in closed form"
group: worked derivations

variables:
  h: "(-inf, inf)" # the pi_hd and the pi_fd of the strategy that is to be the best
  x: "(-inf, inf)"
  u: "[0, inf)"
  v: "(-inf, inf)"

define:
  s: iota_c + iota_f
  q: iota_c*iota_f
  L: pi_hd + beta*pi_fd
  C: 1 - (2 - s)*pi_hd - (1 - q)*pi_fd
  D: 1 - q - beta*(2 - s)
  D_fd: (4*beta - 1)*q - beta*s
  D_hd: (1 - beta)*s - q
  L_0: h + beta*x
  C_0: 1 - (2 - s)*h - (1 - q)*x

claims:
  - id: worked-means
    where: &optimum "Beyond the paper: the optimum in closed form"
    title: The proof rests on the inequality of the arithmetic and geometric means
    assume: [2 - u - v >= 0]
    steps:
      - step: u*v == 1 - (1 - u)^2 - u*(2 - u - v)
      - step: <= 1
        why: Neither term that is subtracted is negative.
  - id: worked-wait-fd
    where: *optimum
    title: >-
      Take u and v as the two factors of Eq. (4), each over its value at the strategy π_hd = h, π_fd = x. In the first
      regime, pairs wait or use full duplex
    assume: [D <= 0, q <= 1/2]
    with: { h: 0, x: 1/(2*(1 - q)), u: 2*(1 - q)*L/beta, v: 2*C }
    steps:
      - step: 0 < x <= 1
        why: The strategy lies in R.
      - step: 2 - u - v == -2*D*pi_hd/beta
      - ">= 0"
      - { step: u*v <= 1, why: By the means., using: [worked-means] }
      - throughput == 4*phi*L_0*C_0*u*v
      - step: <= 4*phi*L_0*C_0
        why: This is the throughput at (h, x), so no strategy beats that one.
      - == beta*phi/(1 - q)
  - id: worked-wait-hd
    where: *optimum
    title: In the second, they wait or use half duplex
    assume: [D >= 0, s <= 1]
    with: { h: 1/(2*(2 - s)), x: 0, u: 2*(2 - s)*L, v: 2*C }
    steps:
      - 0 < h <= 1/2
      - 2 - u - v == 2*D*pi_fd
      - ">= 0"
      - { step: u*v <= 1, using: [worked-means] }
      - throughput == 4*phi*L_0*C_0*u*v
      - <= 4*phi*L_0*C_0
      - == phi/(2 - s)
  - id: worked-hd
    where: *optimum
    title: In the third, they always use half duplex
    assume: [s >= 1, D_hd >= 0]
    with: { h: 1/2, x: 0, u: 2*L, v: 2*C/s }
    steps:
      - 2 - u - v == 2*((s - 1)*pi_w + D_hd*pi_fd)/s
      - ">= 0"
      - { step: u*v <= 1, using: [worked-means] }
      - throughput == 4*phi*L_0*C_0*u*v
      - <= 4*phi*L_0*C_0
      - == phi*s
  - id: worked-hd-fd
    where: *optimum
    title: In the fourth, they mix half and full duplex
    assume: [D >= 0, D_hd <= 0, D_fd <= 0]
    with:
      h: (1 + D_hd/((2*beta - 1)*(s - 2*q)))/2
      x: -D_hd/((2*beta - 1)*(s - 2*q))
      u: 2*(s - 2*q)*L/(beta*s - q)
      v: 2*(2*beta - 1)*C/(beta*s - q)
    steps:
      - step: 1 - x == -D_fd/((2*beta - 1)*(s - 2*q))
        why: So 0 ≤ x ≤ 1, and the strategy lies in R.
      - beta*s - q == D + 2*beta - 1
      - "> 0"
      - 2 - u - v == 2*D*pi_w/(beta*s - q)
      - ">= 0"
      - { step: u*v <= 1, using: [worked-means] }
      - throughput == 4*phi*L_0*C_0*u*v
      - <= 4*phi*L_0*C_0
      - == phi*(beta*s - q)^2/((2*beta - 1)*(s - 2*q))
  - id: worked-fd
    where: *optimum
    title: In the fifth, they always use full duplex
    assume: [q >= 1/2, D_fd >= 0]
    with: { h: 0, x: 1, u: L/beta, v: C/q }
    steps:
      - 2 - u - v == ((2*q - 1)*pi_w + D_fd*pi_hd/beta)/q
      - ">= 0"
      - { step: u*v <= 1, using: [worked-means] }
      - throughput == 4*phi*L_0*C_0*u*v
      - <= 4*phi*L_0*C_0
      - == 4*beta*phi*q
  - id: worked-regimes-cover
    where: *optimum
    title: Every network is in one of the five regimes
    steps:
      - step: D_fd + D == (2*beta - 1)*(2*q - 1)
        why: So for D ≤ 0 and q ≥ 1/2, and for D ≥ 0 and D_fd ≥ 0, the fifth applies.
    claim: >-
      (D <= 0 and q <= 1/2) or (D >= 0 and s <= 1) or (s >= 1 and D_hd >= 0) or
      (D >= 0 and D_hd <= 0 and D_fd <= 0) or (q >= 1/2 and D_fd >= 0)
