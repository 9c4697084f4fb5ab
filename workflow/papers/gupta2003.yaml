format: 1
id: gupta2003
title: Weibull against generalised exponential
citation: >-
  R. D. Gupta and D. Kundu (2003). Discriminating between Weibull and generalized exponential distributions.
  Computational Statistics and Data Analysis 43, 179–196.
version: >-
  text extracted from the journal version, without its figures, and transcribed by an AI model
question: >-
  How often does the ratio of maximised likelihoods choose rightly between a Weibull and a generalised exponential (GE)
  distribution, and how many units does that take?
outcome: >-
  The defining equations and both choices of model are right. The main correction is to the limits in Tables 1 and 2.
  It makes the sample sizes of Tables 3 and 4 smaller, but some are then too small, because the normal approximation can
  be optimistic. The 71 units recommended in Section 4 remain about right.
confirmed:
  - The equations for the closest parameters, for AM and for the sample size are right.
  - Our numerical results are consistent with Theorems 1 and 2.
  - The probability of correct selection (PCS) rises with $n$, and as the shape moves away from one.
  - 'Both choices of model stand: the GE for the bearings, and the Weibull for the air-conditioning data.'
not_checked:
  - Figures 1 to 5, which our copy lacks.
  - The reasoning of the lemmas and proofs. We checked their formulas numerically.
summary: >-
  Both families hold the exponential at shape one and part from it slowly, so every answer depends on the
  shape. The paper writes $WE(\beta, \theta)$ and $GE(\alpha, \lambda)$ with rates $\theta$ and $\lambda$, and
  its $T$ is GE minus Weibull, so AM is negative for Weibull data.
replications: 10000

data:
  bearings: bearings
  aircon: aircon

define:
  WE(beta, theta): weibull(beta, 1 / theta)
  GE(alpha, lam): genexp(alpha, 1 / lam)
  near_GE(beta): closest(weibull(beta), genexp)
  near_WE(alpha): closest(genexp(alpha), weibull)
  AM_WE(beta): -AM(weibull(beta), genexp)
  AV_WE(beta): AV(weibull(beta), genexp)
  AM_GE(alpha): AM(genexp(alpha), weibull)
  AV_GE(alpha): AV(genexp(alpha), weibull)
  n_WE(beta): n_normal(weibull(beta), genexp, 0.7)
  n_GE(alpha): n_normal(genexp(alpha), weibull, 0.7)
  KS_WE(beta): ks(weibull(beta), genexp)
  KS_GE(alpha): ks(genexp(alpha), weibull)
  MC_WE(beta, n): pcs(weibull(beta), genexp, n)
  MC_GE(alpha, n): pcs(genexp(alpha), weibull, n)
  AS_WE(beta, n): pcs_normal(weibull(beta), genexp, n)
  AS_GE(alpha, n): pcs_normal(genexp(alpha), weibull, n)
  T(x): loglik(genexp, x) - loglik(weibull, x)
  betas: '[0.6, 0.8, 1.2, 1.4, 1.6, 1.8, 2.0]'
  alphas: '[0.5, 1.5, 2.0, 2.5, 3.0]'
  sizes: '[20, 40, 60, 80, 100]'
  z: Phi_inv(0.7)
  edges_WE: shapes_at(weibull, genexp, 0.036)
  edges_GE: shapes_at(genexp, weibull, 0.036)
  lnF(u): log(-expm1(-u))
  v(x, y): 'integral(lambda z: lnF(y * z**(1 / x)) * exp(-z), 0, inf)'
  v2(x, y): 'integral(lambda z: exp(-z) * z**(1 / x) / expm1(y * z**(1 / x)), 0, inf)'
  w(x, y, power): 'y**x * integral(lambda u: u**x * (-expm1(-u))**(power - 1) * exp(-u), 0, inf)'
  w1(x, y, power): 'integral(lambda u: (y * u)**x * (log(y) + log(u)) * (-expm1(-u))**(power - 1) * exp(-u), 0, inf)'
  w2(x, y, power): x / y * w(x, y, power)

