# The tuned families as formulas, for generators to work on.
weibull:
  parameters: {shape: positive, scale: positive}
  cumulative_hazard: (x / scale)**shape
lognormal:
  parameters: {shape: positive, scale: positive}
  cdf: Phi(log(x / scale) / shape)
loglogistic:
  parameters: {shape: positive, scale: positive}
  survival: 1 / (1 + (x / scale)**shape)
genexp:
  parameters: {shape: positive, scale: positive}
  cdf: (1 - exp(-x / scale))**shape
gamma:
  parameters: {shape: positive, scale: positive}
  cdf: gammainc(shape, x / scale)
lfr:
  parameters: {a: [0, inf], b: [0, inf]}
  cumulative_hazard: a * x + b * x**2 / 2
rayleigh:
  parameters: {scale: positive}
  cumulative_hazard: (x / scale)**2 / 2
exponential:
  parameters: {scale: positive}
  cumulative_hazard: x / scale
