format: 1
id: dey2012
title: Weibull against log-normal, Type-II censored
citation: >-
  A. K. Dey and D. Kundu (2012). Discriminating between the Weibull and log-normal distributions for Type-II
  censored data. Statistics 46, 197–214.
version: >-
  text extracted from the authors' manuscript, without its figures, and transcribed by an AI model; the journal version may differ
question: >-
  How often does the ratio of maximised likelihoods choose rightly between a Weibull and a log-normal distribution when
  a life test stops early, and does a threshold other than zero do better?
outcome: >-
  The limits and sample sizes in Tables 1 and 2 agree with ours. Two results change: four of the choices in Table 8
  reverse, and in simulation we find no gain from the modified rule, whose best threshold also depends on $n$.
confirmed:
  - Our results are consistent with Theorems 1 and 2, and the limits do not depend on the parameters of either family.
  - The limits in Table 1 and the sample sizes in Table 2 agree with ours.
  - All the simulated probabilities of correct selection (PCS) in Tables 6 and 7 agree with ours.
  - >-
    For $p \ge 0.7$ and $n \ge 100$, the asymptotic PCS of Tables 4 and 5 is within 0.03 of our simulation. At $n = 20$ it
    is rougher: for $p \ge 0.5$ it can be about 0.06 too high.
  - The likelihood prefers the log-normal for both complete data sets, and every choice in Table 9 stands.
not_checked:
  - Figures 1 to 5, which our copy lacks. We drew our own from the parameters and the data in the text.
  - The convergence arguments of Appendix A. We checked only the sums in (13) and (14), and the identity (16), numerically.
summary: >-
  The test stops at failure $r = [np]$, so $p$ is the share observed. The paper writes $WE(\beta, \theta)$ with a
  rate $\theta$, and $LN(\sigma, \eta)$. Its $T_n$ is Weibull minus log-normal. A modified rule picks the Weibull
  when $T_n > c$.
replications: 10000

data:
  aircon: aircon
  bearings: bearings

define:
  WE(beta, theta): weibull(beta, 1 / theta)
  W: weibull(1)
  N: lognormal(1)
  shares: '[0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3]'
  sizes: '[20, 40, 60, 80, 100, 200]'
  AM_LN(p): -AM(N, weibull, p)
  AV_LN(p): AV(N, weibull, p)
  AM_WE(p): AM(W, lognormal, p)
  AV_WE(p): AV(W, lognormal, p)
  needed(level, p): max(n_normal(N, weibull, level, p), n_normal(W, lognormal, level, p))
  MC_WE(n, p, c): pcs(W, lognormal, n, p, c)
  MC_LN(n, p, c): pcs(N, weibull, n, p, -c)
  AS_WE(n, p, c): pcs_normal(W, lognormal, n, p, c)
  AS_LN(n, p, c): pcs_normal(N, weibull, n, p, -c)
  # The total error is least where the two normal densities of T cross between their means.
  crossing_point(m1, v1, m2, v2): >-
    (m2 * v1 - m1 * v2 + sqrt(v1 * v2 * ((m1 - m2)**2 + (v1 - v2) * log(v1 / v2)))) / (v1 - v2)
  best_c(n, p): crossing_point(n * AM_WE(p), n * AV_WE(p), n * AM_LN(p), n * AV_LN(p))
  error(n, p, c): 2 - AS_WE(n, p, c) - AS_LN(n, p, c)
  # What a threshold c > 0 adds to the sum of the two simulated PCS.
  gain(n, p, c): >-
    between(simulate_T(N, lognormal, weibull, n, p), -c, 0) - between(simulate_T(W, weibull, lognormal, n, p), 0, c)
  preferred(x, r): "'Weibull' if loglik(weibull, x, r) > loglik(lognormal, x, r) else 'Log-normal'"
  seen(r): aircon
  stop(r): r
  # The paper reads a TTT plot by its curvature. Up to failure r, a concave plot lies above its chord, a convex one below.
  above_chord(x, r): ttt(x)[:r - 1] - ttt(x)[r - 1] * seq(1, r - 1) / r
  # How far a plot is from convex: its greatest height above the middle of a chord. For concave, turn it over.
  bulge(t): max(max(t[h:-h] - (t[:-2 * h] + t[2 * h:]) / 2) for h in seq(1, (len(t) - 1) / 2))
  # The share of samples from the fitted Weibull, whose hazard is monotone, that bulge as much as the data.
  as_bent(x, side): 'above(simulate(fit(weibull, x), len(x), lambda y: bulge(side * ttt(y))), bulge(side * ttt(x)))'

