# yaml-language-server: $schema=../workflow/schemas/paper.schema.json
# A made-up manuscript with two planted errors, to copy from. Try: lifepick audit examples/paper.yaml
format: 1
id: example_paper
title: Weibull against gamma
version: a made-up draft
replications: 10000

define:
  need(k): n_normal(weibull(k), gamma, 0.9)

tables:
  - number: 1
    caption: Weibull data
    rows: [{name: k, label: $k$, values: [2, 3, 4]}]
    columns:
      - items:
          - {id: AM, value: 'AM(weibull(k), gamma)'}
          - {id: AV, value: 'AV(weibull(k), gamma)'}
          - id: n
            value: need(k)
            follows: Phi_inv(0.9)**2 * printed('table1', k, 'AV') / printed('table1', k, 'AM')**2
          - {id: PCS, value: 'pcs(weibull(k), gamma, 50)'}
    printed: |
      0.0162 0.0315 198 0.733
      0.0321 0.0762 122 0.799
      0.0430 0.0957 86 0.832

sections:
  - id: text
    where: Section 2
    claims:
      - {id: median, printed: 0.8326, value: 'quantile(weibull(2), 0.5)'}
      - id: mean
        printed: $\Gamma(1/k)$
        as_printed: Gamma(1 / k)
        value: mean(weibull(k))
        at: [{k: 2}, {k: 3}]
      - {id: trend, printed: fewer units are needed as k grows, holds: 'decreasing([need(k) for k in [2, 3, 4]])'}
