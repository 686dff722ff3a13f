# What pip builds: the engine and the commands of a wheel. With TUNESCAN_BUILT, a build folder in which the target
# tunescan_wheel_parts is up to date, it compiles nothing.
cmake_minimum_required(VERSION 3.22)
project(tunescan_wheel LANGUAGES NONE)
cmake_path(SET root NORMALIZE ${PROJECT_SOURCE_DIR}/../..)

if(TUNESCAN_BUILT)
  install(SCRIPT ${TUNESCAN_BUILT}/engine/python/cmake_install.cmake COMPONENT python)
  add_custom_target(tunescan_wheel_parts)
else()
  enable_language(C CXX)
  set(TUNESCAN_PROGRAM ON CACHE BOOL "")
  set(TUNESCAN_PYTHON ON CACHE BOOL "")
  set(TUNESCAN_MPI OFF CACHE BOOL "")
  add_subdirectory(${root} tunescan)
endif()
install(PROGRAMS command.py DESTINATION ${SKBUILD_SCRIPTS_DIR} RENAME tunescan COMPONENT python)
install(PROGRAMS ${root}/scripts/slurm.sh DESTINATION ${SKBUILD_SCRIPTS_DIR} RENAME tunescan-slurm COMPONENT python)
