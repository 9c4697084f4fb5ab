format: 1
id: dey2010
title: Log-normal against log-logistic
citation: >-
  A. K. Dey and D. Kundu (2010). Discriminating between the log-normal and log-logistic distributions.
  Communications in Statistics – Theory and Methods 39, 280–292.
version: >-
  text extracted from the authors' manuscript, without its figures, and transcribed by an AI model; the journal version may differ
question: >-
  How often does the ratio of maximised likelihoods choose rightly between a log-normal and a log-logistic distribution,
  and how can the normal approximation be corrected for small samples?
outcome: >-
  The limits and the probabilities of correct selection agree with ours, but for one entry. One conclusion changes: the
  TTT plot does not favour the log-logistic for the bearings. The rest are small corrections to fits, formulas and remarks.
confirmed:
  - The numerical values of AM and AV in Section 3 are right, and our results are consistent with all four theorems.
  - In Tables 1 and 2, the simulated probabilities of correct selection (PCS) agree with our simulation, and the asymptotic ones with our limits.
  - In small samples a true log-normal is chosen far more often than a true log-logistic, as the paper observes.
  - The likelihood prefers the log-normal for both data sets.
  - For the bearings, the printed estimates of both families give log-likelihoods within 0.001 of the maxima.
not_checked:
  - Figures 1 to 3, which our copy lacks. We drew the TTT plot from the data.
  - The reasoning of the lemmas and proofs. We checked their formulas numerically.
summary: >-
  Both families are location-scale in $\ln x$, so nothing depends on the parameters. The paper writes
  $LN(\eta, \theta)$ and $LL(\sigma, \xi)$, where $\sigma$ is the reciprocal of our log-logistic shape. Its $T$ is
  log-normal minus log-logistic, but it quotes AM as positive for either kind of data.
replications: 1000

data:
  aircon: aircon
  bearings: bearings

define:
  LN(eta, theta): lognormal(eta, theta)
  LL(sigma, xi): loglogistic(1 / sigma, xi)
  N: lognormal(1)
  L: loglogistic(1)
  T(x): loglik(lognormal, x) - loglik(loglogistic, x)
  sizes: '[20, 40, 60, 80, 100, 500]'
  # The corrections are cubics in 1/n, fitted to the simulated mean and variance of T at these n.
  grid: '[10, 12, 15, 20, 25, 30, 40, 60, 80, 100]'
  lead_LN(n): simulate_T(N, lognormal, loglogistic, n)
  lead_LL(n): simulate_T(L, loglogistic, lognormal, n)
  refit(limit, simulated): join([limit], polyfit(grid, [simulated(n) / n - limit for n in grid], [-1, -2, -3]))
  AM_LN_fit: 'refit(AM(N, loglogistic), lambda n: mean(lead_LN(n)))'
  AV_LN_fit: 'refit(AV(N, loglogistic), lambda n: variance(lead_LN(n)))'
  AM_LL_fit: 'refit(AM(L, lognormal), lambda n: mean(lead_LL(n)))'
  AV_LL_fit: 'refit(AV(L, lognormal), lambda n: variance(lead_LL(n)))'
  # The paper's own cubics for log-logistic data, which Section 4 below checks against simulation.
  AM_LL_paper: '[0.0144, -0.2681, -0.4322, 4.8427]'
  AV_LL_paper: '[0.0486, -0.7521, 5.6154, -18.5252]'
  cubic(c, n): c[0] + c[1] / n + c[2] / n**2 + c[3] / n**3
  corrected_pcs(am, av, n): Phi(sqrt(n) * cubic(am, n) / sqrt(cubic(av, n)))
  expected(d, x, low, high): len(x) * (cdf(d, high) - cdf(d, low))
  chi2(d, x, cuts): >-
    sum((count(x, cuts[i], cuts[i + 1]) - expected(d, x, cuts[i], cuts[i + 1]))**2
    / expected(d, x, cuts[i], cuts[i + 1]) for i in seq(0, 4))
  stephens(distance, n): ks_p_limit(distance * (sqrt(n) + 0.12 + 0.11 / sqrt(n)), 1)

