format: 1
id: elsherpieny2013
title: Weibull against log-logistic
citation: >-
  E. A. Elsherpieny, S. A. N. Ibrahim and N. U. M. M. Radwan (2013). Discriminating between Weibull and
  log-logistic distributions. International Journal of Innovative Research in Science, Engineering and
  Technology 2(8).
version: >-
  text extracted from the journal version, without its figures, and transcribed by an AI model
question: >-
  How often does the ratio of maximised likelihoods choose rightly between a Weibull and a log-logistic distribution,
  and how many units does that take?
outcome: >-
  The closest parameters and both choices of model are right. But the limits and K-S distances in Tables 1 to 4 should not
  depend on the shape, and one of the limits is infinite. Most of the printed sample sizes are larger than
  needed.
confirmed:
  - The likelihoods and the statistic $T$ of Section II are right.
  - Formulas (3.2) to (3.7) and (3.9) to (3.11) are right, and our results are consistent with Theorem 1.
  - The closest parameters in Tables 1 and 2 are right.
  - 'Both choices of model stand: the Weibull for the air-conditioning data, and the log-logistic for the bearings.'
not_checked:
  - Figures 1 to 6, which our copy lacks.
  - The reasoning of the lemmas and proofs. We checked their formulas numerically.
summary: >-
  The paper writes $WE(\eta, \beta)$ with a rate $\eta$, and $LL(\varepsilon, \sigma)$ with shape $\sigma$. Its $T$ is
  Weibull minus log-logistic. Both families are location-scale in $\ln x$, so no answer can depend on a shape. For
  log-logistic data AV is infinite; Tables S1 and S2 give the simulated PCS and sample sizes to use instead.

data:
  aircon: aircon
  bearings: bearings

define:
  WE(eta, beta): weibull(beta, 1 / eta)
  LL(eps, sigma): loglogistic(sigma, eps)
  AM_WE(beta): AM(weibull(beta), loglogistic)
  AV_WE(beta): AV(weibull(beta), loglogistic)
  AM_LL(sigma): -AM(loglogistic(sigma), weibull)
  AV_LL(sigma): AV(loglogistic(sigma), weibull)
  n_WE(beta): n_normal(weibull(beta), loglogistic, 0.7)
  n_LL(sigma): n_normal(loglogistic(sigma), weibull, 0.7)
  KS_WE(beta): ks(weibull(beta), loglogistic)
  KS_LL(sigma): ks(loglogistic(sigma), weibull)
  T(x): loglik(weibull, x) - loglik(loglogistic, x)
  z: Phi_inv(0.7)
  betas: '[0.5, 1, 1.5, 2, 2.5, 3, 5]'
  whole_gap(one, other): max(abs(cdf(one, seq(1, 100)) - cdf(other, seq(1, 100))))
  grid: '[3, 5, 10, 15, 20, 30, 40, 50, 60, 80, 100, 150, 200]'
  simulated_n(true, rival, level): crossing(grid, [pcs(true, rival, n) for n in grid], level)
  n_both(level): max(simulated_n(weibull(1), loglogistic, level), simulated_n(loglogistic(1), weibull, level))

