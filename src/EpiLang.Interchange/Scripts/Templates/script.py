"""An epidemic model, exported from EpiLang. It needs SciPy, and Matplotlib for the plot.

Run as a program, it prints R0 to standard error and the course as CSV to standard output.
It shows a plot, or saves it if given the name of a picture.
"""

@title@

import sys
@if jumps@
from copy import copy
@end@
from types import SimpleNamespace

import numpy as np
from scipy.integrate import solve_ivp
@if factorial@
from scipy.special import factorial
@end@

START, END, EVERY = @start@, @finish@, @every@
LABELS = [@labels@]
HEADER = @header@


def parameters():
    p = SimpleNamespace()
    @parameters@
    return p


def initial_state(p):
    @initial@


def derivatives(t, y, p):
    @derivatives@


def r0(p):
    @r0@


@if smooth@
def simulate(p, times):
    """Returns the state at each time."""
    run = solve_ivp(derivatives, (times[0], times[-1]), initial_state(p), "LSODA", times, args=(p,), rtol=1e-10, atol=1e-12)
    if not run.success:
        raise RuntimeError(run.message)
    return run.y.T
@end@
@if jumps@
TIMED = @timed@  # for each event, whether it is at a given time
KNOTS = @knots@  # the times of the input data
CHECKS = @checks@  # how often the switches are looked at between two rows


def switches(t, y, p):
    """The condition of each event, and then whatever else jumps with time."""
    @switches@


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


def integrate(t, stop, y, p):
    if stop - t < 1e-12 * max(1, abs(t)):
        return y
    run = solve_ivp(derivatives, (t, stop), y, "LSODA", args=(p,), rtol=1e-11, atol=1e-13)
    if not run.success:
        raise RuntimeError(run.message)
    return run.y[:, -1]


def advance(t, stop, y, p, was):
    """Returns the time and the state at the stop, or at the first change of a switch, which bisection finds."""
    reached = integrate(t, stop, y, p)
    while switches(stop, reached, p) != was and stop - t > 1e-10 * max(1, abs(t)):
        middle = (t + stop) / 2
        there = integrate(t, middle, y, p)
        if switches(middle, there, p) == was:
            t, y = middle, there
        else:
            stop, reached = middle, there
    return stop, reached


def simulate(p, times):
    """Returns the state at each time."""
    t, y = times[0], np.array(initial_state(p), dtype=float)
    was, earlier = switches(t, y, p), switches(t - 1e-9, y, p)
    was = [earlier[i] if i < len(TIMED) and TIMED[i] else was[i] for i in range(len(was))]
    y, p, was = settle(t, y, p, was)
    rows = [y]
    for row in times[1:]:
        for stop in np.union1d(np.linspace(t, row, CHECKS + 1), [knot for knot in KNOTS if t < knot < row]):
            while t < stop:
                t, y = advance(t, stop, y, p, was)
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
    elif sys.stdout.isatty():
        plt.show()


def main():
    p = parameters()
    times = np.append(np.round(np.arange(START, END - EVERY / 1e6, EVERY), 10), END)
    states = simulate(p, times)
    print(f"R0 = {r0(p):.12g}", file=sys.stderr)
    sys.stdout.reconfigure(encoding="utf-8")
    print(HEADER)
    np.savetxt(sys.stdout, np.column_stack([times, states]), fmt="%.12g", delimiter=",")
    if sys.argv[1:] or sys.stdout.isatty():
        plot(times, states, *sys.argv[1:2])


if __name__ == "__main__":
    main()