tables:
  - number: 1
    caption: Limits for Weibull data, and the closest GE distribution
    rows: [{name: beta, label: $\beta$, values: [0.6, 0.8, 1.2, 1.4, 1.6, 1.8, 2.0]}]
    columns:
      - items:
          - {id: AM, label: '$AM_{WE}(\beta)$', value: AM_WE(beta)}
          - {id: AV, label: '$AV_{WE}(\beta)$', value: AV_WE(beta)}
          - id: alpha
            label: $\tilde\alpha$
            with: {true: weibull(beta), estimate(x): 'fit(genexp, x).shape'}
            value: near_GE(beta).shape
            decimals: 3
          - id: lambda
            label: $\tilde\lambda$
            with: {true: weibull(beta), estimate(x): '1 / fit(genexp, x).scale'}
            value: 1 / near_GE(beta).scale
            decimals: 3
    printed: |
      -0.0192 0.0950 0.474 0.410
      -0.0032 0.0090 0.722 0.721
      -0.0021 0.0061 1.390 1.307
      -0.0072 0.0165 1.823 1.565
      -0.0137 0.0296 2.334 1.802
      -0.0209 0.0439 2.885 2.006
      -0.0284 0.0587 3.639 2.239
  - number: 2
    caption: Limits for GE data, and the closest Weibull distribution
    rows: [{name: alpha, label: $\alpha$, values: [0.5, 1.5, 2.0, 2.5, 3.0]}]
    columns:
      - items:
          - {id: AM, label: '$AM_{GE}(\alpha)$', value: AM_GE(alpha)}
          - {id: AV, label: '$AV_{GE}(\alpha)$', value: AV_GE(alpha)}
          - id: beta
            label: $\tilde\beta$
            with: {true: genexp(alpha), estimate(x): 'fit(weibull, x).shape'}
            value: near_WE(alpha).shape
            decimals: 3
          - id: theta
            label: $\tilde\theta$
            with: {true: genexp(alpha), estimate(x): '1 / fit(weibull, x).scale'}
            value: 1 / near_WE(alpha).scale
            decimals: 3
    printed: |
      0.0117 0.0248 0.649 2.243
      0.0034 0.0095 1.257 0.735
      0.0093 0.0236 1.440 0.609
      0.0153 0.0378 1.585 0.537
      0.0209 0.0511 1.706 0.488
  - number: 3
    caption: Sample size for $p^* = 0.7$, and K-S distance to the closest GE, for Weibull data
    decimals: 3
    rows:
      - items:
          - id: n
            label: $n$
            value: n_WE(beta)
            follows: units(z**2 * printed('table1', beta, 'AV') / printed('table1', beta, 'AM')**2)
          - id: KS
            label: K-S
            value: KS_WE(beta)
            follows: ks(weibull(beta), GE(printed('table1', beta, 'alpha'), printed('table1', beta, 'lambda')))
    columns: [{name: beta, label: $\beta$, values: [0.6, 0.8, 1.2, 1.4, 1.6, 1.8, 2.0]}]
    printed: |
      71    242   381   88    44    28    20
      0.036 0.016 0.013 0.022 0.029 0.036 0.039
  - number: 4
    caption: Sample size for $p^* = 0.7$, and K-S distance to the closest Weibull, for GE data
    decimals: 3
    rows:
      - items:
          - id: n
            label: $n$
            value: n_GE(alpha)
            follows: units(z**2 * printed('table2', alpha, 'AV') / printed('table2', alpha, 'AM')**2)
          - id: KS
            label: K-S
            value: KS_GE(alpha)
            follows: ks(genexp(alpha), WE(printed('table2', alpha, 'beta'), printed('table2', alpha, 'theta')))
    columns: [{name: alpha, label: $\alpha$, values: [0.5, 1.5, 2.0, 2.5, 3.0]}]
    printed: |
      50    431   75    45    32
      0.032 0.010 0.019 0.025 0.030
  - number: 5
    caption: PCS for Weibull data
    decimals: 3
    rows:
      - {name: beta, label: $\beta$, values: [0.6, 0.8, 1.2, 1.4, 1.6, 1.8, 2.0]}
      - items:
          - {id: MC, label: simulated, value: 'MC_WE(beta, n)'}
          - id: AS
            label: asymptotic
            value: AS_WE(beta, n)
            follows: Phi(-sqrt(n) * printed('table1', beta, 'AM') / sqrt(printed('table1', beta, 'AV')))
    columns: [{name: n, label: $n$, values: [20, 40, 60, 80, 100]}]
    printed: |
      0.58 0.66 0.70 0.73 0.75
      0.61 0.65 0.68 0.71 0.75
      0.53 0.56 0.59 0.61 0.62
      0.56 0.58 0.60 0.62 0.63
      0.56 0.58 0.59 0.60 0.61
      0.55 0.57 0.58 0.59 0.60
      0.63 0.66 0.67 0.71 0.72
      0.60 0.64 0.67 0.69 0.71
      0.66 0.71 0.74 0.77 0.82
      0.64 0.69 0.73 0.76 0.82
      0.70 0.75 0.78 0.82 0.84
      0.67 0.74 0.78 0.81 0.84
      0.71 0.79 0.82 0.86 0.88
      0.70 0.77 0.82 0.85 0.88
  - number: 6
    caption: PCS for GE data
    decimals: 3
    rows:
      - {name: alpha, label: $\alpha$, values: [0.5, 1.5, 2.0, 2.5, 3.0]}
      - items:
          - {id: MC, label: simulated, value: 'MC_GE(alpha, n)'}
          - id: AS
            label: asymptotic
            value: AS_GE(alpha, n)
            follows: Phi(sqrt(n) * printed('table2', alpha, 'AM') / sqrt(printed('table2', alpha, 'AV')))
    columns: [{name: n, label: $n$, values: [20, 40, 60, 80, 100]}]
    printed: |
      0.66 0.70 0.71 0.74 0.76
      0.63 0.68 0.72 0.75 0.77
      0.53 0.57 0.60 0.62 0.64
      0.56 0.59 0.61 0.62 0.64
      0.57 0.63 0.68 0.70 0.73
      0.60 0.65 0.68 0.71 0.73
      0.62 0.68 0.72 0.77 0.79
      0.64 0.69 0.73 0.76 0.79
      0.63 0.72 0.75 0.81 0.82
      0.66 0.72 0.76 0.80 0.82
  - number: S1
    caption: >-
      The tolerance example solved exactly: the shapes at K-S distance $D^* = 0.036$ from the other family, and
      the sample size for $p^* = 0.7$ at each by the normal approximation. The largest is the answer by the paper's
      method. The last column shows the protection that each size really gives.
    rows:
      - label: Data
        items:
          - {id: WE-low, label: 'Weibull, below one', with: {k: 'edges_WE[0]', size: n_WE(k), simulated: MC_WE}}
          - {id: WE-high, label: 'Weibull, above one', with: {k: 'edges_WE[1]', size: n_WE(k), simulated: MC_WE}}
          - {id: GE-low, label: 'GE, below one', with: {k: 'edges_GE[0]', size: n_GE(k), simulated: MC_GE}}
          - {id: GE-high, label: 'GE, above one', with: {k: 'edges_GE[1]', size: n_GE(k), simulated: MC_GE}}
    columns:
      - items:
          - {id: shape, label: Shape, value: k}
          - {id: n, label: $n$, value: size}
          - {id: pcs, label: 'PCS, simulated', value: 'simulated(round(k, 4), ceil(size))', decimals: 3}
  - number: S2
    caption: >-
      Both data analyses. Each column takes one fitted family as true; the p-value is the chance that $T$ then
      favours the other family at least as much as it did.
    decimals: 3
    rows:
      - label: Data
        items:
          - {id: bearings, label: Bearings, with: {x: bearings}}
          - {id: aircon, label: Air conditioning, with: {x: aircon}}
      - items:
          - {id: pcs-MC, label: 'PCS, simulated', value: 'pcs(true, rival, len(x))'}
          - {id: pcs-AS, label: 'PCS, asymptotic', value: 'pcs_normal(true, rival, len(x))'}
          - {id: p-MC, label: 'p-value, simulated', value: '1 - pcs(true, rival, len(x), threshold=lead)'}
          - {id: p-AS, label: 'p-value, asymptotic', value: '1 - pcs_normal(true, rival, len(x), threshold=lead)'}
    columns:
      - items:
          - {id: GE, with: {true: 'fit(genexp, x)', rival: weibull, lead: T(x)}}
          - {id: WE, label: Weibull, with: {true: 'fit(weibull, x)', rival: genexp, lead: -T(x)}}

figures:
  - number: 1
    caption: GE densities for $\lambda = 1$. Our copy does not give the paper's shapes, so these are ours.
    x_range: [0, 7]
    y_range: [0, 1.2]
    y_label: Density
    layers: [{line: 'pdf(genexp(alpha), x)', each: {alpha: [0.5, 1, 2, 5, 10]}, label: '$\alpha$ = {alpha}'}]
  - number: 2
    caption: Histogram of the bearing data, with the two fitted densities
    x_range: [0, 200]
    x_label: Million revolutions
    y_label: Density
    layers:
      - {histogram: bearings, x: 'seq(0, 200, 25)', label: Data}
      - {line: 'pdf(fit(genexp, bearings), x)', label: GE}
      - {line: 'pdf(fit(weibull, bearings), x)', label: Weibull}
  - number: 3
    caption: Histogram of the air-conditioning data, with the two fitted densities
    x_range: [0, 300]
    y_range: [0, 0.03]
    x_label: Hours
    y_label: Density
    layers:
      - {histogram: aircon, x: 'seq(0, 300, 30)', label: Data}
      - {line: 'pdf(fit(genexp, aircon), x)', label: GE}
      - {line: 'pdf(fit(weibull, aircon), x)', label: Weibull}
  - number: 4
    caption: The two distribution functions fitted to the bearing data
    x_range: [0, 200]
    x_label: Million revolutions
    y_label: $F(x)$
    layers:
      - {line: 'cdf(fit(genexp, bearings), x)', label: GE}
      - {line: 'cdf(fit(weibull, bearings), x)', label: Weibull}
  - number: 5
    caption: The two distribution functions fitted to the air-conditioning data
    x_range: [0, 300]
    x_label: Hours
    y_label: $F(x)$
    layers:
      - {line: 'cdf(fit(genexp, aircon), x)', label: GE}
      - {line: 'cdf(fit(weibull, aircon), x)', label: Weibull}

