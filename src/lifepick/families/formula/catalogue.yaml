# The families that ship as formulas. `contains` lists the built-in families that each holds, as members or
# as limits; a test finds the same numerically, as is done for users' own families.
frechet:
  label: Fréchet
  parameters: {shape: positive, scale: positive}
  cdf: exp(-(x / scale)**-shape)
invgauss:
  label: inverse Gaussian
  parameters: {shape: positive, scale: positive}
  cdf: Phi(sqrt(scale / x) * (x / scale / shape - 1)) + exp(2 / shape) * Phi(-sqrt(scale / x) * (x / scale / shape + 1))
  density: sqrt(scale / (2 * pi * x**3)) * exp(-scale / x * (x / scale / shape - 1)**2 / 2)
fatiguelife:
  label: Birnbaum-Saunders
  parameters: {shape: positive, scale: positive}
  cdf: Phi(sqrt(scale / x) * (x / scale - 1) / shape)
  density: (1 + x / scale) * sqrt(scale / (8 * pi * x**3)) / shape * exp(-scale / x * ((x / scale - 1) / shape)**2 / 2)
gompertz:
  label: Gompertz
  parameters: {shape: positive, scale: positive}
  cumulative_hazard: shape * expm1(x / scale)
  contains: [exponential]
lomax:
  label: Lomax
  parameters: {shape: positive, scale: positive}
  survival: (1 + x / scale)**-shape
  contains: [exponential]
burr10:
  label: Burr X
  parameters: {shape: positive, scale: positive}
  cdf: (1 - exp(-(x / scale)**2))**shape
  contains: [rayleigh]
burr12:
  label: Burr XII
  parameters: {c: positive, d: positive, scale: positive}
  survival: (1 + (x / scale)**c)**-d
  contains: [exponential, rayleigh, weibull, loglogistic, lomax, pareto]
expweibull:
  label: exponentiated Weibull
  parameters: {a: positive, c: positive, scale: positive}
  cdf: (1 - exp(-(x / scale)**c))**a
  contains: [exponential, rayleigh, weibull, genexp, burr10, frechet]
gengamma:
  label: generalised gamma
  parameters: {mu: real, sigma: positive, q: real}
  cdf: prentice(q, (log(x) - mu) / sigma)
  contains: [exponential, rayleigh, weibull, gamma, lognormal, frechet, halfnormal, pareto]
lindley:
  label: Lindley
  parameters: {theta: positive}
  survival: (1 + theta * x / (1 + theta)) * exp(-theta * x)
  density: theta**2 / (1 + theta) * (1 + x) * exp(-theta * x)
normal:
  parameters: {loc: real, scale: positive}
  cdf: Phi((x - loc) / scale)
logistic:
  parameters: {loc: real, scale: positive}
  cdf: 1 / (1 + exp(-(x - loc) / scale))
laplace:
  label: Laplace
  parameters: {loc: real, scale: positive}
  cdf: 1 / 2 + (x - loc) / abs(x - loc) * (1 - exp(-abs(x - loc) / scale)) / 2
gumbel:
  label: Gumbel
  parameters: {loc: real, scale: positive}
  cdf: exp(-exp(-(x - loc) / scale))
halfnormal:
  label: half-normal
  parameters: {scale: positive}
  cdf: erf(x / (sqrt(2) * scale))
beta:
  parameters: {a: positive, b: positive}
  support: [0, 1]
  cdf: betainc(a, b, x)
kumaraswamy:
  label: Kumaraswamy
  parameters: {a: positive, b: positive}
  support: [0, 1]
  survival: (1 - x**a)**b
pareto:
  label: Pareto
  parameters: {shape: positive, scale: positive}
  support: [scale, inf]
  survival: (x / scale)**-shape
genpareto:
  label: generalised Pareto
  parameters: {shape: real, scale: positive}
  # S = (1 + shape * x / scale)**(-1 / shape), in a form that holds at shape 0 too.
  cumulative_hazard: x / scale / exprel(log1p(shape * x / scale))
  density: exp(-x / scale / exprel(log1p(shape * x / scale)) - log1p(shape * x / scale)) / scale
  contains: [exponential, lomax]
exponential2:
  label: two-parameter exponential
  parameters: {loc: real, scale: positive}
  support: [loc, inf]
  cumulative_hazard: (x - loc) / scale
  contains: [exponential]
weibull3:
  label: three-parameter Weibull
  parameters: {shape: positive, loc: real, scale: positive}
  support: [loc, inf]
  cumulative_hazard: ((x - loc) / scale)**shape
  contains: [exponential, rayleigh, weibull, exponential2]
