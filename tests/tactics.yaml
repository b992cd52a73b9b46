# For each tactic of the search, a claim file whose last claim is lost when that tactic is switched off.
# src/search/tests.rs runs each both ways.

# Polynomials
elimination:
  variables: &line { x: "(-inf, inf)", y: "(-inf, inf)", z: "(-inf, inf)" }
  claims: [{ id: it, assume: ["x*y^5 == 1 + z^6", "y > 0"], claim: "x^3*y^15 + x >= 1" }]
conjugates:
  variables: &positive { x: "(0, inf)", y: "(0, inf)", z: "(0, inf)" }
  define: { a: "4*x + 4*x^2", b: "3*x^2*y^2 + 4*x^3*y^2" }
  claims: [{ id: it, claim: "sqrt(a^2 + 2*a*b) < a + b" }]
completed squares:
  variables: *line
  claims: [{ id: it, assume: ["x > 0"], claim: "(x - (y + z)^5)^2 + x*(y + z)^5 + x^2*y^2 >= 0" }]
many products:
  claims: [{ id: it, claim: "fd_gain < 2*beta" }]
products with squares:
  variables: *positive
  claims: [{ id: it, claim: "exp(x) >= 2.71828*x" }]
sums of squares:
  variables: *line
  claims: [{ id: it, claim: "2*x^4 + 2*x^3*y - x^2*y^2 + 5*y^4 + z^4 >= x*y*z^2" }]
written sums:
  variables: *line
  claims: [{ id: it, assume: ["x > y"], claim: "(x - y)*(x^3 - y*z + 1)^4 + (y^3 - x*z - 2)^2 + (z^3 - x*y)^4 >= 0" }]
slacks:
  claims: [{ id: it, claim: "flow_to_b1 >= 0" }]
whole powers:
  variables: *positive
  claims: [{ id: it, assume: ["y < 1"], claim: "x^140*y^140 < x^140 + 2*y^140" }]

# Functions
related logarithms:
  variables: *positive
  claims: [{ id: it, claim: "ln(x) <= 2*(sqrt(x) - 1)" }]
perfect powers:
  variables: *line
  claims: [{ id: it, assume: ["x >= 1"], claim: "ln(x^2) <= x - 1/x" }]
laws of exponents:
  variables: *positive
  claims: [{ id: it, claim: "exp(-z*(x*y)^z/(y^z))*exp(z*x^z) == 1" }]
anchored bounds:
  variables: *positive
  claims: [{ id: it, claim: "ln(x) <= 0.36788*x" }]
projection:
  variables: *line
  claims: [{ id: it, assume: ["x >= 0"], claim: "ln(1 + x) <= x/sqrt(1 + x)" }]
descent:
  claims: [{ id: it, claim: "phi*log2(1 + theta) <= log2(1 + snr)" }]
isolation:
  variables: *line
  claims: [{ id: it, assume: ["x == sqrt(2)"], claim: "x > 1" }]
irrational points:
  variables: *line
  claims: [{ id: it, assume: ["x^2 == 2"], claim: "x^4 == 4" }]

# Networks
bounds: &close
  claims: [{ id: it, assume: ["kappa <= 1", "alpha >= 2", "theta >= 4"], claim: "throughput <= 1.3*phi" }]
bearing facts: *close
boxes:
  claims: [{ id: it, assume: ["2*theta == sqrt(2)", "phi == 1/2"], claim: "snr > 1" }]
near equations: &chained
  claims:
    - { id: a, claim: "best_throughput >= 4*beta*phi*iota_c*iota_f" }
    - { id: b, claim: "iota_c*iota_f >= 1 - 2*theta*gain_near" }
    - { id: it, using: [a, b], claim: "best_throughput >= 4*beta*phi*(1 - 2*theta*gain_near)" }
polynomial facts: *chained
closed sketch:
  variables: { x: "[0, 1]" }
  claims: [{ id: it, with: { pi_fd: x }, claim: "0 <= throughput <= best_throughput" }]
open sketch:
  variables: *positive
  claims: [{ id: it, assume: ["kappa <= x"], claim: "iota_c*iota_f <= at(iota_c*iota_f, kappa, x)" }]
regimes:
  define: { alpha: 3.5, theta: 4, snr: 10, beta: 0.7 }
  claims: [{ id: it, assume: ["kappa >= 1.55"], claim: "fd_gain > 1" }]
order of roots:
  variables: *positive
  define: { m: 1.5, iota_c: "(1 + theta*gain_near/m)^-m", iota_f: "(1 + theta*gain_far/m)^-m" }
  claims: [{ id: it, assume: ["kappa <= x"], claim: "best_throughput <= at(best_throughput, kappa, x)" }]
plain rules:
  define: { m: 0.5, iota_c: "(1 + theta*gain_near/m)^-m", iota_f: "(1 + theta*gain_far/m)^-m" }
  claims: [{ id: it, claim: "0 < iota_c < iota_f < 1" }]
solving backward:
  define: { snr: 10 }
  claims: [{ id: it, assume: ["phi == 0.9"], claim: "theta > 1" }]

# Counterexamples
numerical hints:
  variables: *line
  claims: [{ id: it, expect: refuted, assume: ["x^2 + y^2 + z^2 == 1"], claim: "(x + y + z)^2 < 3" }]
contacts:
  variables: *line
  claims: [{ id: it, expect: refuted, assume: ["x^2 + y^2 <= 3", "x^3 - y^2 >= 1"], claim: "x^2 + y^2 < 3 or x^3 - y^2 > 1" }]
fine roots:
  variables: *line
  claims: [{ id: it, expect: refuted, assume: ["x > 1.41421356237309504880", "y > 0"], claim: "x^2 + y^2 >= 2" }]
true auxiliaries:
  variables: *positive
  claims: [{ id: it, expect: refuted, claim: "exp(x) > x^2.8" }]
whole exponents:
  claims: [{ id: it, expect: refuted, claim: "kappa^alpha != 3*kappa + 4" }]
trial networks:
  claims: [{ id: it, expect: refuted, assume: ["theta >= 1"], claim: "best_throughput*ln(1 + theta) < 5" }]
