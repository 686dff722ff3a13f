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

# Small products spend much of their time passing on a few integers, which stalls if they are stored one by one
# and then loaded as a vector.
target_compile_options(tunescan_kernels PRIVATE -fno-tree-slp-vectorize)

# Highway includes these files once for each target.
set(simd_sources simd_kernels.cpp
  product/line.cpp product/quadratic.cpp product/pairs.cpp product/strips.cpp product/outer.cpp product/unrolled.cpp)
set_source_files_properties(${simd_sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# GCC needs over ten minutes to instrument them when unrolled, and two for their plain loops with
# AddressSanitizer alone.
if(TUNESCAN_SANITIZE AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  set_property(SOURCE ${simd_sources} APPEND
    PROPERTY COMPILE_OPTIONS -Og -fno-sanitize=undefined -fno-sanitize-address-use-after-scope -U_GLIBCXX_ASSERTIONS)
endif()
