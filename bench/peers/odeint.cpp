// Usage: odeint dopri5|rkf78 PROBLEM ATOL_PER_RTOL RTOL...
#include <boost/numeric/odeint.hpp>

#include "problems.hpp"

using namespace boost::numeric::odeint;

template <class Stepper, class Problem>
void measure(Problem problem, double rtol, double atol) {
    report(problem, [=](const Problem& each) {
        auto y = Problem::initial();
        const auto rates = [&](const auto& x, auto& dx, double) { each.rates(x.data(), dx.data()); };
        integrate_adaptive(make_controlled<Stepper>(atol, rtol), rates, y, 0.0, Problem::end, 0.1);
        return y;
    });
}

int main(int count, char** words) {
    with_problem(words[2], [&](auto problem) {
        using State = decltype(problem.initial());
        for (int i = 4; i < count; i++) {
            const double rtol = std::stod(words[i]), atol = rtol * std::stod(words[3]);
            if (std::string(words[1]) == "dopri5") measure<runge_kutta_dopri5<State>>(problem, rtol, atol);
            else measure<runge_kutta_fehlberg78<State>>(problem, rtol, atol);
        }
    });
}
