#include "fix_meshless_pressure.h"

#include "pair_meshless.h"

#include "atom.h"
#include "comm.h"
#include "domain.h"
#include "error.h"
#include "force.h"
#include "neigh_list.h"
#include "neighbor.h"
#include "update.h"

#include <algorithm>

using namespace LAMMPS_NS;

namespace memrods {

static constexpr double REACH = 3.0;
static constexpr int STEPS_BETWEEN_MEASUREMENTS = 100;

FixMeshlessPressure::FixMeshlessPressure(LAMMPS *lmp, int count, char **words, Arguments arguments)
    : Fix(lmp, count, words), checks(lmp, "Fix meshless/pressure"),
      pressure(arguments.setting("the pressure")) {
  vector_flag = global_freq = 1;
  size_vector = 4;
  extvector = 0;
  checks.force_setup();
  while (!arguments.done()) {
    if (arguments.accept("tube")) {
      const std::string axis = arguments.word("the tube's axis");
      if (axis != "x" && axis != "y" && axis != "z")
        error->all(FLERR, "Fix meshless/pressure: the tube's axis is x, y or z, not {}", axis);
      tube_axis = axis[0] - 'x';
    } else if (arguments.accept("tilt_correction")) {
      given_correction = arguments.number("tilt_correction", Range::NOT_NEGATIVE);
      if (*given_correction > 1)
        error->all(FLERR, "Fix meshless/pressure: tilt_correction must be from 0 to 1, not {}",
                   *given_correction);
    } else {
      error->all(FLERR,
                 "Fix meshless/pressure: unknown keyword {}. The keywords are tube and "
                 "tilt_correction",
                 arguments.peek());
    }
  }
}

void FixMeshlessPressure::init() {
  checks.require_model_setting();
  if (!force->pair) error->all(FLERR, "Fix meshless/pressure needs pair_style meshless");
  if (domain->triclinic) error->all(FLERR, "Fix meshless/pressure needs an orthogonal box");
  pressure.bind("Fix meshless/pressure");
  PairMeshless *pair = PairMeshless::find(lmp);
  tilt_correction =
      given_correction.value_or(pair && pair->first_format() < 3 ? 0 : TILT_CORRECTION);
  if (comm->me == 0)
    utils::logmesg(lmp, "memrods: fix {} uses tilt_correction {}\n", id, tilt_correction);
  neighbor->add_request(this, NeighConst::REQ_FULL | NeighConst::REQ_OCCASIONAL);
}

void FixMeshlessPressure::setup(int vflag) {
  measure_surface();
  post_force(vflag);
}

void FixMeshlessPressure::post_force(int) {
  // A list is complete only on a step on which LAMMPS has sorted the atoms among the ranks.
  if (neighbor->ago == 0 && update->ntimestep >= measured_at + STEPS_BETWEEN_MEASUREMENTS)
    measure_surface();
  applied = pressure.value();
  for (int i = 0; i < atom->nlocal; ++i) {
    if (!(atom->mask[i] & groupbit)) continue;
    const double *mu = atom->mu[i], push = applied * share / mu[3];
    for (int k = 0; k < 3; ++k) atom->f[i][k] += push * mu[k];
  }
}

void FixMeshlessPressure::measure_surface() {
  neighbor->build_one(list);
  const double reach = std::min(REACH, force->pair->cutforce);
  double sums[2] = {0, 0};
  std::vector<Neighbour> near;
  for (int row = 0; row < list->inum; ++row) {
    const int i = list->ilist[row];
    if (!(atom->mask[i] & groupbit)) continue;
    const Vector own = unit(atom->mu[i]);
    near.assign(1, {{0, 0, 0}, own});
    for (int n = 0; n < list->numneigh[i]; ++n) {
      const int j = list->firstneigh[i][n] & NEIGHMASK;
      const double *from = atom->x[i], *to = atom->x[j];
      const Vector offset{to[0] - from[0], to[1] - from[1], to[2] - from[2]};
      if (dot(offset, offset) >= reach * reach || !(atom->mask[j] & groupbit)) continue;
      if (const Vector other = unit(atom->mu[j]); dot(own, other) > 0)
        near.push_back({offset, other});
    }
    const SurfacePatch patch = surface_patch(near, reach, tilt_correction);
    sums[0] += patch.area;
    sums[1] += dot(own, patch.normal);
  }
  MPI_Allreduce(MPI_IN_PLACE, sums, 2, MPI_DOUBLE, MPI_SUM, world);
  area = sums[0];
  // Orientations wobble about the normal, which must not weaken the pressure.
  share = area > 0 ? area / sums[1] : 0;
  measured_at = update->ntimestep;
  find_centre();
}

// Opposite the emptiest slab of the box. That needs no image flags, which a particle that has
// evaporated would spoil, and holds however little room the membrane leaves.
void FixMeshlessPressure::find_centre() {
  constexpr int SLABS = 64;
  double counts[3][SLABS] = {};
  for (int i = 0; i < atom->nlocal; ++i)
    for (int k = 0; k < 3 && atom->mask[i] & groupbit; ++k) {
      const double share_of_box = (atom->x[i][k] - domain->boxlo[k]) / domain->prd[k];
      counts[k][int(std::floor(SLABS * share_of_box)) & (SLABS - 1)] += 1;
    }
  MPI_Allreduce(MPI_IN_PLACE, counts, 3 * SLABS, MPI_DOUBLE, MPI_SUM, world);
  for (int k = 0; k < 3; ++k) {
    double crowding[SLABS] = {};
    for (int slab = 0; slab < SLABS; ++slab)
      for (int apart = -SLABS / 2; apart < SLABS / 2; ++apart)
        crowding[slab] += counts[k][(slab + apart) & (SLABS - 1)] / (1LL << std::abs(apart));
    const double emptiest = std::min_element(crowding, crowding + SLABS) - crowding + 0.5;
    centre[k] = domain->boxlo[k] + (emptiest / SLABS + 0.5) * domain->prd[k];
  }
}

// By Gauss's theorem, about the centre of mass.
double FixMeshlessPressure::volume() const {
  struct {
    double flux, count;
    Vector positions, orientations;
  } sums{};
  for (int i = 0; i < atom->nlocal; ++i) {
    if (!(atom->mask[i] & groupbit)) continue;
    sums.count += 1;
    for (int k = 0; k < 3; ++k) {
      if (k == tube_axis) continue;
      const double apart = atom->x[i][k] - centre[k], t = atom->mu[i][k] / atom->mu[i][3];
      const double images = domain->periodicity[k] ? std::rint(apart / domain->prd[k]) : 0;
      const double x = apart - images * domain->prd[k];
      sums.flux += x * t;
      sums.positions[k] += x;
      sums.orientations[k] += t;
    }
  }
  MPI_Allreduce(MPI_IN_PLACE, &sums, 8, MPI_DOUBLE, MPI_SUM, world);
  const double flux = sums.flux - dot(sums.positions, sums.orientations) / sums.count;
  return share * flux / (tube_axis < 0 ? 3 : 2);
}

double FixMeshlessPressure::compute_vector(int entry) {
  if (entry == 3) return applied;
  if (entry == 1 || area == 0) return area;
  const double of_round_shape = tube_axis < 0 ? std::sqrt(area * area * area / M_PI) / 6
                                              : area * area / (4 * M_PI * domain->prd[tube_axis]);
  return entry == 0 ? volume() : volume() / of_round_shape;
}

} // namespace memrods
