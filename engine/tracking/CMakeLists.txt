find_package(Boost 1.70 REQUIRED CONFIG)
tunescan_stage(tracking tunescan_solver)
target_link_libraries(tunescan_tracking PRIVATE Boost::headers)
