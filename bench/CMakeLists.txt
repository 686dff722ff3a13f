find_package(benchmark REQUIRED)
find_package(hwy 1.0 REQUIRED)
find_package(TBB REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(tunescan-bench ${sources})
target_link_libraries(tunescan-bench PRIVATE
  tunescan_scan benchmark::benchmark fmt::fmt hwy::hwy TBB::tbb ${CMAKE_DL_LIBS})

target_compile_definitions(tunescan-bench PRIVATE TUNESCAN_BENCH_STUDIES="${CMAKE_CURRENT_SOURCE_DIR}/studies")

# Highway includes this file once for each target.
set_source_files_properties(peak.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# The baseline is the unit of every target, so its speed must not depend on where the linker puts its loop.
set_source_files_properties(textbook_product.cpp PROPERTIES COMPILE_OPTIONS -falign-loops=64)
