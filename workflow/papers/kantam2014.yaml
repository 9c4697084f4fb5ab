format: 1
id: kantam2014
title: Linear failure rate against Rayleigh
citation: >-
  R. R. L. Kantam, M. Ch. Priya and M. S. Ravikumar (2014). Discrimination between linear failure rate
  distribution and Rayleigh distribution. Accepted 8 March 2014; our copy does not name the journal.
version: >-
  text extracted from the published version, without its figures, and transcribed by an AI model
question: >-
  Can the correlation of a sorted sample with the scores of a linear failure rate (LFR) distribution tell that
  distribution from a Rayleigh?
outcome: >-
  The distribution theory of Section 1 is right. Our main concern is that the test rejects the samples that fit the null
  distribution best, and has almost no power against the Rayleigh. The percentiles in Tables 1 and 2 are also not those of
  the statistics as defined, but new tables alone would not repair the test.
confirmed:
  - Formulas (1) to (16), which give the LFR distribution and its mode, percentiles and moments, are all right.
  - At $n = 5$, $T^*$ does have more power than $T$ on average over the six null distributions, though both are barely above the level of 5%.
not_checked:
  - Figures 1 to 4, which our copy lacks.
  - The expected order statistics of Bakheet (2006), which we have not seen. We computed our own.
assumed:
  - a test rejects when its statistic is above the percentile, as in Section 4
  - the alternative in Tables 3 and 4 is the Rayleigh distribution, as the title and the captions say
summary: >-
  The Rayleigh is the edge $a = 0$ of the family with hazard $a + bx$. This paper uses no likelihood. Its $T$ and
  $T^*$ are uncentred correlations of the sorted sample with the expected order statistics and with the quantiles
  of the null distribution, and it rejects the null above their 95% point. We follow that method as stated.
replications: 10000

define:
  alphas(a, b, n): order_means(lfr(a, b), n)
  deltas(a, b, n): quantile_scores(lfr(a, b), n)
  null(a, b): lfr(a, b)
  alternative: rayleigh(1)
  point(a, b, scores, P): percentile(simulate_correlation(null(a, b), scores), P)
  power(a, b, scores): above(simulate_correlation(alternative, scores), point(a, b, scores, 0.95))
  # The share of samples from `true` whose T* is above the P point of the null.
  beyond(true, a, b, n, P): above(simulate_correlation(true, deltas(a, b, n)), point(a, b, deltas(a, b, n), P))
  ratio(true, n): simulate_T(true, lfr, rayleigh, n)
  tied(true, n): 1 - above(ratio(true, n))
  cosine(x, s): sum(x * s) / sqrt(sum(x**2) * sum(s**2))
  # The statistic that gives Tables 2 and 4, with s the five largest quantiles from the top down.
  five_terms(true, n, s): 'simulate(true, n, lambda x: cosine(x[:5], s))'
  top_five(a, b, n): deltas(a, b, n)[::-1][:5]
  settings: '[[0.1, 2], [0.1, 4], [0.1, 6], [0.2, 2], [0.2, 4], [0.2, 6]]'
  steep: '[[2.5, 0.5], [3, 0.5], [5, 0.5], [3.5, 1], [5, 1]]'
  raw(d, k): 'E(d, lambda x: x**k)'

