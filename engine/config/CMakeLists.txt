tunescan_stage(config tunescan_solver)

# Its headers alone: Debian's compiled library lacks the features that document.cpp switches on.
find_path(TOMLPLUSPLUS_INCLUDE_DIR toml++/toml.h REQUIRED)
target_include_directories(tunescan_config SYSTEM PRIVATE ${TOMLPLUSPLUS_INCLUDE_DIR})
