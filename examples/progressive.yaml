# A made-up manuscript with a family of its own, a progressive test, a K-S rule and one planted error.
# Try: lifepick audit examples/progressive.yaml
format: 1
id: example_progressive
title: Chen against Weibull under progressive censoring
version: a made-up draft
replications: 5000

families:
  chen:
    parameters: {a: positive, b: positive}
    cumulative_hazard: a * expm1(x**b)

define:
  truth: chen(a=0.2, b=0.8)
  early: join([10], 0 * seq(1, 19)) # 30 units and 20 failures; 10 are withdrawn at the first
  late: early[::-1]
  ks_rule(x): ks(fit(chen, x), x) < ks(fit(weibull, x), x)
  estimate_b(x): fit(chen, x).b

tables:
  - number: 1
    caption: How often each rule picks the Chen family, and the bias of its estimate of $b$
    decimals: 3
    rows: [{name: scheme, label: Removals, values: [early, late]}]
    columns:
      - items:
          - {id: likelihood, value: 'pcs(truth, weibull, 30, removals=scheme)'}
          - {id: K-S, value: 'mean(simulate(truth, 30, ks_rule, removals=scheme))'}
          - {id: bias, value: 'mean(simulate(truth, 30, estimate_b, removals=scheme)) - truth.b'}
    printed: |
      0.777 0.736 0.041
      0.765 0.690 0.068

sections:
  - id: text
    where: Section 3
    claims:
      - id: early
        printed: withdrawing units early tells the families apart better
        holds: pcs(truth, weibull, 30, removals=early) > pcs(truth, weibull, 30, removals=late)
