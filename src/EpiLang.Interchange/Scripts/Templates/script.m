% An epidemic model, exported from EpiLang, for GNU Octave.
%
% It prints R0 to standard error and the course as CSV to standard output. It shows a plot, or saves
% it if given the name of a picture.

@title@

1;  % A file that starts with a function is no script.

function p = parameters()
    p = struct();
    @parameters@
end

function result = initial_state(p)
    @initial@
end

function result = derivatives(t, y, p)
    @derivatives@
end

function result = r0(p)
    @r0@
end

% Returns the state at each time, a row for each.
function states = solve_at(times, y, p)
    lsode_options("relative tolerance", 1e-11);
    lsode_options("absolute tolerance", 1e-13);
    states = lsode(@(y, t) derivatives(t, y, p), y, times);
end

@if smooth@
function states = simulate(p, times)
    states = solve_at(times, initial_state(p), p);
end
@end@
@if jumps@
% For each event, whether it is at a given time.
function result = timed()
    result = logical(@timed@);
end

% The times of the input data.
function result = knots()
    result = @knots@;
end

% A series at a time. This is many times as fast as interp1.
function value = linear(times, values, t)
    i = lookup(times, t, "lr");
    share = min(max((t - times(i)) / (times(i + 1) - times(i)), 0), 1);
    value = values(i) + share * (values(i + 1) - values(i));
end

% The condition of each event, and then whatever else jumps with time.
function result = switches(t, y, p)
    @switches@
end

% Returns the state and the parameters after an event.
function [y, after] = fire(event, t, y, p)
    after = p;
    @events@
end

% Fires, in order, the events whose conditions have turned true.
function [y, p, now] = settle(t, y, p, was)
    events = 1:numel(timed());
    for round = 1:100 + numel(events)
        now = switches(t, y, p);
        event = find(now(events) & !was(events), 1);
        if isempty(event)
            return
        end
        was(1:event) = now(1:event);
        [y, p] = fire(event, t, y, p);
    end
    error("the events set each other off without end at t = %g", t);
end

function y = integrate(t, stop, y, p)
    if stop - t >= 1e-12 * max(1, abs(t))
        y = solve_at([t, stop], y, p)(end, :)';
    end
end

% Returns the time and the state at the stop, or at the first change of a switch, which bisection finds.
function [stop, reached] = advance(t, stop, y, p, was)
    reached = integrate(t, stop, y, p);
    while !isequal(switches(stop, reached, p), was) && stop - t > 1e-10 * max(1, abs(t))
        middle = (t + stop) / 2;
        there = integrate(t, middle, y, p);
        if isequal(switches(middle, there, p), was)
            [t, y] = deal(middle, there);
        else
            [stop, reached] = deal(middle, there);
        end
    end
end

% Returns the state at each time, a row for each.
function states = simulate(p, times)
    checks = @checks@;  % how often the switches are looked at between two rows
    [t, y] = deal(times(1), initial_state(p));
    was = switches(t, y, p);
    was(timed()) = switches(t - 1e-9, y, p)(timed());
    [y, p, was] = settle(t, y, p, was);
    states = y';
    for row = times(2:end)
        for stop = sort([linspace(t, row, checks + 1), knots()(t < knots() & knots() < row)])
            while t < stop
                [t, y] = advance(t, stop, y, p, was);
                [y, p, was] = settle(t, y, p, was);
            end
        end
        states(end + 1, :) = y';
    end
end
@end@

function plot_course(course, labels, varargin)
    figure(varargin{:});
    plot(course(:, 1), course(:, 2:end));
    xlabel("t");
    legend(labels, "interpreter", "none");
end

[START, END, EVERY] = deal(@start@, @finish@, @every@);
LABELS = {@labels@};
HEADER = @header@;

p = parameters();
row_times = [round((START:EVERY:END - EVERY / 1e6) * 1e10) / 1e10, END];
course = [row_times', simulate(p, row_times)];
fprintf(stderr, "R0 = %.12g\n", r0(p));
disp(HEADER);
printf([repmat("%.12g,", 1, numel(LABELS)), "%.12g\n"], course');

pictures = argv()(!cellfun(@isempty, regexp(argv(), '\.(png|pdf|svg)$')));
if !isempty(pictures)
    plot_course(course, LABELS, "visible", "off");
    print(pictures{1});
elseif have_window_system() && !isempty(available_graphics_toolkits())
    plot_course(course, LABELS);
end
