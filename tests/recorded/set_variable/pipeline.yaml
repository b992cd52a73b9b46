version: 1
stages: { audit: { kind: audit } }
