# An epidemic model, exported from EpiLang. It needs the package deSolve.
#
# Run with Rscript, it prints R0 to standard error and the course as CSV to standard output, and saves a
# plot if given the name of a PNG or PDF file. Read with source(), it shows the plot and leaves `course`.

@title@

library(deSolve)

START <- @start@
END <- @finish@
EVERY <- @every@
LABELS <- c(@labels@)
HEADER <- @header@
RENEWABLE <- @renewable@  # whose size matters however small it is
CHECKS <- @checks@  # how many pieces are solved between two rows

parameters <- function() {
    p <- list()
    @parameters@
    p
}

initial_state <- function(p) {
    @initial@
}

@if sides@
# A condition on the state. It is held while a piece is solved, so that the solver meets no jump.
side <- function(p, i, condition) if (is.null(p[["sides"]])) condition else p$sides[i] != 0

@end@
derivatives <- function(t, y, p) {
    @derivatives@
}

r0 <- function(p) {
    @r0@
}

# Returns the state at shares of the way to `to`, a column for each. The solver sees each compartment as a share of a size.
solve_scaled <- function(t, to, y, p, size, tolerance, shares = 0:8 / 8) {
    scaled <- function(share, z, p) list((to - t) * derivatives(min(t + share * (to - t), to), z * size, p) / size)
    run <- lsoda(y / size, shares, scaled, p, rtol = tolerance, atol = 1e-12, tcrit = 1, hmax = 1, maxsteps = 20000)
    if (attr(run, "istate")[1] < 0 || !all(is.finite(run))) {
        stop("the solver cannot go on after t = ", signif(t, 6), "; `epic simulate` may say why", call. = FALSE)
    }
    base::t(unname(run[, -1, drop = FALSE])) * size
}

# The sizes below which rounding errors in the rates, or underflow, leave no relative accuracy.
least_sizes <- function(t, to, y, p) {
    noise <- derivatives(t + 1e-15 * abs(t), y * (1 + 1e-15), p) - derivatives(t, y, p)
    ifelse(RENEWABLE, pmin(pmax(1e12 * (to - t) * abs(noise), 1e-290), 1), 1)
}

# Solves roughly. Returns the size of each compartment, and whether one changes more than a hundredfold.
survey <- function(t, to, y, p, least) {
    size <- rep(1, length(y))
    repeat {
        states <- solve_scaled(t, to, y, p, size, 1e-4)
        top <- apply(abs(states), 1, max)
        empty <- 1e-20 * min(top[top > 0], 1)  # so small that no rounding error of the others leaks into it
        found <- pmax(ifelse(top > 0, top, pmin(size, empty)), least)
        if (all(size <= 100 * found)) break
        size <- pmin(size, found)
    }

    # To leave zero, or to cross it, is no steep change.
    first <- ifelse(sign(y) == sign(states[, 9]), abs(y), top)
    bottom <- pmin(first, apply(abs(states[, -1, drop = FALSE]), 1, min))
    list(size = ifelse(RENEWABLE, found, 1), is_steep = any(RENEWABLE & top > 100 * pmax(bottom, least)))
}

warned <- character()

# Returns the state at `to`. Tolerances follow the compartments down, so that a rebound from a trough is right.
integrate_to <- function(t, to, y, p, halvings = 20) {
    least <- least_sizes(t, to, y, p)
    rough <- survey(t, to, y, p, least)
    if (rough$is_steep && halvings > 0) {
        middle <- (t + to) / 2
        there <- integrate_to(t, middle, y, p, halvings - 1)
        return(integrate_to(middle, to, there, p, halvings - 1))
    }
    reached <- solve_scaled(t, to, y, p, rough$size, 1e-11)[, 9]
    for (label in setdiff(LABELS[RENEWABLE & abs(reached) < pmin(abs(y), 1e-8 * least)], warned)) {
        warned <<- c(warned, label)
        warning(label, " becomes too small to follow, so a later rebound of it would be wrong or missing", call. = FALSE)
    }
    ifelse(abs(reached) < 1e-300, 0, reached)
}

@if smooth@
# Returns the states at several times in one piece, a row for each, or NULL if they change too much for that.
leap <- function(times, y, p) {
    from <- times[1]
    to <- times[length(times)]
    least <- least_sizes(from, to, y, p)
    rough <- survey(from, to, y, p, least)
    if (rough$is_steep || any(RENEWABLE & y != 0 & abs(y) < 100 * least)) return(NULL)
    t(solve_scaled(from, to, y, p, rough$size, 1e-11, (times - from) / (to - from)))
}

# Returns the state at each time, a row for each.
simulate <- function(p, times) {
    rows <- matrix(initial_state(p), length(times), length(LABELS), byrow = TRUE)
    stride <- max(1, length(times) %/% 500)
    for (first in seq(1, by = stride, length.out = ceiling((length(times) - 1) / stride))) {
        block <- first:min(first + stride, length(times))
        states <- if (stride > 1 && CHECKS == 1) leap(times[block], rows[first, ], p)
        if (!is.null(states)) {
            rows[block[-1], ] <- states[-1, ]
            next
        }
        for (row in block[-1]) {
            y <- rows[row - 1, ]
            stops <- seq(times[row - 1], times[row], length.out = CHECKS + 1)
            for (i in 1:CHECKS) y <- integrate_to(stops[i], stops[i + 1], y, p)
            rows[row, ] <- y
        }
    }
    rows
}
@end@
@if jumps@
TIMED <- @timed@  # for each event, whether it is at a given time
KNOTS <- @knots@  # the times of the input data

