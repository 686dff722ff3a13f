# One libFuzzer program for each parser. docs/install.md has the commands.
foreach(parser expression map_file config)
  add_executable(fuzz_${parser} ${parser}.cpp)
  set_target_properties(fuzz_${parser} PROPERTIES UNITY_BUILD OFF)
  target_link_libraries(fuzz_${parser} PRIVATE tunescan_config)
  target_link_options(fuzz_${parser} PRIVATE -fsanitize=fuzzer)
endforeach()
