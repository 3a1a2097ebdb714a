// A fix whose energy is part of the model. Monte Carlo moves and compute fep call the pair style
// for their trial states, and few hooks of a fix. So the pair style adds the forces of these fixes.
#pragma once

#include "fix.h"

#include <utility>

namespace memrods {

class FixInPair : public LAMMPS_NS::Fix {
public:
  FixInPair(LAMMPS_NS::LAMMPS *lmp, int count, char **words) : Fix(lmp, count, words) {
    scalar_flag = extscalar = global_freq = 1;
    energy_global_flag = energy_peratom_flag = thermo_energy = 1;
    virial_global_flag = virial_peratom_flag = thermo_virial = 1;
  }

  virtual void add_forces(int eflag, int vflag, bool is_list_new) = 0;

  // The same for a trial state. It keeps the step's energy, and returns the difference.
  double add_trial_forces(int eflag, int vflag, bool is_list_new) {
    const double of_step = energy;
    add_forces(eflag, vflag, is_list_new);
    const double change = std::exchange(energy, of_step) - of_step;
    return thermo_energy ? change : 0;
  }

  double compute_scalar() override {
    double total = 0;
    MPI_Allreduce(&energy, &total, 1, MPI_DOUBLE, MPI_SUM, world);
    return total;
  }

protected:
  double energy = 0; // of this rank
};

} // namespace memrods
