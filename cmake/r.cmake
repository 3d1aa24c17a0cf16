# Installs the R package in build/r-library, on this build's library.
find_program(RSCRIPT Rscript REQUIRED)
find_program(R_COMMAND R REQUIRED)
set(library ${PROJECT_BINARY_DIR}/r-library)
set(copy ${PROJECT_BINARY_DIR}/r)

# R builds beside the sources, so it gets a copy.
file(GLOB sources CONFIGURE_DEPENDS r/R/* r/src/* r/man/* r/DESCRIPTION r/NAMESPACE r/configure)
add_custom_command(OUTPUT ${library}/nearway/DESCRIPTION VERBATIM
  DEPENDS nearway ${sources} ${PROJECT_BINARY_DIR}/r-makevars
  COMMAND rm -rf ${copy}
  COMMAND cp -RL ${PROJECT_SOURCE_DIR}/r ${copy}
  COMMAND mkdir -p ${library}
  COMMAND env NEARWAY_LIBS=$<TARGET_FILE:nearway> R_MAKEVARS_USER=${PROJECT_BINARY_DIR}/r-makevars
    ${R_COMMAND} CMD INSTALL --no-test-load --library=${library} ${copy})
file(CONFIGURE OUTPUT r-makevars CONTENT
  "CXX20 = ${CMAKE_CXX_COMPILER_LAUNCHER} ${CMAKE_CXX_COMPILER} ${NEARWAY_CXX_FLAGS}
CXX20FLAGS = -Wall -Wextra
")
add_custom_target(nearway_r ALL DEPENDS ${library}/nearway/DESCRIPTION)

# Never built. It tells clang-tidy and editors how the bindings are compiled.
execute_process(COMMAND ${RSCRIPT} -e "cat(R.home('include'), system.file('include', package = 'cpp11'), sep = ';')"
  OUTPUT_VARIABLE headers)
file(GLOB bindings r/src/*.cpp)
add_library(nearway_r_bindings OBJECT EXCLUDE_FROM_ALL ${bindings})
target_include_directories(nearway_r_bindings SYSTEM PRIVATE ${headers})
target_include_directories(nearway_r_bindings PRIVATE src)
target_link_libraries(nearway_r_bindings PRIVATE nearway)
