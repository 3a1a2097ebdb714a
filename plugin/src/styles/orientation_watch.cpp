#include "orientation_watch.h"

#include "deck_checks.h"
#include "fix_meshless_rod.h"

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

static bool is_thermal_integrator(const Fix &fix) {
  if (utils::strmatch(fix.style, "^move") || utils::strmatch(fix.style, "^rigid")) return false;
  return fix.time_integrate || utils::strmatch(fix.style, "^tfmc");
}

OrientationWatch::Fingerprint OrientationWatch::fingerprint() const {
  const auto bits = [](const double *row) {
    std::uint64_t words[3];
    std::memcpy(words, row, sizeof words);
    // 31 bits each, so that sums are exact in any order.
    return bigint((words[0] + 3 * words[1] + 7 * words[2]) % 2147483647);
  };
  bigint sums[3] = {};
  // Two random signs that stay with the atom, even if it gets another id.
  struct {
    std::complex<double> waves[3][2];
    double moments[3], places[3], signs;
  } totals{};
  for (int i = 0; i < atom->nlocal; ++i) {
    const double *torque = atom->torque[i];
    const bigint orientation = bits(atom->mu[i]);
    sums[0] += bits(atom->x[i]);
    sums[1] += orientation;
    sums[2] += std::abs(torque[0]) + std::abs(torque[1]) + std::abs(torque[2]) > 1e-3;
    const double signs[2] = {orientation & 1 ? 1. : -1., orientation & 2 ? 1. : -1.};
    double unwrapped[3], scaled[3];
    domain->unmap(atom->x[i], atom->image[i], unwrapped);
    if (domain->triclinic) domain->x2lamda(atom->x[i], scaled);
    totals.signs += signs[0];
    for (int axis = 0; axis < 3; ++axis) {
      if (!domain->triclinic)
        scaled[axis] = (atom->x[i][axis] - domain->boxlo[axis]) / domain->prd[axis];
      const std::complex<double> wave = std::polar(1.f, float(TWO_PI * scaled[axis]));
      for (int n = 0; n < 2; ++n) totals.waves[axis][n] += signs[n] * wave;
      totals.moments[axis] += signs[0] * unwrapped[axis];
      totals.places[axis] += unwrapped[axis];
    }
  }
  MPI_Allreduce(MPI_IN_PLACE, sums, 3, MPI_LMP_BIGINT, MPI_SUM, world);
  MPI_Allreduce(MPI_IN_PLACE, &totals, sizeof totals / sizeof(double), MPI_DOUBLE, MPI_SUM, world);

  Fingerprint result{atom->natoms, sums[0], sums[1], sums[2], {}, {}};
  const double count = std::max(1., double(atom->natoms));
  for (int axis = 0; axis < 3; ++axis) {
    result.in_box[axis] = totals.waves[axis][0] * std::conj(totals.waves[axis][1]) / count;
    result.in_space[axis] =
        (totals.moments[axis] - totals.signs * totals.places[axis] / count) / std::sqrt(count);
  }
  return result;
}

void OrientationWatch::remember_state() {
  if (!last && domain->box_exist && atom->mu_flag && atom->torque_flag) last = fingerprint();
}

void OrientationWatch::start_run() { is_starting = update->whichflag != 0; }

// Whether the running command has `field`, and `label field column`.
bool OrientationWatch::rerun_reads(const std::string &column, const std::string &field) const {
  bool is_read = false, is_labelled = false;
  for (int n = 1; n < input->narg; ++n) {
    if (input->arg[n] != field) continue;
    if (std::strcmp(input->arg[n - 1], "label"))
      is_read = true;
    else
      is_labelled |= n + 1 < input->narg && input->arg[n + 1] == column;
  }
  return is_read && is_labelled;
}

// LAMMPS reads no types from a dump either. Ghosts have their owners' charges by now.
void OrientationWatch::follow_types(bool do_coefficients_differ) {
  if (rerun_reads("type", "q")) {
    for (int i = 0; i < atom->nlocal + atom->nghost; ++i) {
      if (!(atom->q[i] >= 1 && atom->q[i] <= atom->ntypes))
        error->one(FLERR, "Pair style meshless: the dump has type {}, and the deck has {} types",
                   atom->q[i], atom->ntypes);
      atom->type[i] = int(atom->q[i]);
    }
    return;
  }
  int free_types = atom->ntypes;
  for (const Fix *fix : modify->get_fix_by_style("^meshless/rod$"))
    for (int type = 1; type <= atom->ntypes; ++type)
      free_types -= static_cast<const FixMeshlessRod *>(fix)->has_type(type);
  const bool do_types_matter =
      do_coefficients_differ || !modify->get_fix_by_style("^meshless/attract$").empty();
  if (is_starting && free_types > 1 && do_types_matter && comm->me == 0)
    error->warning(FLERR, "Pair style meshless: rerun does not follow the types in the dump, so "
                          "the energies are wrong if particles were bound or swapped. Read the "
                          "types through the charges: add the field q, and label q type");
}

void OrientationWatch::take_orientations_from_velocities() {
  for (int i = 0; i < atom->nlocal; ++i) std::copy_n(atom->v[i], 3, atom->mu[i]);
  comm->forward_comm();
}

void OrientationWatch::warn_if_stale(const Fingerprint &now) const {
  if (!last || now.atoms != last->atoms || now.orientations != last->orientations) return;
  double moved = 0; // roughly, in σ
  for (int axis = 0; axis < 3; ++axis)
    moved += std::min(std::abs(now.in_space[axis] - last->in_space[axis]),
                      std::abs(now.in_box[axis] - last->in_box[axis]) * domain->prd[axis] / TWO_PI);
  if (moved > 0.01 && comm->me == 0)
    error->warning(
        FLERR, "Pair style meshless: atoms have new positions but their old orientations. After "
               "read_dump, read mux muy muz as vx vy vz with its label keyword, and copy them "
               "with set group all dipole v_x v_y v_z");
}

void OrientationWatch::before_forces(bool do_coefficients_differ) {
  is_rerun = update->setupflag && is_running(input, "rerun");
  if (!is_rerun) return;
  if (!rerun_reads("mux", "vx") || !rerun_reads("muy", "vy") || !rerun_reads("muz", "vz"))
    error->all(FLERR, "Pair style meshless: rerun reads no orientations, so the energies would be "
                      "wrong. Dump mux muy muz, and read them through the velocities: rerun FILE "
                      "dump x y z vx vy vz label vx mux label vy muy label vz muz");
  follow_types(do_coefficients_differ);
  take_orientations_from_velocities();
}

void OrientationWatch::after_forces() {
  if (std::exchange(is_starting, false)) {
    // Stock integrators leave orientations alone unless told otherwise, and we cannot read their
    // settings. So compare the state at the start of a run with that a few steps later.
    check_step = -1;
    if (update->whichflag == 1 && !is_rerun &&
        modify->get_fix_by_style("^meshless/langevin").empty())
      for (const Fix *fix : modify->get_fix_list())
        if (is_thermal_integrator(*fix)) check_step = update->ntimestep + 3;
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