tables:
  - number: 1
    caption: Percentiles of $T$ for $n = 5$. The paper heads the last column 0.99; by symmetry it is 0.999.
    decimals: 5
    rows:
      - {name: a, label: $a$, values: [0.1, 0.2]}
      - {name: b, label: $b$, values: [2, 4, 6]}
    columns:
      - name: P
        label: $P$
        values: [0.001, 0.00135, 0.0027, 0.005, 0.01, 0.025, 0.05, 0.1, 0.9, 0.95, 0.975, 0.99, 0.995, 0.9973, 0.99865, 0.999]
    value: point(a, b, alphas(a, b, 5), P)
    printed: |
      0.76334 0.77082 0.78667 0.79709 0.81672 0.8442  0.8677  0.89355 0.99285 0.99611 0.99767 0.99885 0.99919 0.99944 0.99961 0.99965
      0.76925 0.77604 0.7921  0.80226 0.82113 0.84838 0.8718  0.89665 0.99319 0.99632 0.99774 0.99889 0.99921 0.99946 0.99959 0.99963
      0.77129 0.77862 0.79416 0.80426 0.82318 0.8504  0.87382 0.89831 0.99338 0.9964  0.99777 0.99891 0.99922 0.99946 0.9996  0.99964
      0.74395 0.75376 0.76611 0.78124 0.80155 0.83012 0.85494 0.88321 0.99147 0.99541 0.9974  0.9987  0.99912 0.99934 0.99954 0.99959
      0.75505 0.76421 0.77663 0.79013 0.81024 0.83813 0.86228 0.88917 0.99228 0.99584 0.99757 0.9988  0.99916 0.9994  0.99956 0.99963
      0.76334 0.77082 0.78667 0.79709 0.81672 0.8442  0.8677  0.89355 0.99285 0.99611 0.99767 0.99885 0.99919 0.99944 0.99961 0.99965
  - number: 2
    caption: Percentiles of $T^*$. The paper heads the last column 0.99; by symmetry it is 0.999.
    decimals: 5
    rows:
      - {name: a, label: $a$, values: [0.1, 0.2]}
      - {name: b, label: $b$, values: [2, 4, 6]}
      - {name: n, label: $n$, values: [5, 10, 15, 20]}
    columns:
      - name: P
        label: $P$
        values: [0.001, 0.00135, 0.0027, 0.005, 0.01, 0.025, 0.05, 0.1, 0.9, 0.95, 0.975, 0.99, 0.995, 0.9973, 0.99865, 0.999]
    value: point(a, b, deltas(a, b, n), P)
    # In our copy both halves of the row a = 0.2, b = 6, n = 5 have slid sideways, and five entries are lost.
    printed: |
      0.40644  0.40929  0.4343   0.44706  0.46998  0.50303  0.53483  0.57441 0.81026  0.83355  0.85373  0.87167  0.8814   0.89043  0.89498  0.90006
      0.58425  0.59901  0.62019  0.64228  0.66244  0.69022  0.717    0.74884 0.92571  0.93858  0.94779  0.95778  0.96159  0.96404  0.96687  0.96773
      0.62114  0.62911  0.653    0.67318  0.69645  0.7253   0.74993  0.77794 0.94532  0.95649  0.96419  0.97107  0.97378  0.97629  0.97769  0.97855
      0.6271   0.63808  0.65902  0.68001  0.7007   0.7313   0.76267  0.79112 0.95212  0.96274  0.96962  0.97521  0.97834  0.98013  0.98178  0.98254
      0.41737  0.42075  0.44602  0.45846  0.48041  0.5137   0.54532  0.58452 0.81552  0.83825  0.85787  0.87533  0.88473  0.89359  0.89789  0.90289
      0.59449  0.61282  0.63325  0.65312  0.67216  0.70079  0.72566  0.75672 0.92821  0.94047  0.94931  0.95888  0.96266  0.96505  0.96773  0.96853
      0.63176  0.64085  0.66508  0.68576  0.7071   0.73509  0.75931  0.78662 0.94729  0.9579   0.96541  0.97191  0.97447  0.97692  0.97827  0.97923
      0.63767  0.65399  0.67392  0.69226  0.71402  0.74241  0.77259  0.80039 0.95416  0.96424  0.97073  0.97612  0.9791   0.98074  0.98233  0.98308
      0.42239  0.42654  0.45119  0.46405  0.48561  0.51911  0.54986  0.58905 0.81778  0.84041  0.85956  0.87699  0.88631  0.89494  0.89917  0.90414
      0.59962  0.61779  0.63951  0.65663  0.67634  0.70497  0.73007  0.76076 0.92935  0.94138  0.94996  0.95939  0.96312  0.9655   0.96814  0.96888
      0.63592  0.64642  0.67114  0.69185  0.71233  0.73965  0.76368  0.79056 0.94819  0.95856  0.96596  0.97233  0.97477  0.9772   0.97853  0.97953
      0.64525  0.6622   0.68125  0.6971   0.71935  0.74776  0.77694  0.80436 0.95508  0.96492  0.97125  0.97647  0.97942  0.98104  0.98258  0.98332
      0.37181  0.37643  0.39863  0.41548  0.43547  0.46879  0.50205  0.54135 0.79267  0.81735  0.83932  0.85984  0.87022  0.87965  0.88509  0.89041
      0.55412  0.56122  0.5889   0.61367  0.63268  0.6604   0.69052  0.72336 0.91697  0.93196  0.94239  0.95366  0.95786  0.96075  0.96377  0.96495
      0.5895   0.59214  0.62338  0.64345  0.66783  0.69638  0.72385  0.75401 0.93823  0.95131  0.9603   0.96795  0.97136  0.9737   0.97566  0.97655
      0.58513  0.59971  0.62045  0.64634  0.67036  0.70322  0.73389  0.76658 0.9452   0.95745  0.96571  0.97232  0.97584  0.97772  0.98001  0.9808
      0.39057  0.3952   0.41919  0.43444  0.45542  0.48807  0.52072  0.56025 0.80299  0.8268   0.84772  0.86662  0.87686  0.88595  0.89088  0.89605
      0.57138  0.58038  0.60389  0.62734  0.64901  0.67716  0.70561  0.7378  0.92187  0.9358   0.94564  0.95606  0.96004  0.96266  0.96557  0.96659
      0.60504  0.61287  0.63967  0.65948  0.68369  0.71203  0.73793  0.76738 0.94237  0.95444  0.96261  0.96967  0.9728   0.97532  0.97686  0.9777
      0.60811  0.62316  0.64184  0.66559  0.68694  0.71777  0.74979  0.77977 0.94918  0.96058  0.96804  0.97405  0.97734  0.97909  0.98105  0.9818
      0.39929? 0.40404? 0.42843? 0.44174? 0.46458? ?        ?        ?       0.80755? 0.831?   0.85148? 0.86974? 0.87971? 0.88876? ?        ?
      0.57902  0.59229  0.61383  0.63683  0.65721  0.68524  0.7129   0.74456 0.92423  0.93752  0.94699  0.95715  0.96101  0.9635   0.96638  0.9673
      0.61249  0.62247  0.6479   0.66754  0.69109  0.72027  0.74545  0.77384 0.94427  0.95563  0.96359  0.9705   0.97342  0.97595  0.97738  0.97819
      0.6194   0.63116  0.65285  0.67624  0.69592  0.72579  0.7576   0.78695 0.95103  0.96196  0.96903  0.97473  0.97806  0.97971  0.98151  0.98226
  - number: 3
    caption: Power of $T$ against the Rayleigh, at the 5% level
    rows:
      - {name: a, label: $a$, values: [0.1, 0.2]}
      - {name: b, label: $b$, values: [2, 4, 6]}
    columns: [{name: n, label: $n$, values: [5]}]
    value: power(a, b, alphas(a, b, n))
    printed: |
      0.0604
      0.0564
      0.0549
      0.0732
      0.0664
      0.0618
  - number: 4
    caption: Power of $T^*$ against the Rayleigh, at the 5% level
    rows:
      - {name: a, label: $a$, values: [0.1, 0.2]}
      - {name: b, label: $b$, values: [2, 4, 6]}
    columns: [{name: n, label: $n$, values: [5, 10, 15, 20]}]
    value: power(a, b, deltas(a, b, n))
    printed: |
      0.0873 0.0778 0.0756 0.0773
      0.0744 0.0701 0.068  0.0676
      0.0683 0.0669 0.0651 0.0634
      0.1348 0.1107 0.1057 0.1096
      0.1048 0.0922 0.0868 0.0903
      0.0939 0.0835 0.0804 0.0823
  - number: S1
    caption: >-
      Power of the likelihood-ratio test at the 5% level, calibrated by simulation. With the paper's null, the
      evidence for a Rayleigh is a fit on the edge $a = 0$; that is too common to be a 5% event, so the test rejects
      a random share of those samples. With the Rayleigh as null it is the usual test. These nulls are so near the
      Rayleigh that neither has much power.
    rows:
      - label: Null
        items:
          - {id: lfr, label: LFR, value: '0.05 * tied(alternative, n) / tied(null(a, b), n)'}
          - {id: rayleigh, label: Rayleigh, value: 'above(ratio(null(a, b), n), percentile(ratio(alternative, n), 0.95))'}
      - {name: a, label: $a$, values: [0.1, 0.2]}
      - {name: b, label: $b$, values: [2, 4, 6]}
    columns: [{name: n, label: $n$, values: [5, 10, 15, 20]}]
  - number: S2
    caption: Moments, mode, median and the expected order statistics of five, for the six nulls
    rows:
      - {name: a, label: $a$, values: [0.1, 0.2]}
      - {name: b, label: $b$, values: [2, 4, 6]}
    columns:
      - items:
          - {id: mean, label: $\mu$, value: 'mean(lfr(a, b))'}
          - {id: variance, label: $\sigma^2$, value: 'variance(lfr(a, b))'}
          - {id: third, label: "$\\mu_3'$", value: 'moment(lfr(a, b), 3)'}
          - {id: fourth, label: "$\\mu_4'$", value: 'moment(lfr(a, b), 4)'}
          - {id: mode, label: Mode, value: 'mode(lfr(a, b))'}
          - {id: median, label: Median, value: 'quantile(lfr(a, b), 0.5)'}
          - {id: alpha1, label: $\alpha_1$, value: 'alphas(a, b, 5)[0]'}
          - {id: alpha2, label: $\alpha_2$, value: 'alphas(a, b, 5)[1]'}
          - {id: alpha3, label: $\alpha_3$, value: 'alphas(a, b, 5)[2]'}
          - {id: alpha4, label: $\alpha_4$, value: 'alphas(a, b, 5)[3]'}
          - {id: alpha5, label: $\alpha_5$, value: 'alphas(a, b, 5)[4]'}

