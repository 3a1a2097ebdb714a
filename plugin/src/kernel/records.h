// Copies between LAMMPS's arrays and the kernels' records.
#pragma once

#include "lanes.h"

namespace memrods::MEMRODS_BUILD {

inline void pack(const Particles &job) {
  const Particles particles = job;
  Record *records = static_cast<Record *>(particles.records);
  for (int k = 0; k < particles.count; ++k) fill(records[k], particles, particles.atom_of[k]);
}

inline void read_slopes(const Particles &particles, int count, const int *atoms, double *slopes) {
  for (int k = 0; k < count; ++k) slopes[k] = record_at(particles, particles.place[atoms[k]]).slope;
}

inline void write_slopes(const Particles &particles, int count, int first_atom,
                         const double *slopes) {
  for (int k = 0; k < count; ++k)
    record_at(particles, particles.place[first_atom + k]).slope = Scalar(slopes[k]);
}

} // namespace memrods::MEMRODS_BUILD
