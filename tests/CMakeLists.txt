find_package(doctest REQUIRED)

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support OBJECT ${support})
target_include_directories(test_support PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC doctest::doctest)
target_compile_definitions(test_support PUBLIC
  DOCTEST_CONFIG_SUPER_FAST_ASSERTS TUNESCAN_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# With Clang 22, doctest numbers its cases by line, and the files of a unity build would clash.
if(doctest_VERSION VERSION_GREATER_EQUAL 2.5)
  target_compile_definitions(test_support PUBLIC DOCTEST_COUNTER=__COUNTER__)
endif()
# The tests spend their time in the libraries, so optimising them only slows the build.
target_compile_options(test_support PUBLIC -O0)

# One program for each stage, from the folder of that name.
foreach(stage kernels text expression map_files lattice dynamics linear normal_form accuracy solver tracking config archive scan)
  file(GLOB sources CONFIGURE_DEPENDS ${stage}/*.cpp)
  if(sources)
    add_executable(test_${stage} ${sources})
    target_link_libraries(test_${stage} PRIVATE test_support tunescan_${stage})
    add_test(NAME ${stage} COMMAND test_${stage})
  endif()
endforeach()
