# A project of your own. Name the prefix that tunescan is installed under in CMAKE_PREFIX_PATH.
cmake_minimum_required(VERSION 3.22)
project(tunescan_examples LANGUAGES CXX)

find_package(tunescan 1.0 REQUIRED)

foreach(example tunes scan)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE tunescan::tunescan)
endforeach()
