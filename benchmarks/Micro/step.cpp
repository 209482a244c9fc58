// Plateau's Metropolis step on a unit Gaussian, as one would write it in C++: the same random stream, ziggurat, triangular
// proposal, box prior and record of accepted points. Like Plateau, it learns the dimension at run time.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

namespace {

constexpr uint64_t increment = 0x9E3779B97F4A7C15;
constexpr int layers = 256;

uint64_t mix(uint64_t z) {
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
    z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
    return z ^ (z >> 31);
}

double density(double x) { return std::exp(-x * x / 2); }

const struct Ziggurat {
    double edges[layers + 1] = {}, heights[layers + 1];

    Ziggurat() {
        const double tail = 3.6541528853610088, area = 0.00492867323399;
        edges[0] = area / density(tail);
        edges[1] = tail;
        for (int i = 2; i < layers; i++) edges[i] = std::sqrt(-2 * std::log(area / edges[i - 1] + density(edges[i - 1])));
        for (int i = 0; i <= layers; i++) heights[i] = density(edges[i] = float(edges[i]));
    }
} table;

struct Stream {
    uint64_t counter;

    uint64_t bits() { return mix(counter += increment); }

    double uniform() { return (int64_t(bits() >> 12) + 0.5) * 0x1p-52; }

    double normal() {
        for (;;) {
            const uint64_t drawn = bits();
            const int layer = drawn & (layers - 1);
            const double x = (int64_t(drawn) >> 11) * 0x1p-52 * table.edges[layer];
            if (std::fabs(x) < table.edges[layer + 1]) return x;
            if (layer == 0) return std::copysign(tail(), x);
            if (table.heights[layer] + uniform() * (table.heights[layer + 1] - table.heights[layer]) < density(x)) return x;
        }
    }

    double tail() {
        for (;;) {
            const double beyond = float(-std::log(uniform()) / table.edges[1]);
            if (-2 * std::log(uniform()) > beyond * beyond) return table.edges[1] + beyond;
        }
    }
};

std::vector<double> rows;
std::vector<int> moved_at;

}  // namespace

// Advances row (ln posterior, then the position) and returns the number of accepted steps.
extern "C" int walk(int dimension, const double *factor, double bound, uint64_t seed, int64_t from, int steps, double *row) {
    const uint64_t chain = mix(mix(seed + increment));
    const double log_prior = -dimension * std::log(2 * bound);
    std::vector<double> normals(dimension), trial(1 + dimension);
    rows.clear();
    moved_at.clear();
    for (int step = 0; step < steps; step++) {
        Stream random{mix(chain + (from + step) * increment) ^ chain};
        const double uniform = random.uniform();
        for (double &normal : normals) normal = random.normal();
        const double *cell = factor;
        bool inside = true;
        double square = 0;
        for (int i = 0; i < dimension; i++) {
            double sum = 0;
            for (int j = 0; j <= i; j++) sum += *cell++ * normals[j];
            const double x = trial[1 + i] = sum + row[1 + i];
            inside &= x >= -bound && x <= bound;
            square += x * x;
        }
        trial[0] = log_prior - square / 2;
        const double log_ratio = trial[0] - row[0];
        if (inside && (log_ratio >= 0 || std::log(uniform) < log_ratio)) {
            std::copy(trial.begin(), trial.end(), row);
            rows.insert(rows.end(), trial.begin(), trial.end());
            moved_at.push_back(step);
        }
    }
    return moved_at.size();
}