figures:
  - number: 1
    caption: LFR densities for $b = 0.5$
    x_range: [0, 2]
    y_label: Density
    layers: [{line: 'pdf(lfr(a, 0.5), x)', each: {a: [2.5, 3, 5]}, label: '$a$ = {a}'}]
  - number: 2
    caption: LFR densities for $b = 1$
    x_range: [0, 2]
    y_label: Density
    layers: [{line: 'pdf(lfr(a, 1), x)', each: {a: [3.5, 5]}, label: '$a$ = {a}'}]
  - number: 3
    caption: LFR densities for $a = 0.1$
    x_range: [0, 2.5]
    y_label: Density
    layers: [{line: 'pdf(lfr(0.1, b), x)', each: {b: [2, 4, 6]}, label: '$b$ = {b}'}]
  - number: 4
    caption: LFR densities for $a = 0.2$
    x_range: [0, 2.5]
    y_label: Density
    layers: [{line: 'pdf(lfr(0.2, b), x)', each: {b: [2, 4, 6]}, label: '$b$ = {b}'}]

sections:
  - id: model
    where: Section 1
    with:
      a: 0.7
      b: 3
      x: 0.9
      d: lfr(a, b)
      mu: raw(d, 1)
      H: 'integral(lambda t: a + b * t, 0, x)'
      inverse(p): 'root(lambda t: cdf(d, t) - p, 0, 10)'
    claims:
      - {id: eq1, what: (1), printed: '$\exp[-\int_0^x (h_1(t) + h_2(t)) dt]$', as_printed: exp(-H), value: 'sf(d, x)'}
      - {id: eq2, what: (2), printed: '$1 - \exp[-\int_0^x (h_1(t) + h_2(t)) dt]$', as_printed: 1 - exp(-H), value: 'cdf(d, x)'}
      - {id: eq3, what: (3), printed: '$\frac{d}{dx}F(x)$', as_printed: 'derivative(lambda t: cdf(d, t), x)', value: 'pdf(d, x)'}
      - {id: eq4, what: (4), printed: $f(x) / R(x)$, as_printed: 'pdf(d, x) / sf(d, x)', value: 'hazard(d, x)'}
      - id: eq5
        what: (5)
        printed: $(a + bx) e^{-(ax + bx^2/2)}$
        as_printed: (a + b * x) * exp(-(a * x + b * x**2 / 2))
        value: pdf(d, x)
      - {id: eq6, what: (6), printed: '$1 - e^{-(ax + bx^2/2)}$', as_printed: 1 - exp(-(a * x + b * x**2 / 2)), value: 'cdf(d, x)'}
      - {id: eq7, what: (7), printed: $a + bx$, as_printed: a + b * x, value: 'hazard(d, x)'}
      - {id: origin, printed: the density at the origin is not zero, holds: 'pdf(d, 0) > 0'}
      - id: minimum
        printed: LFR is the minimum of an exponential and a Rayleigh
        holds: abs(sf(d, x) - sf(exponential(1 / a), x) * sf(rayleigh(b**-0.5), x)) < 1e-12
      - id: eq8
        what: (8)
        printed: $\sqrt{2\pi/b} \, e^{a^2/2b}(1 - \Phi(a/\sqrt{b}))$
        as_printed: sqrt(2 * pi / b) * exp(a**2 / (2 * b)) * (1 - Phi(a / sqrt(b)))
        value: mu
      - {id: eq9, what: (9), printed: '$\frac{2}{b}(1 - a\mu) - \mu^2$', as_printed: 2 / b * (1 - a * mu) - mu**2, value: 'Var(d, lambda t: t)'}
      - id: eq10
        what: (10)
        printed: $(\sqrt{1/b} - a/b) I(a^2 < b)$
        as_printed: sqrt(1 / b) - a / b if a**2 < b else 0
        value: 'argmax(lambda t: pdf(d, t), 0, 3)'
        at: [{a: 0.7}, {a: 2.5}]
      - id: eq11
        what: (11)
        printed: $\sqrt{(a/b)^2 - 2\log(1 - p)/b} - a/b$
        as_printed: sqrt((a / b)**2 - 2 * log(1 - 0.3) / b) - a / b
        value: inverse(0.3)
      - id: eq12
        what: (12)
        printed: $\sqrt{(a/b)^2 - 2\log(0.5)/b} - a/b$
        as_printed: sqrt((a / b)**2 - 2 * log(0.5) / b) - a / b
        value: inverse(0.5)
      - id: eq13
        what: (13)
        printed: $\frac{a}{k + 1}\mu_{k+1}' + \frac{b}{k + 2}\mu_{k+2}'$
        as_printed: a / (k + 1) * raw(d, k + 1) + b / (k + 2) * raw(d, k + 2)
        value: raw(d, k)
        at: [{k: 0}, {k: 1}, {k: 2}]
      - {id: eq14, what: (14), printed: '$\frac{2}{b}(1 - a\mu)$', as_printed: 2 / b * (1 - a * mu), value: 'raw(d, 2)'}
      - id: eq15
        what: (15)
        printed: $\frac{3}{b}(\mu - \frac{a}{b}(1 - a\mu))$
        as_printed: 3 / b * (mu - a / b * (1 - a * mu))
        value: raw(d, 3)
      - id: eq16
        what: (16)
        printed: $\frac{8}{b^2} + \frac{4a^2}{b^3} - \mu(\frac{12a}{b^2} + \frac{4a^3}{b^3})$
        as_printed: 8 / b**2 + 4 * a**2 / b**3 - mu * (12 * a / b**2 + 4 * a**3 / b**3)
        value: raw(d, 4)
      - id: mode-condition
        printed: the mode is above zero only if $a^2 < b$
        holds: all((mode(lfr(u, v)) > 0) == (u**2 < v) for u in [0.1, 0.9, 1.1, 3] for v in [0.5, 1, 2, 10])
      - id: like-exponential
        what: taken to mean a K-S distance below 0.02; the largest
        printed: the densities of Figures 1 and 2 resemble the exponential
        with: {gap: 'max(ks(lfr(s[0], s[1]), exponential) for s in steep)'}
        holds: gap < 0.02
        value: gap
      - id: modes
        printed: the mode is zero in Figures 1 and 2, and not in Figures 3 and 4
        holds: >-
          all(mode(lfr(s[0], s[1])) == 0 for s in steep) and all(mode(lfr(s[0], s[1])) > 0 for s in settings)
  - id: statistics
    where: Sections 2 and 3
    claims:
      - id: eq17
        what: (17) and (18), which are one for a sample in proportion to its scores
        printed: $\sum x_{(i)}\alpha_i / \sqrt{\sum x_{(i)}^2 \sum\alpha_i^2}$
        with: {s: 'alphas(0.1, 2, 5)', x: 3 * s}
        as_printed: sum(x * s) / sqrt(sum(x**2) * sum(s**2))
        value: 1
      - id: delta
        what: $\delta_i$, with $p_i = i/(n + 1)$
        printed: $\sqrt{(a/b)^2 - 2\log(1 - p_i)/b} - a/b$
        as_printed: sqrt((0.1 / 2)**2 - 2 * log(1 - seq(1, 5) / 6) / 2) - 0.1 / 2
        value: deltas(0.1, 2, 5)
      - {id: last-level, what: the heading of the last column of Tables 1 and 2, printed: 0.99, value: 1 - 0.001}
      - id: critical-T
        what: the level of the test at the printed 95% point for $a = 0.1$, $b = 2$
        printed: the percentiles of Table 1 serve as critical values
        with: {level: 'above(simulate_correlation(null(0.1, 2), alphas(0.1, 2, 5)), 0.99611)'}
        holds: abs(level - 0.05) < 0.01
        value: level
        found: For $a = 0.1$ and $b = 2$, the printed 95% point rejects a true null hypothesis in {1%} of samples, not 5%.
        rests_on: ['table1/*/0.95']
      - id: critical-T-star
        what: the level of the test at the printed 95% point for $a = 0.1$, $b = 2$, $n = 5$
        printed: the percentiles of Table 2 serve as critical values
        with: {level: 'above(simulate_correlation(null(0.1, 2), deltas(0.1, 2, 5)), 0.83355)'}
        holds: abs(level - 0.05) < 0.01
        value: level
        found: >-
          For $a = 0.1$, $b = 2$ and $n = 5$, the statistic (18) exceeds the printed 95% point in {1%} of samples from the
          null distribution, not 5%.
        rests_on: ['table2/*/0.95']
  - id: power
    where: Section 4
    with:
      # The gain is too small for one run to show. A unit of time k times as long changes no power, and gives each
      # cell another random stream, so eight units make eight independent runs.
      rescaled(a, b, scores, k): above(simulate_correlation(rayleigh(1 / k), scores), point(k * a, k**2 * b, scores, 0.95))
      gain(a, b): mean([rescaled(a, b, deltas(a, b, 5), k) - rescaled(a, b, alphas(a, b, 5), k) for k in seq(1, 8)])
      mean_gain: mean([gain(s[0], s[1]) for s in settings])
    claims:
      - id: rayleigh
        what: the K-S distance from $a = 1$, $b = 0$ to the closest Rayleigh
        printed: the samples come from the Rayleigh distribution, with $a = 1$ and $b = 0$
        found: If $a$ and $b$ are those of (7), these values give the exponential, and the Rayleigh has $a = 0$.
        holds: ks(lfr(1, 0), rayleigh) < 1e-6
        value: ks(lfr(1, 0), rayleigh)
        aside: true
      - id: more-powerful
        what: the mean gain over the six nulls
        printed: at $n = 5$, $T^*$ has more power than $T$
        holds: mean_gain > 0
        value: mean_gain
      - id: upper-tail
        what: the upper tail's rejections in 10,000 exponential samples, and the lower tail's power, for $a = 0.1$, $b = 2$, $n = 20$
        printed: the same rule, to reject when $T^*$ is above its 95% point, is useful for other hypotheses too
        with: {upper: 'beyond(exponential(1), 0.1, 2, 20, 0.95)', lower: '1 - beyond(exponential(1), 0.1, 2, 20, 0.05)'}
        holds: upper > 0.05
        value: '[10000 * upper, lower]'
        found: >-
          For $a = 0.1$, $b = 2$ and $n = 20$, it rejects only about {1+} in 10,000 exponential samples, though they fit badly.
          Rejecting below the 5% point would catch {2%} of them.
      - id: appropriate
        what: the power of each tail for $a = 0.2$, $b = 2$, $n = 20$, and of the upper tail at $n = 100$
        printed: $T^*$ is a suitable statistic against the Rayleigh, at other sample sizes too
        with: {upper(n): 'beyond(alternative, 0.2, 2, n, 0.95)', lower: '1 - beyond(alternative, 0.2, 2, 20, 0.05)'}
        holds: upper(100) > 0.05
        value: '[upper(20), upper(100), lower]'
        found: >-
          For $a = 0.2$ and $b = 2$, its power at the 5% level is {1%} at $n = 20$, and falls to {2%} at $n = 100$. The
          lower tail does not help here: its power at $n = 20$ is {3%}.
      - id: known-shape
        what: the level of each tail for $a = 0.1$, $b = 2$, $n = 20$, on samples from $a = 1$, $b = 2$
        printed: the percentiles can test whether a given sample comes from an LFR distribution
        with: {upper: 'beyond(lfr(1, 2), 0.1, 2, 20, 0.95)', lower: '1 - beyond(lfr(1, 2), 0.1, 2, 20, 0.05)'}
        holds: abs(upper - 0.05) < 0.01
        value: '[upper, lower]'
        found: >-
          They can do so only if $a/\sqrt{b}$ is known. Of LFR samples with $a = 1$, $b = 2$ and $n = 20$, the test for
          $a = 0.1$, $b = 2$ rejects {1%} in the upper tail and {2%} in the lower, where each should be 5%.

