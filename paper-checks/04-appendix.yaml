# Rows and columns of `profiles` are w, t_A, t_B and t_fd.

version: 1
title: "Appendix: the 16 profiles"
group: the paper's claims

define:
  s: iota_c + iota_f
  q: iota_c*iota_f
  # The probability of each packet, as the Appendix gives it.
  alone: beta*phi
  near: beta*phi*iota_c
  far: beta*phi*iota_f
  half: phi*q
  jammed: beta*phi*q

claims:
  - id: slip-15-closest-nodes
    where: Appendix
    title: When the closest nodes both send, as A_1 and A_2 do, the pairs deliver $2 \varphi \iota_c$
    witness: { phi: 1, iota_c: 1/5, iota_f: 1/2 }
    claim: profiles[2, 2] == 2*phi*iota_c and profiles[2, 3] == 2*phi*iota_f
    expect: refuted
    correction: closest-nodes
    impact: none
    effect: >-
      The cases of the closest and the farthest nodes are swapped. A fair strategy makes them equally likely, so Eq.
      (4) stands.
  - id: closest-nodes
    group: corrections
    where: Appendix
    title: When A_1 and A_2 send, each receiver hears the far interferer, so the pairs deliver $2 \varphi \iota_f$
    claim: profiles[2, 2] == 2*phi*iota_f and profiles[2, 3] == 2*phi*iota_c

  - { id: profile-w-w, where: Appendix, claim: "profiles[1, 1] == 0" }
  - { id: profile-w-a, where: Appendix, claim: "profiles[1, 2] == phi" }
  - { id: profile-w-b, where: Appendix, claim: "profiles[1, 3] == phi" }
  - { id: profile-w-fd, where: Appendix, claim: "profiles[1, 4] == 2*beta*phi" }
  - { id: profile-a-w, where: Appendix, claim: "profiles[2, 1] == phi" }
  - { id: profile-a-a, group: corrections, where: Appendix, claim: "profiles[2, 2] == 2*phi*iota_f" }
  - { id: profile-a-b, group: corrections, where: Appendix, claim: "profiles[2, 3] == 2*phi*iota_c" }
  - { id: profile-a-fd, where: Appendix, claim: "profiles[2, 4] == beta*phi*s + phi*q" }
  - { id: profile-b-w, where: Appendix, claim: "profiles[3, 1] == phi" }
  - { id: profile-b-a, group: corrections, where: Appendix, claim: "profiles[3, 2] == 2*phi*iota_c" }
  - { id: profile-b-b, group: corrections, where: Appendix, claim: "profiles[3, 3] == 2*phi*iota_f" }
  - { id: profile-b-fd, where: Appendix, claim: "profiles[3, 4] == beta*phi*s + phi*q" }
  - { id: profile-fd-w, where: Appendix, claim: "profiles[4, 1] == 2*beta*phi" }
  - { id: profile-fd-a, where: Appendix, claim: "profiles[4, 2] == beta*phi*s + phi*q" }
  - { id: profile-fd-b, where: Appendix, claim: "profiles[4, 3] == beta*phi*s + phi*q" }
  - { id: profile-fd-fd, where: Appendix, claim: "profiles[4, 4] == 4*beta*phi*q" }

  - id: sum-over-two-packets
    where: Appendix
    title: The outcomes of two packets, weighted by the number that get through
    claim: >-
      2*alone*(1 - alone) + 2*alone^2 == profiles[1, 4] and
      2*phi*iota_c*(1 - phi*iota_c) + 2*(phi*iota_c)^2 + 2*phi*iota_f*(1 - phi*iota_f) + 2*(phi*iota_f)^2
      == profiles[2, 2] + profiles[2, 3]
  - id: sum-over-three-packets
    where: Appendix
    title: The outcomes of full duplex against half duplex
    claim: >-
      3*near*far*half + 2*(near*far*(1 - half) + (near*(1 - far) + far*(1 - near))*half) +
      (1 - near)*(1 - far)*half + (near*(1 - far) + far*(1 - near))*(1 - half) == profiles[2, 4]
  - id: sum-over-four-packets
    where: Appendix
    title: The outcomes of full duplex against full duplex
    claim: >-
      4*jammed^4 + 3*4*jammed^3*(1 - jammed) + 2*6*jammed^2*(1 - jammed)^2 + 4*jammed*(1 - jammed)^3
      == profiles[4, 4]

  - id: eq-6
    where: Eq. (6)
    title: The profiles, weighted by their probabilities, sum to Eq. (4)
    claim: >-
      throughput == 4*pi_w*pi_hd*profiles[1, 2] + 2*pi_w*pi_fd*profiles[1, 4] + 2*pi_hd^2*profiles[2, 2] +
      2*pi_hd^2*profiles[2, 3] + 4*pi_hd*pi_fd*profiles[2, 4] + pi_fd^2*profiles[4, 4]
