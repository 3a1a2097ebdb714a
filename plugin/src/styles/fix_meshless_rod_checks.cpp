// What fix meshless/rod asks of the deck and of the chains.
#include "fix_meshless_rod.h"

#include "pair_meshless.h"

#include "atom.h"
#include "error.h"
#include "force.h"
#include "modify.h"
#include "neighbor.h"

#include <cmath>

using namespace LAMMPS_NS;

namespace memrods {

void FixMeshlessRod::check_styles() const {
  if (!pair || !pair->can_add_fixes())
    error->all(FLERR, "Fix meshless/rod needs pair_style meshless, computed, unscaled and once");
  for (const RodType &rod : rod_types)
    if (!pair->acts_between(rod.type, rod.type))
      error->all(FLERR, "Fix meshless/rod needs pair style meshless for the type pair {0} {0}",
                 rod.type);
  if (atom->molecular == Atom::ATOMIC)
    error->all(FLERR, "Fix meshless/rod needs bonds and angles: use atom_style hybrid angle sphere "
                      "dipole");

  const auto require_zero = [&](const char *kind, const std::string &style, bigint count) {
    if (count > 0 && style != "zero")
      error->all(FLERR,
                 "Fix meshless/rod needs {0}_style zero, not {1}: {0}s only carry the rods' "
                 "topology, and this fix adds their energy",
                 kind, style);
  };
  require_zero("bond", force->bond_style, atom->nbonds);
  require_zero("angle", force->angle_style, atom->nangles);
}

void FixMeshlessRod::check_curvature(int type, double curvature) const {
  // At this limit successive bonds are at right angles.
  const double limit = std::sqrt(2.0) / model.bond_length;
  if (std::abs(curvature) > limit)
    error->all(FLERR,
               "Fix meshless/rod: the curvature {} of type {} is beyond the limit of {:.3}. The "
               "unit is 1/sigma: the paper's C r_rod = 4 is 0.4",
               curvature, type, limit);
}

std::vector<char> FixMeshlessRod::types_of_all_rod_fixes() const {
  std::vector<char> covered(is_rod.size());
  for (const Fix *fix : modify->get_fix_by_style("^meshless/rod$")) {
    for (const RodType &rod : static_cast<const FixMeshlessRod *>(fix)->rod_types) {
      if (covered[rod.type])
        error->all(FLERR, "Atom type {} is in more than one fix meshless/rod", rod.type);
      covered[rod.type] = 1;
    }
  }
  return covered;
}

void FixMeshlessRod::check_chains() {
  const std::vector<char> covered = types_of_all_rod_fixes();
  const int *type = atom->type;
  const tagint *tag = atom->tag;
  std::string problem;
  const auto report = [&](const std::string &text) {
    if (problem.empty()) problem = text;
  };

  // Per atom: its bonds, the angles that it is the middle of, and the ids that these lead to.
  enum { BONDS, ANGLES, UNMATCHED_IDS, WIDTH };
  std::vector<double> links(WIDTH * std::size_t(atom->nlocal + atom->nghost));
  const auto link = [&](int i, int what) -> double & {
    return links[WIDTH * std::size_t(i) + what];
  };
  for (int n = 0; n < neighbor->nbondlist; ++n) {
    const int i = neighbor->bondlist[n][0], j = neighbor->bondlist[n][1];
    if (type[i] != type[j])
      report(fmt::format("atoms {} and {} are bonded but have types {} and {}. A rod has one type",
                         tag[i], tag[j], type[i], type[j]));
    if (!covered[type[i]])
      report(fmt::format("atom type {} has bonds but no curvature. List it, with 0 if its rods are "
                         "straight",
                         type[i]));
    link(i, BONDS) += 1, link(i, UNMATCHED_IDS) += tag[j];
    link(j, BONDS) += 1, link(j, UNMATCHED_IDS) += tag[i];
  }
  for (int n = 0; n < neighbor->nanglelist; ++n) {
    const int *angle = neighbor->anglelist[n];
    link(angle[1], ANGLES) += 1;
    link(angle[1], UNMATCHED_IDS) -= double(tag[angle[0]]) + double(tag[angle[2]]);
  }
  sum_from_ghosts(links.data(), WIDTH);

  for (int i = 0; i < atom->nlocal; ++i) {
    const double bonds = link(i, BONDS), angles = link(i, ANGLES);
    if (bonds > 2) report(fmt::format("atom {} has {} bonds. A rod is a chain", tag[i], bonds));
    if (angles != (bonds == 2) || (angles && link(i, UNMATCHED_IDS)))
      report(fmt::format("the angles at atom {} do not match its bonds. Every two successive bonds "
                         "need one angle",
                         tag[i]));
    if (!is_rod[type[i]]) continue;
    if (!(atom->mask[i] & groupbit))
      report(fmt::format("rod atom {} is not in the fix's group. Use group all", tag[i]));
    if (bonds == 0) report(fmt::format("atom {} has the rod type {} but no bond", tag[i], type[i]));
  }
  checks.stop_if_any(problem);
}

} // namespace memrods