findings:
  - id: wrong-tail
    title: The test rejects the samples that fit best, and new tables would not repair it
    covers: [power/upper-tail, power/appropriate, power/known-shape]
    first: true
    explanation: >-
      $T$ and $T^*$ are largest when the sorted sample is in proportion to the scores of the null distribution. So a large
      value means a good fit, yet Section 4 rejects for large values. The results below use our own percentiles of (18),
      not those of Table 2.
    consequence: >-
      We cannot support the recommendation of $T^*$. A test of fit would reject for small values, and would allow for
      estimating $a/\sqrt{b}$. Against the Rayleigh, though, changing the tail is not enough.
  - id: percentiles-quantiles
    title: The percentiles in Table 2 are not those of the statistic $T^*$ in (18)
    covers: ['table2/*', statistics/critical-T-star]
    show: ['table2/0.1/2/*/0.95', 'table2/0.1/2/5/0.05', statistics/critical-T-star]
    explanation: >-
      A sorted sample lies close to the quantiles of its own distribution, so $T^*$ is near one, and nearer as $n$
      grows. Every entry of Table 2 that is legible in our copy is lower than our simulation of (18) gives.
    consequence: Table 2 cannot serve as critical values for (18), in either tail.
    slips:
      - what: >-
          the three sums in (18) stop after five terms whatever $n$ is, and the five smallest observations are paired
          with the five largest quantiles in reverse order, $x_{(1)}$ with $\delta_n$ and so on
        tuned: one number of terms and one pairing for the whole table
        covers: ['table2/*']
        value: percentile(five_terms(null(a, b), n, top_five(a, b, n)), P)
  - id: percentiles-moments
    title: The percentiles of $T$ in Table 1 are too low, up to the 95% point
    covers: ['table[13]/*', statistics/critical-T]
    show: ['table1/0.1/2/0.001', 'table1/0.1/2/0.05', 'table1/0.1/2/0.95', statistics/critical-T]
    explanation: >-
      We simulated (17) with $\alpha_i$ the expected $i$-th smallest of five, as the paper defines it. In each row the ten
      percentiles up to the 95% point are too low, and the six above it are much nearer to ours. The last row, for
      $a = 0.2$ and $b = 6$, is also identical to the first row, and may have been copied by mistake.
    consequence: >-
      Rejecting above these points, as Section 4 does, the test on (17) rejects a true null hypothesis too often at the 10% and 5% levels. The
      powers in Table 3 are also a little high, by up to 0.017 (0.0732 against our 0.056 for $a = 0.2$, $b = 2$).
    slips:
      - what: >-
          $\alpha_i$ is the expected largest of $i$ observations, $E(X_{i:i})$, in place of $E(X_{i:5})$. The
          $\alpha_i$ were borrowed from Bakheet (2006), so the slip may lie in that source or in reading its table
        tuned: these order statistics
        covers: ['table*']
        define: {'alphas(a, b, n)': '[order_means(lfr(a, b), i)[-1] for i in seq(1, n)]'}
  - id: power
    title: Table 4 overstates the power of $T^*$, most of all for $a = 0.2$
    covers: ['table4/*']
    show: ['table4/0.1/2/5', 'table4/0.2/2/5', 'table4/0.2/2/20']
    explanation: >-
      The six null distributions are very near the Rayleigh, so the test rejects a Rayleigh sample only a little more
      often than its level of 5%. With the statistic (18) and its true 95% points, our powers are all between 5% and 7%.
    consequence: >-
      At $n = 5$, $T^*$ still has more power than $T$ on average, but by about 0.002, where Tables 3 and 4 differ by 0.03.
    slips:
      - what: >-
          the sums in (18) stop after five terms and the quantiles are in reverse order, as we suspect for Table 2, and
          the Rayleigh samples are scored with the Rayleigh's own quantiles, although Section 4 says that those of the LFR
          were kept (the resulting powers still tend to be a little below the printed ones)
        tuned: the Rayleigh's quantiles
        value: >-
          above(five_terms(alternative, n, top_five(0, 1, n)), percentile(five_terms(null(a, b), n, top_five(a, b, n)), 0.95))
  - id: last-level
    title: The last column of Tables 1 and 2 should presumably be headed 0.999
    covers: [statistics/last-level]
    explanation: An earlier column is already headed 0.99, and the other levels pair off as 0.00135 and 0.99865 do.
    consequence: This is a misprint only. We checked the column as the 0.999 point.
  - id: alternative
    title: The parameters given for the Rayleigh are easily misread
    covers: [power/rayleigh]
    consequence: No result changes. If a scale and a location are meant, other letters would avoid the confusion.
