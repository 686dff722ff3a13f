# Eigen 5 does not answer a request for 3.4, and Eigen 3.4 none for a range that passes 4.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "Eigen 3.4 or later is needed, but ${Eigen3_DIR} has ${Eigen3_VERSION}")
endif()
tunescan_stage(linear tunescan_dynamics)
target_link_libraries(tunescan_linear PRIVATE Eigen3::Eigen)