tables:
  - number: 1
    caption: 'PCS for log-normal data: simulated (MC), asymptotic (AS), and with our refitted correction (ASC)'
    decimals: 3
    rows:
      - items:
          - {id: MC, value: 'pcs(N, loglogistic, n)'}
          - {id: AS, value: 'pcs_normal(N, loglogistic, n)'}
          - {id: ASC, value: 'corrected_pcs(AM_LN_fit, AV_LN_fit, n)'}
    columns: [{name: n, label: $n$, values: [20, 40, 60, 80, 100, 500]}]
    printed: |
      0.77 0.78 0.79 0.81 0.82 0.96
      0.64 0.70 0.73 0.77 0.79 0.97
      0.73 0.74 0.77 0.79 0.81 0.96
  - number: 2
    caption: >-
      PCS for log-logistic data: simulated (MC), asymptotic (AS), and with our refitted correction (ASC). The last ASC,
      which the paper misprints, is from the paper's own correction.
    decimals: 3
    rows:
      - items:
          - {id: MC, value: 'pcs(L, lognormal, n)'}
          - {id: AS, value: 'pcs_normal(L, lognormal, n)'}
          - {id: ASC, value: 'corrected_pcs(AM_LL_fit, AV_LL_fit, n)'}
    columns: [{name: n, label: $n$, values: [20, 40, 60, 80, 100, 500]}]
    cells:
      ASC/500: {value: 'corrected_pcs(AM_LL_paper, AV_LL_paper, n)'}
    printed: |
      0.42 0.53 0.61 0.66 0.69 0.94
      0.62 0.66 0.69 0.72 0.74 0.93
      0.51 0.60 0.65 0.69 0.72 0.94
  - number: 3
    caption: Observed and expected frequencies for the air-conditioning data
    decimals: 2
    rows:
      - label: Interval
        items:
          - {id: 0-15, label: 0–15, with: {low: 0, high: 15}}
          - {id: 15-30, label: 15–30, with: {low: 15, high: 30}}
          - {id: 30-60, label: 30–60, with: {low: 30, high: 60}}
          - {id: 60-100, label: 60–100, with: {low: 60, high: 100}}
          - {id: 100-, label: 100–, with: {low: 100, high: inf}}
    columns:
      - items:
          - {id: observed, label: Observed, value: 'count(aircon, low, high)', decimals: 0}
          - {id: LN, label: Expected (LN), value: 'expected(fit(lognormal, aircon), aircon, low, high)'}
          - id: LL
            label: Expected (LL)
            value: expected(fit(loglogistic, aircon), aircon, low, high)
    printed: |
      11 9.33 9.39
      5  6.01 6.88
      3  5.91 6.37
      6  3.57 3.21
      5  5.18 4.15
  - number: 4
    caption: Observed and expected frequencies for the bearing data
    decimals: 2
    rows:
      - label: Interval
        items:
          - {id: 0-35, label: 0–35, with: {low: 0, high: 35}}
          - {id: 35-55, label: 35–55, with: {low: 35, high: 55}}
          - {id: 55-80, label: 55–80, with: {low: 55, high: 80}}
          - {id: 80-100, label: 80–100, with: {low: 80, high: 100}}
          - {id: 100-, label: 100–, with: {low: 100, high: inf}}
    columns:
      - items:
          - {id: observed, label: Observed, value: 'count(bearings, low, high)', decimals: 0}
          - {id: LN, label: Expected (LN), value: 'expected(fit(lognormal, bearings), bearings, low, high)'}
          - id: LL
            label: Expected (LL)
            value: expected(fit(loglogistic, bearings), bearings, low, high)
    printed: |
      3 2.92 2.71
      7 6.04 5.95
      5 6.48 6.91
      3 3.15 3.18
      5 4.41 4.25
  - number: S1
    caption: >-
      The small-sample corrections, refitted by least squares to our simulated mean and variance of $T$ for $n$
      from 10 to 100. The coefficients are strongly correlated: use each polynomial whole, and not below $n = 10$.
    rows:
      - items:
          - {id: AM_LN, label: '$AM_{LN}$', with: {c: AM_LN_fit}}
          - {id: AV_LN, label: '$AV_{LN}$', with: {c: AV_LN_fit}}
          - {id: AM_LL, label: '$AM_{LL}$', with: {c: AM_LL_fit}}
          - {id: AV_LL, label: '$AV_{LL}$', with: {c: AV_LL_fit}}
    columns:
      - items:
          - {id: limit, label: Limit, value: 'c[0]'}
          - {id: first, label: $1/n$, value: 'c[1]'}
          - {id: second, label: $1/n^2$, value: 'c[2]'}
          - {id: third, label: $1/n^3$, value: 'c[3]'}

figures:
  - number: 1
    caption: Empirical and fitted survival functions for the air-conditioning data
    x_range: [0, 300]
    x_label: Hours
    y_label: $S(x)$
    layers:
      - {steps: 'join(1 - seq(0, 30) / 30, [0])', x: 'join([0], sort(aircon), [300])', label: Data}
      - {line: 'sf(fit(lognormal, aircon), x)', label: Log-normal}
      - {line: 'sf(fit(loglogistic, aircon), x)', label: Log-logistic}
  - number: 2
    caption: Empirical and fitted survival functions for the bearing data
    x_range: [0, 200]
    x_label: Million revolutions
    y_label: $S(x)$
    layers:
      - {steps: 'join(1 - seq(0, 23) / 23, [0])', x: 'join([0], sort(bearings), [200])', label: Data}
      - {line: 'sf(fit(lognormal, bearings), x)', label: Log-normal}
      - {line: 'sf(fit(loglogistic, bearings), x)', label: Log-logistic}
  - number: 3
    caption: Empirical scaled TTT transform of the bearing data
    x_range: [0, 1]
    x_label: $r/n$
    y_label: $\phi_n(r/n)$
    layers:
      - {points: 'join([0], ttt(bearings))', x: 'seq(0, 23) / 23', label: Data}
      - {line: x, label: Constant hazard}

