// The 500,000-point SEIQRS sweep, written as CSV to standard output. Usage: odeint_sweep dopri5|rkf78 RTOL
#include <boost/numeric/odeint.hpp>
#include <charconv>

#include "problems.hpp"

using namespace boost::numeric::odeint;
using State = std::array<double, Seiqrs::size>;

template <class Stepper>
void sweep(double rtol) {
    std::puts("beta,h,final(I)");
    for (int i = 0; i < 1000; i++) {
        for (int j = 0; j < 500; j++) {
            const Seiqrs model{0.1 + 0.7 * i / 999, 0.1 + 0.9 * j / 499};
            const auto rates = [&](const State& x, State& dx, double) { model.rates(x.data(), dx.data()); };
            auto y = Seiqrs::initial();
            integrate_adaptive(make_controlled<Stepper>(rtol / 100, rtol), rates, y, 0.0, Seiqrs::end, 0.1);
            char line[96], *next = line;
            for (const double value : {model.p, model.h, y[2]}) {
                next = std::to_chars(next, next + 30, value).ptr;
                *next++ = ',';
            }
            next[-1] = '\n';
            std::fwrite(line, 1, next - line, stdout);
        }
    }
}

int main(int, char** words) {
    if (std::string(words[1]) == "dopri5") sweep<runge_kutta_dopri5<State>>(std::stod(words[2]));
    else sweep<runge_kutta_fehlberg78<State>>(std::stod(words[2]));
}
