find_package(HDF5 1.10.7 REQUIRED COMPONENTS C HL)
find_package(Threads REQUIRED)
tunescan_stage(archive tunescan_config Threads::Threads)
target_include_directories(tunescan_archive SYSTEM PRIVATE ${HDF5_C_INCLUDE_DIRS})
target_link_libraries(tunescan_archive PRIVATE ${HDF5_C_HL_LIBRARIES} ${HDF5_C_LIBRARIES})

# The commit is looked up at every build, and its header rewritten only when it has changed.
set(stamp ${CMAKE_CURRENT_BINARY_DIR}/build_stamp.hpp)
set(write_stamp ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DVERSION=${PROJECT_VERSION} -DOUTPUT=${stamp}
  -P ${PROJECT_SOURCE_DIR}/cmake/build_stamp.cmake)
execute_process(COMMAND ${write_stamp})  # so that the sources can be linted before they are built
add_custom_target(tunescan_build_stamp COMMAND ${write_stamp} BYPRODUCTS ${stamp} VERBATIM)
set_source_files_properties(provenance.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)  # its only reader
add_dependencies(tunescan_archive tunescan_build_stamp)
target_include_directories(tunescan_archive PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
