"""R0 as a modeller derives it with SymPy. Usage: sympy_r0.py seiqrs|chain"""
import sys
import time

from sympy import Matrix, factor, symbols, zeros


def seiqrs():
    S, E, I, Q, B, beta, h, alpha, gamma, epsilon, mu, delta = symbols("S E I Q B beta h alpha gamma epsilon mu delta")
    new = Matrix([beta * I * S / (1 + h * I**2), 0, 0])
    moves = Matrix([(alpha + mu) * E, (gamma + delta + mu) * I - alpha * E, (epsilon + delta + mu) * Q - gamma * I])
    return [rates.jacobian([E, I, Q]).subs({S: B / mu, E: 0, I: 0, Q: 0}) for rates in (new, moves)]


def chain(count=6):
    """Stages that all transmit, in which people move on at the rate g, move back at the rate r, and die at the rate mu."""
    b, g, r = (symbols(f"{letter}1:{count + 1}") for letter in "bgr")
    F, V = zeros(count), zeros(count)
    for i in range(count):
        F[0, i] = b[i]
        V[i, i] = g[i] + symbols("mu") + (r[i] if i else 0)
        if i:
            V[i, i - 1], V[i - 1, i] = -g[i - 1], -r[i]
    return F, V


start = time.perf_counter()
F, V = {"seiqrs": seiqrs, "chain": chain}[sys.argv[1]]()
print(factor((F * V.inv()).trace()))
print(time.perf_counter() - start)
