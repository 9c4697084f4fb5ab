# The generators that ship. G is the CDF of the inner family, and `density` is the derivative in G.
# `contains` lists what each holds on the same inner family, as members or as limits: G itself, and other
# generators. Where 1 - cdf or its derivative would cancel, the survival function or the density is given too.
exponentiated:
  parameters: {a: positive}
  cdf: G**a
  contains: [G]
exp_generalized:
  label: exponentiated generalised
  parameters: {a: positive, b: positive}
  cdf: (1 - (1 - G)**a)**b
  contains: [G, exponentiated, topp_leone_g]
marshall_olkin:
  label: Marshall-Olkin
  parameters: {a: positive}
  cdf: 1 / (1 + a * (1 - G) / G)
  density: a / (G + a * (1 - G))**2
  contains: [G]
kumaraswamy_g:
  label: Kumaraswamy
  parameters: {a: positive, b: positive}
  cdf: 1 - (1 - G**a)**b
  contains: [G, exponentiated]
beta_g:
  label: beta
  parameters: {a: positive, b: positive}
  cdf: betainc(a, b, G)
  contains: [G, exponentiated]
mcdonald_g:
  label: McDonald
  parameters: {a: positive, b: positive, c: positive}
  cdf: betainc(a, b, G**c)
  contains: [G, exponentiated, kumaraswamy_g, beta_g]
gamma_g:
  label: gamma
  parameters: {a: positive}
  cdf: gammainc(a, -log(1 - G))
  contains: [G]
weibull_g:
  label: Weibull
  parameters: {a: positive, b: positive}
  cdf: 1 - exp(-a * (G / (1 - G))**b)
transmuted:
  parameters: {l: [-1, 1]}
  cdf: G * (G + (1 + l) * (1 - G))
  survival: (1 - G) * ((1 - G) + (1 - l) * G)
  density: (1 + l) * (1 - G) + (1 - l) * G
  contains: [G]
alpha_power:
  label: alpha-power
  parameters: {a: positive}
  cdf: G * exprel(G * log(a)) / exprel(log(a))
  survival: (1 - G) * exprel(-(1 - G) * log(a)) / exprel(-log(a))
  density: a**G / exprel(log(a))
  contains: [G, poisson_g]
topp_leone_g:
  label: Topp-Leone
  parameters: {a: positive}
  cdf: (1 - (1 - G)**2)**a
odd_loglogistic:
  label: odd log-logistic
  parameters: {a: positive}
  cdf: 1 / (1 + ((1 - G) / G)**a)
  contains: [G]
poisson_g:
  label: Poisson
  parameters: {l: positive}
  cdf: (1 - exp(-l * G)) / (1 - exp(-l))
  survival: exp(-l * G) * (1 - exp(-l * (1 - G))) / (1 - exp(-l))
  contains: [G]
sine:
  cdf: sin(pi / 2 * G)
inverse:
  cdf: 1 - G(1 / x)
power:
  parameters: {a: positive}
  cdf: G(x**a)
  contains: [G]
unit:
  support: [0, 1]
  cdf: 1 - G(-log(x))
unit_ratio:
  label: unit-ratio
  support: [0, 1]
  cdf: G(x / (1 - x))
