// From the numbers in a deck to the forms that the kernels use.
#pragma once

#include "defaults.h"
#include "kernel/jobs.h"

#include <vector>

namespace memrods {

// Weights below `resolution` count as zero.
PotentialConstants potential_constants(const MembraneSettings &settings, double resolution);

// The three numbers of a pair_coeff command.
struct PairCoefficients {
  double k_bend, k_tilt, c_bd;

  Alignment<double> alignment() const {
    return {k_bend, k_tilt, k_bend * c_bd, k_bend * c_bd * c_bd / 2};
  }
};

inline Alignment<double> operator-(const Alignment<double> &a, const Alignment<double> &b) {
  return {a.k_bend - b.k_bend, a.k_tilt - b.k_tilt, a.splay - b.splay, a.offset - b.offset};
}

class AlignmentStore {
public:
  void reset(int size) { exact.assign(size, {}), single.assign(size, {}); }
  void set(int entry, const Alignment<double> &k) {
    exact[entry] = k;
    single[entry] = {float(k.k_bend), float(k.k_tilt), float(k.splay), float(k.offset)};
  }
  AlignmentTable table() const { return {exact.data(), single.data()}; }

private:
  std::vector<Alignment<double>> exact;
  std::vector<Alignment<float>> single;
};

} // namespace memrods