# Values that change wherever a function of time jumps or turns round. No step spans such a change.
clock <- function(t, p) {
    @clock@
}

# The condition of each event.
switches <- function(t, y, p) {
    @switches@
}

# The conditions on the state within the rates.
sides <- function(t, y, p) {
    @sides@
}

# Returns the state and the parameters after an event.
fire <- function(event, t, y, p) {
    after <- p
    @events@
    list(y = y, p = after)
}

# Fires, in order, the events whose conditions have turned true.
settle <- function(t, y, p, was) {
    for (round in seq_len(100 + length(TIMED))) {
        now <- switches(t, y, p)
        event <- which(now != 0 & was == 0)[1]
        if (is.na(event)) return(list(y = y, p = p, was = now))
        was[1:event] <- now[1:event]
        after <- fire(event, t, y, p)
        y <- after$y
        p <- after$p
    }
    stop("the events set each other off without end at t = ", t)
}

# Returns the times just before and just after the clock next changes, or else `to` twice.
next_tick <- function(t, to, p) {
    now <- clock(t, p)
    if (identical(clock(to, p), now)) return(c(to, to))
    while (to - t > 1e-12 * max(1, abs(t))) {
        middle <- (t + to) / 2
        if (identical(clock(middle, p), now)) t <- middle else to <- middle
    }
    c(t, to)
}

# Goes to `to`, or by bisection to the first change of a condition. Returns t, y and whether a side flips there.
advance <- function(t, to, y, p) {
    p$sides <- sides(t, y, p)
    was <- switches(t, y, p)
    is_same <- function(t, y) identical(sides(t, y, p), p[["sides"]]) && identical(switches(t, y, p), was)
    tick <- next_tick(t, to, p)
    to <- tick[1]
    reached <- integrate_to(t, to, y, p)
    if (is_same(to, reached)) return(list(t = tick[2], y = reached, has_flipped = FALSE))
    while (to - t > 1e-12 * max(1, abs(t))) {
        middle <- (t + to) / 2
        there <- integrate_to(t, middle, y, p)
        if (is_same(middle, there)) {
            t <- middle
            y <- there
        } else {
            to <- middle
            reached <- there
        }
    }

    # What has just run out is empty, and not a little below it.
    has_flipped <- !identical(sides(to, reached, p), p[["sides"]])
    list(t = to, y = ifelse(has_flipped & RENEWABLE & y >= 0 & reached < 0, 0, reached), has_flipped = has_flipped)
}

# Returns the state at each time, a row for each.
simulate <- function(p, times) {
    t <- times[1]
    y <- initial_state(p)
    was <- switches(t, y, p)
    timed <- which(as.logical(TIMED))
    was[timed] <- switches(t - 1e-9, y, p)[timed]
    now <- settle(t, y, p, was)
    rows <- matrix(now$y, length(times), length(y), byrow = TRUE)
    for (row in seq_along(times)[-1]) {
        for (to in sort(c(seq(t, times[row], length.out = CHECKS + 1), KNOTS[t < KNOTS & KNOTS < times[row]]))) {
            flips <- 0
            while (t < to) {
                step <- advance(t, to, now$y, now$p)
                t <- step$t
                flips <- flips + step$has_flipped
                if (flips > 10 + 2 * length(sides(t, step$y, now$p))) {
                    stop("at t = ", signif(t, 6), ", ", @slides@, call. = FALSE)
                }
                now <- settle(t, step$y, now$p, now$was)
            }
        }
        rows[row, ] <- now$y
    }
    rows
}
@end@

plot_course <- function(times, states) {
    colours <- hcl.colors(length(LABELS), "Dark 3")
    matplot(times, states, type = "l", lty = 1, col = colours, xlab = "t", ylab = "")
    legend("right", LABELS, lty = 1, col = colours, bty = "n")
}

p <- parameters()
times <- c(round(seq(START, END - EVERY / 1e6, EVERY), 10), END)
states <- simulate(p, times)
course <- setNames(data.frame(times, states), c("t", LABELS))
message(sprintf("R0 = %.12g", r0(p)))

if (interactive()) {
    plot_course(times, states)
} else {
    writeLines(HEADER, useBytes = TRUE)
    write.table(course, sep = ",", row.names = FALSE, col.names = FALSE)
    for (picture in head(grep("[.](png|pdf)$", commandArgs(trailingOnly = TRUE), ignore.case = TRUE, value = TRUE), 1)) {
        if (endsWith(tolower(picture), ".pdf")) pdf(picture) else png(picture, 900, 600)
        plot_course(times, states)
        invisible(dev.off())
    }
}
