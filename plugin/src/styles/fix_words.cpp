#include "fix_words.h"

#include "modify.h"

#include <map>
#include <mutex>
#include <utility>

using namespace LAMMPS_NS;

namespace memrods {

namespace {

struct Memory {
  std::map<std::string, Modify::FixCreator> creators;
  std::map<const Fix *, std::vector<std::string>> words;
};

Memory &memory_of(const LAMMPS *lmp) {
  static std::mutex mutex;
  static std::map<const LAMMPS *, Memory> memories;
  const std::lock_guard lock(mutex);
  return memories[lmp];
}

Fix *create_and_remember(LAMMPS *lmp, int count, char **words) {
  Memory &memory = memory_of(lmp);
  Fix *fix = memory.creators.at(words[2])(lmp, count, words);
  memory.words[fix].assign(words + 3, words + count);
  return fix;
}

} // namespace

void remember_fix_words(LAMMPS *lmp) {
  Modify::FixCreatorMap &creators = *lmp->modify->fix_map;
  if (creators.at("print") == create_and_remember) return;
  Memory &memory = memory_of(lmp) = {};
  for (const char *style : {"print", "spring", "atom/swap"})
    if (creators.count(style))
      memory.creators[style] = std::exchange(creators.at(style), create_and_remember);
}

std::vector<std::string> words_of(LAMMPS *lmp, const Fix &fix) {
  return memory_of(lmp).words[&fix];
}

} // namespace memrods
