// fix meshless/bind: inclusions that bind from a solution, and leave for it.
#pragma once

#include "arguments.h"
#include "cpu/switching.h"
#include "deck_checks.h"

#include "fix.h"

#include <optional>

namespace memrods {

class PairMeshless;

class FixMeshlessBind : public LAMMPS_NS::Fix {
public:
  FixMeshlessBind(LAMMPS_NS::LAMMPS *lmp, int count, char **words)
      : FixMeshlessBind(lmp, count, words,
                        Arguments(lmp, "Fix meshless/bind", count - 3, words + 3)) {}

  int setmask() override {
    return LAMMPS_NS::FixConst::POST_NEIGHBOR | LAMMPS_NS::FixConst::PRE_FORCE;
  }
  void init() override;
  void post_neighbor() override;
  void pre_force(int) override;
  double compute_vector(int entry) override;
  int pack_forward_comm(int count, int *atoms, double *buffer, int, int *) override;
  void unpack_forward_comm(int count, int first, double *buffer) override;
  void write_restart(FILE *file) override;
  void restart(char *buffer) override;
  double memory_usage() override { return near.bytes(); }

private:
  FixMeshlessBind(LAMMPS_NS::LAMMPS *lmp, int count, char **words, Arguments arguments);

  DeckChecks checks;
  int bare = 0, bound = 0;
  std::optional<Setting> chemical_potential;
  double temperature = 0;
  std::uint32_t seed = 0;
  double attempts = 0, acceptances = 0;

  PairMeshless *pair = nullptr;
  NearList near;
  // Of each atom that is still to be tried on this step, and 0 for any other.
  std::vector<double> precedence;
  std::vector<int> waits_in; // the last round in which each atom had to wait
  double present_potential = 0;
  std::vector<Alignment<double>> changes;
  enum { ATTEMPTS, ACCEPTANCES, WAITING, TALLIES };
  double tally[TALLIES] = {}; // of one round

  LAMMPS_NS::bigint listed_at = -1, switched_at = -1;

  bool is_step_itself() const;
  bool can_switch(int atom) const;
  void check_types() const;
  std::array<std::uint32_t, 4> bits_of(int atom) const;
  void draw_precedence();
  bool take_turn(int atom, int round);
  void try_switching(int atom);
};

} // namespace memrods
