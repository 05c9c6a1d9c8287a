find_package(Catch2 REQUIRED)
find_package(pugixml REQUIRED)
find_package(simdjson REQUIRED)
find_package(Threads REQUIRED)
timon_find_re2()

if(TARGET Catch2::Catch2WithMain)
  add_library(timon_test_main INTERFACE)
  target_link_libraries(timon_test_main INTERFACE Catch2::Catch2WithMain)
else()
  add_library(timon_test_main STATIC support/main.cpp)
  target_include_directories(timon_test_main PRIVATE .)
  target_compile_features(timon_test_main PRIVATE cxx_std_20)
  target_compile_options(timon_test_main PRIVATE -O0)
  target_link_libraries(timon_test_main PUBLIC Catch2::Catch2)
endif()

# The library as tests use it. Where the programs check invariants too, they share it.
if(CMAKE_BUILD_TYPE STREQUAL None)
  add_library(timon_checked ALIAS timon_compiled)
  set(checked timon_compiled)
else()
  timon_add_compiled(timon_checked)
  set(checked timon_checked)
endif()
target_compile_options(${checked} PRIVATE -O1)
target_compile_definitions(${checked} PUBLIC TIMON_CHECK_INVARIANTS)

# One program for the tests in some folders. It is one translation unit, because reading the
# library's headers costs far more than compiling a test. Only long searches repay optimising.
function(timon_add_tests name optimisation)
  list(TRANSFORM ARGN APPEND /*_test.cpp OUTPUT_VARIABLE patterns)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  add_executable(${name} ${sources})
  timon_own_target(${name} timon_checked)
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_include_directories(${name} PRIVATE .)
  target_compile_options(${name} PRIVATE ${optimisation})
  target_compile_definitions(${name} PRIVATE TIMON_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                             TIMON_BINARY_DIR="${PROJECT_BINARY_DIR}")
  target_link_libraries(${name} PRIVATE timon_test_main pugixml::pugixml simdjson::simdjson
                        re2::re2 Threads::Threads)
  add_test(NAME ${name} COMMAND ${name})
endfunction()

timon_add_tests(engine_tests -O1 core zone automaton monitor logic formats)
timon_raise_constexpr_limits(engine_tests)
timon_add_tests(direct_tests -O1 direct)
timon_add_tests(io_tests -O0 io)
timon_add_tests(harness_tests -O1 harness signals)
timon_add_tests(check_tests -O1 check)
timon_add_tests(cli_tests -O0 cli)
add_dependencies(cli_tests timon_cli)
include(static/static-tests.cmake)

add_subdirectory(fuzz)

if(TARGET timon_systemc)
  add_executable(systemc_clocked simulation/clocked.cpp)
  timon_own_target(systemc_clocked)
  target_link_libraries(systemc_clocked PRIVATE timon_systemc)
  add_test(NAME simulation_systemc_clocked COMMAND systemc_clocked)
endif()
add_test(NAME time_in_floating_point
         COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only -DTIMON_COMPILED -DMISTAKE
                 -I${PROJECT_SOURCE_DIR}/include ${CMAKE_CURRENT_SOURCE_DIR}/simulation/floating_point.cpp)
set_tests_properties(time_in_floating_point PROPERTIES PASS_REGULAR_EXPRESSION "error[^\n]*round_seconds"
                     FAIL_REGULAR_EXPRESSION "error:.*error:")
# Each of these mistakes gets one error, which says what is wrong.
foreach(mistake IN ITEMS "no_model;Monitor<P> needs" "no_clocks;needs `clocks")
  list(GET mistake 0 name)
  list(GET mistake 1 message)
  add_test(NAME monitor_of_${name}
           COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only -DTIMON_COMPILED -DMISTAKE=${name}
                   -I${PROJECT_SOURCE_DIR}/include ${CMAKE_CURRENT_SOURCE_DIR}/monitor/not_monitorable.cpp)
  set_tests_properties(monitor_of_${name} PROPERTIES PASS_REGULAR_EXPRESSION "error[^\n]*${message}"
                       FAIL_REGULAR_EXPRESSION "error:.*error:")
endforeach()

add_executable(releases release/all.cpp)
timon_own_target(releases timon_checked)  # `./dev packages` builds v1 from the headers alone.
timon_raise_constexpr_limits(releases)
target_compile_options(releases PRIVATE -O0)
target_compile_definitions(releases PRIVATE WITH_OPTIONAL_HEADERS)
target_link_libraries(releases PRIVATE pugixml::pugixml simdjson::simdjson re2::re2)
add_test(NAME releases COMMAND releases v1 WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/release)
if(TARGET cruise_test)
  # In one translation unit with the example, which has read GoogleTest's headers already.
  target_sources(cruise_test PRIVATE release/v1.1/with_gtest.cpp)
  set_target_properties(cruise_test PROPERTIES UNITY_BUILD ON)
endif()

find_package(Python3 REQUIRED COMPONENTS Interpreter)
add_test(NAME manual COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/house/manual.py
                             ${PROJECT_BINARY_DIR} ${CMAKE_CXX_COMPILER} $<TARGET_FILE:timon::compiled>)
