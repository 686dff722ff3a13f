# The engine of the Python package. In the build folder, python/ is a whole package to put on PYTHONPATH.
# The install component "python" is what a wheel holds beside scripts/tunescan.
if(NOT Python_EXECUTABLE)
  find_program(Python_EXECUTABLE python3 HINTS ${PROJECT_SOURCE_DIR}/.venv/bin NO_CACHE)
endif()
find_package(Python 3.10 COMPONENTS Interpreter Development.Module)
if(Python_FOUND)
  execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
    OUTPUT_VARIABLE nanobind_folder OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  find_package(nanobind CONFIG QUIET HINTS ${nanobind_folder})
endif()
if(NOT nanobind_FOUND)
  if(TUNESCAN_PYTHON)
    message(FATAL_ERROR "The Python engine needs Python 3.10 with its headers, and nanobind")
  endif()
  message(STATUS "Without Python's headers and nanobind, the Python engine is not built and its tests fail")
  return()
endif()

# It holds the library's objects, so that a wheel has no second library to find.
nanobind_add_module(tunescan_module NB_DOMAIN tunescan NB_SUPPRESS_WARNINGS module.cpp $<TARGET_OBJECTS:tunescan_library>)
target_include_directories(tunescan_module PRIVATE ${PROJECT_SOURCE_DIR}/engine/api/include)
target_link_libraries(tunescan_module PRIVATE tunescan_scan)
target_link_options(tunescan_module PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
set(package ${PROJECT_BINARY_DIR}/python/tunescan)
set_target_properties(tunescan_module PROPERTIES OUTPUT_NAME _engine LIBRARY_OUTPUT_DIRECTORY ${package})
# nanobind's own sources are not ours to lint.
get_directory_property(targets BUILDSYSTEM_TARGETS)
list(FILTER targets INCLUDE REGEX "^nanobind")
set_target_properties(${targets} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
target_compile_options(${targets} PRIVATE -w)

set(source ${PROJECT_SOURCE_DIR}/scripts/tunescan)
file(GLOB parts CONFIGURE_DEPENDS RELATIVE ${source} ${source}/*.py ${source}/plot)
file(MAKE_DIRECTORY ${package})
foreach(part IN LISTS parts)
  file(CREATE_LINK ${source}/${part} ${package}/${part} SYMBOLIC)
endforeach()

if(NOT TUNESCAN_PROGRAM)
  return()
endif()

# The program again, without MPI: a wheel cannot bring the one that a cluster's launcher speaks to. The linker takes
# launch.cpp from here, so it leaves out all of tunescan_ranks.
add_executable(tunescan_without_mpi EXCLUDE_FROM_ALL
  $<TARGET_OBJECTS:tunescan> ${PROJECT_SOURCE_DIR}/engine/scan/mpi/launch.cpp)
target_link_libraries(tunescan_without_mpi PRIVATE tunescan_cli)
target_link_options(tunescan_without_mpi PRIVATE LINKER:--as-needed)
set_target_properties(tunescan_without_mpi PROPERTIES
  OUTPUT_NAME tunescan RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR} EXPORT_COMPILE_COMMANDS OFF)

add_custom_target(tunescan_wheel_parts DEPENDS tunescan_module tunescan_without_mpi)
install(TARGETS tunescan_module DESTINATION tunescan COMPONENT python EXCLUDE_FROM_ALL)
install(TARGETS tunescan_without_mpi DESTINATION tunescan/bin COMPONENT python EXCLUDE_FROM_ALL)
