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

@if sides@
% A condition on the state. It is held while a piece is solved, so that the solver meets no jump.
function condition = side(p, i, condition)
    if isfield(p, "sides")
        condition = p.sides(i) != 0;
    end
end

@end@
function result = derivatives(t, y, p)
    @derivatives@
end

function result = r0(p)
    @r0@
end

function result = labels()
    result = {@labels@};
end

% For each compartment, whether its size matters however small it is.
function result = renewable()
    result = @renewable@';
end

% How many pieces are solved between two rows.
function result = checks()
    result = @checks@;
end

% Returns the state at shares of the way to the stop, a column for each. The solver sees each compartment as a share of a size.
function states = solve(t, stop, y, p, sizes, tolerance, shares = (0:8) / 8)
    lsode_options("relative tolerance", tolerance);
    lsode_options("absolute tolerance", 1e-12);
    lsode_options("step limit", 20000);

    % Time stands still past the stop. Given as a critical time, that would restart lsode at each share.
    scaled = @(z, share) (stop - t) * derivatives(min(t + share * (stop - t), stop), z .* sizes, p) ./ sizes;
    [z, status] = lsode(scaled, y ./ sizes, shares);
    if status != 2 || !all(isfinite(z(:)))
        error("the solver cannot go on after t = %g; `epic simulate` may say why\n", t);
    end
    states = z' .* sizes;
end

% The sizes below which rounding errors in the rates, or underflow, leave no relative accuracy.
function least = least_sizes(t, stop, y, p)
    noise = derivatives(t + 1e-15 * abs(t), y * (1 + 1e-15), p) - derivatives(t, y, p);
    least = merge(renewable(), min(max(1e12 * (stop - t) * abs(noise), 1e-290), 1), 1);
end

% Solves roughly. Returns the size of each compartment, and whether one changes more than a hundredfold.
function [sizes, is_steep] = survey(t, stop, y, p, least)
    found = sizes = ones(size(y));
    do
        sizes = min(sizes, found);
        states = solve(t, stop, y, p, sizes, 1e-4);
        top = max(abs(states), [], 2);
        empty = 1e-20 * min([top(top > 0); 1]);  % so small that no rounding error of the others leaks into it
        found = max(merge(top > 0, top, min(sizes, empty)), least);
    until all(sizes <= 100 * found)
    sizes = merge(renewable(), found, 1);

    % To leave zero, or to cross it, is no steep change.
    first = merge(sign(y) == sign(states(:, end)), abs(y), top);
    bottom = min(first, min(abs(states(:, 2:end)), [], 2));
    is_steep = any(renewable() & top > 100 * max(bottom, least));
end

% Returns the state at the stop. Tolerances follow the compartments down, so that a rebound from a trough is right.
function reached = integrate(t, stop, y, p, halvings = 20)
    persistent warned = false;
    least = least_sizes(t, stop, y, p);
    [sizes, is_steep] = survey(t, stop, y, p, least);
    if is_steep && halvings > 0
        middle = (t + stop) / 2;
        reached = integrate(middle, stop, integrate(t, middle, y, p, halvings - 1), p, halvings - 1);
        return
    end
    reached = solve(t, stop, y, p, sizes, 1e-11)(:, end);
    lost = renewable() & abs(reached) < min(abs(y), 1e-8 * least);
    if any(lost & !warned)
        label = strjoin(labels()(lost & !warned), ", ");
        warning("%s becomes too small to follow, so a later rebound of it would be wrong or missing\n", label);
    end
    warned = warned | lost;
    reached(abs(reached) < 1e-300) = 0;
end

@if smooth@
% Returns the states at several times in one piece, a row for each, or none if they change too much for that.
function states = leap(times, y, p)
    [t, stop, states] = deal(times(1), times(end), []);
    least = least_sizes(t, stop, y, p);
    [sizes, is_steep] = survey(t, stop, y, p, least);
    if !is_steep && !any(renewable() & y != 0 & abs(y) < 100 * least)
        states = solve(t, stop, y, p, sizes, 1e-11, (times - t) / (stop - t))';
    end
