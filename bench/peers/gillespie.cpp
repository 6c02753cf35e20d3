// The direct method as a modeller would write it. Usage: gillespie sirs|seirs RUNS. It prints the number of events.
#include <array>
#include <cmath>
#include <cstdio>
#include <random>
#include <string>

constexpr double beta = 0.5, sigma = 0.3, gamma_ = 0.2, omega = 0.05, mu = 0.01, N = 10000, end = 1000;

struct Sirs {
    static constexpr int flows = 3;
    static constexpr int from[] = {0, 1, 2}, to[] = {1, 2, 0};
    double x[3] = {9000, 1000, 0};

    std::array<double, flows> rates() const { return {beta / N * x[0] * x[1], gamma_ * x[1], omega * x[2]}; }
};

struct Seirs {
    static constexpr int flows = 9, outside = 4;
    static constexpr int from[] = {outside, 0, 1, 2, 3, 0, 1, 2, 3}, to[] = {0, 1, 2, 3, 0, outside, outside, outside, outside};
    double x[5] = {9000, 0, 1000, 0, 0};

    std::array<double, flows> rates() const {
        return {mu * N, beta / N * x[0] * x[2], sigma * x[1], gamma_ * x[2], omega * x[3], mu * x[0], mu * x[1], mu * x[2], mu * x[3]};
    }
};

template <class Model>
long run(std::mt19937_64& random) {
    std::uniform_real_distribution<double> uniform;
    Model model;
    long events = 0;
    for (double t = 0;; events++) {
        const auto rates = model.rates();
        double total = 0;
        for (const double rate : rates) total += rate;
        t -= std::log(1 - uniform(random)) / total;
        if (!(t < end)) return events;

        int flow = 0;
        for (double left = uniform(random) * total; flow < Model::flows - 1 && (left -= rates[flow]) >= 0;) flow++;
        model.x[Model::from[flow]]--;
        model.x[Model::to[flow]]++;
    }
}

int main(int, char** words) {
    std::mt19937_64 random(1);
    long events = 0;
    for (int i = 0; i < std::stoi(words[2]); i++) events += std::string(words[1]) == "sirs" ? run<Sirs>(random) : run<Seirs>(random);
    std::printf("%ld\n", events);
}
