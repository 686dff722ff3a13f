# Writes VERSION and the commit of the checkout at SOURCE to the header OUTPUT.
set(commit "")
if(EXISTS ${SOURCE}/.git)
  execute_process(COMMAND git -C ${SOURCE} describe --always --dirty --abbrev=12 --exclude=*
    OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
if(commit STREQUAL "")
  set(commit unknown)
endif()
file(CONFIGURE OUTPUT ${OUTPUT} CONTENT [[
#define TUNESCAN_VERSION "@VERSION@"
#define TUNESCAN_COMMIT "@commit@"
]] @ONLY)
