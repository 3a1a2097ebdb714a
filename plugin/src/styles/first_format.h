// A run keeps the defaults with which it began, through any number of restarts. So the pair style's
// part of a restart file says in which format the run began.
#pragma once

namespace memrods {

// Format 1 had printed rods that were weighted, and format 2 printed rods. Neither corrected the
// pressure's area for tilt.
constexpr int PAIR_RESTART_FORMAT = 3;

// `memrods run` sets this variable for a run folder whose deck relies on earlier defaults.
constexpr const char *FIRST_FORMAT_VARIABLE = "memrods_first_format";

} // namespace memrods