sections:
  - id: models
    where: Sections 1 and 2
    with: {x: 1.3, alpha: 2.5, lam: 0.7, beta: 1.6, theta: 0.7}
    claims:
      - id: eq1.1
        what: (1.1)
        printed: $(1 - e^{-\lambda x})^\alpha$
        as_printed: (1 - exp(-lam * x))**alpha
        value: cdf(GE(alpha, lam), x)
      - id: eq1.2
        what: (1.2)
        printed: $\alpha\lambda(1 - e^{-\lambda x})^{\alpha-1}e^{-\lambda x}$
        as_printed: alpha * lam * (1 - exp(-lam * x))**(alpha - 1) * exp(-lam * x)
        value: 'derivative(lambda t: cdf(GE(alpha, lam), t), x)'
      - id: eq1.3
        what: (1.3)
        printed: $1 - (1 - e^{-\lambda x})^\alpha$
        as_printed: 1 - (1 - exp(-lam * x))**alpha
        value: sf(GE(alpha, lam), x)
      - id: eq1.4
        what: (1.4)
        printed: $\frac{\alpha\lambda(1 - e^{-\lambda x})^{\alpha-1}e^{-\lambda x}}{1 - (1 - e^{-\lambda x})^\alpha}$
        as_printed: alpha * lam * (1 - exp(-lam * x))**(alpha - 1) * exp(-lam * x) / (1 - (1 - exp(-lam * x))**alpha)
        value: hazard(GE(alpha, lam), x)
      - id: eq2.1
        what: (2.1)
        printed: $\beta \theta^\beta x^{\beta-1} e^{-(x\theta)^\beta}$
        as_printed: beta * theta**beta * x**(beta - 1) * exp(-(x * theta)**beta)
        value: pdf(WE(beta, theta), x)
      - id: exponential
        printed: GE with shape one is the exponential
        holds: ks(genexp(1), exponential(1)) < 1e-12
      - id: shape-free
        printed: the form of the GE density does not depend on $\lambda$
        holds: abs(pdf(GE(alpha, lam), x / lam) / lam - pdf(genexp(alpha), x)) < 1e-12
      - id: hazard-shapes
        printed: the GE hazard falls or rises according to its shape
        holds: decreasing(hazard(genexp(0.5), seq(0.1, 6, 0.1))) and increasing(hazard(genexp(2), seq(0.1, 6, 0.1)))
      - id: scale-free
        printed: $T$ does not depend on the scale
        holds: abs(T(aircon) - T(1000 * aircon)) < 1e-9
  - id: statistic
    where: Section 2
    with:
      x: bearings
      n: len(x)
      a: fit(genexp, x).shape
      l: 1 / fit(genexp, x).scale
      b: fit(weibull, x).shape
      t: 1 / fit(weibull, x).scale
      form(m): n * (log(a * l * m / b) - (a - 1) / a - l * mean(x) - b * log(t * m) + 1)
    claims:
      - id: eq2.3
        what: (2.3)
        printed: >-
          $n [\ln(\frac{\hat\alpha \hat\lambda \bar X}{\hat\beta}) - \frac{\hat\alpha - 1}{\hat\alpha}
          - \hat\lambda \bar X - \hat\beta \ln(\hat\theta \bar X) + 1]$
        as_printed: form(mean(x))
        value: T(x)
        damage: two tildes appear as bars in our copy, which defines $\tilde X$ and never uses it
        corrected: form(exp(mean(log(x))))
        correction: with the geometric mean inside both logarithms
      - id: eq2.4
        what: (2.4)
        printed: $-n / \sum \ln(1 - e^{-\hat\lambda X_i})$
        as_printed: -n / sum(lnF(l * x))
        value: a
      - id: eq2.5
        what: (2.5)
        printed: $(n / \sum X_i^{\hat\beta})^{1/\hat\beta}$
        as_printed: (n / sum(x**b))**(1 / b)
        value: t
  - id: case1
    where: Section 3, case 1
    with:
      beta: 1.6
      theta: 0.7
      a: closest(WE(beta, theta), genexp).shape
      l: 1 / closest(WE(beta, theta), genexp).scale
      r: l / theta
      Y: weibull(beta)
      L(y): lnF(r * y)
      G: Gamma(1 / beta + 1)
      last: 2 * (beta - 1) / beta * (digamma(2) - digamma(1))
      rest: >-
        (a - 1)**2 * Var(Y, L) + r**2 * (Gamma(2 / beta + 1) - G**2) + 1 + (beta - 1)**2 * trigamma(1) / beta**2
        - 2 * (a - 1) * r * Cov(Y, L, lambda y: y) - 2 * (a - 1) * (beta - 1) * Cov(Y, L, log)
        + 2 * (a - 1) * Cov(Y, L, lambda y: y**beta)
        + 2 * r * (beta - 1) / beta * (digamma(1 / beta + 1) * G - G * digamma(1))
        - 2 * r * (Gamma((beta + 1) / beta + 1) - G)
    claims:
      - id: lemma1
        what: Lemma 1, the shape and rate at which the mean log-density of the GE is greatest
        printed: $\max E_{WE}\ln f_{GE}(X; \alpha, \lambda)$ is at $\tilde\alpha, \tilde\lambda$
        with: {score(d): 'E(WE(beta, theta), lambda x: logpdf(d, x))'}
        as_printed: '[argmax(lambda u: score(GE(u, l)), 1, 5), argmax(lambda u: score(GE(a, u)), 0.5, 3)]'
        value: '[a, l]'
      - id: eq3.1-middle
        what: (3.1), second line
        printed: $E[\ln\alpha + \ln\lambda - \lambda X + (\alpha - 1)\ln(1 - e^{-\lambda X})]$
        as_printed: 'E(WE(beta, theta), lambda x: log(2.5) + log(0.9) - 0.9 * x + 1.5 * lnF(0.9 * x))'
        value: 'E(WE(beta, theta), lambda x: logpdf(GE(2.5, 0.9), x))'
      - id: eq3.1
        what: (3.1) with (3.2)
        printed: >-
          $\ln\alpha + \ln\lambda - \frac{\lambda}{\theta}\Gamma(1 + \frac{1}{\beta})
          + (\alpha - 1) v(\beta, \frac{\lambda}{\theta})$
        as_printed: log(2.5) + log(0.9) - 0.9 / theta * G + 1.5 * v(beta, 0.9 / theta)
        value: 'E(WE(beta, theta), lambda x: logpdf(GE(2.5, 0.9), x))'
      - id: eq3.2
        what: (3.2)
        printed: $\int_0^\infty \ln(1 - e^{-y z^{1/x}}) e^{-z} dz$
        as_printed: v(beta, r)
        value: E(Y, L)
      - id: eq3.3
        what: (3.3)
        printed: $\frac{1}{\tilde\alpha} + v(\beta, \frac{\tilde\lambda}{\theta}) = 0$
        as_printed: -1 / v(beta, r)
        value: a
      - id: eq3.4
        what: (3.4)
        printed: >-
          $\frac{1}{\tilde\lambda} - \frac{1}{\theta}\Gamma(1 + \frac{1}{\beta})
          + \frac{\tilde\alpha - 1}{\theta} v_2(\beta, \frac{\tilde\lambda}{\theta}) = 0$
        as_printed: 1 / (G / theta - (a - 1) / theta * v2(beta, r))
        value: l
      - id: eq3.5
        what: (3.5)
        printed: $\int_0^\infty e^{-z} \frac{z^{1/x} e^{-y z^{1/x}}}{1 - e^{-y z^{1/x}}} dz$
        as_printed: v2(beta, r)
        value: 'derivative(lambda y: v(beta, y), r)'
      - id: eq3.6
        what: (3.6)
        printed: >-
          $\ln\tilde\alpha + \ln\frac{\tilde\lambda}{\theta} + (\tilde\alpha - 1) E \ln(1 - e^{-(\tilde\lambda/\theta) Y})
          - \ln\beta - \frac{\tilde\lambda}{\theta}\Gamma(1 + \frac{1}{\beta}) - (\beta - 1)\frac{\psi(1)}{\beta} + 1$
        as_printed: log(a) + log(r) + (a - 1) * E(Y, L) - log(beta) - r * G - (beta - 1) * digamma(1) / beta + 1
        value: AM_WE(beta)
        at: [{beta: 0.6}, {beta: 1.6}]
      - id: eq3.7-variance
        what: (3.7), second line
        printed: >-
          $V[(\tilde\alpha - 1)\ln(1 - e^{-(\tilde\lambda/\theta) Y}) - (\tilde\lambda/\theta) Y
          - (\beta - 1)\ln Y + Y^\beta]$
        as_printed: 'Var(Y, lambda y: (a - 1) * L(y) - r * y - (beta - 1) * log(y) + y**beta)'
        value: AV_WE(beta)
        at: [{beta: 0.6}, {beta: 1.6}]
      - id: eq3.7
        what: the last term of (3.7)
        printed: $\dots + 2\frac{\beta - 1}{\beta}[\psi(2) - \psi(1)]$
        as_printed: rest + last
        value: AV_WE(beta)
        at: [{beta: 1.6}, {beta: 0.6}]
        corrected: rest - last
        correction: with a minus sign before this term
      - id: shape-only
        printed: $\tilde\alpha$ and $\tilde\lambda/\theta$ depend on $\beta$ alone
        holds: abs(a - near_GE(beta).shape) < 1e-8 and abs(r * near_GE(beta).scale - 1) < 1e-8
      - id: theorem1
        what: Theorem 1
        printed: for Weibull data $T$ is asymptotically normal
        holds: all(0 < AV_WE(b) < inf for b in betas)
  - id: case2
    where: Section 3, case 2
    with:
      alpha: 2.5
      lam: 0.7
      b: closest(GE(alpha, lam), weibull).shape
      t: 1 / closest(GE(alpha, lam), weibull).scale
      r: t / lam
      Z: genexp(alpha)
      same(x): x
      power(x): x**b
      h(exponent): log(b) + b * (log(r) + E(Z, log)) - E(GE(alpha, lam), log) - alpha * w(b, r, exponent)
      cross: 2 * (b - 1) * (alpha - 1) * Cov(Z, lnF, log)
      rest: >-
        (alpha - 1)**2 / alpha**2 + trigamma(1) - trigamma(alpha + 1) + (b - 1)**2 * Var(Z, log)
        + r**(2 * b) * Var(Z, power) - 2 * (alpha - 1) * Cov(Z, lnF, same)
        + 2 * (alpha - 1) * r**b * Cov(Z, lnF, power) + 2 * (b - 1) * Cov(Z, same, log)
        - 2 * r**b * Cov(Z, same, power) - 2 * (b - 1) * r**b * Cov(Z, log, power)
    claims:
      - id: lemma2
        what: Lemma 2, the shape and rate at which the mean log-density of the Weibull is greatest
        printed: $\max E_{GE}\ln f_{WE}(X; \beta, \theta)$ is at $\tilde\beta, \tilde\theta$
        with: {score(d): 'E(GE(alpha, lam), lambda x: logpdf(d, x))'}
        as_printed: '[argmax(lambda u: score(WE(u, t)), 1, 3), argmax(lambda u: score(WE(b, u)), 0.1, 1)]'
        value: '[b, t]'
      - id: eq3.8-middle
        what: (3.8), second line
        printed: $E[\ln\beta + \beta\ln\theta + (\beta - 1)\ln X - (X\theta)^\beta]$
        as_printed: 'E(GE(alpha, lam), lambda x: log(b) + b * log(t) + (b - 1) * log(x) - (x * t)**b)'
        value: 'E(GE(alpha, lam), lambda x: logpdf(WE(b, t), x))'
      - id: eq3.8
        what: (3.8), with $w$ as it must be
        printed: $\ln\beta + \beta[\ln\frac{\theta}{\lambda} + E \ln Z] - E \ln X - \alpha w(\beta, \frac{\theta}{\lambda})$
        as_printed: h(alpha)
        value: 'E(GE(alpha, lam), lambda x: logpdf(WE(b, t), x))'
      - id: eq3.9
        what: (3.9)
        printed: $y^x \int_0^\infty u^x (1 - e^{-u})^{y-1} e^{-u} du$
        as_printed: w(b, r, r)
        value: r**b * moment(Z, b) / alpha
        damage: the exponent reads $y - 1$ in our copy, which may be a misread $\alpha - 1$
        corrected: w(b, r, alpha)
        correction: with the exponent $\alpha - 1$ for $y - 1$
      - id: w1
        what: $w_1$, after (3.11)
        printed: $\int_0^\infty (yu)^x (\ln y + \ln u)(1 - e^{-u})^{y-1} e^{-u} du$
        as_printed: w1(b, r, r)
        value: 'derivative(lambda x: r**x * moment(Z, x) / alpha, b)'
        damage: the exponent reads $y - 1$ in our copy, which may be a misread $\alpha - 1$
        corrected: w1(b, r, alpha)
        correction: with the exponent $\alpha - 1$ for $y - 1$
      - id: w2
        what: $w_2$, after (3.11)
        printed: $x y^{x-1} \int_0^\infty u^x (1 - e^{-u})^{y-1} e^{-u} du$
        as_printed: w2(b, r, r)
        value: 'derivative(lambda y: y**b * moment(Z, b) / alpha, r)'
        damage: the exponent reads $y - 1$ in our copy, which may be a misread $\alpha - 1$
        corrected: w2(b, r, alpha)
        correction: with the exponent $\alpha - 1$ for $y - 1$
      - id: eq3.10
        what: (3.10)
        printed: >-
          $\frac{1}{\tilde\beta} + \ln\frac{\tilde\theta}{\lambda} + E \ln Z
          - \alpha w_1(\tilde\beta, \frac{\tilde\theta}{\lambda}) = 0$
        as_printed: 1 / (alpha * w1(b, r, alpha) - log(r) - E(Z, log))
        value: b
      - id: eq3.11
        what: (3.11)
        printed: $\frac{\tilde\beta}{\tilde\theta} - \frac{\alpha}{\lambda} w_2(\tilde\beta, \frac{\tilde\theta}{\lambda}) = 0$
        as_printed: b / (alpha / lam * w2(b, r, alpha))
        value: t
      - id: eq3.12
        what: (3.12)
        printed: >-
          $\ln\alpha - \frac{\alpha - 1}{\alpha} - (\psi(\alpha + 1) - \psi(1)) - \ln\tilde\beta
          - (\tilde\beta - 1) E \ln Z - \tilde\beta \ln\frac{\tilde\theta}{\lambda}
          + (\frac{\tilde\theta}{\lambda})^{\tilde\beta} E Z^{\tilde\beta}$
        as_printed: >-
          log(alpha) - (alpha - 1) / alpha - (digamma(alpha + 1) - digamma(1)) - log(b) - (b - 1) * E(Z, log)
          - b * log(r) + r**b * E(Z, power)
        value: AM_GE(alpha)
        at: [{alpha: 0.5}, {alpha: 2.5}]
      - id: eq3.13-variance
        what: (3.13), second line
        printed: >-
          $V[(\alpha - 1)\ln(1 - e^{-Z}) - Z - (\tilde\beta - 1)\ln Z
          + (\tilde\theta/\lambda)^{\tilde\beta} Z^{\tilde\beta}]$
        as_printed: 'Var(Z, lambda x: (alpha - 1) * lnF(x) - x - (b - 1) * log(x) + (r * x)**b)'
        value: AV_GE(alpha)
        at: [{alpha: 0.5}, {alpha: 2.5}]
      - id: eq3.13
        what: the sixth term of the expansion in (3.13)
        printed: $\dots + 2(\tilde\beta - 1)(\alpha - 1) \mathrm{cov}(\ln(1 - e^{-Z}), \ln Z) + \dots$
        as_printed: rest + cross
        value: AV_GE(alpha)
        at: [{alpha: 2.5}, {alpha: 0.5}]
        corrected: rest - cross
        correction: with a minus sign before this term
      - id: shape-only
        printed: $\tilde\beta$ and $\tilde\theta/\lambda$ depend on $\alpha$ alone
        holds: abs(b - near_WE(alpha).shape) < 1e-8 and abs(r * near_WE(alpha).scale - 1) < 1e-8
      - id: theorem2
        what: Theorem 2
        printed: for GE data $T$ is asymptotically normal
        holds: all(0 < AV_GE(a) < inf for a in alphas)
  - id: size
    where: Section 4
    claims:
      - id: eq4.3
        what: (4.3) and (4.4)
        printed: $\Phi(\frac{-n \times AM_{WE}(\beta)}{\sqrt{n \times AV_{WE}(\beta)}})$
        as_printed: Phi(-40 * AM_WE(1.6) / sqrt(40 * AV_WE(1.6)))
        value: AS_WE(1.6, 40)
      - id: eq4.5
        what: (4.5)
        printed: $z_{p^*}^2 AV_{WE}(\beta) / AM_{WE}(\beta)^2$
        as_printed: z**2 * AV_WE(1.6) / AM_WE(1.6)**2
        value: 'root(lambda n: AS_WE(1.6, n) - 0.7, 1, 1000)'
      - id: eq4.6
        what: (4.6)
        printed: $z_{p^*}^2 AV_{GE}(\alpha) / AM_{GE}(\alpha)^2$
        as_printed: z**2 * AV_GE(2) / AM_GE(2)**2
        value: 'root(lambda n: AS_GE(2, n) - 0.7, 1, 1000)'
      - id: eq4.7
        what: (4.7)
        printed: $\sup_x |F(x) - G(x)|$
        with: {x: 'seq(0.0002, 3, 0.0002)'}
        as_printed: max(abs(cdf(weibull(2), x) - cdf(near_GE(2), x)))
        value: KS_WE(2)
      - id: n-falls
        printed: $n$ falls as either shape moves away from one
        holds: >-
          n_WE(0.6) < n_WE(0.8) and decreasing([n_WE(b) for b in betas[2:]])
          and decreasing([n_GE(a) for a in alphas[1:]])
      - id: n-rises
        printed: the sample size $n$ increases as the shape moves away from one
        holds: increasing([n_WE(b) for b in betas[2:]])
        value: '[n_WE(1.2), n_WE(2)]'
        found: It falls, as the sentence before says and as Tables 3 and 4 show.
        aside: true
        what: $n$ at $\beta$ = 1.2 and 2
      - id: distance-rises
        printed: the K-S distance rises as either shape moves away from one
        holds: >-
          KS_WE(0.6) > KS_WE(0.8) and increasing([KS_WE(b) for b in betas[2:]])
          and increasing([KS_GE(a) for a in alphas[1:]])
      - id: other-levels
        what: Section 7
        printed: for $p^* = 0.8$ multiply each $n$ by $z_{0.8}^2 / z_{0.7}^2$
        holds: abs(n_normal(weibull(2), genexp, 0.8) / n_WE(2) - (Phi_inv(0.8) / z)**2) < 1e-9
      - id: protection
        what: the simulated PCS with the sizes of (4.5) and (4.6), at $\beta = 0.6$ and $\alpha = 3$
        printed: the sample sizes of (4.5) and (4.6) give a PCS of at least 0.7
        with: {shares: '[MC_WE(0.6, ceil(n_WE(0.6))), MC_GE(3, ceil(n_GE(3)))]'}
        holds: min(shares) >= 0.7
        value: join(shares, [n_WE(0.6), n_GE(3)])
        found: >-
          Not at every shape. In our simulation the corrected {3} units for $\beta = 0.6$ give {1%}, and the corrected
          {4} units for $\alpha = 3$ give {2%}.
  - id: tolerance
    where: Section 4, the tolerance example
    with:
      needed: max(join([n_WE(b) for b in edges_WE], [n_GE(a) for a in edges_GE]))
      hardest: round(edges_WE[0], 4)
    claims:
      - id: weibull-range
        printed: the distance exceeds 0.036 for $\beta \le 0.6$ and $\beta \ge 1.8$
        holds: KS_WE(0.6) > 0.036 and KS_WE(1.8) > 0.036
        value: '[KS_WE(0.6), KS_WE(1.8)]'
      - id: genexp-range
        what: the distances at the two ends, and the shapes at which 0.036 is reached
        printed: the K-S distance exceeds 0.036 for $\alpha < 0.5$ and $\alpha > 3$
        holds: KS_GE(0.5) >= 0.036 and KS_GE(3) >= 0.036
        value: '[KS_GE(0.5), KS_GE(3), edges_GE[0], edges_GE[1]]'
        found: It is {1} at $\alpha = 0.5$ and {2} at $\alpha = 3$, and passes 0.036 only below {3} and above {4}.
        aside: true
      - {id: n-low, what: $n$ at $\beta = 0.6$, printed: 71, value: n_WE(0.6), follows: "printed('table3/n/0.6')"}
      - {id: n-high, what: $n$ at $\beta = 1.8$, printed: 28, value: n_WE(1.8), follows: "printed('table3/n/1.8')"}
      - {id: n-ge-high, what: $n$ at $\alpha = 3$, printed: 32, value: n_GE(3), follows: "printed('table4/n/3.0')"}
      - {id: n-ge-low, what: $n$ at $\alpha = 0.5$, printed: 50, value: n_GE(0.5), follows: "printed('table4/n/0.5')"}
      - id: n-weibull
        what: $n$ for Weibull data, at the shapes where the tolerance is reached
        printed: 71
        value: max(n_WE(b) for b in edges_WE)
        follows: max(printed('tolerance/n-low'), printed('tolerance/n-high'))
      - id: n-genexp
        what: the $n$ for GE data at the shapes where the tolerance is reached
        printed: at most 50 units are needed for GE data
        holds: all(n_GE(a) <= 50 for a in edges_GE)
        value: '[n_GE(a) for a in edges_GE]'
      - id: n-both
        what: $n$ for both, at the shapes where the tolerance is reached
        printed: 71
        value: needed
        follows: max(printed('tolerance/n-weibull'), printed('tolerance/n-ge-low'))
      - id: answer
        what: the sample size by the paper's method, at the shapes where the tolerance is reached
        printed: the sample-size method calls for 71 units at $p^* = 0.7$ and $D^* = 0.036$
        holds: ceil(needed) == 71
        value: '[needed, edges_WE[0]]'
        found: The method gives {1} units. That is the size for $\beta$ = {2}, where the K-S distance reaches 0.036.
        follows: printed('tolerance/n-both') == 71
        rests_on: [table1/0.6/AV, table3/n/0.6, tolerance/n-low, tolerance/n-weibull, tolerance/n-both]
      - id: protection
        what: the simulated PCS with the method's own size, at the Weibull shape that needs most units
        printed: the size that the method gives for the example meets $p^* = 0.7$
        holds: MC_WE(hardest, ceil(needed)) >= 0.7
        value: '[needed, MC_WE(hardest, ceil(needed)), edges_WE[0]]'
        found: At $\beta$ = {3}, the corrected {1} units give {2%} in our simulation.
      - id: about-right
        what: taken to mean a simulated PCS within 0.015 of 0.7, at the Weibull shape that needs most units
        printed: 71 units give a PCS of 0.7 at this tolerance
        holds: abs(MC_WE(hardest, 71) - 0.7) < 0.015
        value: MC_WE(hardest, 71)
  - id: experiments
    where: Section 5
    claims:
      - id: rises-with-n
        printed: the PCS rises with $n$
        what: from $n$ = 20 to 60 to 100
        holds: >-
          all(increasing([MC_WE(b, n) for n in sizes[::2]]) for b in betas)
          and all(increasing([MC_GE(a, n) for n in sizes[::2]]) for a in alphas)
      - id: rises-with-shape
        printed: the PCS rises as the shape moves away from one
        holds: >-
          all(MC_WE(0.6, n) > MC_WE(0.8, n) and increasing([MC_WE(b, n) for b in betas[2:]])
          and increasing([MC_GE(a, n) for a in alphas[1:]]) for n in sizes)
      - id: good-at-20
        printed: the asymptotic PCS works well at every shape, even for $n = 20$
        what: taken to mean within 0.05; the asymptotic and the simulated PCS at $\beta = 0.6$
        with:
          gap: max(join([abs(MC_WE(b, 20) - AS_WE(b, 20)) for b in betas], [abs(MC_GE(a, 20) - AS_GE(a, 20)) for a in alphas]))
        holds: gap < 0.05
        value: '[AS_WE(0.6, 20), MC_WE(0.6, 20)]'
        found: With the corrected limits, at $\beta = 0.6$ and $n = 20$ it is {1%}, where our simulation gives {2%}.
  - id: data1
    where: Section 6, data set 1 (bearings)
    with:
      x: bearings
      n: len(x)
      G: fit(genexp, x)
      W: fit(weibull, x)
      # The paper's E(T) and V(T) for these data are the moments at n = 23, so they are checked as such.
      E_GE: mean(simulate_T(G, genexp, weibull, n))
      V_GE: variance(simulate_T(G, genexp, weibull, n))
      E_WE: -mean(simulate_T(W, weibull, genexp, n))
      V_WE: variance(simulate_T(W, weibull, genexp, n))
      normal_GE: Phi(E_GE / sqrt(V_GE))
      normal_WE: Phi(-E_WE / sqrt(V_WE))
      p_GE: Phi((E_GE - T(x)) / sqrt(V_GE))
      p_WE: Phi((E_WE - T(x)) / sqrt(V_WE))
    claims:
      - {id: alpha, what: $\hat\alpha$, printed: 5.2589, value: G.shape}
      - {id: lambda, what: $\hat\lambda$, printed: 0.0314, value: 1 / G.scale}
      - {id: loglik-GE, what: GE log-likelihood, printed: -112.9763, value: 'loglik(genexp, x)'}
      - {id: beta, what: $\hat\beta$, printed: 2.1050, value: W.shape}
      - {id: theta, what: $\hat\theta$, printed: 0.0122, value: 1 / W.scale}
      - {id: loglik-WE, what: Weibull log-likelihood, printed: -113.6887, value: 'loglik(weibull, x)'}
      - {id: T, what: $T$, printed: 0.7124, value: T(x), follows: printed('data1/loglik-GE') - printed('data1/loglik-WE')}
      - {id: choice, printed: GE is preferred, holds: T(x) > 0, value: T(x)}
      - {id: MC-GE, what: simulated PCS for GE data, printed: 0.7059, value: 'pcs(G, weibull, n)'}
      - {id: above-70, printed: the PCS for GE data is above 70%, holds: 'pcs(G, weibull, n) > 0.7', value: 'pcs(G, weibull, n)'}
      - {id: MC-WE, what: simulated PCS for Weibull data, printed: 0.7121, value: 'pcs(W, genexp, n)'}
      - {id: risk, printed: the risk for Weibull data is below 30%, holds: '1 - pcs(W, genexp, n) < 0.3', value: '1 - pcs(W, genexp, n)'}
      - {id: AM-GE, what: '$AM_{GE}(5.2589)$', printed: 0.0300, with: {at_23: E_GE}, value: AM_GE(5.2589)}
      - {id: AV-GE, what: '$AV_{GE}(5.2589)$', printed: 0.0763, with: {at_23: V_GE}, value: AV_GE(5.2589)}
      - {id: E-GE, what: '$E_{GE}(T)$', printed: 0.6910, value: E_GE}
      - {id: V-GE, what: '$V_{GE}(T)$', printed: 1.7554, value: V_GE}
      - {id: z-GE, what: argument of $\Phi$ for GE data, printed: 0.5215, value: E_GE / sqrt(V_GE)}
      - {id: AS-GE, what: approximate PCS for GE data, printed: 0.70, value: normal_GE}
      - {id: p-GE, what: 'p-value for GE data, $P(T > t)$', printed: 0.49, value: p_GE}
      - {id: AM-WE, what: '$AM_{WE}(2.1050)$', printed: -0.0297, with: {at_23: E_WE}, value: AM_WE(2.105)}
      - {id: AV-WE, what: '$AV_{WE}(2.1050)$', printed: 0.0646, with: {at_23: V_WE}, value: AV_WE(2.105)}
      - {id: E-WE, what: '$E_{WE}(T)$', printed: -0.6794, value: E_WE}
      - {id: V-WE, what: '$V_{WE}(T)$', printed: 1.4860, value: V_WE}
      - {id: z-WE, what: argument of $\Phi$ for Weibull data, printed: 0.5573, value: -E_WE / sqrt(V_WE)}
      - {id: error-WE, what: 1 − PCS for Weibull data, printed: 0.28, value: 1 - normal_WE}
      - {id: AS-WE, what: approximate PCS for Weibull data, printed: 0.72, value: normal_WE}
      - {id: p-WE, what: 'p-value for Weibull data, $P(T > t)$', printed: 0.13, value: p_WE}
      - id: near-simulation
        what: taken to mean within 0.03; the gaps for GE and for Weibull data
        printed: both approximate values are close to the simulated ones
        with: {gaps: '[abs(normal_GE - pcs(G, weibull, n)), abs(normal_WE - pcs(W, genexp, n))]'}
        holds: max(gaps) < 0.03
        value: gaps
      - {id: p-choice, printed: the p-values favour GE, holds: p_GE > p_WE, value: '[p_GE, p_WE]'}
      - {id: least-pcs, what: the smaller PCS, printed: 0.70, value: 'min(normal_GE, normal_WE)'}
      - {id: KS, what: K-S distance between the fits, printed: 0.039, value: 'ks(G, W)'}
  - id: data2
    where: Section 6, data set 2 (air conditioning)
    with:
      x: aircon
      n: len(x)
      G: fit(genexp, x)
      W: fit(weibull, x)
      p_GE: 1 - pcs_normal(genexp(0.813), weibull, n, threshold=T(x))
      p_WE: pcs_normal(weibull(0.8554), genexp, n, threshold=-T(x))
    claims:
      - {id: alpha, what: $\hat\alpha$, printed: 0.8130, value: G.shape}
      - {id: lambda, what: $\hat\lambda$, printed: 0.0145, value: 1 / G.scale}
      - {id: loglik-GE, what: GE log-likelihood, printed: -152.264, value: 'loglik(genexp, x)'}
      - {id: beta, what: $\hat\beta$, printed: 0.8554, value: W.shape}
      - {id: theta, what: $\hat\theta$, printed: 0.0183, value: 1 / W.scale}
      - {id: loglik-WE, what: Weibull log-likelihood, printed: -152.007, value: 'loglik(weibull, x)'}
      - {id: T, what: $T$, printed: -0.257, value: T(x), follows: printed('data2/loglik-GE') - printed('data2/loglik-WE')}
      - {id: choice, printed: Weibull is preferred, holds: T(x) < 0, value: T(x)}
      - {id: MC-WE, what: simulated PCS for Weibull data, printed: 0.5224, value: 'pcs(W, genexp, n)'}
      - {id: MC-GE, what: simulated PCS for GE data, printed: 0.5380, value: 'pcs(G, weibull, n)'}
      - {id: MC-GE-again, what: 'simulated PCS for GE data, second mention', printed: 0.5345, value: 'pcs(G, weibull, n)'}
      - {id: AM-WE, what: '$AM_{WE}(0.8554)$', printed: -0.0055, value: AM_WE(0.8554)}
      - {id: AV-WE, what: '$AV_{WE}(0.8554)$', printed: 0.0184, value: AV_WE(0.8554)}
      - {id: AM-GE, what: '$AM_{GE}(0.8130)$', printed: 0.0004, value: AM_GE(0.813)}
      - {id: AV-GE, what: '$AV_{GE}(0.8130)$', printed: 0.0061, value: AV_GE(0.813)}
      - {id: E-WE, what: '$E_{WE}(T)$', printed: -0.1658, value: n * AM_WE(0.8554), follows: n * printed('data2/AM-WE')}
      - {id: V-WE, what: '$V_{WE}(T)$', printed: 0.5515, value: n * AV_WE(0.8554), follows: n * printed('data2/AV-WE')}
      - {id: E-GE, what: '$E_{GE}(T)$', printed: 0.0013, value: n * AM_GE(0.813), follows: n * printed('data2/AM-GE')}
      - {id: V-GE, what: '$V_{GE}(T)$', printed: 0.1823, value: n * AV_GE(0.813), follows: n * printed('data2/AV-GE')}
      - id: z-WE
        what: argument of $\Phi$ for Weibull data
        printed: 0.2025
        value: Phi_inv(AS_WE(0.8554, n))
        follows: -printed('data2/E-WE') / sqrt(printed('data2/V-WE'))
      - id: AS-WE
        what: asymptotic PCS for Weibull data
        printed: 0.5871
        value: AS_WE(0.8554, n)
        # It follows from the printed mean and variance, and not from the misprinted 0.2025 between them.
        follows: Phi(-printed('data2/E-WE') / sqrt(printed('data2/V-WE')))
      - id: p-WE
        what: p-value for Weibull data, $P(T < t)$
        printed: 0.43
        value: p_WE
        also: [1 - p_WE]
      - id: z-GE
        what: argument of $\Phi$ for GE data
        printed: 0.0030
        value: Phi_inv(AS_GE(0.813, n))
        follows: printed('data2/E-GE') / sqrt(printed('data2/V-GE'))
      - {id: AS-GE, what: asymptotic PCS for GE data, printed: 0.50, value: 'AS_GE(0.813, n)', follows: Phi(printed('data2/z-GE'))}
      - id: p-GE
        what: p-value for GE data, $P(T < t)$
        printed: 0.15
        value: p_GE
      - {id: p-choice, printed: the p-values favour Weibull, holds: p_WE > p_GE, value: '[p_WE, p_GE]'}
      - id: close-fits
        what: taken to mean closer than the fits to data set 1; the two K-S distances
        printed: the two fits are very close
        with: {other: 'ks(fit(genexp, bearings), fit(weibull, bearings))'}
        holds: ks(G, W) < other
        value: '[ks(G, W), other]'
      - id: coin-toss
        what: taken to mean below 0.6
        printed: the PCS is only about 50%
        holds: max(pcs(W, genexp, n), pcs(G, weibull, n)) < 0.6
        value: '[pcs(W, genexp, n), pcs(G, weibull, n)]'
      - {id: KS, what: K-S distance between the fits, printed: 0.022, value: 'ks(G, W)'}