sections:
  - id: shapes
    where: Section 1
    with: {x: 'seq(0.1, 12, 0.1)', h: 'hazard(loglogistic(3), x)'}
    claims:
      - id: log-concave
        what: the second derivative of $\ln f$ for $LN(1, 1)$ at $x = 3$
        printed: log-normal densities are always log-concave
        with: {bend(t): 'derivative(lambda u: derivative(lambda s: logpdf(N, s), u), t)'}
        holds: all(bend(t) <= 0 for t in [0.5, 3, 10])
        value: bend(3)
        found: For $LN(1, 1)$ the second derivative of $\ln f$ is $\ln x / x^2$, which is positive for $x > 1$.
        aside: true
      - id: lognormal-hazard
        printed: the log-normal hazard rises and then falls
        holds: hazard(N, 0.05) < hazard(N, 0.6) > hazard(N, 5)
      - id: loglogistic-density
        printed: the log-logistic density is decreasing or unimodal
        holds: decreasing(pdf(loglogistic(0.8), x)) and mode(loglogistic(3)) > 0
      - id: loglogistic-hazard
        printed: the log-logistic hazard falls, or rises and then falls
        holds: decreasing(hazard(loglogistic(0.8), x)) and increasing(h[:12]) and decreasing(h[12:])
  - id: introduction
    where: Section 1
    claims:
      - id: asymptotic-good
        what: 'taken to mean within 0.05 from $n = 60$; the asymptotic and the simulated PCS for log-logistic data'
        printed: the asymptotic PCS works well even for moderate samples
        with:
          gap: >-
            max(max(abs(pcs(N, loglogistic, n) - pcs_normal(N, loglogistic, n)),
            abs(pcs(L, lognormal, n) - pcs_normal(L, lognormal, n))) for n in sizes[2:])
        holds: gap < 0.05
        value: '[pcs_normal(L, lognormal, 40), pcs(L, lognormal, 40), pcs_normal(L, lognormal, 80), pcs(L, lognormal, 80)]'
        found: >-
          For log-logistic data it is {1%} at $n = 40$, where our simulation gives {2%}. At $n = 80$ it is still {3%}
          against {4%}.
        aside: true
  - id: models
    where: Section 2
    with: {x: bearings, n: len(x), F: 'fit(lognormal, x)', s: '1 / fit(loglogistic, x).shape', xi: 'fit(loglogistic, x).scale'}
    claims:
      - id: eq1
        what: (1)
        printed: $\frac{1}{\sqrt{2\pi x\eta}} e^{-\frac{1}{2}\frac{(\ln x - \ln\theta)^2}{\eta^2}}$
        with: {kernel: exp(-(log(1.3) - log(2))**2 / 0.7**2 / 2)}
        as_printed: kernel / sqrt(2 * pi * 1.3 * 0.7)
        value: pdf(LN(0.7, 2), 1.3)
        damage: the root sign runs too far in our copy
        corrected: kernel / (sqrt(2 * pi) * 1.3 * 0.7)
        correction: with the root over $2\pi$ alone
      - id: eq2
        what: (2)
        printed: $\frac{1}{\sigma x} \frac{e^{(\ln x - \ln\xi)/\sigma}}{(1 + e^{(\ln x - \ln\xi)/\sigma})^2}$
        with: {e: exp((log(1.3) - log(2)) / 0.7)}
        as_printed: e / (1 + e)**2 / (0.7 * 1.3)
        value: pdf(LL(0.7, 2), 1.3)
      - id: eq7
        what: (7)
        printed: >-
          $n[-\frac{1}{2}(\ln\pi + \ln 2 + 1) - \frac{1}{\hat\sigma}\ln\tilde X - \ln\hat\eta + \ln\hat\sigma
          + \frac{1}{\hat\sigma}\ln\hat\xi + \frac{2}{n}\sum \ln(1 + e^{(\ln X_i - \ln\hat\xi)/\hat\sigma})]$
        as_printed: >-
          n * (-(log(pi) + log(2) + 1) / 2 - mean(log(x)) / s - log(F.shape) + log(s) + log(xi) / s
          + 2 / n * sum(log(1 + exp((log(x) - log(xi)) / s))))
        value: T(x)
      - id: theta-hat
        what: $\hat\theta$, after (7)
        printed: $(\prod X_i)^{1/n}$
        as_printed: exp(mean(log(x)))
        value: F.scale
      - id: eta-hat
        what: $\hat\eta$, after (7)
        printed: $\frac{1}{n}\sum (\ln X_i - \ln\hat\theta)^2$
        as_printed: mean((log(x) - log(F.scale))**2)
        value: F.shape
        damage: a root sign or a square is missing in our copy
        corrected: sqrt(mean((log(x) - log(F.scale))**2))
        correction: with a root sign over the right side
      - id: log-scale
        printed: $T$ is the same for $\ln X$ under the normal and logistic distributions
        with:
          z: (log(x) - log(xi)) / s
          logistic: sum(z - log(s) - 2 * log1p(exp(z)))
          normal: -n / 2 * (log(2 * pi * F.shape**2) + 1)
        holds: abs(normal - logistic - T(x)) < 1e-8
      - id: parameter-free
        printed: the distribution of $T$ is free of the parameters
        holds: abs(T(x) - T(7 * x**0.3)) < 1e-8
  - id: lognormal
    where: Section 3, log-normal data
    with:
      s: 1 / closest(N, loglogistic).shape
      xi: closest(N, loglogistic).scale
      softplus(sigma, scale): 'E(N, lambda x: log1p((x / scale)**(1 / sigma)))'
    claims:
      - {id: theorem1, what: Theorem 1, printed: $T$ is asymptotically normal, holds: '0 < AV(N, loglogistic) < inf'}
      # Our copy has the logarithm in both lemmas and in g, and lacks it in just these two places, which lie far apart.
      - id: eq8-first
        what: the first line of (8), and again in the proof of Theorem A.1
        printed: $E_{LN}(f_{LL}(X; \sigma, \xi))$
        as_printed: 'E(N, lambda x: pdf(LL(0.6, 1.2), x))'
        value: -log(1.2) / 0.6 - 2 * softplus(0.6, 1.2) - log(0.6)
        corrected: 'E(N, lambda x: logpdf(LL(0.6, 1.2), x))'
        correction: with $\ln f_{LL}$ for $f_{LL}$
      - id: eq8-middle
        what: (8), second line
        printed: $E[\frac{\ln X - \ln\xi}{\sigma} - 2\ln(1 + e^{(\ln X - \ln\xi)/\sigma}) - \ln\pi - \ln\sigma]$
        as_printed: -log(1.2) / 0.6 - 2 * softplus(0.6, 1.2) - log(pi) - log(0.6)
        value: 'E(N, lambda x: logpdf(LL(0.6, 1.2), x))'
        damage: our copy has $\ln\pi$, which may be a misread $\ln X$
        corrected: -log(1.2) / 0.6 - 2 * softplus(0.6, 1.2) - E(N, log) - log(0.6)
        correction: with $\ln X$ for $\ln\pi$
      - id: eq8
        what: the last line of (8)
        printed: >-
          $-\frac{1}{\sigma}\ln\xi - \frac{2}{\sqrt{2\pi}}\int_0^\infty \frac{1}{x}
          \ln(1 + e^{(\ln x - \ln\xi)/\sigma}) e^{-\frac{1}{2}(\ln x)^2} dx$
        as_printed: -log(1.2) / 0.6 - 2 * softplus(0.6, 1.2)
        value: 'E(N, lambda x: logpdf(LL(0.6, 1.2), x))'
        corrected: -log(1.2) / 0.6 - 2 * softplus(0.6, 1.2) - log(0.6)
        correction: with the term $-\ln\sigma$ of the line above restored
      - {id: sigma, what: $\tilde\sigma_1$, printed: 0.5718, value: s}
      - {id: xi, what: $\tilde\xi_1$, printed: 1.0000, value: xi}
      - id: AM-formula
        what: $AM_{LN}$
        printed: >-
          $-\frac{1}{2}\ln 2 - \frac{1}{2}\ln\pi - \frac{1}{2} + \ln\tilde\sigma_1 + \frac{\ln\tilde\xi_1}{\tilde\sigma_1}
          + 2E\ln(1 + \tilde\xi_1^{-1/\tilde\sigma_1} e^{Z/\tilde\sigma_1})$
        as_printed: -log(2) / 2 - log(pi) / 2 - 1 / 2 + log(s) + log(xi) / s + 2 * softplus(s, xi)
        value: AM(N, loglogistic)
      - {id: AM, what: '$AM_{LN}$', printed: 0.0095, value: 'AM(N, loglogistic)'}
      - id: AV-formula
        what: $AV_{LN}$
        printed: $V[-\frac{1}{2}Z^2 - Z/\tilde\sigma_1 + 2\ln(1 + e^{Z/\tilde\sigma_1}\tilde\xi_1^{-1/\tilde\sigma_1})]$
        as_printed: 'Var(N, lambda x: -log(x)**2 / 2 - log(x) / s + 2 * log1p((x / xi)**(1 / s)))'
        value: AV(N, loglogistic)
      - {id: AV, what: '$AV_{LN}$', printed: 0.0137, value: 'AV(N, loglogistic)'}
  - id: loglogistic
    where: Section 3, log-logistic data
    claims:
      - {id: theorem2, what: Theorem 2, printed: $T$ is asymptotically normal, holds: '0 < AV(L, lognormal) < inf'}
      - id: g
        what: $g(\eta, \theta)$
        printed: $-E[\frac{(\ln X - \ln\theta)^2}{2\eta^2} + \ln X + \ln\eta + \frac{1}{2}\ln(2\pi)]$
        as_printed: '-E(L, lambda x: (log(x) - log(1.2))**2 / (2 * 1.5**2) + log(x) + log(1.5) + log(2 * pi) / 2)'
        value: 'E(L, lambda x: logpdf(LN(1.5, 1.2), x))'
      - id: eta
        what: $\tilde\eta_1$
        printed: $\sqrt{3}$
        as_printed: sqrt(3)
        value: closest(L, lognormal).shape
        corrected: pi / sqrt(3)
        correction: as $\pi/\sqrt{3}$
      - {id: theta, what: $\tilde\theta_1$, printed: 1, value: 'closest(L, lognormal).scale'}
      - id: AM-formula
        what: the second line of $AM_{LL}$
        printed: $E[-2\ln(1 + X) + \frac{3}{2}(\ln X)^2 + \frac{1}{2}\ln 2\pi - \frac{1}{2}\ln 3]$
        with: {form(k): 'E(L, lambda x: -2 * log1p(x) + 3 / 2 * (log(x) / k)**2 + log(2 * pi) / 2 - log(3) / 2 + log(k))'}
        as_printed: form(1)
        value: AM(L, lognormal)
        corrected: form(pi)
        correction: with $\frac{3}{2\pi^2}$ for $\frac{3}{2}$ and $\ln\pi$ added
      - id: AM-closed
        what: the last line of $AM_{LL}$
        printed: $-2 + \frac{1}{3}\pi^2 + \frac{1}{2}\ln 2\pi - \frac{1}{2}\ln 3$
        as_printed: -2 + pi**2 / 3 + log(2 * pi) / 2 - log(3) / 2
        value: AM(L, lognormal)
        corrected: -2 + 1 / 2 + log(pi) + log(2 * pi) / 2 - log(3) / 2
        correction: with $\frac{1}{2} + \ln\pi$ for $\frac{1}{3}\pi^2$
      - {id: AM, what: '$AM_{LL}$, as the divergence of log-logistic from log-normal', printed: 0.0144, value: 'AM(L, lognormal)'}
      - id: AM-sign
        what: the definition of $AM_{LL}$
        printed: $\lim \frac{1}{n}E_{LL}(T) = E_{LL}[\ln f_{LL} - \ln f_{LN}]$
        with: {gap: 'E(L, lambda x: logpdf(L, x) - logpdf(closest(L, lognormal), x))'}
        as_printed: gap
        value: -AM(L, lognormal)
        corrected: -gap
        correction: with the sign of one side reversed, since $T$ is log-normal minus log-logistic
      - id: AV-formula
        what: $AV_{LL}$
        printed: $V[-2\ln(1 + X) + \frac{3}{2}(\ln X)^2 + \ln X]$
        with: {form(k): 'Var(L, lambda x: -2 * log1p(x) + 3 / 2 * (log(x) / k)**2 + log(x))'}
        as_printed: form(1)
        value: AV(L, lognormal)
        corrected: form(pi)
        correction: with $\frac{3}{2\pi^2}$ for $\frac{3}{2}$
      - {id: AV, what: '$AV_{LL}$', printed: 0.0486, value: 'AV(L, lognormal)'}
  - id: results
    where: Section 4
    claims:
      - id: rises-with-n
        what: from $n$ = 20 to 60 to 100 to 500
        printed: the PCS rises with $n$
        holds: >-
          increasing([pcs(N, loglogistic, n) for n in [20, 60, 100, 500]])
          and increasing([pcs(L, lognormal, n) for n in [20, 60, 100, 500]])
      - id: lopsided
        printed: small samples pick a true log-normal more often than a true log-logistic
        holds: all(pcs(N, loglogistic, n) > pcs(L, lognormal, n) for n in sizes[:5])
      - {id: MC-LN, what: 'PCS for log-normal data, $n = 20$', printed: 0.77, value: 'pcs(N, loglogistic, 20)'}
      - {id: MC-LL, what: 'PCS for log-logistic data, $n = 20$', printed: 0.42, value: 'pcs(L, lognormal, 20)'}
      - {id: KS-LL, what: K-S distance for log-logistic data, printed: 0.023, value: 'ks(L, lognormal)'}
      - {id: KS-LN, what: K-S distance for log-normal data, printed: 0.015, value: 'ks(N, loglogistic)'}
      - id: closer
        what: the distances for log-logistic and for log-normal data
        printed: the K-S distances confirm that a log-normal imitates a log-logistic better than the reverse
        holds: ks(L, lognormal) < ks(N, loglogistic)
        value: '[ks(L, lognormal), ks(N, loglogistic)]'
        found: The distance is {1} when a log-normal imitates a log-logistic, and only {2} the other way round.
        aside: true
      - id: AM-LN-correction
        what: corrected $AM_{LN}$
        printed: $0.0095 + 0.0655/n + 0.7270/n^2 - 3.0292/n^3$
        as_printed: cubic([0.0095, 0.0655, 0.7270, -3.0292], n)
        value: mean(lead_LN(n)) / n
        at: [{n: 20}, {n: 40}, {n: 100}]
      - id: AV-LN-correction
        what: the corrected variance $AV_{LN,LL}$
        printed: $0.0906 - 0.0414/n - 0.3945/n^2 + 1.8426/n^3$
        as_printed: cubic([0.0906, -0.0414, -0.3945, 1.8426], n)
        value: variance(lead_LN(n)) / n
        at: [{n: 20}, {n: 40}, {n: 100}]
        corrected: cubic([0.0137, -0.0414, -0.3945, 1.8426], n)
        correction: with 0.0137 in place of 0.0906
      - {id: AV-LN-constant, what: 'the constant of the corrected $AV_{LN}$', printed: 0.0906, value: 'AV(N, loglogistic)'}
      - id: AM-LL-correction
        what: corrected $AM_{LL}$
        printed: $0.0144 - 0.2681/n - 0.4322/n^2 + 4.8427/n^3$
        as_printed: cubic(AM_LL_paper, n)
        value: mean(lead_LL(n)) / n
        at: [{n: 20}, {n: 40}, {n: 100}]
      - id: AV-LL-correction
        what: corrected $AV_{LL}$
        printed: $0.0486 - 0.7521/n + 5.6154/n^2 - 18.5252/n^3$
        as_printed: cubic(AV_LL_paper, n)
        value: variance(lead_LL(n)) / n
        at: [{n: 20}, {n: 40}, {n: 100}]
      - id: n-for-70
        what: the PCS for log-logistic data at $n$ = 80 and 100
        printed: a PCS of 0.70 takes at least 100 units
        holds: pcs(L, lognormal, 80) < 0.7 and pcs(L, lognormal, 100) < 0.705
        value: '[pcs(L, lognormal, 80), pcs(L, lognormal, 100)]'
  - id: data1
    where: Section 5, data set 1 (air conditioning)
    with: {x: aircon, F: 'fit(lognormal, x)', G: 'fit(loglogistic, x)', cuts: '[0, 15, 30, 60, 100, inf]'}
    claims:
      - {id: eta, what: $\hat\eta$, printed: 1.3192, value: F.shape}
      - {id: theta, what: $\hat\theta$, printed: 28.7343, value: F.scale}
      - {id: loglik-LN, what: log-normal log-likelihood, printed: -151.706, value: 'loglik(lognormal, x)'}
      - {id: sigma, what: $\hat\sigma$, printed: 0.7259, value: 1 / G.shape}
      - {id: xi, what: $\hat\xi$, printed: 26.5007, value: G.scale}
      - id: loglik-LL
        what: log-logistic log-likelihood
        printed: -152.3468
        value: loglik(loglogistic, x)
      - {id: choice, printed: log-normal is preferred, holds: T(x) > 0, value: T(x)}
      - {id: KS-LN, what: K-S distance of the log-normal, printed: 0.1047, value: 'ks(F, x)'}
      - id: p-LN
        what: its p-value
        printed: 0.88
        value: ks_p_limit(ks(F, x), 30)
        also: ['ks_p(ks(F, x), 30)', 'stephens(ks(F, x), 30)']
      - id: KS-LL
        what: K-S distance of the log-logistic
        printed: 0.1300
        value: ks(G, x)
      - id: p-LL
        what: p-value of the log-logistic
        printed: 0.69
        value: ks_p_limit(ks(G, x), 30)
        also: ['ks_p(ks(G, x), 30)', 'stephens(ks(G, x), 30)']
        follows: ks_p_limit(printed('data1/KS-LL'), 30)
      - {id: KS-choice, printed: the log-normal is closer to the data, holds: 'ks(F, x) < ks(G, x)', value: '[ks(F, x), ks(G, x)]'}
      - id: KS-fits
        what: K-S distance between the fits
        printed: 0.043
        value: ks(F, G)
        follows: floor(1000 * ks(F, LL(printed('data1/sigma'), printed('data1/xi')))) / 1000
      - id: chi2-LN
        what: $\chi^2$ of the log-normal
        printed: 3.562
        value: chi2(F, x, cuts)
        follows: >-
          sum((printed('table3', i, 'observed') - printed('table3', i, 'LN'))**2 / printed('table3', i, 'LN')
          for i in ['0-15', '15-30', '30-60', '60-100', '100-'])
      - id: chi2-LL
        what: $\chi^2$ of the log-logistic
        printed: 5.172
        value: chi2(G, x, cuts)
        follows: >-
          sum((printed('table3', i, 'observed') - printed('table3', i, 'LL'))**2 / printed('table3', i, 'LL')
          for i in ['0-15', '15-30', '30-60', '60-100', '100-'])
      - id: chi2-choice
        printed: $\chi^2$ favours the log-normal
        holds: chi2(F, x, cuts) < chi2(G, x, cuts)
        value: '[chi2(F, x, cuts), chi2(G, x, cuts)]'
  - id: data2
    where: Section 5, data set 2 (bearings)
    with: {x: bearings, F: 'fit(lognormal, x)', G: 'fit(loglogistic, x)', cuts: '[0, 35, 55, 80, 100, inf]'}
    claims:
      - {id: eta, what: $\hat\eta$, printed: 0.5215, value: F.shape}
      - {id: theta, what: $\hat\theta$, printed: 63.4890, value: F.scale}
      - {id: loglik-LN, what: log-normal log-likelihood, printed: -113.1017, value: 'loglik(lognormal, x)'}
      - {id: sigma, what: $\hat\sigma$, printed: 0.3008, value: 1 / G.shape}
      - {id: xi, what: $\hat\xi$, printed: 64.0075, value: G.scale}
      - id: loglik-LL
        what: log-logistic log-likelihood
        printed: -113.3662
        value: loglik(loglogistic, x)
      - {id: choice, printed: log-normal is preferred, holds: T(x) > 0, value: T(x)}
      - id: KS-LN
        what: K-S distance of the log-normal
        printed: 0.0901
        value: ks(F, x)
      - id: p-LN
        what: its p-value
        printed: 0.99
        value: ks_p_limit(ks(F, x), 23)
        also: ['ks_p(ks(F, x), 23)', 'stephens(ks(F, x), 23)']
      - id: KS-LL
        what: K-S distance of the log-logistic
        printed: 0.0937
        value: ks(G, x)
      - id: p-LL
        what: its p-value
        printed: 0.98
        value: ks_p_limit(ks(G, x), 23)
        also: ['ks_p(ks(G, x), 23)', 'stephens(ks(G, x), 23)']
      - id: KS-fits
        what: K-S distance between the fits
        printed: 0.018
        value: ks(F, G)
      - id: chi2-LN
        what: $\chi^2$ of the log-normal
        printed: 0.579
        value: chi2(F, x, cuts)
        follows: >-
          sum((printed('table4', i, 'observed') - printed('table4', i, 'LN'))**2 / printed('table4', i, 'LN')
          for i in ['0-35', '35-55', '55-80', '80-100', '100-'])
      - id: chi2-LL
        what: $\chi^2$ of the log-logistic
        printed: 0.887
        value: chi2(G, x, cuts)
        follows: >-
          sum((printed('table4', i, 'observed') - printed('table4', i, 'LL'))**2 / printed('table4', i, 'LL')
          for i in ['0-35', '35-55', '55-80', '80-100', '100-'])
      - id: equally-close
        what: taken to mean within 0.01
        printed: the two fits are about equally close to the data
        holds: abs(ks(F, x) - ks(G, x)) < 0.01
        value: '[ks(F, x), ks(G, x)]'
      - id: hard
        what: taken to mean that $|T|$ is below one
        printed: the two are hard to tell apart here
        holds: abs(T(x)) < 1
        value: T(x)
      - id: ttt
        what: the empirical scaled TTT transform
        printed: $(\sum_{i=1}^r x_{i:n} + (n - r) x_{r:n}) / \sum_{i=1}^n x_{i:n}$
        as_printed: (sum(sort(x)[:9]) + 14 * sort(x)[8]) / sum(x)
        value: sum(min(t, sort(x)[8]) for t in x) / sum(x)
      - id: concave
        what: taken to mean that it stays above the diagonal
        printed: the TTT plot is concave, which points to a rising hazard
        holds: min((ttt(x) - seq(1, 23) / 23)[:22]) > 0
      - id: increasing-hazard
        what: the times at which the fitted log-logistic and log-normal hazards peak
        printed: a log-logistic hazard can be increasing and a log-normal one cannot, so the TTT plot favours the log-logistic
        holds: any(increasing(hazard(loglogistic(k), [1, 3, 10])) for k in [0.5, 1, 2, G.shape, 10, 100])
        value: '[argmax(lambda t: hazard(d, t), 20, 400) for d in [G, F]]'
        found: >-
          Both fitted hazards rise and then fall within the range of the data. The log-logistic one peaks at {1}, and the
          log-normal one later, at {2}.
  - id: appendix
    where: Appendix
    with: {c1: '1 / closest(N, loglogistic).shape', z: 'seq(0, 4, 0.0005)'}
    claims:
      - id: theoremA1
        what: Theorem A.1
        printed: the K-S distance for log-normal data is free of the parameters
        holds: abs(ks(LN(0.3, 5), loglogistic) - ks(N, loglogistic)) < 1e-8
      - id: proportional
        what: the proof of Theorem A.1
        printed: $\tilde\sigma = c_1\eta$
        as_printed: c1 * 0.3
        value: 1 / closest(LN(0.3, 5), loglogistic).shape
      - id: scale-proportional
        what: the proof of Theorem A.1, where $c = 1$ and so $c_2 = 0$
        printed: $\tilde\xi = c\theta$
        as_printed: 5 * closest(LN(0.3, 1), loglogistic).scale
        value: closest(LN(0.3, 5), loglogistic).scale
      - id: eq9-first
        what: (9), first form
        printed: $\sup_x |\Phi(\frac{\ln x}{\eta}) - \frac{e^{\ln(x/\xi)^{1/\sigma}}}{1 + e^{\ln(x/\xi)^{1/\sigma}}}|$
        with: {x: exp(0.3 * z), odds: x**(1 / (0.3 * c1))}
        as_printed: max(abs(Phi(log(x) / 0.3) - odds / (1 + odds)))
        value: ks(LN(0.3, 1), loglogistic)
      - id: eq9
        what: the last form of (9)
        printed: $\sup_z |\Phi(z) - \frac{c_3 e^{c_1 z}}{1 + c_3 e^{c_1 z}}|$
        as_printed: max(abs(Phi(z) - 1 / (1 + exp(-c1 * z))))
        value: ks(N, loglogistic)
        corrected: max(abs(Phi(z) - 1 / (1 + exp(-z / c1))))
        correction: with $z/c_1$ for $c_1 z$
      - id: same-scale
        what: the proof of Theorem A.2
        printed: $\tilde\theta = \xi$
        as_printed: 5
        value: closest(LL(0.3, 5), lognormal).scale
      - id: eta
        what: $\tilde\eta$ in the proof of Theorem A.2
        printed: $\sqrt{3}$
        as_printed: sqrt(3)
        value: closest(LL(sigma, 5), lognormal).shape
        at: [{sigma: 0.3}, {sigma: 1}]
        corrected: sigma * pi / sqrt(3)
        correction: as $\sigma\pi/\sqrt{3}$
      - id: theoremA2
        what: Theorem A.2
        printed: the K-S distance for log-logistic data is free of the parameters
        holds: abs(ks(LL(0.3, 5), lognormal) - ks(L, lognormal)) < 1e-8