tables:
  - number: 1
    caption: Limits of the mean and variance of $T_n$ per unit
    rows:
      - items:
          - {id: AM_LN, label: '$AM_{LN}(p)$', value: AM_LN(p)}
          - {id: AV_LN, label: '$AV_{LN}(p)$', value: AV_LN(p)}
          - {id: AM_WE, label: '$AM_{WE}(p)$', value: AM_WE(p)}
          - {id: AV_WE, label: '$AV_{WE}(p)$', value: AV_WE(p)}
    columns: [{name: p, label: $p$, values: [0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3]}]
    printed: |
      -0.0448 -0.0319 -0.0233 -0.0169 -0.0120 -0.0081 -0.0050
      0.0737  0.0498  0.0356  0.0256  0.0181  0.0123  0.0077
      0.0617  0.0454  0.0336  0.0244  0.0172  0.0115  0.0071
      0.2066  0.1533  0.1128  0.0812  0.0563  0.0368  0.0219
  - number: 2
    caption: Sample size for the protection level $\alpha^*$
    rows: [{name: level, label: $\alpha^*$, values: [0.99, 0.95, 0.9]}]
    columns: [{name: p, label: $p$, values: [0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3]}]
    value: needed(level, p)
    printed: |
      294 403 543 736 1026 1500 2385
      147 202 272 368 513  750  1192
      90  123 164 224 312  456  724
  - number: 3
    caption: The threshold $c$ as the paper defines it, from the moments of one unit
    rows: [{items: [{id: c, label: $c$}]}]
    columns: [{name: p, label: $p$, values: [0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2]}]
    value: best_c(1, p)
    follows: >-
      crossing_point(printed('table1/AM_WE', p), printed('table1/AV_WE', p), printed('table1/AM_LN', p),
      printed('table1/AV_LN', p)) if p > 0.25 else best_c(1, p)
    printed: |
      0.2537 0.2262 0.1998 0.1746 0.1499 0.1253 0.1004 0.0739
  - number: 4
    caption: PCS for Weibull data
    decimals: 3
    rows:
      - {name: p, label: $p$, values: [0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3]}
      - items:
          - {id: MC, label: simulated, value: 'MC_WE(n, p, 0)'}
          - id: AS
            label: asymptotic
            value: AS_WE(n, p, 0)
            follows: Phi((n * printed('table1/AM_WE', p)) / sqrt(n * printed('table1/AV_WE', p)))
    columns: [{name: n, label: $n$, values: [20, 40, 60, 80, 100, 200]}]
    printed: |
      0.708 0.789 0.866 0.898 0.926 0.986
      0.728 0.805 0.853 0.888 0.913 0.973
      0.662 0.746 0.826 0.846 0.888 0.970
      0.698 0.768 0.815 0.850 0.877 0.949
      0.631 0.718 0.739 0.821 0.851 0.940
      0.673 0.737 0.781 0.816 0.841 0.921
      0.642 0.659 0.751 0.767 0.812 0.901
      0.649 0.706 0.747 0.778 0.804 0.887
      0.579 0.609 0.709 0.733 0.761 0.856
      0.627 0.677 0.713 0.742 0.766 0.848
      0.593 0.608 0.686 0.707 0.736 0.805
      0.606 0.648 0.679 0.704 0.726 0.802
      0.513 0.559 0.595 0.619 0.648 0.739
      0.585 0.619 0.645 0.666 0.684 0.751
  - number: 5
    caption: PCS for log-normal data
    decimals: 3
    rows:
      - {name: p, label: $p$, values: [0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3]}
      - items:
          - {id: MC, label: simulated, value: 'MC_LN(n, p, 0)'}
          - id: AS
            label: asymptotic
            value: AS_LN(n, p, 0)
            follows: Phi(-(n * printed('table1/AM_LN', p)) / sqrt(n * printed('table1/AV_LN', p)))
    columns: [{name: n, label: $n$, values: [20, 40, 60, 80, 100, 200]}]
    printed: |
      0.731 0.814 0.869 0.913 0.931 0.987
      0.770 0.852 0.900 0.930 0.951 0.990
      0.693 0.782 0.846 0.877 0.923 0.974
      0.739 0.817 0.866 0.899 0.923 0.978
      0.689 0.761 0.810 0.848 0.878 0.948
      0.710 0.783 0.831 0.865 0.892 0.960
      0.662 0.728 0.749 0.784 0.826 0.911
      0.682 0.748 0.793 0.828 0.829 0.932
      0.617 0.665 0.686 0.749 0.750 0.842
      0.655 0.713 0.755 0.787 0.813 0.896
      0.568 0.666 0.663 0.690 0.715 0.786
      0.628 0.678 0.714 0.743 0.768 0.849
      0.598 0.647 0.676 0.683 0.717 0.785
      0.601 0.641 0.671 0.695 0.716 0.789
  - number: 6
    caption: PCS for Weibull data with the threshold of Table 3
    decimals: 3
    rows:
      - {name: p, label: $p$, values: [0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3]}
      - items:
          - {id: MC, label: simulated, value: 'MC_WE(n, p, best_c(1, p))'}
          - id: AS
            label: asymptotic
            value: AS_WE(n, p, best_c(1, p))
            follows: Phi((n * printed('table1/AM_WE', p) - printed('table3/c', p)) / sqrt(n * printed('table1/AV_WE', p)))
    columns: [{name: n, label: $n$, values: [20, 40, 60, 80, 100, 200]}]
    printed: |
      0.643 0.776 0.844 0.894 0.922 0.983
      0.685 0.779 0.836 0.875 0.903 0.970
      0.591 0.717 0.790 0.844 0.878 0.960
      0.652 0.740 0.795 0.834 0.865 0.945
      0.547 0.668 0.739 0.794 0.831 0.932
      0.623 0.705 0.757 0.796 0.827 0.915
      0.511 0.627 0.694 0.749 0.787 0.898
      0.597 0.672 0.720 0.757 0.787 0.879
      0.479 0.590 0.653 0.701 0.744 0.852
      0.573 0.640 0.684 0.718 0.746 0.837
      0.445 0.538 0.595 0.637 0.679 0.785
      0.549 0.609 0.648 0.678 0.703 0.789
      0.405 0.492 0.542 0.574 0.609 0.717
      0.525 0.578 0.612 0.638 0.660 0.736
  - number: 7
    caption: PCS for log-normal data with the threshold of Table 3
    decimals: 3
    rows:
      - {name: p, label: $p$, values: [0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3]}
      - items:
          - {id: MC, label: simulated, value: 'MC_LN(n, p, best_c(1, p))'}
          - id: AS
            label: asymptotic
            value: AS_LN(n, p, best_c(1, p))
            follows: Phi(-(n * printed('table1/AM_LN', p) - printed('table3/c', p)) / sqrt(n * printed('table1/AV_LN', p)))
    columns: [{name: n, label: $n$, values: [20, 40, 60, 80, 100, 200]}]
    printed: |
      0.799 0.861 0.905 0.928 0.951 0.988
      0.828 0.883 0.919 0.943 0.959 0.992
      0.788 0.832 0.873 0.900 0.927 0.974
      0.807 0.856 0.892 0.918 0.937 0.982
      0.768 0.803 0.845 0.871 0.897 0.954
      0.799 0.845 0.880 0.906 0.926 0.976
      0.747 0.782 0.813 0.841 0.861 0.926
      0.763 0.780 0.831 0.857 0.878 0.942
      0.726 0.754 0.780 0.799 0.819 0.884
      0.742 0.770 0.798 0.822 0.842 0.910
      0.719 0.730 0.760 0.774 0.793 0.858
      0.735 0.750 0.770 0.789 0.807 0.870
      0.701 0.713 0.726 0.738 0.752 0.809
      0.695 0.706 0.722 0.738 0.753 0.812
  - number: 8
    caption: The air-conditioning data, had the test stopped at failure $r$
    decimals: 2
    rows: [{name: r, label: $r$, values: [27, 24, 21, 18, 15, 12, 9, 6]}]
    columns:
      - items:
          - {id: p, label: $p$, value: stop(r) / 30, decimals: 3}
          - {id: weibull, label: Weibull log-likelihood, value: 'loglik(weibull, seen(r), stop(r))'}
          - {id: lognormal, label: Log-normal log-likelihood, value: 'loglik(lognormal, seen(r), stop(r))'}
          - id: preferred
            label: Preferred
            value: preferred(seen(r), stop(r))
            follows: "'Weibull' if printed('table8', r, 'weibull') > printed('table8', r, 'lognormal') else 'Log-normal'"
    printed: |
      0.9   -144.82 -143.31 Log-normal
      0.8   -136.79 -134.69 Log-normal
      0.76  -133.79 -131.94 Log-normal
      0.6   -114.86 -113.79 Log-normal
      0.5   -100.48 -99.79  Log-normal
      0.4   -85.32  -85.09  Log-normal
      0.266 -59.72  -59.36  Log-normal
      0.166 -40.70  -40.59  Log-normal
  - number: 9
    caption: The bearing data, had the test stopped at failure $r$
    decimals: 2
    rows: [{name: r, label: $r$, values: [20, 17, 14, 11, 8]}]
    columns:
      - items:
          - {id: p, label: $p$, value: r / 23}
          - {id: weibull, label: Weibull log-likelihood, value: 'loglik(weibull, bearings, r)'}
          - {id: lognormal, label: Log-normal log-likelihood, value: 'loglik(lognormal, bearings, r)'}
          - {id: preferred, label: Preferred, value: 'preferred(bearings, r)'}
    printed: |
      0.9  -99.43 -99.23 Log-normal
      0.74 -87.20 -86.50 Log-normal
      0.61 -70.34 -70.70 Weibull
      0.48 -55.00 -56.28 Weibull
      0.35 -43.14 -43.64 Weibull
  - number: S1
    caption: >-
      The threshold as it should depend on $n$: the minimum of (10) with the mean and variance of $T_n$. The first
      column is Table 3.
    decimals: 3
    rows: [{name: p, label: $p$, values: [0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3]}]
    columns: [{name: n, label: $n$, values: [1, 20, 40, 60, 80, 100, 200]}]
    value: best_c(n, p)
  - number: S2
    caption: >-
      The simulated PCS, averaged over Weibull and log-normal data, under three thresholds. The normal
      approximation misses the skewness of $T_n$, so even its true optimum need not beat $c = 0$.
    rows:
      - {name: p, label: $p$, values: [0.9, 0.6, 0.3]}
      - label: Threshold
        items:
          - {id: zero, label: $c = 0$, with: {c: 0}}
          - {id: printed, label: Table 3, with: {c: 'best_c(1, p)'}}
          - {id: by-n, label: Table S1, with: {c: 'best_c(n, p)'}}
    columns: [{name: n, label: $n$, values: [20, 40, 60, 80, 100, 200]}]
    value: (MC_WE(n, p, c) + MC_LN(n, p, c)) / 2

