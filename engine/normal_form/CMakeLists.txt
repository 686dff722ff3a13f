find_package(Eigen3 3.4 REQUIRED NO_MODULE)
tunescan_stage(normal_form tunescan_dynamics)
target_link_libraries(tunescan_normal_form PRIVATE Eigen3::Eigen)
