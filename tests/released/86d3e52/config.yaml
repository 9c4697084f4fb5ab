replications: 200
papers: []
families:
  burr3:
    label: Burr III
    parameters: {c: positive, k: [0, inf], s: positive}
    cdf: (1 + (x / s)**-c)**-k
    density: c * k / s * (x / s)**(-c - 1) * (1 + (x / s)**-c)**(-k - 1)
  chen:
    parameters: {a: positive, b: positive}
    cumulative_hazard: a * expm1(x**b)
  gumbel_min:
    parameters: {mu: real, sigma: positive}
    survival: exp(-exp((log(x) - mu) / sigma))
studies:
  - name: audit
    pairs: [[weibull, [lognormal]]]
    n: [20]
atlas:
  families: [weibull, lognormal, gumbel_min]
  spreads: [1]
  n: [20]
  observed: [1]
  replications: 50
