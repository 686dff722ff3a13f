find_package(Boost 1.70 REQUIRED CONFIG)
find_package(Threads REQUIRED)
tunescan_stage(tracking tunescan_solver)
target_link_libraries(tunescan_tracking PRIVATE Boost::headers Threads::Threads)
