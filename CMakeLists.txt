cmake_minimum_required(VERSION 3.21)

file(STRINGS include/timon/core/version.hpp timon_version REGEX "version = ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" timon_version "${timon_version}")
project(timon VERSION ${timon_version} LANGUAGES CXX
        DESCRIPTION "Exact online monitoring of timing requirements")

# As part of another project, timon is only its headers and needs no other package.
option(TIMON_BUILD_PROGRAMS "Build timon and timon-monitaal" ${PROJECT_IS_TOP_LEVEL})
option(TIMON_BUILD_EXAMPLES "Build the examples" OFF)
option(TIMON_BUILD_SIMULATIONS "With examples or tests, also those that need a simulator" ON)
option(TIMON_BUILD_TESTS "Build the tests" OFF)
option(TIMON_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(TIMON_WARNINGS_AS_ERRORS "Fail on warnings in timon's own programs" OFF)
option(TIMON_INSTALL "Add the install and package rules" ${PROJECT_IS_TOP_LEVEL})

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

add_library(timon INTERFACE)
add_library(timon::timon ALIAS timon)
target_include_directories(timon INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(timon INTERFACE cxx_std_20)

# The same library, with its larger functions compiled once. It is built only if something links it.
function(timon_add_compiled name)
  add_library(${name} STATIC EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/cmake/timon.cpp)
  timon_own_settings(${name})
  target_link_libraries(${name} PUBLIC timon::timon)
  target_compile_definitions(${name} PUBLIC TIMON_COMPILED)
endfunction()

include(cmake/own-targets.cmake)
timon_add_compiled(timon_compiled)
add_library(timon::compiled ALIAS timon_compiled)
# A simulator may load its users' code as a shared library.
set_target_properties(timon_compiled PROPERTIES OUTPUT_NAME timon EXPORT_NAME compiled
                      POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
include(cmake/timon-add-monitor.cmake)

if(TIMON_BUILD_TESTS)
  enable_testing()
endif()
if(TIMON_BUILD_PROGRAMS OR TIMON_BUILD_TESTS)
  add_subdirectory(examples/cli)
endif()
if(TIMON_BUILD_EXAMPLES OR TIMON_BUILD_TESTS)
  add_subdirectory(examples/automata)
  add_subdirectory(examples/gear)
endif()
if(TIMON_BUILD_SIMULATIONS AND (TIMON_BUILD_EXAMPLES OR TIMON_BUILD_TESTS))
  add_subdirectory(examples/simulation)
endif()
if(TIMON_BUILD_TESTS)
  add_subdirectory(tests)
endif()
if(TIMON_BUILD_BENCHMARKS)
  add_subdirectory(bench)
endif()
if(TIMON_INSTALL)
  include(cmake/install.cmake)
endif()