findings:
  - id: increasing-hazard
    title: The TTT plot gives no ground to prefer the log-logistic for the bearings
    covers: [data2/increasing-hazard]
    evidence:
      - what: the closed form of the log-logistic peak, and the root of the log-normal hazard's slope
        value: >-
          [G.scale * (G.shape - 1)**(1 / G.shape),
          root(lambda t: t * hazard(F, t) - 1 - log(t / F.scale) / F.shape**2, 20, 400)]
    explanation: >-
      No log-logistic hazard increases throughout. It either decreases, or rises and then falls, as Section 1 of the
      paper says. A concave TTT plot therefore does not separate it from the log-normal.
    consequence: >-
      The preference for the log-logistic loses its support. The paper's other verdict on these data stands: the two
      families are hard to tell apart, with the likelihood slightly in favour of the log-normal.
  - id: loglogistic-fits
    title: The log-logistic fit to the air-conditioning data is not at the maximum
    covers: [data1/sigma, data1/xi, 'data1/*-LL', data1/KS-fits, 'table3/*/LL']
    show: [data1/sigma, data1/xi, data1/loglik-LL, data1/KS-LL, data1/KS-fits, data1/chi2-LL]
    explanation: >-
      The printed log-likelihood is that of the printed estimates, but a higher one exists. The distances, the expected
      frequencies of Table 3 and $\chi^2$ follow from those estimates.
    consequence: The log-normal is still preferred by all three criteria, though by less.
  - id: lognormal-frequencies
    title: Three expected frequencies in Table 3 are a little off
    show: ['table3/15-30/LN', 'table3/30-60/LN', 'table3/60-100/LN', data1/chi2-LN]
    covers: ['table3/*/LN', 'data1/chi2-LN']
    explanation: The log-normal estimates are right, and give our frequencies below. The first two differ by less than 1%, and are listed because they also enter $\chi^2$. The printed $\chi^2$ follows from the printed frequencies.
    consequence: The log-normal still has the smaller $\chi^2$.
  - id: corrected-pcs
    title: One corrected PCS in Table 2 does not follow from the correction
    covers: [table2/ASC/500]
    explanation: The paper's own correction, at $n = 500$, gives the value below.
    consequence: No conclusion rests on it.
    evidence:
      - what: direct integration of the normal density with the corrected mean and variance
        value: >-
          1 / 2 + integral(lambda t: exp(-t**2 / 2 / (n * cubic(AV_LL_paper, n))), 0, n * cubic(AM_LL_paper, n))
          / sqrt(2 * pi * n * cubic(AV_LL_paper, n))
  - id: moderate-samples
    title: The uncorrected normal approximation is not yet close at moderate sample sizes
    covers: [introduction/asymptotic-good]
    explanation: Table 2 itself shows these gaps.
    consequence: No number changes. At these sizes the simulated row of Table 2 is the safer guide.
  - id: lognormal-likelihood
    title: The log-normal log-likelihood of the air-conditioning data is not that of the printed estimates
    covers: [data1/loglik-LN]
    explanation: The estimates are right to every digit, and give our value below.
    consequence: The log-normal is still preferred.
    evidence:
      - what: the closed form of the log-normal maximum
        value: -len(x) / 2 * (log(2 * pi * mean((log(x) - mean(log(x)))**2)) + 1) - sum(log(x))
  - id: correction-constant
    title: The constant of the corrected variance $AV_{LN,LL}$ is misprinted
    covers: ['results/AV-LN-*']
    show: [results/AV-LN-correction]
    explanation: As $n$ grows, the correction must tend to the limit of Section 3.
    consequence: The corrected PCS in Table 1 are right, so they seem to have been computed with the right constant.
  - id: missing-pi
    title: The closest log-normal to a log-logistic lacks a factor, and the formulas built on it need mending
    covers: [loglogistic/eta, appendix/eta, 'loglogistic/A?-formula', loglogistic/AM-closed]
    explanation: $\tilde\eta$ is the standard deviation of $\ln X$, which for $LL(\sigma, \xi)$ is $\sigma\pi/\sqrt{3}$.
    consequence: The numerical values 0.0144 and 0.0486 are right, and the statement of Theorem A.2 is not affected.
  - id: formulas
    title: Misprints in (8), (9) and the definition of $AM_{LL}$
    covers: [lognormal/eq8-first, lognormal/eq8, loglogistic/AM-sign, appendix/eq9]
    consequence: None of them changes a result.
  - id: closer
    title: A side remark on the K-S distances reads them the wrong way round
    covers: [results/closer]
    explanation: Both printed distances are right, but a better imitation has the smaller distance.
    consequence: The difference in PCS that the remark sets out to explain is real. Only this explanation of it fails.
  - id: log-concave
    title: A log-normal density is not log-concave
    covers: [shapes/log-concave]
    explanation: It is the density of $\ln X$ that is log-concave.
    evidence: [{what: the closed form of the second derivative, value: log(3) / 9}]
    consequence: Nothing else in the paper rests on this remark.