end

% Returns the state at each time, a row for each.
function states = simulate(p, times)
    states = repmat(initial_state(p)', numel(times), 1);
    stride = max(1, floor(numel(times) / 500));
    for first = 1:stride:numel(times) - 1
        block = first:min(first + stride, numel(times));
        if stride > 1 && checks() == 1 && !isempty(found = leap(times(block), states(first, :)', p))
            states(block(2:end), :) = found(2:end, :);
            continue
        end
        for row = block(2:end)
            y = states(row - 1, :)';
            stops = linspace(times(row - 1), times(row), checks() + 1);
            for i = 1:checks()
                y = integrate(stops(i), stops(i + 1), y, p);
            end
            states(row, :) = y';
        end
    end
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

% Values that change wherever a function of time jumps or turns round. No step spans such a change.
function result = clock_at(t, p)
    @clock@
end

% The condition of each event.
function result = switches(t, y, p)
    @switches@
end

% The conditions on the state within the rates.
function result = sides(t, y, p)
    @sides@
end

% Returns the state and the parameters after an event.
function [y, after] = fire(event, t, y, p)
    after = p;
    @events@
end

% Fires, in order, the events whose conditions have turned true.
function [y, p, now] = settle(t, y, p, was)
    for round = 1:100 + numel(timed())
        now = switches(t, y, p);
        event = find(now & !was, 1);
        if isempty(event)
            return
        end
        was(1:event) = now(1:event);
        [y, p] = fire(event, t, y, p);
    end
    error("the events set each other off without end at t = %g", t);
end

% Returns the times just before and just after the clock next changes, or else the stop twice.
function [t, stop] = next_tick(t, stop, p)
    now = clock_at(t, p);
    is_now = @(values) all(values == now | (isnan(values) & isnan(now)));
    if is_now(clock_at(stop, p))
        t = stop;
    end
    while stop - t > 1e-12 * max(1, abs(t))
        middle = (t + stop) / 2;
        if is_now(clock_at(middle, p))
            t = middle;
        else
            stop = middle;
        end
    end
end

% Goes to the stop, or by bisection to the first change of a condition. Returns t, y and whether a side flips there.
function [stop, reached, has_flipped] = advance(t, stop, y, p)
    p.sides = sides(t, y, p);
    was = switches(t, y, p);
    is_same = @(t, y) all(sides(t, y, p) == p.sides) && all(switches(t, y, p) == was);
    [stop, beyond] = next_tick(t, stop, p);
    reached = integrate(t, stop, y, p);
    if is_same(stop, reached)
        [stop, has_flipped] = deal(beyond, false);
        return
    end
    while stop - t > 1e-12 * max(1, abs(t))
        middle = (t + stop) / 2;
        there = integrate(t, middle, y, p);
        if is_same(middle, there)
            [t, y] = deal(middle, there);
        else
            [stop, reached] = deal(middle, there);
        end
    end

    % What has just run out is empty, and not a little below it.
    has_flipped = any(sides(stop, reached, p) != p.sides);
    reached(has_flipped & renewable() & y >= 0 & reached < 0) = 0;
end

% Returns the state at each time, a row for each.
function states = simulate(p, times)
    [t, y] = deal(times(1), initial_state(p));
    was = switches(t, y, p);
    was(timed()) = switches(t - 1e-9, y, p)(timed());
    [y, p, was] = settle(t, y, p, was);
    states = y';
    for row = times(2:end)
        for stop = sort([linspace(t, row, checks() + 1), knots()(t < knots() & knots() < row)])
            flips = 0;
            while t < stop
                [t, y, has_flipped] = advance(t, stop, y, p);
                flips += has_flipped;
                if flips > 10 + 2 * numel(sides(t, y, p))
                    error("at t = %g, %s\n", t, @slides@);
                end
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
LABELS = labels();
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
