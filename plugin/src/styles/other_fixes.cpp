#include "other_fixes.h"

#include "fix_words.h"

#include "atom.h"
#include "comm.h"
#include "compute.h"
#include "error.h"
#include "modify.h"
#include "neighbor.h"
#include "update.h"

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

static bool is_semi_grand(LAMMPS *lmp, const Fix &swap) {
  const std::vector<std::string> words = words_of(lmp, swap);
  bool is_on = false;
  for (std::size_t k = 1; k < words.size(); ++k)
    if (words[k - 1] == "semi-grand") is_on = utils::logical(FLERR, words[k], false, lmp);
  return is_on;
}

// Empty if the fix gives the right result with this pair style.
static std::string objection_of_pair_to(LAMMPS *lmp, const Fix &other) {
  if (is_one_of(other, {"^atom/swap"}) && lmp->atom->rmass_flag && is_semi_grand(lmp, other))
    return "crashes LAMMPS with semi-grand yes, since each of our atoms has a mass of its own. Use "
           "fix meshless/bind, which samples the same ensemble";
  if (is_one_of(other, {"^gcmc", "^charge/regulation", "^widom"}))
    return "inserts atoms without an orientation, or deletes them by exclusions from a neighbour "
           "list that this style does not use";
  if (is_one_of(other, {"^hmc"})) return "leaves the energy of rotation out of its criterion";
  if (is_one_of(other, {"^alchemy", "^grem", "^ti/spring"})) return "scales forces and not torques";
  return "";
}

void check_commands_beside_pair(LAMMPS *lmp, const DeckChecks &checks) {
  if (lmp->update->whichflag == 0) return;
  for (const Fix *other : lmp->modify->get_fix_list())
    if (const std::string objection = objection_of_pair_to(lmp, *other); !objection.empty())
      checks.stop_if_any(fmt::format("fix {} ({}) {}", other->id, other->style, objection));
  if (!lmp->modify->get_fix_by_style("^set$").empty() && lmp->neighbor->dist_check &&
      lmp->comm->me == 0)
    lmp->error->warning(FLERR, "Pair style meshless: if fix set changes types, ghost atoms keep "
                               "the old ones for some steps. Use neigh_modify check no");
  for (const Compute *other : lmp->modify->get_compute_by_style("/tally$"))
    checks.stop_if_any(fmt::format("compute {} ({}) needs an energy for each pair, which a "
                                   "many-body potential does not have. Use pe/atom or stress/atom",
                                   other->id, other->style));
  for (const char *command : {"prd", "tad"})
    if (is_running(lmp->input, command))
      checks.stop_if_any(fmt::format("{} restores positions without their orientations", command));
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
