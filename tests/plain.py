"""Life tests run one unit at a time and fitted by plain means, sharing no code with the engine."""

import numpy as np
from scipy import optimize, special


def life_test(rng, lifetimes, failures=None, time=np.inf, removals=None):
    """The failure times in order, and the times at which the other units were last seen."""
    running, failed, withdrawn = sorted(lifetimes), [], []
    while running and len(failed) != failures and running[0] < time:
        failed.append(running.pop(0))
        for _ in range(removals[len(failed) - 1] if removals else 0):
            running.pop(rng.integers(len(running)))
            withdrawn.append(failed[-1])
    end = failed[-1] if len(failed) == failures else time
    return np.array(failed), np.array(withdrawn + [end] * len(running))


def weibull_fit(failed, withdrawn):
    """Shape, scale and log-likelihood, from the equation of the profile."""
    logs, mean = np.log(np.append(failed, withdrawn)), np.log(failed).mean()
    shape = optimize.brentq(lambda k: special.softmax(k * logs) @ logs - 1 / k - mean, 1e-2, 1e6)
    log_scale = (special.logsumexp(shape * logs) - np.log(len(failed))) / shape
    return shape, np.exp(log_scale), len(failed) * (np.log(shape) + shape * (mean - log_scale) - mean - 1)


def power_loglik(power, failed, withdrawn):
    """The maximum for a Weibull of a known shape: 1 is the exponential, and 2 the Rayleigh."""
    if not len(failed):
        return 0.0
    rate = len(failed) / np.sum(np.append(failed, withdrawn) ** power)
    return len(failed) * (np.log(power * rate) - 1) + (power - 1) * np.log(failed).sum()
