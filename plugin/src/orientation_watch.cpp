#include "orientation_watch.h"

#include "atom.h"
#include "comm.h"
#include "domain.h"
#include "error.h"
#include "input.h"
#include "modify.h"
#include "update.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <utility>

using namespace LAMMPS_NS;

namespace memrods {

constexpr double TWO_PI = 6.283185307179586;

// Releases before 2025 keep the name of the running command protected.
struct RunningCommand : Input {
  static bool is(const Input *input, const char *name) {
    const char *running = input->*&RunningCommand::command;
    return running && std::strcmp(running, name) == 0;
  }
};

OrientationWatch::Fingerprint OrientationWatch::fingerprint() const {
  const auto bits = [](const double *row) {
    std::uint64_t words[3];
    std::memcpy(words, row, sizeof words);
    // 31 bits each, so that sums are exact in any order.
    return bigint((words[0] + 3 * words[1] + 7 * words[2]) % 2147483647);
  };
  bigint sums[3] = {};
  double waves[2][2] = {};
  for (int i = 0; i < atom->nlocal; ++i) {
    const double *torque = atom->torque[i];
    const bigint orientation = bits(atom->mu[i]);
    sums[0] += bits(atom->x[i]);
    sums[1] += orientation;
    sums[2] += std::abs(torque[0]) + std::abs(torque[1]) + std::abs(torque[2]) > 1e-3;
    // A random sign that stays with the atom, even if it gets another id.
    const double sign = orientation & 1 ? 1 : -1;
    for (int axis = 0; axis < 2; ++axis) {
      const float phase = float(TWO_PI * (atom->x[i][axis] - domain->boxlo[axis]) /
                                (domain->boxhi[axis] - domain->boxlo[axis]));
      waves[axis][0] += sign * std::cos(phase), waves[axis][1] += sign * std::sin(phase);
    }
  }
  MPI_Allreduce(MPI_IN_PLACE, sums, 3, MPI_LMP_BIGINT, MPI_SUM, world);
  MPI_Allreduce(MPI_IN_PLACE, waves, 4, MPI_DOUBLE, MPI_SUM, world);
  return {atom->natoms,
          sums[0],
          sums[1],
          sums[2],
          {std::hypot(waves[0][0], waves[0][1]), std::hypot(waves[1][0], waves[1][1])}};
}

void OrientationWatch::remember_state() {
  if (!last && domain->box_exist && atom->mu_flag && atom->torque_flag) last = fingerprint();
}

void OrientationWatch::start_run() { is_starting = update->whichflag != 0; }

void OrientationWatch::require_rerun_reads_orientations() const {
  std::string words;
  for (int n = 0; n < input->narg; ++n) words += fmt::format(" {}", input->arg[n]);
  for (char axis : {'x', 'y', 'z'}) {
    const auto is_field = [&](int n) {
      return input->arg[n] == fmt::format("v{}", axis) && std::strcmp(input->arg[n - 1], "label");
    };
    bool is_read = false;
    for (int n = 1; n < input->narg; ++n) is_read |= is_field(n);
    if (!is_read || words.find(fmt::format(" label v{0} mu{0}", axis)) == std::string::npos)
      error->all(FLERR, "Pair style meshless: rerun reads no orientations, so the energies would "
                        "be wrong. Dump mux muy muz, and read them through the velocities: rerun "
                        "FILE dump x y z vx vy vz label vx mux label vy muy label vz muz");
  }
}

void OrientationWatch::take_orientations_from_velocities() {
  for (int i = 0; i < atom->nlocal; ++i) std::copy_n(atom->v[i], 3, atom->mu[i]);
  comm->forward_comm();
}

void OrientationWatch::warn_if_stale(const Fingerprint &now) const {
  if (!last || now.atoms != last->atoms || now.orientations != last->orientations) return;
  double moved = 0; // roughly, in σ
  for (int axis = 0; axis < 2; ++axis)
    moved += std::abs(now.arrangement[axis] - last->arrangement[axis]) * domain->prd[axis] /
             (TWO_PI * std::sqrt(double(now.atoms)));
  if (moved > 0.01 && comm->me == 0)
    error->warning(
        FLERR, "Pair style meshless: atoms have new positions but their old orientations. After "
               "read_dump, read mux muy muz as vx vy vz with its label keyword, and copy them "
               "with set group all dipole v_x v_y v_z");
}

void OrientationWatch::before_forces() {
  is_rerun = update->setupflag && RunningCommand::is(input, "rerun");
  if (!is_rerun) return;
  require_rerun_reads_orientations();
  take_orientations_from_velocities();
}

void OrientationWatch::after_forces() {
  if (std::exchange(is_starting, false)) {
    // Stock integrators leave orientations alone unless told otherwise, and we cannot read their
    // settings. So compare the state at the start of a run with that a few steps later.
    check_step = -1;
    if (update->whichflag == 1 && !is_rerun &&
        modify->get_fix_by_style("^meshless/langevin").empty())
      for (const char *integrator : {"^nv[et]", "^np[ht]", "^brownian"})
        if (!modify->get_fix_by_style(integrator).empty()) check_step = update->ntimestep + 3;
    start = fingerprint();
    if (!is_rerun) warn_if_stale(start);
  }
  if (update->whichflag != 0) last.reset();
  if (update->whichflag != 1) return;
  if (update->ntimestep == update->laststep)
    last = update->setupflag && !is_rerun ? start : fingerprint();
  if (update->ntimestep != check_step) return;
  const Fingerprint now = fingerprint();
  if (now.torqued && now.positions != start.positions && now.orientations == start.orientations)
    error->all(FLERR,
               "Pair style meshless: particles move but their orientations do not. Integrate with "
               "fix meshless/langevin, or with fix nve/sphere update dipole");
}

} // namespace memrods
