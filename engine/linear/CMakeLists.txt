find_package(Eigen3 3.4 REQUIRED NO_MODULE)
tunescan_stage(linear tunescan_dynamics)
target_link_libraries(tunescan_linear PRIVATE Eigen3::Eigen)
