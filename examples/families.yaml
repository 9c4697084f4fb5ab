# Families of your own, for --define. docs/families.md describes the keys.
families:
  burr3:
    label: Burr III
    parameters: {c: positive, k: positive, s: positive}
    cdf: (1 + (x / s)**-c)**-k
  normal:
    parameters: {mu: real, sigma: positive}
    cdf: Phi((x - mu) / sigma)
