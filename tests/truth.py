"""Textbook formulas in arbitrary precision. They share no code with the package."""

import mpmath as mp


def _line(name, values):
    if name == "lfr":
        return values
    return (1 / values[0], 0) if name == "exponential" else (0, values[0] ** -2)


def _log_complement(log_p):
    return mp.log1p(-mp.exp(log_p)) if log_p < -1 else mp.log(-mp.expm1(log_p))


def logs(name, values, x, tails=True):
    """ln f, ln F and ln S at x. Without `tails` the last two may be None."""
    values, x = [mp.mpf(value) for value in values], mp.mpf(x)
    if name in ("lfr", "exponential", "rayleigh"):
        a, b = _line(name, values)
        log_s = -a * x - b * x * x / 2
        return mp.log(a + b * x) + log_s, _log_complement(log_s) if tails else None, log_s
    k, scale = values
    u = x / scale
    if name == "weibull":
        log_s = -(u**k)
        return mp.log(k / x * u**k) + log_s, _log_complement(log_s) if tails else None, log_s
    if name == "loglogistic":
        log_f, log_s = -mp.log1p(u**-k), -mp.log1p(u**k)
        return mp.log(k / x) + log_f + log_s, log_f, log_s
    if name == "genexp":
        base = _log_complement(-u)
        return mp.log(k / scale) - u + (k - 1) * base, k * base, _log_complement(k * base)
    if name == "lognormal":
        z = mp.log(u) / k
        density = -z * z / 2 - mp.log(k * x * mp.sqrt(2 * mp.pi))
        if not tails:
            return density, None, None
        early = z < 0
        small = mp.log(mp.ncdf(-abs(z)))
    else:
        density = k * mp.log(u) - u - mp.loggamma(k) - mp.log(x)
        if not tails:
            return density, None, None
        early = u < k
        small = mp.log(mp.gammainc(k, *((0, u) if early else (u, mp.inf)), regularized=True))
    return (density, small, _log_complement(small)) if early else (density, _log_complement(small), small)


def log_likelihood(name, values, data):
    total = 0
    for lower, upper, count in zip(data.lower, data.upper, data.count, strict=True):
        if lower == upper:
            term = logs(name, values, lower, tails=False)[0]
        elif upper == mp.inf:
            term = logs(name, values, lower)[2]
        elif lower == 0:
            term = logs(name, values, upper)[1]
        else:
            (_, f0, s0), (_, f1, s1) = logs(name, values, lower), logs(name, values, upper)
            term = f1 + _log_complement(f0 - f1) if f1 < s1 else s0 + _log_complement(s1 - s0)
        total += int(count) * term
    return total


def newton(function, start, step=1e-12):
    """One Newton step from `start` by central differences, and the gain that it promises."""
    size, h = len(start), mp.mpf(step)

    def at(*moves):
        point = [mp.mpf(value) for value in start]
        for axis, sign in moves:
            point[axis] += sign * h
        return function(point)

    centre, gradient, hessian = at(), mp.matrix(size, 1), mp.matrix(size)
    for i in range(size):
        up, down = at((i, 1)), at((i, -1))
        gradient[i], hessian[i, i] = (up - down) / (2 * h), (up + down - 2 * centre) / h**2
    if size == 2:
        diagonal = (at((0, 1), (1, 1)) + at((0, -1), (1, -1)) - 2 * centre) / h**2
        hessian[0, 1] = hessian[1, 0] = (diagonal - hessian[0, 0] - hessian[1, 1]) / 2
    move = -(hessian**-1) * gradient
    return list(move), (gradient.T * move)[0] / 2


def _climb(height, values, step):
    """The relative move of the non-zero parameters to the maximum, and the gain in height."""
    free = [i for i, value in enumerate(values) if value]

    def moved(moves):
        point = list(values)
        for i, move in zip(free, moves, strict=True):
            point[i] = values[i] * mp.exp(move)
        return height(point)

    move, gain = newton(moved, [0] * len(free), step)
    if 0 in values:  # on an edge of lfr, the way inwards must lead down
        inside = [value or step * sum(values) ** (2 if i else 0.5) for i, value in enumerate(values)]
        assert height(inside) < height(values)
    return max(abs(float(m)) for m in move), float(gain)


def distance_to_maximum(name, values, data):
    """The log-likelihood at `values`, their relative distance from its maximum, and the gain there."""
    with mp.workdps(70):

        def height(point):
            return log_likelihood(name, point, data)

        return float(height(values)), *_climb(height, values, 1e-20)


def limits(true, rival, observed=1.0):
    """AM, AV and the rival's relative distance from the closest, by double-exponential rules in ln x."""
    with mp.workdps(30):
        first, name = (true.family.name, true.values), rival.family.name
        spread = mp.log(true.quantile(0.75 * observed) / true.quantile(0.25 * observed))
        steps = [mp.mpf(i) / 14 for i in range(-70, 71)]
        if observed == 1:
            rule = [(mp.log(true.quantile(0.5)) + spread / 2 * mp.sinh(t), mp.cosh(t) / 2) for t in steps]
        else:
            stop = mp.mpf(float(true.quantile(observed)))
            assert abs(mp.exp(logs(*first, stop)[1]) / observed - 1) < 1e-12
            depths = [(mp.exp(t - mp.exp(-t)), 1 + mp.exp(-t)) for t in steps[20::2]]
            rule = [(mp.log(stop) - spread * depth, 2 * depth * slope) for depth, slope in depths]
        nodes = [(mp.exp(y), logs(*first, mp.exp(y), False)[0], y + mp.log(w * spread / 14)) for y, w in rule]
        nodes = [(x, density, mp.exp(density + w)) for x, density, w in nodes if density + w > -150]

        def gaps(values):
            return [(density - logs(name, values, x, False)[0], w) for x, density, w in nodes]

        def survival_gap(x, values=rival.values):
            return logs(*first, x)[2] - logs(name, values, x)[2]

        def am(values):
            censored = (1 - observed) * survival_gap(stop, values) if observed < 1 else 0
            return sum(g * w for g, w in gaps(values)) + censored

        g = gaps(rival.values)
        mean = sum(gap * w for gap, w in g) / observed
        av = sum((gap - mean) ** 2 * w for gap, w in g)
        if observed < 1:
            density = logs(*first, stop)[0]
            slope = mp.diff(survival_gap, stop, h=stop * 1e-10)
            shift = (
                density - logs(name, rival.values, stop)[0] - mean + (1 - observed) * slope / mp.exp(density)
            )
            av += observed * (1 - observed) * shift**2
        return float(am(rival.values)), float(av), _climb(lambda v: -am(v), rival.values, 1e-9)[0]
