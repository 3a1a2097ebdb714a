#include "other_fixes.h"

#include "atom.h"
#include "comm.h"
#include "error.h"
#include "modify.h"

using namespace LAMMPS_NS;

namespace memrods {

static bool is_one_of(const Fix &fix, std::initializer_list<const char *> patterns) {
  for (const char *pattern : patterns)
    if (utils::strmatch(fix.style, pattern)) return true;
  return false;
}

static bool share_atoms(LAMMPS *lmp, const Fix &one, const Fix &other) {
  int shared = 0;
  for (int i = 0; i < lmp->atom->nlocal && !shared; ++i)
    shared = lmp->atom->mask[i] & one.groupbit && lmp->atom->mask[i] & other.groupbit;
  MPI_Allreduce(MPI_IN_PLACE, &shared, 1, MPI_INT, MPI_MAX, lmp->world);
  return shared;
}

// Empty if the two can work together.
static std::string objection_to(const Fix &other) {
  if (other.time_integrate || is_one_of(other, {"^tfmc", "^hmc"}))
    return "integrates the same atoms. Remove one of the two, or give them groups that do not "
           "overlap";
  if (is_one_of(other, {"^shake", "^rattle", "^tmd"}))
    return "foresees the next position of a plain Verlet step, without friction and noise. Use fix "
           "restrain or fix spring, or integrate with fix nve/sphere update dipole and fix "
           "langevin";
  return "";
}

void check_other_fixes(LAMMPS *lmp, const DeckChecks &checks, const Fix &integrator,
                       bool is_thermostat) {
  for (const Fix *other : lmp->modify->get_fix_list()) {
    const std::string objection = objection_to(*other);
    const bool also_thermostat =
        is_thermostat && is_one_of(*other, {"^langevin", "^temp/", "^ttm"});
    if (other == &integrator || (objection.empty() && !also_thermostat)) continue;
    if (!share_atoms(lmp, integrator, *other)) continue;
    const std::string name = fmt::format("fix {} ({})", other->id, other->style);
    checks.stop_if_any(objection.empty() ? "" : name + " " + objection);
    if (lmp->comm->me == 0)
      lmp->error->warning(FLERR,
                          "Fix meshless/langevin is a thermostat, and {} is a second thermostat on "
                          "the same atoms. Remove it, or set damp to inf",
                          name);
  }
}

int groups_with_edited_forces(LAMMPS *lmp) {
  int bits = 0;
  for (const Fix *fix : lmp->modify->get_fix_list())
    if (is_one_of(*fix, {"^setforce", "^settorque", "^aveforce", "^lineforce", "^planeforce",
                         "^freeze", "^flow/gauss", "^damping/cundall"}))
      bits |= fix->groupbit;
  return bits;
}

} // namespace memrods