tables:
  - number: 1
    caption: Limits for Weibull data with $\eta = 1$, and the closest log-logistic (the paper's Table I)
    decimals: 3
    rows: [{name: beta, label: $\beta$, values: [0.5, 1, 1.5, 2, 2.5, 3, 5]}]
    columns:
      - items:
          - {id: AM, label: '$AM_{WE}(1, \beta)$', value: AM_WE(beta)}
          - {id: AV, label: '$AV_{WE}(1, \beta)$', value: AV_WE(beta)}
          - {id: epsilon, label: $\tilde\varepsilon$, value: 'closest(weibull(beta), loglogistic).scale'}
          - {id: sigma, label: $\tilde\sigma$, value: 'closest(weibull(beta), loglogistic).shape'}
    printed: |
      -0.049 1.161  0.397 0.718
      -0.074 2.407  0.630 1.437
      -0.142 3.810  0.735 2.155
      -0.211 5.358  0.794 2.874
      -0.279 7.021  0.831 3.592
      -0.348 8.786  0.857 4.311
      -0.622 12.975 0.912 7.185
  - number: 2
    caption: Limits for log-logistic data with $\varepsilon = 1$, and the closest Weibull (the paper's Table II)
    decimals: 3
    rows: [{name: sigma, label: $\sigma$, values: [0.5, 1, 1.5, 2, 2.5, 3, 4]}]
    columns:
      - items:
          - {id: AM, label: '$AM_{LL}(1, \sigma)$', value: AM_LL(sigma)}
          - {id: AV, label: '$AV_{LL}(1, \sigma)$', value: AV_LL(sigma)}
          - {id: eta, label: $\tilde\eta$, value: '1 / closest(loglogistic(sigma), weibull).scale'}
          - {id: beta, label: $\tilde\beta$, value: 'closest(loglogistic(sigma), weibull).shape'}
    printed: |
      -0.169 8.680 0.164 0.25
      -0.194 8.839 0.405 0.5
      -0.219 9.006 0.548 0.75
      -0.245 9.171 0.637 1
      -0.271 9.337 0.697 1.25
      -0.298 9.505 0.740 1.5
      -0.355 9.859 0.798 2
  - number: 3
    caption: Sample size for $P^* = 0.7$, and K-S distance to the closest log-logistic, for Weibull data
    decimals: 3
    rows:
      - items:
          - id: n
            label: $n$
            value: n_WE(beta)
            follows: units(z**2 * printed('table1', beta, 'AV') / printed('table1', beta, 'AM')**2)
          - id: KS
            label: K-S
            with: {shape: beta, near: 'closest(weibull(beta), loglogistic)', rival: '[near.scale, near.shape]'}
            value: KS_WE(beta)
    columns: [{name: beta, label: $\beta$, values: [0.5, 1, 1.5, 2, 2.5, 3, 5]}]
    printed: |
      133   121   52    33    25   20    9
      0.187 0.195 0.196 0.208 0.22 0.231 0.277
  - number: 4
    caption: Sample size for $P^* = 0.7$, and K-S distance to the closest Weibull, for log-logistic data
    decimals: 3
    rows:
      - items:
          - id: n
            label: $n$
            value: n_LL(sigma)
            follows: units(z**2 * printed('table2', sigma, 'AV') / printed('table2', sigma, 'AM')**2)
          - id: KS
            label: K-S
            with: {shape: sigma, near: 'closest(loglogistic(sigma), weibull)', rival: '[1 / near.scale, near.shape]'}
            value: KS_LL(sigma)
    columns: [{name: sigma, label: $\sigma$, values: [0.5, 1, 1.5, 2, 2.5, 3, 4]}]
    printed: |
      84    65    52    42    35   29    22
      0.123 0.135 0.147 0.158 0.17 0.182 0.205
  - number: S1
    caption: >-
      The PCS for any shape. The last row is the variance of $T$ per unit for log-logistic data, which keeps
      growing where Theorem 2 has it settle.
    decimals: 3
    rows:
      - items:
          - {id: WE-MC, label: 'Weibull data, simulated', value: 'pcs(weibull(1), loglogistic, n)'}
          - {id: WE-AS, label: 'Weibull data, asymptotic', value: 'pcs_normal(weibull(1), loglogistic, n)'}
          - {id: LL-MC, label: 'Log-logistic data, simulated', value: 'pcs(loglogistic(1), weibull, n)'}
          - {id: LL-V, label: '$V_{LL}(T)/n$', value: 'variance(simulate_T(loglogistic(1), loglogistic, weibull, n)) / n'}
    columns: [{name: n, label: $n$, values: [3, 5, 10, 15, 20, 30, 40, 50, 60, 80, 100, 150, 200]}]
  - number: S2
    caption: Sample sizes for any shape, interpolated in Table S1. Round up to a whole unit.
    decimals: 1
    rows:
      - items:
          - {id: WE-MC, label: 'Weibull data, simulated', value: 'simulated_n(weibull(1), loglogistic, level)'}
          - {id: WE-AS, label: 'Weibull data, asymptotic', value: 'n_normal(weibull(1), loglogistic, level)'}
          - {id: LL-MC, label: 'Log-logistic data, simulated', value: 'simulated_n(loglogistic(1), weibull, level)'}
          - {id: both, label: 'Both, simulated', value: n_both(level)}
    columns: [{name: level, label: $P^*$, values: [0.7, 0.8, 0.9, 0.95, 0.99]}]

figures:
  - number: 1
    caption: Weibull densities for $\eta = 1$
    x_range: [0, 3]
    y_range: [0, 2.5]
    y_label: Density
    layers: [{line: 'pdf(weibull(beta), x)', each: {beta: [0.5, 1, 1.5, 2, 5]}, label: '$\beta$ = {beta}'}]
  - number: 2
    caption: Log-logistic densities for $\varepsilon = 1$
    x_range: [0, 3]
    y_range: [0, 2.5]
    y_label: Density
    layers: [{line: 'pdf(loglogistic(sigma), x)', each: {sigma: [0.5, 1, 2, 4, 8]}, label: '$\sigma$ = {sigma}'}]
  - number: 3
    caption: Weibull distribution functions for $\eta = 1$
    x_range: [0, 3]
    y_label: $F(x)$
    layers: [{line: 'cdf(weibull(beta), x)', each: {beta: [0.5, 1, 1.5, 2, 5]}, label: '$\beta$ = {beta}'}]
  - number: 4
    caption: Log-logistic distribution functions for $\varepsilon = 1$
    x_range: [0, 3]
    y_label: $F(x)$
    layers: [{line: 'cdf(loglogistic(sigma), x)', each: {sigma: [0.5, 1, 2, 4, 8]}, label: '$\sigma$ = {sigma}'}]
  - number: 5
    caption: Weibull hazards for $\eta = 1$
    x_range: [0, 3]
    y_range: [0, 6]
    y_label: Hazard
    layers: [{line: 'hazard(weibull(beta), x)', each: {beta: [0.5, 1, 1.5, 2, 5]}, label: '$\beta$ = {beta}'}]
  - number: 6
    caption: Log-logistic hazards for $\varepsilon = 1$
    x_range: [0, 3]
    y_range: [0, 6]
    y_label: Hazard
    layers: [{line: 'hazard(loglogistic(sigma), x)', each: {sigma: [0.5, 1, 2, 4, 8]}, label: '$\sigma$ = {sigma}'}]

sections:
  - id: shapes
    where: Section I
    claims:
      - id: hazards
        what: for a Weibull of shape 2 and its closest log-logistic, the K-S distance and the hazard ratio at $x = 3$
        printed: the distribution functions can be close while the hazards are not
        with: {ratio: 'hazard(weibull(2), 3) / hazard(closest(weibull(2), loglogistic), 3)'}
        holds: KS_WE(2) < 0.05 and ratio > 2
        value: '[KS_WE(2), ratio]'
  - id: models
    where: Section II
    with:
      x: bearings
      n: len(x)
      b: fit(weibull, x).shape
      h: 1 / fit(weibull, x).scale
      s: fit(loglogistic, x).shape
      e: fit(loglogistic, x).scale
    claims:
      - id: eq2.1
        what: (2.1)
        printed: $\beta\eta^\beta x^{\beta-1} e^{-(x\eta)^\beta}$
        as_printed: b * h**b * 50**(b - 1) * exp(-(50 * h)**b)
        value: pdf(WE(h, b), 50)
      - id: eq2.2
        what: (2.2)
        printed: $\frac{(\sigma/\varepsilon)(x/\varepsilon)^{\sigma-1}}{[1 + (x/\varepsilon)^\sigma]^2}$
        as_printed: s / e * (50 / e)**(s - 1) / (1 + (50 / e)**s)**2
        value: pdf(LL(e, s), 50)
      - id: likelihood-WE
        what: $L_{WE}$, in logarithms
        printed: $\beta^n \eta^{n\beta} \prod x_i^{\beta-1} \exp[-\eta^\beta \sum x_i^\beta]$
        as_printed: n * log(b) + n * b * log(h) + (b - 1) * sum(log(x)) - h**b * sum(x**b)
        value: loglik(weibull, x)
      - id: likelihood-LL
        what: $L_{LL}$, in logarithms
        printed: $\sigma^n (1/\varepsilon)^{n\sigma} \prod x_i^{\sigma-1} / \prod [1 + (x_i/\varepsilon)^\sigma]^2$
        as_printed: n * log(s) - n * s * log(e) + (s - 1) * sum(log(x)) - 2 * sum(log1p((x / e)**s))
        value: loglik(loglogistic, x)
      - id: eq2.3
        what: (2.3)
        printed: >-
          $n\ln\frac{n\hat\beta\hat\varepsilon^{\hat\sigma}}{\hat\sigma\sum x_i^{\hat\beta}}
          + (\hat\beta - \hat\sigma)\sum\ln x_i - n + 2\sum\ln[1 + (x_i/\hat\varepsilon)^{\hat\sigma}]$
        as_printed: n * log(n * b * e**s / (s * sum(x**b))) + (b - s) * sum(log(x)) - n + 2 * sum(log1p((x / e)**s))
        value: T(x)
      - id: eta-hat
        what: $\hat\eta$
        printed: $(n / \sum x_i^{\hat\beta})^{1/\hat\beta}$
        as_printed: (n / sum(x**b))**(1 / b)
        value: h
  - id: theorem1
    where: Section III, Theorem 1
    with:
      beta: 2
      eta: 0.7
      X: WE(eta, beta)
      Z: exponential(1)
      s: closest(X, loglogistic).shape
      e: closest(X, loglogistic).scale
      k: (beta - s) / beta
      same(u): u
      power(u): u**beta
      L(u): log((eta * e)**s + u**(s / beta))
      M(u): log1p((u / e)**s)
      ratio(u): (u**(1 / beta) / (eta * e))**s
      half: 'E(Z, lambda u: 1 / (1 + ratio(u)))'
      tilted: 'E(Z, lambda u: log(u) / beta / (1 + 1 / ratio(u)))'
      am(shape): log(beta / shape) + k * E(Z, log) - 1 - s * log(eta * e) + 2 * E(Z, L)
    claims:
      - id: lemma1
        what: Lemma 1, the shape and scale at which the mean log-density of the log-logistic is greatest
        printed: $\max E_{WE}\ln f_{LL}(X; \varepsilon, \sigma)$ is at $\tilde\varepsilon, \tilde\sigma$
        with: {score(d): 'E(X, lambda u: logpdf(d, u))'}
        as_printed: '[argmax(lambda u: score(LL(e, u)), 1, 5), argmax(lambda u: score(LL(u, s)), 0.5, 3)]'
        value: '[s, e]'
      - {id: normal, printed: for Weibull data $T$ is asymptotically normal, holds: 0 < AV_WE(1) < inf}
      - id: eq3.1
        what: (3.1)
        printed: >-
          $\ln\frac{\beta}{\sigma} + \frac{\beta - \tilde\sigma}{\beta}E\ln Z - 1 - \tilde\sigma\ln(\eta\tilde\varepsilon)
          + 2E\ln[(\eta\tilde\varepsilon)^{\tilde\sigma} + Z^{\tilde\sigma/\beta}]$
        as_printed: am(1)
        value: AM_WE(beta)
        damage: the first $\sigma$ has no tilde in our copy
        corrected: am(s)
        correction: with a tilde on its first $\sigma$
      - id: eq3.2
        what: (3.2), where $k = (\beta - \tilde\sigma)/\beta$ and $L$ is the last logarithm of (3.1)
        printed: $k^2 V(\ln Z) + 1 + 4V(L) - 2k Cov(Z, \ln Z) + 4k Cov(\ln Z, L) - 4Cov(Z, L)$
        as_printed: >-
          k**2 * Var(Z, log) + 1 + 4 * Var(Z, L) - 2 * k * Cov(Z, same, log) + 4 * k * Cov(Z, log, L)
          - 4 * Cov(Z, same, L)
        value: AV_WE(beta)
        at: [{beta: 0.5}, {beta: 2}]
      - id: eq3.3
        what: (3.3)
        printed: >-
          $\ln\sigma + \frac{\sigma - 1}{\beta}E\ln Z + (\sigma + 1)\ln\eta + \sigma\ln\varepsilon
          - 2E\ln[(\eta\varepsilon)^\sigma + Z^{\sigma/\beta}]$
        as_printed: log(s) + (s - 1) / beta * E(Z, log) + (s + 1) * log(eta) + s * log(e) - 2 * E(Z, L)
        value: 'E(X, lambda u: logpdf(LL(e, s), u))'
      - id: eq3.4
        what: (3.4), where $R = (Z^{1/\beta}/\eta\tilde\varepsilon)^{\tilde\sigma}$
        printed: >-
          $\frac{1}{\tilde\sigma} + \frac{1}{\beta}E\ln Z + \ln\eta + \ln\tilde\varepsilon
          - 2\ln(\eta\tilde\varepsilon)E\frac{1}{1 + R} - 2E\frac{\ln Z^{1/\beta}}{1 + R^{-1}} = 0$
        as_printed: -1 / (E(Z, log) / beta + log(eta) + log(e) - 2 * log(eta * e) * half - 2 * tilted)
        value: s
      - {id: eq3.5, what: (3.5), printed: '$E\frac{1}{1 + R} = \frac{1}{2}$', as_printed: 1 / 2, value: half}
      - id: eq3.6
        what: (3.6)
        printed: $\frac{1}{\tilde\sigma} + \frac{1}{\beta}E\ln Z - 2E\frac{\ln Z^{1/\beta}}{1 + R^{-1}} = 0$
        as_printed: 1 / (2 * tilted - E(Z, log) / beta)
        value: s
      - id: AM-proof
        what: $AM_{WE}$ in the proof
        printed: >-
          $\ln\beta + \beta\ln\eta + \frac{\beta - 1}{\beta}E\ln Z - (\beta - 1)\ln\eta - 1 - \ln\tilde\sigma
          - \frac{\tilde\sigma - 1}{\beta}E\ln Z - (\tilde\sigma + 1)\ln\eta - \tilde\sigma\ln\tilde\varepsilon + 2E L$
        as_printed: >-
          log(beta) + beta * log(eta) + (beta - 1) / beta * E(Z, log) - (beta - 1) * log(eta) - 1 - log(s)
          - (s - 1) / beta * E(Z, log) - (s + 1) * log(eta) - s * log(e) + 2 * E(Z, L)
        value: AM_WE(beta)
      - id: AV-proof
        what: $AV_{WE}$ in the proof, where $M = \ln[1 + (X/\tilde\varepsilon)^{\tilde\sigma}]$
        printed: >-
          $(\beta - \tilde\sigma)^2 V(\ln X) + \eta^{2\beta}V(X^\beta) + 4V(M) - 2\eta^\beta(\beta - \tilde\sigma)Cov(\ln X, X^\beta)
          + 4(\beta - \tilde\sigma)Cov(\ln X, M) - 4\eta^\beta Cov(X^\beta, M)$
        as_printed: >-
          (beta - s)**2 * Var(X, log) + eta**(2 * beta) * Var(X, power) + 4 * Var(X, M)
          - 2 * eta**beta * (beta - s) * Cov(X, log, power) + 4 * (beta - s) * Cov(X, log, M)
          - 4 * eta**beta * Cov(X, power, M)
        value: AV_WE(beta)
  - id: theorem2
    where: Section III, Theorem 2
    with:
      sigma: 2
      eps: 1.4
      X: LL(eps, sigma)
      Y: loglogistic(1)
      b: closest(X, weibull).shape
      h: 1 / closest(X, weibull).scale
      k: (b - sigma) / sigma
      c: (eps * h)**b
      power(y): y**(b / sigma)
      av: >-
        k**2 * Var(Y, log) + 4 * Var(Y, log1p) + c**2 * Var(Y, power) - 2 * c * k * Cov(Y, log, power)
        + 4 * k * Cov(Y, log, log1p) - 4 * c * Cov(Y, power, log1p)
    claims:
      - id: normal
        what: $AV_{LL}$
        printed: for log-logistic data $T$ is asymptotically normal with variance $n \, AV_{LL}$
        holds: finite(AV_LL(1))
        value: AV_LL(1)
        found: $AV_{LL}$ is infinite, so there is no such approximation.
        rests_on: ['table2/*/AV', theorem2/eq3.8]
      - id: lemma2
        what: Lemma 2, the shape and rate at which the mean log-density of the Weibull is greatest
        printed: $\max E_{LL}\ln f_{WE}(X; \eta, \beta)$ is at $\tilde\eta, \tilde\beta$
        with: {score(d): 'E(X, lambda u: logpdf(d, u))'}
        as_printed: '[argmax(lambda u: score(WE(h, u)), 0.5, 1.3), argmax(lambda u: score(WE(u, b)), 0.1, 2)]'
        value: '[b, h]'
      - id: AM-proof
        what: $AM_{LL}$ in the proof
        printed: >-
          $\ln\tilde\beta + \tilde\beta\ln\tilde\eta + \frac{\tilde\beta - \sigma}{\sigma}E\ln Y + \tilde\beta\ln\varepsilon
          - \sigma\ln\varepsilon - (\varepsilon\tilde\eta)^{\tilde\beta}E Y^{\tilde\beta/\sigma} - \ln\sigma
          + \sigma\ln\varepsilon + 2E\ln[1 + Y]$
        as_printed: >-
          log(b) + b * log(h) + k * E(Y, log) + b * log(eps) - sigma * log(eps) - c * E(Y, power) - log(sigma)
          + sigma * log(eps) + 2 * E(Y, log1p)
        value: AM_LL(sigma)
      - id: eq3.7
        what: (3.7)
        printed: >-
          $\ln\frac{\tilde\beta}{\sigma} + \tilde\beta\ln(\tilde\eta\varepsilon) + \frac{\tilde\beta - \sigma}{\sigma}E\ln Y
          - (\varepsilon\tilde\eta)^{\tilde\beta}E Y^{\tilde\beta/\sigma} + 2E\ln[1 + Y]$
        as_printed: log(b / sigma) + b * log(h * eps) + k * E(Y, log) - c * E(Y, power) + 2 * E(Y, log1p)
        value: AM_LL(sigma)
        at: [{sigma: 0.5}, {sigma: 2}]
      - id: eq3.8
        what: (3.8), of which the third term is shown
        printed: $\dots + (\varepsilon\tilde\eta)^{2\tilde\beta} V(Y^{\tilde\beta/\sigma}) - \dots$
        as_printed: av
        value: AV_LL(sigma)
      - id: AV-proof
        what: $AV_{LL}$ in the proof
        printed: $\dots + \tilde\eta^{-2\tilde\beta} V(X^{\tilde\beta}) - \dots$
        as_printed: 'h**(-2 * b) * Var(X, lambda x: x**b)'
        value: AV_LL(sigma)
        damage: its exponents have a minus sign in our copy that may be a stray tilde; the variance is infinite either way
      - id: eq3.9
        what: (3.9)
        printed: >-
          $\ln\beta + \beta\ln\eta + (\beta - 1)(\frac{1}{\sigma}E\ln Y + \ln\varepsilon)
          - (\varepsilon\eta)^\beta E Y^{\beta/\sigma}$
        with: {b: 0.8, h: 0.5}
        as_printed: log(b) + b * log(h) + (b - 1) * (E(Y, log) / sigma + log(eps)) - c * E(Y, power)
        value: 'E(X, lambda x: logpdf(WE(h, b), x))'
      - id: eq3.10
        what: (3.10)
        printed: $\frac{1}{\varepsilon}(1 / E Y^{\tilde\beta/\sigma})^{1/\tilde\beta}$
        as_printed: (1 / E(Y, power))**(1 / b) / eps
        value: h
      - id: eq3.11
        what: (3.11)
        printed: $\frac{1}{\tilde\beta} - \frac{1}{\sigma}\frac{Cov(Y^{\tilde\beta/\sigma}, \ln Y)}{E Y^{\tilde\beta/\sigma}} = 0$
        as_printed: sigma * E(Y, power) / Cov(Y, power, log)
        value: b
  - id: size
    where: Section IV
    claims:
      - id: pcs-WE
        what: $PCS_{WE}$
        printed: $\Phi(\frac{n \times AM_{WE}}{\sqrt{n \times AV_{WE}}})$
        as_printed: Phi(40 * AM_WE(1) / sqrt(40 * AV_WE(1)))
        value: pcs_normal(weibull(1), loglogistic, 40)
      - id: eq4.1
        what: (4.1)
        printed: $Z_{P^*}^2 \times AV_{WE} / AM_{WE}^2$
        as_printed: z**2 * AV_WE(1) / AM_WE(1)**2
        value: 'root(lambda n: pcs_normal(weibull(1), loglogistic, n) - 0.7, 1, 1000)'
      - id: pcs-LL
        what: $PCS_{LL}$
        printed: $\Phi(-\frac{n \times AM_{LL}}{\sqrt{n \times AV_{LL}}})$
        as_printed: Phi(-40 * AM_LL(1) / sqrt(40 * AV_LL(1)))
        value: pcs_normal(loglogistic(1), weibull, 40)
      - id: eq4.2
        what: (4.2)
        printed: $Z_{P^*}^2 \times AM_{LL} / AV_{LL}^2$
        as_printed: z**2 * -0.2 / 9**2
        value: 'root(lambda n: Phi(0.2 * n / sqrt(9 * n)) - 0.7, 1, 1000)'
        corrected: z**2 * 9 / 0.2**2
        correction: with AM and AV exchanged
      - id: falls-with-beta
        what: $n$ at $\beta$ = 0.5 and 5
        printed: the sample size $n$ falls as $\beta$ grows
        holds: n_WE(5) < n_WE(0.5) - 0.01
        value: '[n_WE(0.5), n_WE(5)]'
        found: For Weibull data, formula (4.1) gives $n$ = {1} at every $\beta$.
        follows: decreasing([printed('table3/n', b) for b in betas])
        rests_on: ['table1/*/A?']
      - id: falls-with-sigma
        printed: $n$ falls as $\sigma$ grows
        holds: n_LL(4) < n_LL(0.5) - 0.01
        rests_on: ['table4/n/*', 'table2/*/AV']
      - id: falls-with-distance
        what: the distance at $\beta$ = 0.5 and 5
        printed: the K-S distance grows with the shape, and $n$ falls as it grows
        holds: KS_WE(5) > KS_WE(0.5) + 1e-6 and n_WE(5) < n_WE(0.5) - 0.01
        value: '[KS_WE(0.5), KS_WE(5)]'
        found: For Weibull data the distance is {1} at every shape, and $n$ does not change either.
        follows: increasing([printed('table3/KS', b) for b in betas])
      - {id: n-WE, what: $n$ at $\beta = 0.5$, printed: 133, value: n_WE(0.5), follows: printed('table3/n/0.5')}
      - {id: n-LL, what: $n$ at $\sigma = 0.5$, printed: 84, value: n_LL(0.5), follows: printed('table4/n/0.5')}
      - {id: n-both, what: the larger of the two, printed: 133, value: 'max(n_WE(0.5), n_LL(0.5))'}
      - id: tolerance-range
        what: the distances for Weibull and for log-logistic data
        printed: the K-S distance is at least 0.180 for $\beta \ge 0.5$ and $\sigma \ge 3$
        holds: KS_WE(0.5) >= 0.18 and KS_LL(3) >= 0.18
        value: '[KS_WE(0.5), KS_LL(3)]'
        found: It is {1} for Weibull data and {2} for log-logistic data, whatever the shape.
        follows: printed('table3/KS/0.5') >= 0.18 and printed('table4/KS/3') >= 0.18
      - {id: tolerance-WE, what: '$n$ for Weibull data at $D^* = 0.180$', printed: 133, value: n_WE(0.5), follows: printed('table3/n/0.5')}
      - {id: tolerance-LL, what: '$n$ for log-logistic data at $D^* = 0.180$', printed: 29, value: n_LL(3), follows: printed('table4/n/3')}
      - {id: tolerance-both, what: the larger of the two, printed: 133, value: 'max(n_WE(0.5), n_LL(3))'}
      - id: answer
        what: the simulated sample size
        printed: for $P^* = 0.7$, a sample of 133 is needed when $\beta = \sigma = 0.5$, and also for $D^* = 0.180$
        with:
          small: grid[:6]
          needed(true, rival): crossing(small, [pcs(true, rival, n) for n in small], 0.7)
          both: max(needed(weibull(1), loglogistic), needed(loglogistic(1), weibull))
        holds: both > 100
        value: both
        found: In our simulation {1+} units give that probability of correct selection for both kinds of data, at any shape.
        follows: printed('size/n-WE') == 133
        rests_on: ['table1/0.5/A?', table3/n/0.5, 'size/n-*', 'size/tolerance-[WLb]*']
      - id: other-levels
        what: for Weibull data
        printed: for $P^* = 0.9$ multiply each $n$ by $Z_{0.9}^2 / Z_{0.7}^2$
        holds: abs(n_normal(weibull(1), loglogistic, 0.9) / n_WE(1) - (Phi_inv(0.9) / z)**2) < 1e-9
  - id: data1
    where: Section V, data set 1 (air conditioning)
    with: {x: aircon}
    claims:
      - {id: eta, what: $\hat\eta$, printed: 0.01827, value: '1 / fit(weibull, x).scale'}
      - {id: beta, what: $\hat\beta$, printed: 0.85494, value: 'fit(weibull, x).shape'}
      - {id: loglik-WE, what: Weibull log-likelihood, printed: -152.0068, value: 'loglik(weibull, x)'}
      - {id: sigma, what: $\hat\sigma$, printed: 1.2015, value: 'fit(loglogistic, x).shape'}
      - {id: epsilon, what: $\hat\varepsilon$, printed: 26.61693, value: 'fit(loglogistic, x).scale'}
      - {id: loglik-LL, what: log-logistic log-likelihood, printed: -152.34578, value: 'loglik(loglogistic, x)'}
      - {id: T, what: $T$, printed: 0.3389, value: T(x), follows: printed('data1/loglik-WE') - printed('data1/loglik-LL')}
      - {id: choice, printed: Weibull is preferred, holds: T(x) > 0, value: T(x)}
  - id: data2
    where: Section V, data set 2 (bearings)
    with: {x: bearings}
    claims:
      - {id: eta, what: $\hat\eta$, printed: 0.01217, value: '1 / fit(weibull, x).scale'}
      - {id: beta, what: $\hat\beta$, printed: 2.10490, value: 'fit(weibull, x).shape'}
      - {id: loglik-WE, what: Weibull log-likelihood, printed: -113.67899, value: 'loglik(weibull, x)'}
      - {id: sigma, what: $\hat\sigma$, printed: 0.30078, value: 'fit(loglogistic, x).shape'}
      - {id: epsilon, what: $\hat\varepsilon$, printed: 64.00749, value: 'fit(loglogistic, x).scale'}
      - {id: loglik-LL, what: log-logistic log-likelihood, printed: -113.36619, value: 'loglik(loglogistic, x)'}
      - {id: T, what: $T$, printed: -0.3128, value: T(x), follows: printed('data2/loglik-WE') - printed('data2/loglik-LL')}
      - {id: choice, printed: log-logistic is preferred, holds: T(x) < 0, value: T(x)}

findings:
  - id: infinite-variance
    title: For log-logistic data $AV_{LL}$ is infinite, so Theorem 2 does not give a sample size
    covers: ['table2/*/AV', 'table4/n/*', theorem2/normal, theorem2/eq3.8, size/pcs-LL, size/falls-with-sigma, 'size/*-LL', 'size/*-both']
    show: ['table2/1/AV', 'table4/n/1', theorem2/normal]
    explanation: >-
      The closest Weibull has $\tilde\beta = \sigma/2$, as Table 2 rightly prints. The third term of (3.8) is then a
      multiple of the variance of $\sqrt{Y}$. That needs the mean of $Y$, $\int_0^\infty y(1 + y)^{-2} dy$, which
      diverges. A numerical integrator can return a finite number for it all the same.
    consequence: >-
      The sample sizes of Table 4, their fall with $\sigma$, and the examples of Section IV that use them have no
      basis in Theorem 2. Simulation can take its place: for log-logistic data, 21 units give $P^* = 0.7$ at every shape.
      So every size in Table 4 is enough, and most are larger than needed.
    evidence:
      - what: direct integration of the mean of a unit log-logistic
        covers: ['table2/*/AV']
        value: 'integral(lambda y: y / (1 + y)**2, 0, inf)'
  - id: weibull-moments
    title: $AM_{WE}$ and $AV_{WE}$ in Table 1 are not what (3.1) and (3.2) give
    covers: ['table1/*', 'table3/n/*', size/falls-with-beta, size/answer, 'size/*-WE']
    show: ['table1/[15]/A?', 'table3/n/0.5', size/falls-with-beta, size/answer]
    explanation: >-
      $AM_{WE}$ is a Kullback-Leibler divergence, so it cannot be negative; if it were, more data would favour the
      wrong family more surely. Neither it nor $AV_{WE}$ depends on $\beta$, because a change of shape only stretches
      $\ln x$, and both families are closed under that.
    consequence: >-
      The sample sizes of Table 3 are larger than Weibull data need. But the corrected table covers only such data. When
      the family is unknown, the size to use is the simulated one above.
    slips:
      - what: >-
          for $AM_{WE}$, the term $\tilde\sigma\ln(\eta\tilde\varepsilon)$ of (3.1) is evaluated at $\eta = 1.1$, and
          the other terms at $\eta = 1$ (the same 1.1 recurs in our possible causes for $AM_{LL}$ and the K-S distances,
          but it does not explain $AV_{WE}$ or the entry for $\beta = 0.5$)
        tuned: this term and the value 1.1
        covers: ['table1/*/AM']
        value: AM_WE(beta) - closest(weibull(beta), loglogistic).shape * log(1.1)
  - id: distances
    title: The K-S distances in Tables 3 and 4 are too large, and should not change with the shape
    covers: ['table[34]/KS/*', size/tolerance-range, size/falls-with-distance]
    show: ['table3/KS/0.5', 'table3/KS/5', 'table4/KS/0.5', 'table4/KS/4', 'size/*']
    explanation: >-
      A change of shape only stretches $\ln x$, which leaves a K-S distance as it is. So there is one distance for
      each kind of data.
    consequence: No shape reaches the tolerance $D^* = 0.180$ of the example in Section IV.
    slips:
      - what: >-
          both distribution functions are log-logistic, one with scale 1.1 and the true shape, the other with the two
          closest parameters of Table 1 or 2 as its scale and shape; and they are compared only at whole numbers $x$
        tuned: the scale 1.1, the two families and the whole numbers for both tables at once
        covers: ['table[34]/KS/*']
        value: whole_gap(LL(1.1, shape), LL(rival[0], rival[1]))
  - id: loglogistic-mean
    title: $AM_{LL}$ in Table 2 is not what (3.7) gives
    covers: ['table2/*/AM']
    show: ['table2/0.5/AM', 'table2/4/AM']
    explanation: Formula (3.7) is right, and comes to $1 - \ln\pi$ for every shape.
    consequence: It enters only the sample sizes of Table 4, which the infinite $AV_{LL}$ already rules out.
    slips:
      - what: the factor $(\varepsilon\tilde\eta)^{\tilde\beta}$ of (3.7) is evaluated at $\varepsilon = 1.1$, and the other terms at $\varepsilon = 1$
        tuned: this factor and the value 1.1
        value: AM_LL(sigma) + 1 - 1.1**(sigma / 2)
    evidence:
      - {what: the closed form $1 - \ln\pi$, value: 1 - log(pi)}
  - id: aircon-loglogistic
    title: The log-logistic fit to the air-conditioning data is not at the maximum
    covers: [data1/sigma, data1/epsilon, data1/loglik-LL, data1/T]
    explanation: >-
      For the data as listed, the printed estimates do not quite give the printed log-likelihood, and the estimates below
      give a higher one.
    consequence: The Weibull is still preferred, by a little less.
  - id: aircon-weibull
    title: The Weibull log-likelihood of the air-conditioning data is a little too low
    covers: [data1/loglik-WE]
    explanation: >-
      The estimates are right to within 0.3%, and for the data as listed they give our value below. Gupta and Kundu (2003)
      print −152.007 for the same data, so another version of the data may be in circulation.
    consequence: The choice of the Weibull stands.
    slips:
      - what: the observation 23 is entered as 26, though that would not explain the log-logistic log-likelihood
        tuned: this one of many possible changes
        define: {x: 'join([26], aircon[1:])'}
  - id: reciprocal
    title: The log-logistic shape for the bearings seems to be printed as its reciprocal
    covers: [data2/sigma]
    explanation: >-
      The printed value seems to belong to the other usual form, in which $\sigma$ is the scale of $\ln x$. Its
      reciprocal is within 1% of the estimate below, which is for the form (2.2).
    consequence: The printed log-likelihood is within 0.001 of the maximum, and the choice of the log-logistic stands.
  - id: formula-4.2
    title: Formula (4.2) has $AM_{LL}$ and $AV_{LL}$ exchanged
    covers: [size/eq4.2]
    consequence: This is a misprint only. Table 4 was computed with them the right way round.
