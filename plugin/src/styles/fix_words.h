// The words with which some of LAMMPS's own fixes were declared, which they keep to themselves.
#pragma once

#include "fix.h"

#include <string>
#include <vector>

namespace memrods {

// From now on, for fix print, fix spring and fix atom/swap.
void remember_fix_words(LAMMPS_NS::LAMMPS *lmp);

// Those after the style's name. There are none if the fix came before `remember_fix_words`.
std::vector<std::string> words_of(LAMMPS_NS::LAMMPS *lmp, const LAMMPS_NS::Fix &fix);

} // namespace memrods
