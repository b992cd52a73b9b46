# The files from here on are the worked paper: derivation.md prints their steps, under `where`.
# A line is written so that any change of a sign makes it false.

version: 1
title: "Worked: from the SNIR threshold to φ, β and ι"
group: worked derivations

variables:
  P: "(0, inf)"
  N: "(0, inf)"
  zeta: "(0, inf)" # the fading of the wanted path
  zeta_f: "(0, inf)" # and of the far and the near interferer's
  zeta_c: "(0, inf)"

define:
  snr: P*r^-alpha/N
  d: kappa*r
  I_f: P*zeta_f*(d^2 + r^2)^(-alpha/2)
  I_c: P*zeta_c*d^-alpha
  SNIR: P*r^-alpha*zeta/(N + I_f + eta*P)
  zeta_0: theta*(N + eta*P)/(P*r^-alpha)
  a_f: theta*(1 + kappa^2)^(-alpha/2)
  a_c: theta*kappa^-alpha

claims:
  - id: worked-threshold
    where: &links "Sec. II: the success probabilities"
    title: B_i receives in full duplex, and A_j interferes with the power I_f
    steps:
      - step: theta*I_f/(P*r^-alpha) == a_f*zeta_f
        why: With d = κr, the powers of r cancel.
      - step: SNIR == theta*zeta/(zeta_0 + theta*I_f/(P*r^-alpha))
        why: Divide above and below by the mean received power.
      - step: == theta*zeta/(zeta_0 + a_f*zeta_f)
        why: So the SNIR exceeds θ just if ζ exceeds this denominator.
  - id: worked-silent
    where: *links
    title: Rayleigh fading exceeds t with probability exp(−t). While the other pair waits, t is ζ_0
    steps:
      - step: exp(-zeta_0) == exp(-theta*N*r^alpha/P)*exp(-theta*eta*r^alpha)
        why: Noise and self-interference each give a factor.
      - step: == phi*beta
        why: These define φ and β.
      - == success_w
  - id: worked-far
    where: *links
    title: Against t_A, average over the fading of the interfering path
    steps:
      - step: average(exp(-zeta_0 - a_f*zeta_f), zeta_f) == beta*phi*average(exp(-a_f*zeta_f), zeta_f)
        why: The factor βφ does not depend on ζ_f.
      - step: == beta*phi/(1 + a_f)
        why: This is the Laplace transform of the exponential density.
      - step: == beta*phi*iota_f
        why: This defines ι_f.
      - == success_a
  - id: worked-near
    where: *links
    title: Against t_B, the interferer is at the distance d
    steps:
      - step: theta*I_c/(P*r^-alpha) == a_c*zeta_c
        why: The powers of r cancel again.
      - step: average(exp(-zeta_0 - a_c*zeta_c), zeta_c) == beta*phi/(1 + a_c)
        why: Average as before.
      - step: == beta*phi*iota_c
        why: This defines ι_c.
      - == success_b
  - id: worked-both
    where: *links
    title: Against t_fd, both interfere, and their paths fade independently
    steps:
      - step: >-
          average(average(exp(-zeta_0 - a_c*zeta_c - a_f*zeta_f), zeta_c), zeta_f)
          == beta*phi/((1 + a_c)*(1 + a_f))
        why: Average over one path, and then over the other.
      - == beta*phi*iota_c*iota_f
      - == success_fd
