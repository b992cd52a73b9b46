variables: { u: "[0, inf)", x: "(0, 1)" }
claims:
  - { id: square, claim: u^2 - 2*u >= -1 }
  - { id: taken-at-a-value, using: [square], with: { u: phi }, claim: x*phi^2 - 2*x*phi >= -x }
