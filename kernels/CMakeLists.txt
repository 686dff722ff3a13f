find_package(hwy 1.0 REQUIRED)
tunescan_stage(kernels)
target_link_libraries(tunescan_kernels PRIVATE hwy::hwy)

# Where long double is not already binary128, libquadmath supplies it. Its header is in GCC's own folder.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libgcc.a
    OUTPUT_VARIABLE libgcc OUTPUT_STRIP_TRAILING_WHITESPACE)
  cmake_path(GET libgcc PARENT_PATH gcc_folder)
  set_source_files_properties(double_double.cpp PROPERTIES COMPILE_OPTIONS "-idirafter${gcc_folder}/include")
  target_link_libraries(tunescan_kernels PRIVATE quadmath)
endif()

# Highway includes this file once for each target.
set_source_files_properties(simd_kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
