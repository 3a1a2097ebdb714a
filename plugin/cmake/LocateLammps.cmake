# Finds the headers of LAMMPS and its MPI, and the LAMMPS release.
# Defines the target lammps_headers, and LAMMPS_RELEASE as YYYYMMDD.

set(LAMMPS_INCLUDE_DIR "" CACHE PATH "Folder with lammps.h (default: that of the lammps wheel)")
set(MPI_INCLUDE_DIR "" CACHE PATH "Folder with the mpi.h that LAMMPS was built with")
set(LAMMPS_SIZES smallbig CACHE STRING "The integer sizes of LAMMPS: smallbig or bigbig")
set(LAMMPS_RELEASE "" CACHE STRING "LAMMPS release as YYYYMMDD (default: read beside the headers)")

function(file_in_wheel result wheel name)
  find_package(Python REQUIRED COMPONENTS Interpreter)
  execute_process(
    COMMAND "${Python_EXECUTABLE}" -c "from importlib.metadata import files; \
print(next(f.locate().resolve().parent for f in files('${wheel}') if f.name == '${name}'))"
    OUTPUT_VARIABLE folder OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  set(${result} "${folder}" PARENT_SCOPE)
endfunction()

if(NOT LAMMPS_INCLUDE_DIR)
  file_in_wheel(LAMMPS_INCLUDE_DIR lammps lammps.h)
  if(NOT MPI_INCLUDE_DIR)
    file_in_wheel(MPI_INCLUDE_DIR mpich mpi.h)
  endif()
endif()
if(NOT EXISTS "${LAMMPS_INCLUDE_DIR}/lammps.h")
  message(FATAL_ERROR "No lammps.h in '${LAMMPS_INCLUDE_DIR}'. Set LAMMPS_INCLUDE_DIR.")
endif()
if(NOT MPI_INCLUDE_DIR)
  find_package(MPI REQUIRED COMPONENTS CXX)
  set(MPI_INCLUDE_DIR ${MPI_CXX_INCLUDE_DIRS} ${MPI_CXX_HEADER_DIR})
endif()

# A source tree has version.h; an installed LAMMPS has a CMake package file instead.
if(NOT LAMMPS_RELEASE)
  set(prefix "${LAMMPS_INCLUDE_DIR}/../..")
  file(GLOB sources "${LAMMPS_INCLUDE_DIR}/version.h"
       "${prefix}/cmake/LAMMPS/LAMMPSConfigVersion.cmake"
       "${prefix}/lib*/cmake/LAMMPS/LAMMPSConfigVersion.cmake"
       "${prefix}/lib/*/cmake/LAMMPS/LAMMPSConfigVersion.cmake")
  foreach(source IN LISTS sources)
    file(READ "${source}" text)
    if(text MATCHES "define LAMMPS_VERSION \"([0-9]+) ([A-Za-z]+) ([0-9]+)\"")
      string(FIND "...JanFebMarAprMayJunJulAugSepOctNovDec" "${CMAKE_MATCH_2}" position)
      math(EXPR LAMMPS_RELEASE "${CMAKE_MATCH_3} * 10000 + ${position} / 3 * 100 + ${CMAKE_MATCH_1}")
    elseif(text MATCHES "PACKAGE_VERSION \"([0-9]+)\\.0?([0-9]+)\\.0?([0-9]+)")
      math(EXPR LAMMPS_RELEASE "${CMAKE_MATCH_1} * 10000 + ${CMAKE_MATCH_2} * 100 + ${CMAKE_MATCH_3}")
    elseif(text MATCHES "PACKAGE_VERSION \"([0-9]+)\"")
      set(LAMMPS_RELEASE ${CMAKE_MATCH_1})
    endif()
  endforeach()
endif()
if(NOT LAMMPS_RELEASE)
  message(FATAL_ERROR "Cannot tell the LAMMPS release. Set LAMMPS_RELEASE, for example 20250722.")
endif()
message(STATUS "LAMMPS ${LAMMPS_RELEASE} in ${LAMMPS_INCLUDE_DIR}, MPI in ${MPI_INCLUDE_DIR}")

# Neither library is linked: the running LAMMPS supplies the symbols of both.
string(TOUPPER "${LAMMPS_SIZES}" sizes)
add_library(lammps_headers INTERFACE)
target_include_directories(lammps_headers SYSTEM INTERFACE "${LAMMPS_INCLUDE_DIR}" ${MPI_INCLUDE_DIR})
target_compile_definitions(lammps_headers INTERFACE LAMMPS_${sizes} MPICH_SKIP_MPICXX OMPI_SKIP_MPICXX)

# Wheels before 2025 were built with GCC's old std::string, which the plugin then has to use too.
file(GLOB libraries "${LAMMPS_INCLUDE_DIR}/../../liblammps.so")
if(libraries)
  file(STRINGS "${libraries}" symbol REGEX "^_ZN9LAMMPS_NS5Error3allERK" LIMIT_COUNT 1)
  if(symbol MATCHES "ERKSs")
    target_compile_definitions(lammps_headers INTERFACE _GLIBCXX_USE_CXX11_ABI=0)
  endif()
endif()
