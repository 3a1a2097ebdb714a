// What pair_style meshless stores in restart and data files.
#include "pair_meshless.h"

#include "atom.h"
#include "comm.h"
#include "error.h"
#include "input.h"
#include "variable.h"

#include <algorithm>

using namespace LAMMPS_NS;

namespace memrods {

// Format 3, all doubles. Settings: format, 1 for double precision, the keywords' values,
// and the format in which the run began.
// Then, for each type pair i <= j: 1 if set, k_bend, k_tilt, C_bd.
// The kernel is not stored, because the next machine may be another.
// In format 2 the last setting is 0 for a run that began in it. Format 1 lacks the last two.

static void write_number(FILE *file, double value) { fwrite(&value, sizeof value, 1, file); }

static double read_number(LAMMPS *lmp, FILE *file) {
  double value = 0;
  if (lmp->comm->me == 0) utils::sfread(FLERR, &value, sizeof value, 1, file, nullptr, lmp->error);
  MPI_Bcast(&value, 1, MPI_DOUBLE, 0, lmp->world);
  return value;
}

int PairMeshless::first_format() {
  if (const char *value = input->variable->retrieve(FIRST_FORMAT_VARIABLE))
    began_in = std::min(began_in, utils::inumeric(FLERR, value, false, lmp));
  return began_in;
}

void PairMeshless::write_restart_settings(FILE *file) {
  write_number(file, PAIR_RESTART_FORMAT);
  write_number(file, exact);
  for (const Keyword &keyword : keywords()) write_number(file, *keyword.value);
  write_number(file, began_in);
}

void PairMeshless::read_restart_settings(FILE *file) {
  const double format = read_number(lmp, file);
  if (format < 1 || format > PAIR_RESTART_FORMAT)
    error->all(FLERR,
               "This restart file holds pair style meshless in format {}, and memrods {} reads "
               "formats up to {}. Upgrade memrods",
               format, MEMRODS_VERSION, PAIR_RESTART_FORMAT);
  exact = read_number(lmp, file) != 0;
  std::vector<Keyword> stored = keywords();
  if (format == 1) stored.pop_back();
  for (const Keyword &keyword : stored) *keyword.value = read_number(lmp, file);
  began_in = format == 1 ? 1 : int(read_number(lmp, file));
  if (began_in == 0) began_in = 2;
  build = choose_build(lmp, "auto");
}

void PairMeshless::write_restart(FILE *file) {
  write_restart_settings(file);
  for (int i = 1; i <= atom->ntypes; ++i) {
    for (int j = i; j <= atom->ntypes; ++j) {
      const PairCoefficients pair = allocated ? coefficients(i, j) : PairCoefficients{};
      write_number(file, allocated && setflag[i][j]);
      for (double value : {pair.k_bend, pair.k_tilt, pair.c_bd}) write_number(file, value);
    }
  }
}

void PairMeshless::read_restart(FILE *file) {
  read_restart_settings(file);
  allocate();
  for (int i = 1; i <= atom->ntypes; ++i) {
    for (int j = i; j <= atom->ntypes; ++j) {
      const bool is_set = read_number(lmp, file) != 0;
      const PairCoefficients pair{read_number(lmp, file), read_number(lmp, file),
                                  read_number(lmp, file)};
      if (is_set) set_pair(i, j, pair);
    }
  }
}

static std::string as_words(const PairCoefficients &pair) {
  return fmt::format("{} {} {}", pair.k_bend, pair.k_tilt, pair.c_bd);
}

// `write_data ... noinit` skips LAMMPS's own check.
void PairMeshless::require_coefficients() const {
  for (int i = 1; i <= atom->ntypes; ++i)
    for (int j = i; j <= atom->ntypes; ++j)
      if (!allocated || !setflag[i][j])
        error->one(FLERR, "Pair style meshless: give pair_coeff {} {} before write_data", i, j);
}

// A Pair Coeffs section has one line per type. Coefficients do not mix, so the line also carries
// the type's cross terms.
void PairMeshless::write_data(FILE *file) {
  require_coefficients();
  for (int i = 1; i <= atom->ntypes; ++i) {
    std::string line = fmt::format("{} {}", i, as_words(coefficients(i, i)));
    for (int j = i + 1; j <= atom->ntypes; ++j)
      line += fmt::format(" cross {} {}", j, as_words(coefficients(i, j)));
    fprintf(file, "%s\n", line.c_str());
  }
}

void PairMeshless::write_data_all(FILE *file) {
  require_coefficients();
  for (int i = 1; i <= atom->ntypes; ++i)
    for (int j = i; j <= atom->ntypes; ++j)
      fprintf(file, "%d %d %s\n", i, j, as_words(coefficients(i, j)).c_str());
}

} // namespace memrods
