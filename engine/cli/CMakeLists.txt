find_package(CLI11 REQUIRED)
find_package(spdlog REQUIRED)
find_package(nlohmann_json REQUIRED)
include(${PROJECT_SOURCE_DIR}/cmake/embed_examples.cmake)
embed_examples(${PROJECT_SOURCE_DIR}/configs ${CMAKE_CURRENT_BINARY_DIR}/examples.inc)

tunescan_stage(cli tunescan_scan tunescan_ranks tunescan_tracking)
target_include_directories(tunescan_cli PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(tunescan_cli PRIVATE spdlog::spdlog nlohmann_json::nlohmann_json)

add_executable(tunescan main.cpp)
target_link_libraries(tunescan PRIVATE tunescan_cli CLI11::CLI11)
# Reading a command line takes no time, and optimising its parser takes a lot.
target_compile_options(tunescan PRIVATE -O0)

install(PROGRAMS ${PROJECT_SOURCE_DIR}/scripts/slurm.sh TYPE BIN RENAME tunescan-slurm)
