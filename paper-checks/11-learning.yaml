# These are about continuous time, where d(ln pi_a)/dt is a's utility less the pair's mean utility.
# What `learn` does in finite steps is computed, and not proved to converge.

version: 1
title: "Beyond the paper: learning"
group: extensions

variables:
  x: "(-inf, inf)"
  mean: "(-inf, inf)" # a pair's mean utility
  # How far each pair's probabilities of t_A, t_B and t_fd are from the optimum's.
  y1: "(-inf, inf)"
  y2: "(-inf, inf)"
  y3: "(-inf, inf)"
  z1: "(-inf, inf)"
  z2: "(-inf, inf)"
  z3: "(-inf, inf)"
  # A fair symmetric strategy, of which the optimum is one.
  target_hd: "[0, 1/2]"
  target_fd: "[0, 1]"
  # For the lemmas on weighted sums.
  g1: &weight "[0, inf)"
  g2: *weight
  g3: *weight
  g4: *weight
  u1: &real "(-inf, inf)"
  u2: *real
  u3: *real
  u4: *real
  u5: *real
  u6: *real
  u7: *real
  u8: *real
  u9: *real
  squares: "[0, inf)"
  weight1: "(0, inf)"
  weight3: "(0, inf)"
  size1: "[0, inf)"
  size3: "[0, inf)"

define:
  s: iota_c + iota_f
  q: iota_c*iota_f
  D: 1 - q - beta*(2 - s)
  J: replicator_jacobian
  G: interference_matrix
  # Each pair's utilities under the usage price, with the slope that `learn` uses.
  first_gets: -G*[z1, z2, z3] - usage_slope*[y1, y2, y3]
  second_gets: -G*[y1, y2, y3] - usage_slope*[z1, z2, z3]
  # The rate of change of the two divergences KL(optimum ‖ play), summed.
  drift: >-
    y1*first_gets[1] + y2*first_gets[2] + y3*first_gets[3] +
    z1*second_gets[1] + z2*second_gets[2] + z3*second_gets[3]
  room1: usage_slope - G[1, 1] - (G[1, 2] + G[2, 1] + G[1, 3] + G[3, 1])/2
  room3: usage_slope - G[3, 3] - (G[1, 3] + G[3, 1] + G[2, 3] + G[3, 2])/2
  cross_terms: >-
    G[1, 1]*((y1 + z1)^2 + (y2 + z2)^2) + G[3, 3]*(y3 + z3)^2 + G[1, 2]*((y1 + z2)^2 + (y2 + z1)^2) +
    (G[1, 3] + G[3, 1])/2*((y1 + z3)^2 + (y3 + z1)^2 + (y2 + z3)^2 + (y3 + z2)^2)

claims:
  - id: replicator-eigenvalues
    title: On Theorem 1's family, the replicator's Jacobian has the eigenvalues 0, λ₁ and λ₂
    claim: >-
      det(J - x*[[1, 0, 0], [0, 1, 0], [0, 0, 1]]) == -x*(x - eigenvalue_of_directions)*(x - eigenvalue_of_load)
  - id: replicator-eigenvalue-formulas
    title: These are λ₁ and λ₂
    claim: >-
      eigenvalue_of_directions == phi*pi_hd*(iota_f - iota_c) and
      eigenvalue_of_load == -phi*(pi_w*((2 - s)*pi_hd + 2*beta*(1 - q)*pi_fd) + (2*beta - 1)*(s - 2*q)*pi_hd*pi_fd)
  - id: replicator-two-learners
    title: A pair's own deviation does not move it, so two separate learners have each eigenvalue with both signs
    claim: replicator_own_response == [[0, 0, 0], [0, 0, 0], [0, 0, 0]]
  - id: replicator-signs
    title: λ₁ is never negative, and λ₂ never positive
    claim: eigenvalue_of_directions >= 0 and eigenvalue_of_load <= 0
  - id: replicator-unstable
    title: At every member that is not a pure strategy one of them is not 0, so two learners have a positive one
    assume: [pi_hd > 0 or 0 < pi_fd < 1]
    claim: eigenvalue_of_directions > 0 or eigenvalue_of_load < 0
  - id: replicator-conserved
    title: Under the paper's prices, ln π_fd − β(ln π_A + ln π_B) + (2β − 1)·ln π_w never changes
    with: { c_fd: 2*beta*c_hd }
    claim: >-
      (utility_fd - mean) - beta*((utility_a - mean) + (utility_b - mean)) + (2*beta - 1)*(utility_w - mean) == 0

  - id: interference-matrix
    title: What one pair's sending costs the other
    claim: >-
      G == phi*[[1 - iota_f, 1 - iota_c, 1 - q], [1 - iota_c, 1 - iota_f, 1 - q],
      [beta*(2 - s), beta*(2 - s), 2*beta*(1 - q)]]
  - id: utilities-about-a-policy
    title: At a strategy's own prices, utilities are −G times the other pair's distance from that strategy
    with:
      c_hd: phi*(1 - target_hd*(2 - s) - target_fd*(1 - q))
      c_fd: 2*beta*phi*(1 - target_hd*(2 - s) - target_fd*(1 - q))
    claim: "[utility_a, utility_b, utility_fd] == -G*[pi_a - target_hd, pi_b - target_hd, pi_fd - target_fd]"
  - id: slope-is-enough
    title: Each row of (G + Gᵀ)/2 sums to less than 5φ
    claim: room1 > 0 and room3 > 0
  - id: weighted-sum
    title: A lemma on sums with positive weights
    assume: [size1 > 0 or size3 > 0]
    claim: squares + weight1*size1 + weight3*size3 > 0
  - id: weighted-squares
    title: A lemma on squares with weights
    claim: g1*(u1^2 + u2^2) + g2*u3^2 + g3*(u4^2 + u5^2) + g4*(u6^2 + u7^2 + u8^2 + u9^2) >= 0
  - id: cross-terms
    title: The terms that join the two pairs complete to squares with weights that are not negative
    with:
      g1: G[1, 1]
      g2: G[3, 3]
      g3: G[1, 2]
      g4: (G[1, 3] + G[3, 1])/2
      u1: y1 + z1
      u2: y2 + z2
      u3: y3 + z3
      u4: y1 + z2
      u5: y2 + z1
      u6: y1 + z3
      u7: y3 + z1
      u8: y2 + z3
      u9: y3 + z2
    using: [weighted-squares]
    claim: cross_terms >= 0
  - id: divergence-falls
    title: In continuous time, under the usage price the divergence from the optimum falls wherever play is not the optimum
    with:
      squares: cross_terms
      weight1: room1
      weight3: room3
      size1: y1^2 + z1^2 + y2^2 + z2^2
      size3: y3^2 + z3^2
    assume: [size1 > 0 or size3 > 0]
    using: [slope-is-enough, cross-terms, weighted-sum]
    claim: drift < 0
  - id: potential
    title: G is symmetric, so that the game has an exact potential, just when D = 0
    claim: >-
      G[1, 2] == G[2, 1] and G[1, 3] - G[3, 1] == phi*D and G[2, 3] - G[3, 2] == phi*D

outside_lemmas:
  - where: Linearisation
    text: A rest point of a smooth flow is unstable if its Jacobian there has a positive eigenvalue.
  - where: Lyapunov's theorem
    text: >-
      If a function of play is least at one point and falls everywhere else, play converges to that point.
      Here it is the summed divergence, which is finite for starts that use all four actions.
  - where: Exact potentials
    text: A symmetric game whose utilities are linear in the other's strategy has an exact potential just if that linear map is symmetric.
