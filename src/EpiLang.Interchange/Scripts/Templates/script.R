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

parameters <- function() {
    p <- list()
    @parameters@
    p
}

initial_state <- function(p) {
    @initial@
}

derivatives <- function(t, y, p) {
    @derivatives@
}

r0 <- function(p) {
    @r0@
}

# Returns the state at each time, a row for each.
solve_at <- function(times, y, p) {
    run <- ode(y, times, function(t, y, p) list(derivatives(t, y, p)), p, rtol = 1e-11, atol = 1e-13, maxsteps = 1e6)
    if (attr(run, "istate")[1] < 0) stop("the solver failed after t = ", run[nrow(run), 1])
    unname(run[, -1, drop = FALSE])
}

@if smooth@
simulate <- function(p, times) solve_at(times, initial_state(p), p)
@end@
@if jumps@
TIMED <- @timed@  # for each event, whether it is at a given time
KNOTS <- @knots@  # the times of the input data
CHECKS <- @checks@  # how often the switches are looked at between two rows

# The condition of each event, and then whatever else jumps with time.
switches <- function(t, y, p) {
    @switches@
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
        event <- which(now[seq_along(TIMED)] != 0 & was[seq_along(TIMED)] == 0)[1]
        if (is.na(event)) return(list(y = y, p = p, was = now))
        was[1:event] <- now[1:event]
        after <- fire(event, t, y, p)
        y <- after$y
        p <- after$p
    }
    stop("the events set each other off without end at t = ", t)
}

integrate_to <- function(t, to, y, p) if (to - t < 1e-12 * max(1, abs(t))) y else solve_at(c(t, to), y, p)[2, ]

# Returns the time and the state at `to`, or at the first change of a switch, which bisection finds.
advance <- function(t, to, y, p, was) {
    reached <- integrate_to(t, to, y, p)
    while (any(switches(to, reached, p) != was) && to - t > 1e-10 * max(1, abs(t))) {
        middle <- (t + to) / 2
        there <- integrate_to(t, middle, y, p)
        if (all(switches(middle, there, p) == was)) {
            t <- middle
            y <- there
        } else {
            to <- middle
            reached <- there
        }
    }
    list(t = to, y = reached)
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
            while (t < to) {
                step <- advance(t, to, now$y, now$p, now$was)
                t <- step$t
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
    for (picture in head(commandArgs(trailingOnly = TRUE), 1)) {
        if (endsWith(picture, ".pdf")) pdf(picture) else png(picture, 900, 600)
        plot_course(times, states)
        invisible(dev.off())
    }
}
