// The four problems, written by hand as a modeller would. `p` is the one parameter that changes from solve to solve.
#pragma once
#include <array>
#include <chrono>
#include <cstdio>
#include <string>

struct Seiqrs {
    static constexpr int size = 5;
    static constexpr double end = 100, usual = 0.4;
    double p = usual, h = 0.1;

    static std::array<double, size> initial() { return {30, 4, 3, 2, 1}; }

    void rates(const double* y, double* dy) const {
        const double B = 0.5, alpha = 1.0 / 7, gamma = 0.1, epsilon = 0.5, sigma = 0.05, mu = 0.1, delta = 0.0047876;
        const double S = y[0], E = y[1], I = y[2], Q = y[3], R = y[4];
        const double infection = p * I / (1 + h * I * I) * S;
        dy[0] = B - infection + sigma * R - mu * S;
        dy[1] = infection - (alpha + mu) * E;
        dy[2] = alpha * E - (gamma + delta + mu) * I;
        dy[3] = gamma * I - (epsilon + delta + mu) * Q;
        dy[4] = epsilon * Q - (sigma + mu) * R;
    }
};

struct Sidarthe {
    static constexpr int size = 8;
    static constexpr double end = 350, usual = 0.57;
    double p = usual;

    static std::array<double, size> initial() { return {1 - 223 / 60e6, 200 / 60e6, 20 / 60e6, 1 / 60e6, 2 / 60e6, 0, 0, 0}; }

    void rates(const double* y, double* dy) const {
        const double S = y[0], I = y[1], D = y[2], A = y[3], R = y[4], T = y[5];
        const double infection = S * (p * I + 0.011 * D + 0.456 * A + 0.011 * R);
        dy[0] = -infection;
        dy[1] = infection - (0.171 + 0.125 + 0.034) * I;
        dy[2] = 0.171 * I - (0.125 + 0.034) * D;
        dy[3] = 0.125 * I - (0.371 + 0.017 + 0.017) * A;
        dy[4] = 0.125 * D + 0.371 * A - (0.027 + 0.017) * R;
        dy[5] = 0.017 * A + 0.027 * R - (0.017 + 0.01) * T;
        dy[6] = 0.034 * I + 0.034 * D + 0.017 * A + 0.017 * R + 0.017 * T;
        dy[7] = 0.01 * T;
    }
};

struct Ages {
    static constexpr int groups = 16, size = 4 * groups;
    static constexpr double end = 200, usual = 0.04;

    // Stored by column, so that the compiler can vectorise the product.
    static constexpr auto contacts = [] {
        std::array<std::array<double, groups>, groups> columns{};
        for (int a = 0; a < groups; a++)
            for (int b = 0; b < groups; b++) columns[b][a] = 0.3 + (2 + (a + 1) / 8.0) / (1 + (a - b) * (a - b));
        return columns;
    }();
    double p = usual;

    static std::array<double, size> initial() {
        std::array<double, size> y{};
        for (int a = 0; a < groups; a++) y[a] = 0.9999, y[2 * groups + a] = 0.0001;
        return y;
    }

    void rates(const double* __restrict y, double* __restrict dy) const {
        const double *S = y, *E = y + groups, *I = y + 2 * groups;
        double force[groups] = {};
        for (int b = 0; b < groups; b++)
            for (int a = 0; a < groups; a++) force[a] += contacts[b][a] * I[b];
        for (int a = 0; a < groups; a++) {
            const double infection = p * force[a] * S[a], onset = (1.0 / 3) * E[a], recovery = 0.2 * I[a];
            dy[a] = -infection;
            dy[groups + a] = infection - onset;
            dy[2 * groups + a] = onset - recovery;
            dy[3 * groups + a] = recovery;
        }
    }
};

struct Robertson {
    static constexpr int size = 3;
    static constexpr double end = 1e5, usual = 0.04;
    double p = usual;

    static std::array<double, size> initial() { return {1, 0, 0}; }

    void rates(const double* y, double* dy) const {
        dy[0] = -p * y[0] + 1e4 * y[1] * y[2];
        dy[2] = 3e7 * y[1] * y[1];
        dy[1] = -dy[0] - dy[2];
    }

    // Column by column.
    void jacobian(const double* y, double* j) const {
        j[0] = -p, j[1] = p, j[2] = 0;
        j[3] = 1e4 * y[2], j[4] = -1e4 * y[2] - 6e7 * y[1], j[5] = 6e7 * y[1];
        j[6] = 1e4 * y[1], j[7] = -1e4 * y[1], j[8] = 0;
    }
};

template <class Action>
void with_problem(const std::string& name, Action action) {
    if (name == "seiqrs") action(Seiqrs{});
    if (name == "sidarthe") action(Sidarthe{});
    if (name == "ages") action(Ages{});
    if (name == "robertson") action(Robertson{});
}

// Prints the microseconds for one solve, as the best mean over rounds of 16 values of p, and then the final state at the usual p.
template <class Problem, class Solve>
void report(Problem problem, Solve solve) {
    using Clock = std::chrono::steady_clock;
    double best = 1e99;
    for (const auto begun = Clock::now(); Clock::now() - begun < std::chrono::milliseconds(100);) {
        const auto start = Clock::now();
        for (int i = 0; i < 16; i++) {
            problem.p = Problem::usual * (0.9 + i / 75.0);
            [[maybe_unused]] volatile double kept = solve(problem)[0];
        }
        best = std::min(best, std::chrono::duration<double, std::micro>(Clock::now() - start).count() / 16);
    }
    problem.p = Problem::usual;
    std::printf("%.17g", best);
    for (const double value : solve(problem)) std::printf(" %.17g", value);
    std::puts("");
}
