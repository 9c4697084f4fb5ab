# For check.sh, on top of the shipped config: a family of one's own in a study, a data set and a small atlas.
families:
  burr3:
    parameters: {c: positive, k: positive, s: positive}
    cdf: (1 + (x / s)**-c)**-k
studies:
  - name: own_study
    pairs: [[weibull, [burr3]]]
    shapes: [2]
    n: [30]
datasets:
  - name: own_data
    file: examples/bearings.csv
    families: [weibull, burr3]
    replications: 99
atlas:
  families: [weibull, gengamma, burr3]
  spreads: [1]
  n: [20, 50]
  replications: 600
