"""A few weighted points that stand for many, by the method of Golub and Welsch (1969)."""

import numpy as np

from lifepick.numerics.arrays import Array


def gauss_rule(values: Array, size: int) -> tuple[Array, Array]:
    """Nodes and weights for each column that give the same sum of any polynomial of degree < 2 · `size`."""
    centre = values.mean(axis=0)
    x, jacobi = values - centre, np.zeros((values.shape[1], size + 1, size + 1))
    # Stieltjes's recurrence for the polynomials that are orthonormal on the values.
    before, current, link = np.zeros_like(x), np.full_like(x, len(x) ** -0.5), 0.0
    for i in range(size):
        following = x * current - link * before
        jacobi[:, i, i] = middle = np.einsum("ij,ij->j", following, current)
        following -= middle * current
        jacobi[:, i + 1, i] = link = np.sqrt(np.einsum("ij,ij->j", following, following))
        before, current = current, following / np.where(link > 0, link, 1)
    nodes, vectors = np.linalg.eigh(np.nan_to_num(jacobi[:, :size, :size]))
    return nodes.T + centre, len(x) * np.ascontiguousarray(vectors[:, 0].T ** 2)
