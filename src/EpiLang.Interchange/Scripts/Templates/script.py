"""An epidemic model, exported from EpiLang. It needs SciPy, and Matplotlib for the plot.

Run as a program, it prints R0 to standard error and the course as CSV to standard output.
It shows a plot, or saves it if given the name of a picture. It also runs as a cell of a notebook.
"""

@title@

import sys
import warnings
@if jumps@
from copy import copy
@end@
from types import SimpleNamespace

import numpy as np
from scipy.integrate import odeint
@if factorial@
from scipy.special import factorial
@end@

START, END, EVERY = @start@, @finish@, @every@
LABELS = [@labels@]
HEADER = @header@
RENEWABLE = np.array(@renewable@)  # whose size matters however small it is
CHECKS = @checks@  # how many pieces are solved between two rows


def parameters():
    p = SimpleNamespace()
    @parameters@
    return p


def initial_state(p):
    @initial@


@if sides@
def side(p, i, condition):
    """A condition on the state. It is held while a piece is solved, so that the solver meets no jump."""
    return p.sides[i] if hasattr(p, "sides") else condition


@end@
def derivatives(t, y, p):
    @derivatives@


def r0(p):
    @r0@


def solve(t, stop, y, p, size, tolerance, shares=np.linspace(0, 1, 9)):
    """Returns the state at shares of the way to the stop. The solver sees each compartment as a share of a size."""

    def scaled(z, share):
        return (stop - t) * np.array(derivatives(min(t + share * (stop - t), stop), z * size, p)) / size

    z, run = odeint(scaled, y / size, shares, rtol=tolerance, atol=1e-12, tcrit=[1], mxstep=20000, full_output=True)
    if "successful" not in run["message"] or not np.isfinite(z).all():
        raise RuntimeError(f"the solver cannot go on after t = {t:.6g}; `epic simulate` may say why")
    return z * size


def least_sizes(t, stop, y, p):
    """The sizes below which rounding errors in the rates, or underflow, leave no relative accuracy."""
    noise = np.subtract(derivatives(t + 1e-15 * abs(t), y * (1 + 1e-15), p), derivatives(t, y, p))
    return np.where(RENEWABLE, np.clip(1e12 * (stop - t) * abs(noise), 1e-290, 1), 1)


def survey(t, stop, y, p, least):
    """Solves roughly. Returns the size of each compartment, and whether one changes more than a hundredfold."""
    size = np.ones(len(y))
    while True:
        states = solve(t, stop, y, p, size, 1e-4)
        top = abs(states).max(axis=0)
        empty = 1e-20 * top[top > 0].min(initial=1)  # so small that no rounding error of the others leaks into it
        found = np.maximum(np.where(top > 0, top, np.minimum(size, empty)), least)
        if all(size <= 100 * found):
            break
        size = np.minimum(size, found)

    # To leave zero, or to cross it, is no steep change.
    first = np.where(np.sign(y) == np.sign(states[-1]), abs(y), top)
    bottom = np.minimum(first, abs(states[1:]).min(axis=0))
    return np.where(RENEWABLE, found, 1), any(RENEWABLE & (top > 100 * np.maximum(bottom, least)))


def integrate(t, stop, y, p, halvings=20):
    """Returns the state at the stop. Tolerances follow the compartments down, so that a rebound from a trough is right."""
    least = least_sizes(t, stop, y, p)
    size, is_steep = survey(t, stop, y, p, least)
    if is_steep and halvings > 0:
        middle = (t + stop) / 2
        return integrate(middle, stop, integrate(t, middle, y, p, halvings - 1), p, halvings - 1)
    reached = solve(t, stop, y, p, size, 1e-11)[-1]
    for i in np.flatnonzero(RENEWABLE & (abs(reached) < np.minimum(abs(y), 1e-8 * least))):
        warnings.warn(f"{LABELS[i]} becomes too small to follow, so a later rebound of it would be wrong or missing")
    return np.where(abs(reached) < 1e-300, 0, reached)


@if smooth@
def leap(times, y, p):
    """Returns the states at several times after the first in one piece, or None if they change too much for that."""
    t, stop = times[0], times[-1]
    least = least_sizes(t, stop, y, p)
    size, is_steep = survey(t, stop, y, p, least)
    if is_steep or any(RENEWABLE & (y != 0) & (abs(y) < 100 * least)):
        return None
    return solve(t, stop, y, p, size, 1e-11, (times - t) / (stop - t))[1:]


