"""The nine bases, and two more for bench/clients, in whole-array form, as a user of JAX or CasADi would write them. `xp` has the array functions."""
import numpy as np


def extended_rosenbrock(xp, x, n, _data):
    odd = x[0:n:2]
    return xp.sum(100 * (x[1:n:2] - odd**2) ** 2 + (1 - odd) ** 2)


def genrose(xp, x, n, _data):
    return 1 + xp.sum(100 * (x[1:n] - x[: n - 1] ** 2) ** 2 + (x[1:n] - 1) ** 2)


def arwhead(xp, x, n, _data):
    return xp.sum((x[: n - 1] ** 2 + x[n - 1] ** 2) ** 2 - 4 * x[: n - 1] + 3)


def bdqrtic(xp, x, n, _data):
    squares = x**2
    inner = sum((k + 1) * squares[k : n - 4 + k] for k in range(4)) + 5 * squares[n - 1]
    return xp.sum((3 - 4 * x[: n - 4]) ** 2 + inner**2)


def dixmaanl(xp, x, n, _data):
    m = n // 3
    weights = (np.arange(1, n + 1) / n) ** 2
    a = xp.sum(xp.constant(weights) * x**2)
    b = xp.sum(x[: n - 1] ** 2 * (x[1:n] + x[1:n] ** 2) ** 2)
    c = xp.sum(x[: 2 * m] ** 2 * x[m:n] ** 4)
    d = xp.sum(xp.constant(weights[:m]) * x[:m] * x[2 * m : n])
    return 1 + a + 0.26 * (b + c + d)


def cosine(xp, x, n, _data):
    return xp.sum(xp.cos(x[: n - 1] ** 2 - x[1:n] / 2))


def sparsine(xp, x, n, _data):
    i = np.arange(1, n + 1)
    sines = xp.sin(x)
    s = sum(xp.take(sines, (k * i - 1) % n) for k in (1, 2, 3, 5, 7, 11))
    return xp.sum(xp.constant(i / 2) * s**2)


def minimal_surface(xp, x, n, data):
    side = round(n**0.5)
    h = 1 / (side + 1)
    u = xp.ringed(x, data["table"].reshape(side + 2, side + 2))
    a, b = u[: side + 1, : side + 1], u[: side + 1, 1 : side + 2]
    c, d = u[1 : side + 2, : side + 1], u[1 : side + 2, 1 : side + 2]
    lower = xp.sqrt(h * h + (b - a) ** 2 + (c - a) ** 2)
    upper = xp.sqrt(h * h + (b - d) ** 2 + (c - d) ** 2)
    return h / 2 * xp.sum(lower + upper)


def quadratic(xp, x, n, data):
    bands = data["table"].reshape(4, n + 3)
    below = sum(xp.sum(xp.constant(bands[k, k:n]) * x[k:n] * x[: n - k]) for k in (1, 2, 3))
    return xp.sum(xp.constant(bands[0, :n] / 2) * x**2) + below


def engval1(xp, x, n, _data):
    return xp.sum((x[: n - 1] ** 2 + x[1:n] ** 2) ** 2 - 4 * x[: n - 1] + 3)


def liarwhd(xp, x, n, _data):
    return xp.sum(4 * (x**2 - x[0]) ** 2 + (x - 1) ** 2)


def objective(xp, base, x, n, data):
    """With cubic h-terms, whose coefficients are 0 for a free variable."""
    d = x - xp.constant(data["centre"])
    h = xp.sum((xp.constant(data["alpha"]) * d * d + xp.constant(data["beta"])) * d)
    return globals()[base.replace("-", "_")](xp, x, n, data) + h
