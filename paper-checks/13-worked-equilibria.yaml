version: 1
title: "Worked: the utilities and Theorem 1"
group: worked derivations

variables:
  p_A: "[0, 1]"
  p_B: "[0, 1]"

define:
  s: iota_c + iota_f
  q: iota_c*iota_f

claims:
  - id: worked-tau-half
    where: &tau "Sec. II and Eq. (1): throughputs and utilities"
    title: A packet in half duplex meets no self-interference, so β drops out. Average over the other pair's action
    steps:
      - step: tau_a == phi*(pi_w + iota_f*pi_a + iota_c*pi_b + q*pi_fd)
        why: B_i hears A_j from afar, and B_j from nearby.
      - step: tau_b == phi*(pi_w + iota_c*pi_a + iota_f*pi_b + q*pi_fd)
        why: At A_i the two change places.
    claim: tau_a + tau_b == phi*(2*pi_w + s*pi_a + s*pi_b + 2*q*pi_fd)
  - id: worked-two-packets
    where: *tau
    title: In full duplex, the two packets get through independently, with the probabilities p_A and p_B
    steps:
      - step: p_A*(1 - p_B) + p_B*(1 - p_A) + 2*p_A*p_B == p_A + p_B
        why: Weigh each outcome by the number of packets that it delivers.
  - id: worked-tau-fd
    where: *tau
    title: By footnote 4, A_i has the success probabilities of B_i with t_A and t_B swapped
    steps:
      - step: tau_fd == 2*success_w*pi_w + (success_a + success_b)*(pi_a + pi_b) + 2*success_fd*pi_fd
        why: Average p_A + p_B over the other pair's action.
      - step: == beta*phi*(2*pi_w + s*pi_a + s*pi_b + 2*q*pi_fd)
        why: Put in the four success probabilities.
      - step: == beta*(tau_a + tau_b)
        why: This is all that Theorem 1 needs of it.
  - id: worked-utilities
    where: *tau
    title: A utility is a throughput less a price. This is Eq. (1)
    steps:
      - utility_w == 0
      - utility_a == tau_a - c_hd
      - step: utility_b == tau_b - c_hd
        why: The paper has τ(t_A) in this line.
      - utility_fd == tau_fd - c_fd

  - id: worked-price-range
    where: &theorem "Theorem 1: the prices"
    title: A pair that is indifferent between waiting and t_A pays what t_A delivers
    assume: [c_hd == tau_a]
    steps:
      - step: phi - c_hd == phi*((1 - iota_f)*pi_a + (1 - iota_c)*pi_b + (1 - q)*pi_fd)
        why: The probabilities sum to 1.
      - step: ">= 0"
        why: No term is negative.
      - step: c_hd - phi*q == phi*((1 - q)*pi_w + iota_f*(1 - iota_c)*pi_a + iota_c*(1 - iota_f)*pi_b)
        why: So τ(t_A) is least at π_fd = 1, where the paper has it greatest.
      - ">= 0"
    claim: phi*q <= c_hd <= phi
  - id: worked-system
    where: *theorem
    title: A pair is indifferent among all four actions where each pays 0, as waiting does
    steps:
      - step: >-
          A == [[phi, phi*iota_f, phi*iota_c, phi*q], [phi, phi*iota_c, phi*iota_f, phi*q],
          [2*beta*phi, beta*phi*s, beta*phi*s, 2*beta*phi*q], [1, 1, 1, 1]]
        why: Its rows are the three throughputs, and the sum of the probabilities.
      - b == [c_hd, c_hd, c_fd, 1]
      - step: A*[pi_w, pi_a, pi_b, pi_fd] - b == [utility_a, utility_b, utility_fd, 0]
        why: So indifference is the linear system Aπ = b.
  - id: worked-rank
    where: *theorem
    title: The matrix A has rank 3
    steps:
      - step: A[3] == beta*(A[1] + A[2])
        why: The third row depends on the first two, so the rank is at most 3.
      - step: >-
          det([[phi, phi*iota_f, phi*iota_c], [phi, phi*iota_c, phi*iota_f], [1, 1, 1]])
          == -phi^2*(iota_f - iota_c)*(2 - s)
        why: Take rows 1, 2 and 4, and columns 1 to 3.
      - step: < 0
        why: So the rank is at least 3, which the paper does not show.
      - rank(A) == 3
  - id: worked-price-ratio
    where: *theorem
    title: The first three rows of the system say that each action delivers what it costs
    assume: [tau_a == c_hd, tau_b == c_hd, tau_fd == c_fd]
    steps:
      - step: c_fd == beta*(tau_a + tau_b)
        why: This is row 3.
      - step: == 2*beta*c_hd
        why: Put in rows 1 and 2.

  - id: worked-directions
    where: &family "Eq. (3): the family of equilibria"
    title: Subtract row 2 from row 1
    steps:
      - step: tau_a - tau_b == phi*(iota_f - iota_c)*(pi_a - pi_b)
        why: The terms in π_w and π_fd cancel.
  - id: worked-family
    where: *family
    title: Solve the system for the other probabilities, given π_fd
    assume: [tau_a == c_hd, tau_b == c_hd]
    steps:
      - step: pi_a == pi_b == pi_hd
        why: The difference above is 0, and ι_c < ι_f.
      - step: pi_w == 1 - 2*pi_hd - pi_fd
        why: This is row 4.
      - step: c_hd == phi*(1 - (2 - s)*pi_hd - (1 - q)*pi_fd)
        why: Put both into row 1.
      - step: pi_hd == -pi_fd*(1 - q)/(2 - s) + (phi - c_hd)/(phi*(2 - s))
        why: Solve for π_hd. This is the second line of Eq. (3).
      - step: pi_w == pi_fd*(s - 2*q)/(2 - s) + (2*c_hd - phi*s)/(phi*(2 - s))
        why: Put that back into row 4. This is the first line.

  - id: worked-borders
    where: &bounds "Eq. (2) and footnote 6: the bounds on π_fd"
    title: Name the two bounds of Eq. (2)
    steps:
      - c1 == (phi*s - 2*c_hd)/(phi*(s - 2*q))
      - c2 == (phi - c_hd)/(phi*(1 - q))
      - step: c2 - c1 == (2 - s)*(c_hd - phi*q)/(phi*(1 - q)*(s - 2*q))
        why: So they meet at the least price, and lie apart above it.
  - id: worked-bounds
    where: *bounds
    title: No probability of Eq. (3) may be negative. They sum to 1, so none can then exceed 1
    assume: [tau_a == c_hd, tau_b == c_hd]
    steps:
      - step: s - 2*q == iota_c*(1 - iota_f) + iota_f*(1 - iota_c)
      - "> 0"
      - step: pi_w == (s - 2*q)/(2 - s)*(pi_fd - c1)
        why: So π_w vanishes on the lower border, and is negative below it.
      - step: pi_hd == (1 - q)/(2 - s)*(c2 - pi_fd)
        why: So π_hd vanishes on the upper border, and is negative above it.
    claim: max(0, c1) <= pi_fd <= c2
  - id: worked-footnote
    where: *bounds
    title: The prices of an equilibrium without full duplex
    assume: [tau_a == c_hd, tau_b == c_hd]
    with: { pi_fd: 0 }
    steps:
      - step: c_hd - phi*s/2 == phi*(2 - s)*pi_w/2
        why: So the least price comes from π_w ≥ 0, where the footnote has π_w ≤ 1.
      - step: phi - c_hd == phi*(2 - s)*pi_hd
        why: The greatest comes from π_hd ≥ 0.
    claim: phi*s/2 <= c_hd <= phi
