find_package(TBB REQUIRED)
tunescan_stage(scan tunescan_archive)
target_link_libraries(tunescan_scan PRIVATE TBB::tbb)
add_subdirectory(mpi)
