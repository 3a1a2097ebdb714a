// One build of the kernels. CMake compiles this file once for each value of MEMRODS_BUILD.
#include "pair_passes.h"
#include "records.h"
#include "rod_passes.h"
#include "search.h"

#ifndef MEMRODS_EXACT
#include "baoab.h"
#endif

namespace memrods::MEMRODS_BUILD {

extern const ForceKernel force_kernel;
const ForceKernel force_kernel{
    MEMRODS_BUILD_NAME, LANES,       sizeof(Record), RESOLUTION, pack, search,
    densities,          read_slopes, write_slopes,   forces,     rods};

#ifndef MEMRODS_EXACT
extern const StepKernel step_kernel;
const StepKernel step_kernel{advance, kick, box_noise};
#endif

} // namespace memrods::MEMRODS_BUILD