figures:
  - number: 1
    caption: Distribution functions of $WE(1.67, 0.48)$ and $LN(0.45, 1.50)$
    x_range: [0, 6]
    y_label: $F(x)$
    layers:
      - {line: 'cdf(WE(1.67, 0.48), x)', label: Weibull}
      - {line: 'cdf(lognormal(0.45, 1.5), x)', label: Log-normal}
  - number: 2
    caption: Hazard functions of the same two distributions
    x_range: [0, 6]
    y_label: Hazard
    layers:
      - {line: 'hazard(WE(1.67, 0.48), x)', label: Weibull}
      - {line: 'hazard(lognormal(0.45, 1.5), x)', label: Log-normal}
  - number: 3
    caption: Mean residual life of the same two distributions
    x_range: [0, 6]
    y_label: Mean residual life
    layers:
      - {line: 'mrl(WE(1.67, 0.48), x)', label: Weibull}
      - {line: 'mrl(lognormal(0.45, 1.5), x)', label: Log-normal}
  - number: 4
    caption: Empirical scaled TTT transform of the air-conditioning data
    x_range: [0, 1]
    x_label: $j/n$
    y_label: $\phi_n(j/n)$
    layers:
      - {points: 'join([0], ttt(aircon))', x: 'seq(0, 30) / 30', label: Data}
      - {line: x, label: Constant hazard}
  - number: 5
    caption: Empirical scaled TTT transform of the bearing data
    x_range: [0, 1]
    x_label: $j/n$
    y_label: $\phi_n(j/n)$
    layers:
      - {points: 'join([0], ttt(bearings))', x: 'seq(0, 23) / 23', label: Data}
      - {line: x, label: Constant hazard}

