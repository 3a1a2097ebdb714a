// fix meshless/langevin: BAOAB Langevin dynamics of positions and orientations, at constant
// tension if wanted.
#pragma once

#include "arguments.h"
#include "deck_checks.h"
#include "kernel/jobs.h"
#include "piston.h"

#include "compute.h"
#include "fix.h"

#include <optional>

namespace memrods {

class FixMeshlessLangevin : public LAMMPS_NS::Fix {
public:
  FixMeshlessLangevin(LAMMPS_NS::LAMMPS *lmp, int count, char **words);
  ~FixMeshlessLangevin() override;

  int setmask() override;
  void post_constructor() override;
  void init() override;
  void setup(int vflag) override;
  void initial_integrate(int vflag) override;
  void final_integrate() override;
  double compute_vector(int index) override;
  void write_restart(FILE *file) override;
  void restart(char *buffer) override;

private:
  DeckChecks checks;
  double t_start, t_stop, damp, inertia = 1, damp_mass = 0;
  int seed;
  std::optional<Setting> tension;
  Piston piston;

  const StepKernel *kernel = nullptr;
  double longest_move = 0;
  std::string virial_id;
  LAMMPS_NS::Compute *virial_compute = nullptr;
  double target_tension = 0, present_tension = 0;

  double temperature() const;
  double area() const;
  double measure_tension();
  double kinetic_temperature(bool rotational) const;
  void update_tensions();
  void kick_piston();
  void dilate_box(double dilation);
  Friction friction() const;
  StepJob step_job() const;
  void check_deck() const;
};

} // namespace memrods
