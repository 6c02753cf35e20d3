"""SciPy's odeint, which is LSODA, and the reference solutions. Usage: scipy_solve.py PROBLEM ATOL_PER_RTOL RTOL..."""
import sys
import timeit

import numpy as np
from scipy.integrate import odeint, solve_ivp

AGE = np.arange(1, 17)
CONTACTS = 0.3 + (2 + AGE[:, None] / 8) / (1 + (AGE[:, None] - AGE) ** 2)


def seiqrs(y, _, beta, h=0.1):
    s, e, i, q, r = y
    infection = beta * i / (1 + h * i * i) * s
    return [
        0.5 - infection + 0.05 * r - 0.1 * s,
        infection - (1 / 7 + 0.1) * e,
        e / 7 - 0.2047876 * i,
        0.1 * i - 0.6047876 * q,
        0.5 * q - 0.15 * r,
    ]


def sidarthe(y, _, alpha):
    s, i, d, a, r, t = y[:6]
    infection = s * (alpha * i + 0.011 * d + 0.456 * a + 0.011 * r)
    return [
        -infection,
        infection - 0.33 * i,
        0.171 * i - 0.159 * d,
        0.125 * i - 0.405 * a,
        0.125 * d + 0.371 * a - 0.044 * r,
        0.017 * a + 0.027 * r - 0.027 * t,
        0.034 * (i + d) + 0.017 * (a + r + t),
        0.01 * t,
    ]


def ages(y, _, q):
    s, e, i = y[:16], y[16:32], y[32:48]
    infection = q * (CONTACTS @ i) * s
    return np.concatenate([-infection, infection - e / 3, e / 3 - 0.2 * i, 0.2 * i])


def robertson(y, _, k):
    first, last = -k * y[0] + 1e4 * y[1] * y[2], 3e7 * y[1] ** 2
    return [first, -first - last, last]


# The rates, the initial state, the end, and the usual value of the parameter that changes.
PROBLEMS = {
    "seiqrs": (seiqrs, [30, 4, 3, 2, 1], 100, 0.4),
    "sidarthe": (sidarthe, np.array([60e6 - 223, 200, 20, 1, 2, 0, 0, 0]) / 60e6, 350, 0.57),
    "ages": (ages, np.repeat([0.9999, 0, 0.0001, 0], 16), 200, 0.04),
    "robertson": (robertson, [1, 0, 0], 1e5, 0.04),
}


def reference(name, *parameters):
    rates, initial, end, usual = PROBLEMS[name]
    method = "Radau" if name == "robertson" else "DOP853"
    solution = solve_ivp(lambda t, y: rates(y, t, *(parameters or [usual])), (0, end), initial, method, rtol=3e-14, atol=1e-20)
    return solution.y[:, -1]


def measure(name, rtol, atol):
    rates, initial, end, usual = PROBLEMS[name]

    def solve(value):
        return odeint(rates, initial, [0, end], (value,), rtol=rtol, atol=atol, mxstep=10**6)[-1]

    rounds = timeit.repeat(lambda: [solve(usual * (0.9 + i / 75)) for i in range(16)], number=1, repeat=2)
    print(min(rounds) * 1e6 / 16, *solve(usual))


if __name__ == "__main__":
    for tolerance in map(float, sys.argv[3:]):
        measure(sys.argv[1], tolerance, tolerance * float(sys.argv[2]))