findings:
  - id: own-tables
    title: A few entries do not follow from Tables 1 and 2
    covers: [table4/n/1.5, table3/KS/2.0, table5/0.6/AS/100, table5/1.6/AS/100]
    explanation: These entries are computed from Tables 1 and 2. Their neighbours agree with those tables as printed, and these do not.
    consequence: No conclusion rests on them. Since Tables 1 and 2 change too, the values to print are ours.
  - id: closest
    title: The closest parameters in Tables 1 and 2 do not solve the paper's equations
    covers: ['table1/*/alpha', 'table1/*/lambda', 'table2/*/beta', 'table2/*/theta', 'table[34]/KS/*']
    show: ['table1/2.0/alpha', 'table1/2.0/lambda', 'table2/3.0/beta', 'table3/KS/0.6']
    explanation: >-
      Equations (3.3), (3.4), (3.10) and (3.11) define these limits rightly. Every printed value is larger than their
      solution, most by 1% to 5%.
    consequence: The K-S distances of Tables 3 and 4 are computed from them, and shift by up to 0.009.
    slips:
      - what: they are the means of the estimates in simulated samples of 100, although the text says that they solve the equations
        tuned: the sample size of 100
        covers: ['table[12]/*']
        value: mean(simulate(true, 100, estimate))
  - id: limits
    title: AM and AV in Tables 1 and 2 are not the limits that the paper defines, which inflates the sample sizes
    covers: ['table1/*', 'table2/*', 'table3/*', 'table4/*', 'table[56]/*/AS/*', 'tolerance/n-*', tolerance/answer]
    show: ['table1/0.6/AV', 'table1/2.0/A?', 'table3/n/0.6', 'table3/n/1.2', 'table4/n/2.0', tolerance/answer]
    explanation: >-
      We evaluated the mean and the variance of the difference of log-densities, as in the first lines of (3.6), (3.7),
      (3.12) and (3.13). The printed AV is larger by 7% or more in all rows but one, and AM is mostly a little too near zero.
    consequence: >-
      Every $n$ in Tables 3 and 4 is larger than (4.5) and (4.6) give, and most asymptotic values in Tables 5 and 6 are
      too low. But the smaller sizes are not always enough, as our point on the normal approximation shows.
  - id: optimistic
    title: With the corrected limits, the normal approximation is too optimistic at some shapes
    covers: [experiments/good-at-20, '*/protection']
    explanation: >-
      The printed AV are too large, which lowers the asymptotic PCS and happens to bring it near the simulated one at these
      shapes. With the corrected limits, the two can differ by more than 0.05.
    consequence: >-
      A size from (4.5) or (4.6) is best checked by simulation. In the example of Section 4 we would keep the printed 71
      units, which give a PCS of about 0.70 in our simulation.
  - id: aircon-moments
    title: For the air-conditioning data, AM and AV are not those of the fitted shapes
    covers: ['data2/A[MVS]-*', 'data2/[EVzp]-[GW]E']
    show: ['data2/A[MV]-*', 'data2/AS-*', 'data2/p-[GW]E']
    explanation: >-
      The fitted Weibull shape is nearer to one than 0.8 is, yet its printed AM and AV are larger in size than those of
      Table 1 for 0.8. Nor are they the moments of $T$ at $n = 30$. Two later numbers, 0.0013 and 0.2025, also do not
      follow from those before them. Our PCS and p-values are computed from the corrected AM and AV.
    consequence: The PCS is still only a little above 50%, and the p-values still favour the Weibull.
  - id: simulated
    title: A few simulated values in Tables 5 and 6 are too low
    covers: ['table[56]/*/MC/*', 'data?/MC-*']
    explanation: >-
      They lie 0.03 to 0.05 below ours, where 10,000 replications have a standard error of at most 0.005. Several others
      lean the same way, by less.
    consequence: The method does somewhat better than these entries show. The trends that the paper describes hold.
  - id: bearings-label
    title: For the bearings, AM and AV are labelled as limits, but are close to the moments at $n = 23$
    covers: ['data1/A[MV]-*']
    explanation: >-
      Section 3 defines AM and AV as limits for large $n$, and those are our values below. The printed $E(T)$ and $V(T)$
      are close to our simulated mean and variance of $T$ for samples of 23.
    consequence: >-
      As values for $n = 23$, the PCS and the p-values stand. The limits would give a PCS of 0.75 for both families,
      which is less close to the simulated values than the 0.70 and 0.72 that are printed.
    slips:
      - {what: they are the simulated $E(T)/n$ and $V(T)/n$ at $n = 23$, value: at_23 / n}
  - id: aircon-likelihoods
    title: The air-conditioning fits may have been made to slightly different data
    covers: ['data2/loglik-*', data2/T, data2/beta, data2/alpha, data2/KS]
    explanation: Both log-likelihoods are about 0.07 below the maxima for the data as listed.
    consequence: Their difference hardly changes, so the choice of the Weibull stands.
  - id: bearings-fit
    title: The GE rate for the bearings is misreported
    covers: [data1/lambda, data1/KS]
    explanation: >-
      The printed log-likelihood is within 0.004 of the maximum, but the printed estimates give only −113.003. With
      $\hat\lambda = 0.0323$ they agree with it.
    consequence: The K-S distance between the two fits follows from the printed rate. The choice of the GE stands.
  - id: tolerance-range
    title: For GE data, the tolerance of the example is reached only at more extreme shapes
    covers: [tolerance/genexp-range]
    explanation: Table 4 itself has distances below 0.036 at both ends.
    consequence: No result changes. The statement that at most 50 units are needed for GE data holds.
  - id: variance-signs
    title: One sign is misprinted in each of (3.7) and (3.13)
    covers: [case1/eq3.7, case2/eq3.13]
    consequence: The variances before expansion are right. These signs do not account for the AV of Tables 1 and 2.
  - id: direction
    title: One sentence in Section 4 has "increases" for "decreases"
    covers: [size/n-rises]
    consequence: This is a misprint only.