sections:
  - id: models
    where: Section 1
    with: {x: sort(bearings), first: 'WE(1.67, 0.48)', second: 'lognormal(0.45, 1.5)'}
    claims:
      - id: lognormal
        what: $f_{LN}$
        printed: $\frac{1}{\sqrt{2\pi} x \sigma} e^{-\frac{1}{2}(\frac{\ln x - \ln\eta}{\sigma})^2}$
        as_printed: exp(-((log(1.3) - log(2)) / 0.7)**2 / 2) / (sqrt(2 * pi) * 1.3 * 0.7)
        value: pdf(lognormal(0.7, 2), 1.3)
      - id: weibull
        what: $f_{WE}$
        printed: $\beta\theta^\beta x^{\beta-1} e^{-(\theta x)^\beta}$
        as_printed: 1.6 * 0.7**1.6 * 1.3**0.6 * exp(-(0.7 * 1.3)**1.6)
        value: pdf(WE(1.6, 0.7), 1.3)
      - id: loglik
        what: $L_{WE}$ and $L_{LN}$, after (1)
        printed: $\sum_{i=1}^r \ln f(X_{(i)}) + (n - r)\ln(1 - F(X_{(r)}))$
        with: {models: '[WE(2, 0.012), lognormal(0.5, 60)]'}
        as_printed: '[sum(logpdf(d, x[:14])) + 9 * log(1 - cdf(d, x[13])) for d in models]'
        value: '[loglik(d, x, 14) for d in models]'
      - id: look-alike
        what: taken to mean a K-S distance below 0.1; that distance, and the one to the closest Weibull
        printed: the distribution functions of $WE(1.67, 0.48)$ and $LN(0.45, 1.50)$ in Figure 1 are very close
        holds: ks(first, second) < 0.1
        value: '[ks(first, second), ks(second, weibull)]'
        found: They differ by up to {1}. The Weibull that is closest to this log-normal in likelihood differs from it by {2}.
        aside: true
      - id: hazards
        what: taken to mean that the Weibull's rises throughout, and the log-normal's turns down before $x = 6$
        printed: the two hazards of Figure 2 are quite different
        holds: increasing(hazard(first, seq(0.1, 6, 0.1))) and hazard(second, 6) < hazard(second, 3)
      - id: residual-lives
        what: taken to mean that the Weibull's falls throughout, and the log-normal's turns up before $x = 6$
        printed: the two mean residual lives of Figure 3 are quite different
        holds: decreasing(mrl(first, seq(0.5, 6, 0.5))) and mrl(second, 6) > mrl(second, 3)
  - id: case1
    where: Section 2.1, log-normal data
    with:
      p: 0.7
      zeta: quantile(N, p)
      f: pdf(N, zeta)
      rival: closest(N, weibull, p)
      b: rival.shape
      t: 1 / rival.scale
      part(u): E(N, u, p)
      g(x): logpdf(rival, x) - logpdf(N, x)
      h1(x): log(1 - Phi(log(x))) + (t * x)**b
      Pi(d): 'part(lambda x: logpdf(d, x)) + (1 - p) * log(sf(d, zeta))'
      tail: (1 - p) * log(sf(rival, zeta) / sf(N, zeta))
      tau: 'part(lambda x: g(x)**2) - part(g)**2 / p'
      av(sign): tau + p * (1 - p) / f**2 * (-f * g(zeta) + f / p * part(g) + sign * (1 - p) * derivative(h1, zeta))**2
      square(a): >-
        part(lambda x: a**2 + (b**2 - a) * log(x)**2 + log(x)**4 / 4 + (t * x)**(2 * b) + b * log(x)**3
        - (t * x)**b * log(x)**2 - 2 * b * (t * x)**b * log(x) - 2 * b * a * log(x) + 2 * (t * x)**b * a)
    claims:
      - {id: theorem1, what: Theorem 1, printed: $T_n$ is asymptotically normal, holds: all(0 < AV_LN(s) < inf for s in shares)}
      - id: Pi1
        what: Lemma 1, where $\Pi_1$ is greatest
        printed: $\int_0^\zeta \ln f_{LN}(x; u, v) f_{LN}(x) dx + (1 - p)\ln(1 - F_{LN}(\zeta; u, v))$
        as_printed: '[argmax(lambda u: Pi(lognormal(u, 1)), 0.5, 2.1), argmax(lambda v: Pi(lognormal(1, v)), 0.5, 2.1)]'
        value: '[N.shape, N.scale]'
      - id: eq2
        what: (2), where $\Pi_2$ is greatest
        printed: $\int_0^\zeta \ln f_{WE}(x; u, v) f_{LN}(x) dx + (1 - p)\ln(1 - F_{WE}(\zeta; u, v))$
        as_printed: '[argmax(lambda u: Pi(WE(u, t)), 0.5, 2), argmax(lambda v: Pi(WE(b, v)), 0.3, 2)]'
        value: '[b, t]'
      - id: eq3-first
        what: the first line of (3)
        printed: >-
          $\int_0^\zeta \ln\frac{f_{WE}(x; \tilde\beta, \tilde\theta)}{f_{LN}(\zeta; 1, 1)} f_{LN}(x; 1, 1) dx
          + (1 - p)\ln\frac{1 - F_{WE}(\zeta; \tilde\beta, \tilde\theta)}{1 - F_{LN}(\zeta; 1, 1)}$
        as_printed: 'part(lambda x: logpdf(rival, x) - log(f)) + tail'
        value: AM_LN(p)
        corrected: part(g) + tail
        correction: with $x$ for $\zeta$ in the first denominator
      - id: eq3
        what: (3) with (4)
        printed: >-
          $(\frac{1}{2}\ln 2\pi + \ln\tilde\beta + \tilde\beta\ln\tilde\theta) p + \tilde\beta E[\ln Z]
          + \frac{1}{2}E[(\ln Z)^2] - \tilde\theta^{\tilde\beta} E[Z^{\tilde\beta}] - (1 - p) h_1(\zeta)$
        as_printed: >-
          (log(2 * pi) / 2 + log(b) + b * log(t)) * p + b * part(log) + part(lambda x: log(x)**2) / 2
          - t**b * part(lambda x: x**b) - (1 - p) * h1(zeta)
        value: AM_LN(p)
        at: [{p: 0.7}, {p: 0.3}]
      - id: eq5
        what: the last term of $b$, after (5)
        printed: >-
          $b = \dots - (1 - p) h_1'(\zeta)$
        as_printed: av(-1)
        value: AV_LN(p)
        at: [{p: 0.7}, {p: 0.3}]
        corrected: av(1)
        correction: with a plus sign before this term
      - id: square
        what: the constant in the expansion of $\int g_{LN}^2 f_{LN}$
        printed: $a_2 = \frac{1}{2}\ln 2\pi + \ln\tilde\beta + \tilde\beta$
        as_printed: square(log(2 * pi) / 2 + log(b) + b)
        value: 'part(lambda x: g(x)**2)'
        corrected: square(-(log(2 * pi) / 2 + log(b) + b * log(t)))
        correction: as $a_2 = -(\frac{1}{2}\ln 2\pi + \ln\tilde\beta + \tilde\beta\ln\tilde\theta)$
  - id: case2
    where: Section 2.2, Weibull data
    with:
      p: 0.7
      zeta: quantile(W, p)
      f: pdf(W, zeta)
      rival: closest(W, lognormal, p)
      s: rival.shape
      m: log(rival.scale)
      part(u): E(W, u, p)
      g(x): logpdf(rival, x) - logpdf(W, x)
      h2(x): -x - log(1 - Phi((log(x) - m) / s))
      Pi(d): 'part(lambda x: logpdf(d, x)) + (1 - p) * log(sf(d, zeta))'
      a1: log(2 * pi) / 2 + log(s) + m**2 / (2 * s**2)
      am: >-
        -a1 * p - (1 - m / s**2) * part(log) + part(lambda x: x) - part(lambda x: log(x)**2) / (2 * s**2)
        - (1 - p) * h2(zeta)
      tau: 'part(lambda x: g(x)**2) - part(g)**2 / p'
      av(sign): tau + p * (1 - p) / f**2 * (f * g(zeta) - f / p * part(g) + sign * (1 - p) * derivative(h2, zeta))**2
      square(k): >-
        part(lambda x: a1**2 + 2 * k * a1 * log(x) - 2 * a1 * x + a1 / s**2 * log(x)**2 + k**2 * log(x)**2 + x**2
        + log(x)**4 / (4 * s**4) - 2 * k * x * log(x) + k / s**2 * log(x)**3 - x * log(x)**2 / s**2)
    claims:
      - {id: theorem2, what: Theorem 2, printed: $T_n$ is asymptotically normal, holds: all(0 < AV_WE(q) < inf for q in shares)}
      - id: Pi3
        what: Lemma 2, where $\Pi_3$ is greatest
        printed: $\int_0^\zeta \ln f_{WE}(x; u, v) f_{WE}(x) dx + (1 - p)\ln\bar F_{WE}(\zeta; u, v)$
        as_printed: '[argmax(lambda u: Pi(WE(u, 1)), 0.5, 2.1), argmax(lambda v: Pi(WE(1, v)), 0.5, 2.1)]'
        value: '[W.shape, W.scale]'
      - id: Pi4
        what: $\Pi_4$ in Lemma 2
        printed: $\int_0^\zeta \ln f_{LN}(x; u, v) f_{WE}(x; u, v) dx + (1 - p)\ln\bar F_{LN}(\zeta; u, v)$
        with: {form(d): 'integral(lambda x: logpdf(rival, x) * pdf(d, x), 0, zeta) + (1 - p) * log(sf(rival, zeta))'}
        as_printed: form(WE(s, rival.scale))
        value: Pi(W) - AM_WE(p)
        corrected: form(W)
        correction: with $f_{WE}(x; \beta, \theta)$ as the weight
      - id: AM-first
        what: $AM_{WE}(p)$, first line
        printed: >-
          $-\int_0^\zeta \ln\frac{f_{LN}(x; \tilde\sigma, \tilde\eta)}{f_{WE}(x; 1, 1)} f_{WE}(x; 1, 1) dx
          - (1 - p)\ln\frac{\bar F_{LN}(\zeta; \tilde\sigma, \tilde\eta)}{\bar F_{WE}(\zeta; 1, 1)}$
        as_printed: -part(g) - (1 - p) * log(sf(rival, zeta) / sf(W, zeta))
        value: AM_WE(p)
      - id: AM
        what: the expansion of $AM_{WE}(p)$
        printed: >-
          $-(\frac{1}{2}\ln 2\pi + \ln\tilde\sigma + \frac{(\ln\tilde\eta)^2}{2\tilde\sigma^2}) p
          - (1 - \frac{\ln\tilde\eta}{\tilde\sigma^2}) E_{WE}(\ln W \cdot 1_{W \le \zeta}) + E_{WE}(W \cdot 1_{W \le \zeta})
          - \frac{E_{WE}((\ln W)^2 \cdot 1_{W \le \zeta})}{2\tilde\sigma^2}
          - (1 - p) h_2(\zeta)$
        as_printed: am
        value: AM_WE(p)
        at: [{p: 0.7}, {p: 0.3}]
        corrected: -am
        correction: with the sign of the whole reversed
      - id: eq6
        what: the last term of $b$ in (8)
        printed: >-
          $b = \dots + (1 - p) h_2'(\zeta)$
        as_printed: av(1)
        value: AV_WE(p)
        at: [{p: 0.7}, {p: 0.3}]
        corrected: av(-1)
        correction: with a minus sign before this term
      - id: square
        what: a constant in the expansion of $\int g_{WE}^2 f_{WE}$
        printed: $\beta^* = 1 - \frac{(\ln\tilde\eta)^2}{2\tilde\sigma^2}$
        as_printed: square(1 - m**2 / (2 * s**2))
        value: 'part(lambda x: g(x)**2)'
        corrected: square(1 - m / s**2)
        correction: as $\beta^* = 1 - \ln\tilde\eta / \tilde\sigma^2$
  - id: size
    where: Section 3
    claims:
      - id: eq9
        what: (9)
        printed: $\Phi(-\frac{n \times AM_{LN}}{\sqrt{n \times AV_{LN}}}), \; \Phi(\frac{n \times AM_{WE}}{\sqrt{n \times AV_{WE}}})$
        as_printed: '[Phi(-40 * AM_LN(0.7) / sqrt(40 * AV_LN(0.7))), Phi(40 * AM_WE(0.7) / sqrt(40 * AV_WE(0.7)))]'
        value: '[AS_LN(40, 0.7, 0), AS_WE(40, 0.7, 0)]'
      - id: n1-n2
        what: $n_1$ and $n_2$
        printed: $z_{\alpha^*}^2 AV(p) / AM(p)^2$
        as_printed: Phi_inv(0.9)**2 * [AV_LN(0.7) / AM_LN(0.7)**2, AV_WE(0.7) / AM_WE(0.7)**2]
        value: '[root(lambda n: AS_LN(n, 0.7, 0) - 0.9, 1, 1000), root(lambda n: AS_WE(n, 0.7, 0) - 0.9, 1, 1000)]'
      - {id: n-90, what: '$n$ for $\alpha^* = 0.99$, $p = 0.9$', printed: 294, value: 'needed(0.99, 0.9)'}
      - {id: n-20, what: '$n$ for $\alpha^* = 0.99$, $p = 0.2$', printed: 4450, value: 'needed(0.99, 0.2)'}
      - {id: failures-90, what: failures among the first, printed: 265, value: 'units(0.9 * ceil(needed(0.99, 0.9)))'}
      - {id: failures-20, what: failures among the second, printed: 890, value: 'units(0.2 * ceil(needed(0.99, 0.2)))'}
      - id: complete-is-best
        printed: a smaller $p$ needs more units, and $p = 1$ the fewest
        holds: increasing([needed(0.9, p) for p in join([1], shares)])
  - id: modified
    where: Sections 4 and 5
    claims:
      - id: eq10
        what: (10), the total error
        printed: $1 - \Phi(\frac{c - \mu_2}{\sigma_2}) + \Phi(\frac{c - \mu_1}{\sigma_1})$
        as_printed: 1 - Phi((0.2 - AM_LN(0.7)) / sqrt(AV_LN(0.7))) + Phi((0.2 - AM_WE(0.7)) / sqrt(AV_WE(0.7)))
        value: error(1, 0.7, 0.2)
      - id: quadratic
        printed: the best $c$ is the root of a quadratic
        holds: 'abs(argmax(lambda c: -error(1, 0.7, c), 0, 1) - best_c(1, 0.7)) < 1e-6'
      - id: not-zero
        what: from Section 1; the best $c$ for $p = 0.9$ at $n$ = 40 and 60
        printed: for moderate samples the best $c$ is not zero
        holds: abs(best_c(40, 0.9)) > 0.01 and abs(best_c(60, 0.9)) > 0.01
        value: '[best_c(40, 0.9), best_c(60, 0.9)]'
      - id: optimal
        what: the best $c$ for $p = 0.9$ at $n$ = 1, 20 and 200, and the most that Table 3 adds to the total error
        with: {loss: 'max(error(n, p, best_c(1, p)) - error(n, p, best_c(n, p)) for n in sizes for p in shares)'}
        printed: the $c$ of Table 3 minimises the total probability of misclassification
        holds: all(error(n, p, best_c(1, p)) <= error(n, p, best_c(n, p)) + 1e-4 for n in sizes for p in shares)
        value: '[best_c(1, 0.9), best_c(20, 0.9), best_c(200, 0.9), loss]'
        found: >-
          With unrounded limits and $p = 0.9$, the best $c$ is {1} at $n = 1$, as in Table 3, but {2} at $n = 20$ and {3} at
          $n = 200$. Over the settings of Tables 6 and 7, using Table 3 adds at most {4} to the total error.
      - id: better
        what: its mean gain in simulated total PCS over the grid of Tables 4 to 7
        printed: the modified rule has a slightly larger total PCS than the rule $T_n > 0$
        with: {mean_gain: 'mean([gain(n, p, best_c(1, p)) for n in sizes for p in shares])'}
        holds: mean_gain > 0
        value: mean_gain
        found: In our simulation the total PCS changes by {1}, on average over the 42 settings of Tables 4 to 7.
        follows: >-
          sum(printed('table6', p, 'MC', n) + printed('table7', p, 'MC', n) - printed('table4', p, 'MC', n)
          - printed('table5', p, 'MC', n) for n in sizes for p in shares) > 0
      - id: better-asymptotically
        what: its mean gain in asymptotic total PCS over the grid of Tables 4 to 7
        printed: the modified rule has a slightly larger total PCS by the normal approximation
        with: {mean_gain: 'mean([error(n, p, 0) - error(n, p, best_c(1, p)) for n in sizes for p in shares])'}
        holds: mean_gain > 0
        value: mean_gain
      - id: rises-with-n
        printed: the PCS rises with $n$
        what: from $n$ = 20 to 60 to 100 to 200
        holds: >-
          all(increasing([MC_WE(n, p, 0) for n in [20, 60, 100, 200]])
          and increasing([MC_LN(n, p, 0) for n in [20, 60, 100, 200]]) for p in shares)
      - id: rises-with-p
        printed: the PCS rises with $p$
        what: from $p$ = 0.3 to 0.5 to 0.7 to 0.9
        holds: >-
          all(decreasing([MC_WE(n, p, 0) for p in shares[::2]]) and decreasing([MC_LN(n, p, 0) for p in shares[::2]])
          for n in sizes)
      - id: asymptotic-good
        what: taken to mean within 0.03 for $p \ge 0.7$ and $n \ge 100$; the largest gap
        printed: the asymptotic PCS is good for large $n$ and $p$
        with:
          gap: >-
            max(max(abs(MC_WE(n, p, 0) - AS_WE(n, p, 0)), abs(MC_LN(n, p, 0) - AS_LN(n, p, 0)))
            for n in [100, 200] for p in shares[:3])
        holds: gap < 0.03
        value: gap
      - id: small-samples
        what: from the abstract and Section 7, taken to mean within 0.07 at $n = 20$ for $p \ge 0.5$; the largest gap
        printed: the asymptotic PCS is good even for small samples, unless $p$ is very low
        with: {gap: 'max(max(abs(MC_WE(20, p, 0) - AS_WE(20, p, 0)), abs(MC_LN(20, p, 0) - AS_LN(20, p, 0))) for p in shares[:5])'}
        holds: gap < 0.07
        value: gap
      - id: lognormal-good
        what: from Section 7, taken to mean within 0.03 for $n \ge 60$; the largest gap
        printed: for log-normal data the asymptotic PCS is good for moderate and large samples
        with: {gap: 'max(abs(MC_LN(n, p, 0) - AS_LN(n, p, 0)) for n in sizes[2:] for p in shares)'}
        holds: gap < 0.03
        value: gap
  - id: data1
    where: Section 6, data set 1 (air conditioning)
    with: {x: aircon, F: 'fit(lognormal, x)', G: 'fit(weibull, x)'}
    claims:
      - {id: sigma, what: $\hat\sigma$, printed: 1.3192, value: F.shape}
      - {id: eta, what: $\hat\eta$, printed: 28.7343, value: F.scale}
      - {id: beta, what: $\hat\beta$, printed: 0.8554, value: G.shape}
      - {id: theta, what: $\hat\theta$, printed: 0.0183, value: 1 / G.scale}
      - {id: loglik-LN, what: log-normal log-likelihood, printed: -151.706, value: 'loglik(lognormal, x)'}
      - {id: loglik-WE, what: Weibull log-likelihood, printed: -152.007, value: 'loglik(weibull, x)'}
      - {id: choice, printed: log-normal is preferred for the complete data, holds: "preferred(x, 30) == 'Log-normal'"}
      - {id: KS-LN, what: K-S distance of the log-normal, printed: 0.1047, value: 'ks(F, x)'}
      - id: KS-WE
        what: K-S distance of the Weibull
        printed: 0.1540
        value: ks(G, x)
      - {id: KS-choice, printed: the log-normal is closer to the data, holds: 'ks(F, x) < ks(G, x)'}
      - id: hazard-shapes
        printed: the log-normal hazard is unimodal, and the Weibull's rises or falls with its shape above or below one
        with: {t: 'seq(1, 300)'}
        holds: >-
          hazard(F, 0.1) < hazard(F, 8) > hazard(F, 300)
          and increasing(hazard(weibull(1.1), t)) and decreasing(hazard(weibull(0.9), t))
      - {id: falling, printed: the fitted Weibull hazard falls, holds: G.shape < 1}
      - id: ttt
        what: the empirical scaled TTT transform
        printed: $(\sum_{i=1}^j x_{(i)} + (n - j) x_{(j)}) / \sum_{i=1}^n x_{(i)}$
        as_printed: (sum(sort(x)[:9]) + 21 * sort(x)[8]) / sum(x)
        value: sum(min(t, sort(x)[8]) for t in x) / sum(x)
      - id: ttt-mixed
        what: the share of samples from the fitted Weibull whose plot is as far from convex
        printed: the TTT plot is neither concave nor convex, so the hazard is not monotone and the log-normal is preferable
        holds: as_bent(x, 1) < 0.05
        value: as_bent(x, 1)
        found: Of samples from the fitted Weibull, whose hazard decreases, {1%} have a plot at least as far from convex.
        aside: true
      - id: ttt-censored
        what: the remark that the TTT plots of the censored samples are never concave
        printed: the TTT plot is never concave
        unchecked: we did not put this visual judgement to a test
      - id: every-r
        what: the Weibull's lead at $r$ = 15, 12, 9 and 6
        printed: the log-normal is preferred for every $r$ of Table 8
        found: At $r$ = 15, 12, 9 and 6 the Weibull has the higher log-likelihood, by {1}, {2}, {3} and {4}.
        holds: all(preferred(seen(r), stop(r)) == 'Log-normal' for r in seq(6, 27, 3))
        value: '[loglik(weibull, x, r) - loglik(lognormal, x, r) for r in [15, 12, 9, 6]]'
        follows: all(printed('table8', r, 'lognormal') > printed('table8', r, 'weibull') for r in seq(6, 15, 3))
  - id: data2
    where: Section 6, data set 2 (bearings)
    with: {x: bearings, F: 'fit(lognormal, x)', G: 'fit(weibull, x)'}
    claims:
      - {id: sigma, what: $\hat\sigma$, printed: 0.5215, value: F.shape}
      - {id: eta, what: $\hat\eta$, printed: 63.4890, value: F.scale}
      - {id: beta, what: $\hat\beta$, printed: 2.1050, value: G.shape}
      - {id: theta, what: $\hat\theta$, printed: 0.0122, value: 1 / G.scale}
      - {id: loglik-LN, what: log-normal log-likelihood, printed: -113.1017, value: 'loglik(lognormal, x)'}
      - {id: loglik-WE, what: Weibull log-likelihood, printed: -113.6887, value: 'loglik(weibull, x)'}
      - {id: choice, printed: log-normal is preferred for the complete data, holds: "preferred(x, 23) == 'Log-normal'"}
      - id: KS-LN
        what: K-S distance of the log-normal
        printed: 0.0901
        value: ks(F, x)
      - id: KS-WE
        what: K-S distance of the Weibull
        printed: 0.1521
        value: ks(G, x)
      - id: ttt-mixed
        what: the share of samples from the fitted Weibull whose plot is as far from concave
        printed: the TTT plot makes it clear that the hazard is not monotone
        holds: as_bent(x, -1) < 0.05
        value: as_bent(x, -1)
        found: Of samples from the fitted Weibull, whose hazard increases, {1%} have a plot at least as far from concave.
        aside: true
      - id: ttt-convex
        what: its least height above its chord, for $r$ = 8 and 11
        printed: for $r \le 11$ the TTT plot is convex
        with: {least: '[min(above_chord(x, r)) for r in [8, 11]]'}
        holds: max(least) <= 0
        value: min(least)
        found: For $r = 8$ and for $r = 11$, every inner point of the plot lies above the chord from the origin to point $r$, where a convex plot would lie below it.
        aside: true
      - id: small-r
        printed: Weibull is preferred for $r \le 11$
        holds: all(preferred(x, r) == 'Weibull' for r in [8, 11])
  - id: appendixA
    where: Appendix A
    with:
      x: sort(bearings) / 60
      true: lognormal(0.6)
      rival: closest(true, weibull, 0.7)
      log_ratio(f, weibull_fit, lognormal_fit, t): log(f(weibull_fit, t) / f(lognormal_fit, t))
      change(f, t): log_ratio(f, fit(weibull, x, 16), fit(lognormal, x, 16), t) - log_ratio(f, rival, true, t)
      form(sign): (sum(change(pdf, x[:16])) + sign * 7 * change(sf, x[15])) / sqrt(23)
      difference: (loglik(weibull, x, 16) - loglik(lognormal, x, 16) - loglik(rival, x, 16) + loglik(true, x, 16)) / sqrt(23)
      zeta: quantile(true, 0.7)
      Lambda(w, l): 'E(true, lambda t: log_ratio(pdf, w, l, t), 0.7) + 0.3 * log_ratio(sf, w, l, zeta)'
    claims:
      - id: eq13
        what: the sum in (13)
        printed: $\frac{1}{\sqrt{n}}\sum [g(X_{(i)}; \hat\gamma) - g(X_{(i)}; \tilde\gamma)] + \sqrt{n}\frac{n - r}{n}[h(X_{(r)}; \hat\gamma) - h(X_{(r)}; \tilde\gamma)]$
        as_printed: form(1)
        value: difference
      - id: eq14
        what: the first three lines of (14)
        printed: $\dots - \frac{n - r}{n}[h(X_{(r)}; \hat\gamma) - h(X_{(r)}; \tilde\gamma)]$
        as_printed: form(-1)
        value: difference
        corrected: form(1)
        correction: with a plus sign before this term, as in (13) and in the last line of (14)
      - id: eq16
        what: (16), the four derivatives
        printed: $\frac{\partial}{\partial\gamma_j}[\int_0^\zeta \ln\frac{f_{WE}}{f_{LN}} f_{LN} dx + (1 - p)\ln\frac{\bar F_{WE}}{\bar F_{LN}}] = 0$
        as_printed: '[0, 0, 0, 0]'
        value: >-
          [derivative(lambda u: Lambda(weibull(u, rival.scale), true), rival.shape),
          derivative(lambda u: Lambda(weibull(rival.shape, u), true), rival.scale),
          derivative(lambda u: Lambda(rival, lognormal(u)), 0.6), derivative(lambda u: Lambda(rival, lognormal(0.6, u)), 1)]
  - id: appendix
    where: Appendix B
    with:
      p: 0.7
      q: 1 - p
      sigma: 0.6
      eta: 1
      true: lognormal(sigma, eta)
      zeta: quantile(true, p)
      z: Phi_inv(p)
      rival: closest(true, weibull, p)
      b: rival.shape
      t1: b * log(eta)
      t2: sigma * b
      D: q * exp(t2 * z) + exp(t2**2 / 2) * Phi(z - t2)
      exposure: 'q * zeta**b + E(true, lambda x: x**b, p)'
    claims:
      - id: eq17
        what: (17), at its maximum
        printed: $\int_0^\zeta \ln f_{WE} f_{LN} dx + q\ln(1 - F_{WE}(\zeta)) - \int_0^\zeta \ln f_{LN} f_{LN} dx - q\ln(1 - F_{LN}(\zeta))$
        as_printed: 'E(true, lambda x: logpdf(rival, x) - logpdf(true, x), p) + q * log(sf(rival, zeta) / sf(true, zeta))'
        value: AM_LN(p)
      - id: eq18
        what: (18)
        printed: $\ln\zeta^{\tilde\beta} = \tilde\tau_1 + \tilde\tau_2\Phi^{-1}(p)$
        with: {eta: 2}
        as_printed: t1 + t2 * z
        value: b * log(zeta)
      - id: score
        what: the derivative of $\Lambda$ in $\theta$, before (19)
        printed: $\beta p - \beta\theta^\beta[\int_0^\zeta x^\beta f_{LN} dx + q\zeta^\beta] = 0$
        as_printed: (b * p / (b * exposure))**(1 / b)
        value: 1 / rival.scale
      - id: eq19
        what: (19)
        printed: >-
          $\tilde\theta^{\tilde\beta} = p / (q e^{\tilde\tau_1 + \tilde\tau_2\Phi^{-1}(p)}
          + e^{\tilde\tau_1 + \tilde\tau_2^2/2}\Phi(\Phi^{-1}(p) - \tilde\tau_2))$
        with: {eta: 2}
        as_printed: '[p / exposure, p / (exp(t1) * D)]'
        value: '[rival.scale**-b, rival.scale**-b]'
      - id: eq20
        what: the last form of (20), with $D$ for the denominator in it
        printed: >-
          $r\ln\tilde\tau_2 + r\ln p - r\ln D + \tilde\tau_2\sum z_i - \frac{p\sum e^{\tilde\tau_2 z_i}}{D}
          + \frac{1}{2}\sum z_i^2 - (n - r)\ln\Phi(z_r)$
        with:
          x: sort(bearings) / 60
          u: log(x[:16]) / sigma
          shared: 16 * log(t2 * p / D) + t2 * sum(u) - p * sum(exp(t2 * u)) / D + sum(u**2) / 2
        as_printed: shared - 7 * log(Phi(u[15]))
        value: loglik(rival, x, 16) - loglik(true, x, 16)
        corrected: shared - 7 * log(Phi(-u[15])) - 7 * p * exp(t2 * u[15]) / D + 8 * log(2 * pi)
        correction: >-
          with $1 - \Phi(z_r)$ for $\Phi(z_r)$, and the terms $\frac{r}{2}\ln 2\pi - (n - r) p e^{\tilde\tau_2 z_r} / D$
          added
      - id: theta
        what: the second form of $\tilde\theta(\beta)$, where $\eta = 1$
        printed: $p / (q e^{\tau_2\Phi^{-1}(p)} + e^{\tau_2^2/2}\Phi(\Phi^{-1}(p) - \tau_2))$
        as_printed: p / D
        value: 1 / rival.scale
        corrected: (p / D)**(1 / b)
        correction: with the whole raised to the power $1/\beta$
      - id: profile
        what: two terms of $\Lambda(\beta, \tilde\theta(\beta))$
        printed: >-
          $\dots + p\ln\frac{p}{q\tau_2\Phi^{-1}(p) + e^{\tau_2^2/2}\Phi(\Phi^{-1}(p) - \tau_2)} + \dots
          + (\frac{1}{\sqrt{2\pi}}\ln 2\pi) p + \dots$
        with:
          shared: >-
            p * log(t2) + E(N, lambda x: t2 * log(x) - p / D * x**t2 + log(x)**2 / 2, p) - q * p / D * exp(t2 * z)
            - q * log(q)
        as_printed: shared + p * log(p / (q * t2 * z + exp(t2**2 / 2) * Phi(z - t2))) + p * log(2 * pi) / sqrt(2 * pi)
        value: AM_LN(p)
        corrected: shared + p * log(p / D) + p * log(2 * pi) / 2
        correction: with $q e^{\tau_2\Phi^{-1}(p)}$ for $q\tau_2\Phi^{-1}(p)$ in the first term, and $\frac{p}{2}\ln 2\pi$ as the second
      - id: tau2
        printed: $\tilde\tau_2 = \sigma\tilde\beta$ depends on $p$ alone
        holds: abs(t2 - 3 * closest(lognormal(3, 2), weibull, p).shape) < 1e-8
      - id: parameter-free
        printed: the limits do not depend on the parameters of either parent
        holds: >-
          abs(AV(lognormal(0.6, 2), weibull, p) - AV_LN(p)) < 1e-9 and abs(AV(weibull(3, 2), lognormal, p) - AV_WE(p)) < 1e-9