def simulate(p, times):
    """Returns the state at each time."""
    rows, stride = [np.array(initial_state(p), dtype=float)], max(1, len(times) // 500)
    for first in range(0, len(times) - 1, stride):
        block = np.asarray(times[first : first + stride + 1])
        states = leap(block, rows[-1], p) if stride > 1 and CHECKS == 1 else None
        if states is not None:
            rows.extend(states)
            continue
        for start, end in zip(block, block[1:]):
            y, stops = rows[-1], np.linspace(start, end, CHECKS + 1)
            for t, stop in zip(stops, stops[1:]):
                y = integrate(t, stop, y, p)
            rows.append(y)
    return np.array(rows)
@end@
@if jumps@
TIMED = @timed@  # for each event, whether it is at a given time
KNOTS = @knots@  # the times of the input data


def clock(t, p):
    """Values that change wherever a function of time jumps or turns round. No step spans such a change."""
    @clock@


def switches(t, y, p):
    """The condition of each event."""
    @switches@


def sides(t, y, p):
    """The conditions on the state within the rates."""
    @sides@


def fire(event, t, y, p):
    """Returns the state and the parameters after an event."""
    y, after = y.copy(), copy(p)
    @events@
    return y, after


def settle(t, y, p, was):
    """Fires, in order, the events whose conditions have turned true."""
    for _ in range(100 + len(TIMED)):
        now = switches(t, y, p)
        event = next((i for i in range(len(TIMED)) if now[i] and not was[i]), None)
        if event is None:
            return y, p, now
        was = now[: event + 1] + was[event + 1 :]
        y, p = fire(event, t, y, p)
    raise RuntimeError(f"the events set each other off without end at t = {t}")


def next_tick(t, stop, p):
    """Returns the times just before and just after the clock next changes, or else the stop twice."""
    now = clock(t, p)
    if np.array_equal(clock(stop, p), now, equal_nan=True):
        return stop, stop
    while stop - t > 1e-12 * max(1, abs(t)):
        middle = (t + stop) / 2
        t, stop = (middle, stop) if np.array_equal(clock(middle, p), now, equal_nan=True) else (t, middle)
    return t, stop


def advance(t, stop, y, p):
    """Goes to the stop, or by bisection to the first change of a condition. Returns t, y and whether a side flips there."""
    p = copy(p)
    p.sides, was = sides(t, y, p), switches(t, y, p)

    def is_same(t, y):
        return sides(t, y, p) == p.sides and switches(t, y, p) == was

    stop, beyond = next_tick(t, stop, p)
    reached = integrate(t, stop, y, p)
    if is_same(stop, reached):
        return beyond, reached, False
    while stop - t > 1e-12 * max(1, abs(t)):
        middle = (t + stop) / 2
        there = integrate(t, middle, y, p)
        if is_same(middle, there):
            t, y = middle, there
        else:
            stop, reached = middle, there

    # What has just run out is empty, and not a little below it.
    has_flipped = sides(stop, reached, p) != p.sides
    return stop, np.where(has_flipped & RENEWABLE & (y >= 0) & (reached < 0), 0, reached), has_flipped


def simulate(p, times):
    """Returns the state at each time."""
    t, y = times[0], np.array(initial_state(p), dtype=float)
    was, earlier = switches(t, y, p), switches(t - 1e-9, y, p)
    was = [earlier[i] if TIMED[i] else was[i] for i in range(len(was))]
    y, p, was = settle(t, y, p, was)
    rows = [y]
    for row in times[1:]:
        for stop in np.union1d(np.linspace(t, row, CHECKS + 1), [knot for knot in KNOTS if t < knot < row]):
            flips = 0
            while t < stop:
                t, y, has_flipped = advance(t, stop, y, p)
                flips += has_flipped
                if flips > 10 + 2 * len(sides(t, y, p)):
                    raise RuntimeError(f"at t = {t:.6g}, " + @slides@)
                y, p, was = settle(t, y, p, was)
        rows.append(y)
    return np.array(rows)
@end@


def plot(times, states, picture=None):
    import matplotlib.pyplot as plt

    plt.plot(times, states)
    plt.xlabel("t")
    plt.legend(LABELS)
    if picture:
        plt.savefig(picture)
    else:
        plt.show()


def main():
    p = parameters()
    times = np.append(np.round(np.arange(START, END - EVERY / 1e6, EVERY), 10), END)
    states = simulate(p, times)
    print(f"R0 = {r0(p):.12g}", file=sys.stderr)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(encoding="utf-8")
    rows = (",".join(f"{value:.12g}" for value in row) for row in np.column_stack([times, states]))
    print(HEADER, *rows, sep="\n")

    # In a notebook the arguments are the kernel's own, and start with an option.
    pictures = [name for name in sys.argv[1:2] if not name.startswith("-")]
    if pictures or sys.stdout.isatty() or "ipykernel" in sys.modules:
        plot(times, states, *pictures)


if __name__ == "__main__":
    main()
