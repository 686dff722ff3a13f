# Links the shared library alone, as a user's program does.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(test_library ${sources})
target_link_libraries(test_library PRIVATE test_support tunescan::tunescan)
add_test(NAME library COMMAND test_library)
