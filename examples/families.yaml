# Families and generators of your own, for --define. docs/families.md describes the keys.
families:
  burr3:
    label: Burr III
    parameters: {c: positive, k: positive, s: positive}
    cdf: (1 + (x / s)**-c)**-k
  Topp-Leone:
    parameters: {a: positive}
    support: [0, 1]
    cdf: (x * (2 - x))**a
  weighted_exponential:
    parameters: {a: positive, l: positive}
    density: (a + 1) / a * l * exp(-l * x) * (1 - exp(-a * l * x))
generators:
  lehmann:
    label: Lehmann
    parameters: {b: positive}
    cdf: 1 - (1 - G)**b
