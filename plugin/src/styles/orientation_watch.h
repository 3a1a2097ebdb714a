// Notices when positions change and the orientations or types that belong to them do not.
#pragma once

#include "pointers.h"

#include <complex>
#include <optional>
#include <string>

namespace memrods {

class OrientationWatch : protected LAMMPS_NS::Pointers {
public:
  explicit OrientationWatch(LAMMPS_NS::LAMMPS *lmp) : Pointers(lmp) {}

  // Each of these is collective. The first notes the state, unless a run has already done so.
  void remember_state();
  void start_run();
  void before_forces(bool do_coefficients_differ);
  void after_forces();

private:
  struct Fingerprint {
    LAMMPS_NS::bigint atoms, positions, orientations, torqued;
    // Both change with the atoms' arrangement, and neither when all are shifted. The first stays
    // when they are scaled with the box, and the second when the box changes around them.
    std::complex<double> in_box[3];
    double in_space[3];
  };
  std::optional<Fingerprint> last;
  Fingerprint start{};
  LAMMPS_NS::bigint check_step = -1;
  bool is_rerun = false, is_starting = false;

  Fingerprint fingerprint() const;
  bool rerun_reads(const std::string &column, const std::string &field) const;
  void follow_types(bool do_coefficients_differ);
  void take_orientations_from_velocities();
  void warn_if_stale(const Fingerprint &now) const;
};

} // namespace memrods
