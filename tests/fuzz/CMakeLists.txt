# One libFuzzer program for each parser. docs/install.md has the commands.
foreach(parser expression map_file lattice config)
  add_executable(fuzz_${parser} ${parser}.cpp)
  set_target_properties(fuzz_${parser} PROPERTIES UNITY_BUILD OFF)
  target_link_libraries(fuzz_${parser} PRIVATE tunescan_config)
  target_link_options(fuzz_${parser} PRIVATE -fsanitize=fuzzer)
endforeach()

# No parser calls the SIMD kernels, and Clang needs many minutes to instrument them.
set_property(SOURCE ${PROJECT_SOURCE_DIR}/kernels/simd_kernels.cpp TARGET_DIRECTORY tunescan_kernels
  APPEND PROPERTY COMPILE_OPTIONS $<$<CXX_COMPILER_ID:Clang>:-O0$<SEMICOLON>-fno-sanitize=all>)
