version: 1
digits: 20
anchors:
  severe: &severe { iota_c: 0.1, iota_f: 1/5 }
stages:
  fig1: { kind: topology, kappa: 3/2 }
  fig2: { kind: equilibrium_region, theta: 6dB, points: 5 }
  fig3: { kind: optimal_policy, beta: 0.9, points: 6, digits: 6 }
  fig4: { kind: price_of_anarchy, points: 5, curves: [{ <<: *severe, beta: 0.7 }] }
  fig5: { kind: equilibrium_kinds, <<: *severe, points: 3 }
  far: { kind: sweep, eta: -25dB, r: 1.5, vary: ["kappa=1:9:4:log", "snr=1:10:2"] }
  derive: { kind: derive }
  audit: { kind: audit }
