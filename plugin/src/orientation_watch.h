// Notices when positions change and the orientations that belong to them do not.
#pragma once

#include "pointers.h"

#include <optional>

namespace memrods {

class OrientationWatch : protected LAMMPS_NS::Pointers {
public:
  explicit OrientationWatch(LAMMPS_NS::LAMMPS *lmp) : Pointers(lmp) {}

  // Each of these is collective. The first notes the state, unless a run has already done so.
  void remember_state();
  void start_run();
  void before_forces();
  void after_forces();

private:
  struct Fingerprint {
    LAMMPS_NS::bigint atoms, positions, orientations, torqued;
    // Changes with the atoms' arrangement, but not when all are shifted or scaled with the box.
    double arrangement[2];
  };
  std::optional<Fingerprint> last;
  Fingerprint start{};
  LAMMPS_NS::bigint check_step = -1;
  bool is_rerun = false, is_starting = false;

  Fingerprint fingerprint() const;
  void require_rerun_reads_orientations() const;
  void take_orientations_from_velocities();
  void warn_if_stale(const Fingerprint &now) const;
};

} // namespace memrods