findings:
  - id: unsorted
    title: Table 8 is not the likelihood of the $r$ smallest failure times, and four of its choices reverse
    covers: ['table8/*', data1/every-r]
    show: ['table8/27/[wl]*', 'table8/12/[wl]*', 'table8/21/p', data1/every-r]
    explanation: >-
      We fitted both families to the $r$ smallest air-conditioning times, with the other units censored at the $r$-th, as
      Section 1 defines the likelihood. All sixteen printed log-likelihoods are well below ours. In three rows the
      printed $p$ is also not $r/30$.
    consequence: >-
      The log-normal is preferred for $r \ge 18$, and the Weibull for $r \le 15$. The margins are small, so these data
      do not favour either family strongly.
    slips:
      - what: >-
          the first $r$ times are taken in the unsorted order in which Dey and Kundu (2010) list these data, with the other
          units censored at the largest of them. The sixth time in that order is read as 4, not 14, and the rows $r$ = 21,
          9 and 6 use 23, 8 and 5 failures, as their printed $p$ implies
        tuned: the reading 4 and those three numbers of failures
        covers: ['table8/*/[wl]*']
        define:
          listed: join(aircon[:5], [4], aircon[6:])
          stop(r): 23 if r == 21 else r - 1 if r < 10 else r
          seen(r): join(listed[:stop(r)], max(listed[:stop(r)]) + 0 * listed[stop(r):])
  - id: threshold
    title: The threshold $c$ of Table 3 is the best one for $n = 1$, and the best one changes with $n$
    covers: [modified/optimal]
    explanation: >-
      Table 3 rightly minimises (10) with the mean and the variance per unit from Table 1. But $T_n$ has $n$ times that
      mean and variance, as (9) has it.
    consequence: >-
      Under the normal approximation, the best threshold depends on $n$ as well as on $p$, though little is lost by
      using Table 3.
    evidence:
      - what: a direct search for the least total error
        define: {'best_c(n, p)': 'argmax(lambda c: -error(n, p, c), -2, 2)'}
  - id: simulated
    title: Some simulated PCS in Tables 4 and 5 differ from ours by more than sampling error
    covers: ['table[45]/*/MC/*']
    show: ['table4/0.7/MC/60', 'table4/0.4/MC/20', 'table5/0.5/MC/100', 'table5/0.4/MC/200']
    explanation: >-
      They differ by about 0.03 to 0.06, where 10,000 replications have a standard error of at most 0.005. In Table 5 the
      rows for $p$ = 0.5 and 0.4 are too low at nearly every $n$.
    consequence: The low entries of Table 5 make the modified rule look better in simulation than it is.
    slips:
      - what: in Table 5, the rows for $p$ = 0.5 and 0.4 hold the results for $p$ = 0.4 and 0.3
        tuned: these two rows
        covers: ['table5/0.[45]/*']
        value: MC_LN(n, p - 0.1, 0)
  - id: no-gain
    title: In simulation, the modified rule does not raise the total PCS
    covers: [modified/better]
    explanation: >-
      The normal approximation does show a gain, by 0.012 on average as we compute it, and so supports the paper's statement.
      The printed simulated rows gain about as much, but that comes from entries of Table 5 that are too low.
    consequence: >-
      At these sample sizes the two rules have practically the same total PCS. The modified rule moves correct
      selections from Weibull data to log-normal data.
  - id: asymptotic
    title: Some asymptotic PCS in Tables 5 and 7 do not follow from Tables 1 and 3
    covers: ['table[4567]/*/AS/*']
    show: ['table5/0.6/AS/100', 'table7/0.7/AS/40', 'table7/0.6/AS/40', 'table7/0.4/AS/20']
    explanation: Two rows of Table 7, for $p$ = 0.7 and 0.4, are a little too high, and two single entries are too low.
    consequence: No conclusion rests on them.
    slips:
      - what: in the row for $p = 0.7$, $AM_{LN}$ is −0.0253, not −0.0233
        tuned: the value −0.0253
        covers: ['table7/0.7/*']
        value: Phi((n * 0.0253 + best_c(1, p)) / sqrt(n * AV_LN(p)))
      - what: the row for $p = 0.4$ uses the $c$ of $p = 0.5$
        tuned: this $c$
        covers: ['table7/0.4/*']
        value: Phi((printed('table3/c/0.5') - n * printed('table1/AM_LN', p)) / sqrt(n * printed('table1/AV_LN', p)))
  - id: ttt
    title: The TTT plots are too noisy to show that the hazards are not monotone
    covers: ['data?/ttt-*']
    explanation: >-
      The TTT plot of a small sample nearly always bends both ways, even if the hazard is monotone. We measured how far a
      plot is from convex by its greatest height above the middle of a chord, and from concave by its greatest depth below,
      over the chords between its points $j = 1, \dots, n$.
    consequence: >-
      By this measure the plots do not rule out a monotone hazard. The choices by likelihood stand for both complete data sets and in Table 9. For
      $r \le 11$, "convex" may be a slip for "concave", which suits the increasing hazard of the fitted Weibull.
    evidence:
      - what: the total time on test, summed unit by unit
        covers: [data2/ttt-convex]
        define: {ttt(x): '[sum(min(t, stop) for t in x) for stop in sort(x)] / sum(x)'}
  - id: bearings-censored
    title: Two log-normal log-likelihoods in Table 9 are below the maximum
    covers: ['table9/*']
    explanation: The other eight log-likelihoods of the table are right.
    consequence: The Weibull is still preferred in both rows, by less.
  - id: aircon-likelihoods
    title: The two log-likelihoods of the complete air-conditioning data are a little too low
    covers: ['data1/loglik-*', data1/beta, data1/KS-WE]
    explanation: >-
      For the data as listed, the printed estimates give our values below. The Weibull estimates and log-likelihood are
      also those that Gupta and Kundu (2003) print.
    consequence: The choice of the log-normal stands.
    slips:
      - what: for the Weibull, the observation 23 is entered as 26, though that would not explain the log-normal value
        tuned: this one of many possible changes
        covers: [data1/loglik-WE]
        define: {x: 'join([26], aircon[1:])'}
  - id: formulas
    title: Misprints in seven formulas of Section 2
    covers: ['case?/*']
    consequence: Table 1 is right, so none of them reaches a printed number.
  - id: appendix
    title: Misprints in four formulas of the appendices
    covers: ['appendix*']
    consequence: The results to which they lead are not affected.
  - id: figure1
    title: With the parameters as printed, the two distributions of Figure 1 are not very close
    covers: [models/look-alike]
    explanation: Our copy lacks the figure, which may have been drawn with other parameters.
    consequence: The example only motivates the paper, and no result rests on it.
