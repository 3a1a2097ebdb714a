// Adding results from lanes to LAMMPS's arrays.
#pragma once

#include "lanes.h"

namespace memrods::MEMRODS_BUILD {

MEMRODS_INLINE void add_lane(double *array, int atom, const Vector &value, int k) {
  double *row = array + 3 * std::size_t(atom);
  row[0] += lane(value.x, k);
  row[1] += lane(value.y, k);
  row[2] += lane(value.z, k);
}

// Energy and virial (xx, yy, zz, xy, xz, yz), one set per lane.
struct Tally {
  Real energy{}, virial[6]{};

  // `gradient` is ∂U/∂d, so minus the force.
  MEMRODS_INLINE void add_virial(const Vector &d, const Vector &gradient) {
    virial[0] -= d.x * gradient.x;
    virial[1] -= d.y * gradient.y;
    virial[2] -= d.z * gradient.z;
    virial[3] -= d.x * gradient.y;
    virial[4] -= d.x * gradient.z;
    virial[5] -= d.y * gradient.z;
  }

  MEMRODS_INLINE void credit_atom(const Results &results, int atom, int k, double share) const {
    if (results.atom_energy) results.atom_energy[atom] += share * lane(energy, k);
    if (results.atom_virial)
      for (int n = 0; n < 6; ++n)
        results.atom_virial[6 * std::size_t(atom) + n] += share * lane(virial[n], k);
  }
};

MEMRODS_INLINE bool wants_per_atom(const Results &results) {
  return results.atom_energy || results.atom_virial;
}

struct GlobalTally {
  Total energy, virial[6];

  MEMRODS_INLINE void add(const Tally &tally, Real share) {
    energy.add(share * tally.energy);
    for (int n = 0; n < 6; ++n) virial[n].add(share * tally.virial[n]);
  }

  MEMRODS_INLINE void report(const Results &results) const {
    if (results.energy) *results.energy += energy.value();
    if (results.virial)
      for (int n = 0; n < 6; ++n) results.virial[n] += virial[n].value();
  }
};

} // namespace memrods::MEMRODS_BUILD
