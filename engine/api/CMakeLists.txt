# A shared library that holds the engine and shows only include/tunescan, so its users need nothing else.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(tunescan_library SHARED ${sources})
add_library(tunescan::tunescan ALIAS tunescan_library)
set_target_properties(tunescan_library PROPERTIES OUTPUT_NAME tunescan EXPORT_NAME tunescan
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_compile_features(tunescan_library PUBLIC cxx_std_20)
target_include_directories(tunescan_library PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(tunescan_library PRIVATE tunescan_scan)
target_link_options(tunescan_library PRIVATE LINKER:--exclude-libs,ALL
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
if(TUNESCAN_SANITIZE)
  target_link_options(tunescan_library INTERFACE -fsanitize=address,undefined)
endif()

include(CMakePackageConfigHelpers)
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/tunescan)
write_basic_package_version_file(tunescanConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(TARGETS tunescan_library EXPORT tunescan)
install(DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/include/tunescan TYPE INCLUDE)
install(EXPORT tunescan NAMESPACE tunescan:: FILE tunescanConfig.cmake DESTINATION ${package})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/tunescanConfigVersion.cmake DESTINATION ${package})
