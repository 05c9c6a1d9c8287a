# The tests of monitors without a heap.
option(TIMON_REQUIRE_FIRMWARE "Fail if the tools for the Cortex-M tests are missing" OFF)

timon_add_tests(static_tests -O0 static)
target_compile_definitions(static_tests PRIVATE TIMON_CXX="${CMAKE_CXX_COMPILER}"
                           TIMON_CMAKE="${CMAKE_COMMAND}")

add_executable(write_random_specs static/write_random_specs.cpp)
timon_own_target(write_random_specs)
target_include_directories(write_random_specs PRIVATE .)
target_compile_options(write_random_specs PRIVATE -O0)
add_custom_command(OUTPUT proved.spec cramped.spec narrow.spec wide.spec
                          periodic.spec spaced.spec mixed.spec arithmetic.spec
                   COMMAND write_random_specs DEPENDS write_random_specs)

set(specs ${CMAKE_CURRENT_BINARY_DIR})
timon_add_monitor(static_tests NAME proved SPEC ${specs}/proved.spec)
timon_add_monitor(static_tests NAME cramped SPEC ${specs}/cramped.spec
                  OPTIONS --events p0,p1,p2 --capacity 1 --zone-capacity 1)
timon_add_monitor(static_tests NAME narrow SPEC ${specs}/narrow.spec
                  OPTIONS --capacity 8 --zone-capacity 4)
timon_add_monitor(static_tests NAME wide SPEC ${specs}/wide.spec
                  OPTIONS --capacity 32 --zone-capacity 32)
timon_add_monitor(static_tests NAME periodic SPEC ${specs}/periodic.spec
                  OPTIONS --period 2 --engine direct)
timon_add_monitor(static_tests NAME spaced SPEC ${specs}/spaced.spec OPTIONS --min-gap 1)
timon_add_monitor(static_tests NAME mixed SPEC ${specs}/mixed.spec OPTIONS --period 1)
timon_add_monitor(static_tests NAME arithmetic SPEC ${specs}/arithmetic.spec OPTIONS --period 1)
timon_add_monitor(static_tests NAME hostile SPEC static/hostile.spec)
timon_add_monitor(static_tests NAME pump SPEC static/pump.spec OPTIONS --resolution 1ms)

# Checks in_the_compiler.cpp with the command in the remaining arguments.
function(timon_add_compiler_test name)
  add_test(NAME ${name}
           COMMAND ${ARGN} -std=c++20 -fsyntax-only -Wall -Wextra -Wconversion -Wshadow -pedantic
                   -Werror -I${PROJECT_SOURCE_DIR}/include -I. static/in_the_compiler.cpp
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
endfunction()

set(constexpr_compiler ${CMAKE_CXX_COMPILER})
if(CMAKE_CXX_COMPILER_ID MATCHES Clang)
  list(APPEND constexpr_compiler -fconstexpr-steps=2000000000)
endif()
timon_add_compiler_test(static_property ${constexpr_compiler})
set(mistake 0)
foreach(message "expected a formula" "the_name_is_not_in_the_alphabet" "the label .?'d.?' is not in")
  math(EXPR mistake "${mistake} + 1")
  timon_add_compiler_test(static_property_mistake_${mistake} ${constexpr_compiler}
                          -DMISTAKE=${mistake})
  set_tests_properties(static_property_mistake_${mistake} PROPERTIES
                       PASS_REGULAR_EXPRESSION "${message}")
endforeach()

add_executable(complete_model static/incomplete_model.cpp)
timon_own_target(complete_model timon::timon)
target_compile_options(complete_model PRIVATE -O0)
add_test(NAME complete_model COMMAND complete_model)
set(lacks 0)
foreach(message "a location needs" "an edge needs" "an automaton needs .clocks")
  math(EXPR lacks "${lacks} + 1")
  add_test(NAME incomplete_model_${lacks}
           COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only -DLACKS=${lacks}
                   -I${PROJECT_SOURCE_DIR}/include ${CMAKE_CURRENT_LIST_DIR}/incomplete_model.cpp)
  set_tests_properties(incomplete_model_${lacks} PROPERTIES FAIL_REGULAR_EXPRESSION "error:.*error:"
                       PASS_REGULAR_EXPRESSION "error[^\n]*timon: ${message}")
endforeach()

find_program(TIMON_ARM_CXX arm-none-eabi-g++)
find_program(TIMON_QEMU qemu-system-arm)
if(TIMON_ARM_CXX AND TIMON_QEMU)
  timon_add_compiler_test(static_property_cortex_m ${TIMON_ARM_CXX} -mcpu=cortex-m3 -fno-exceptions)
  add_executable(motor_log static/motor_log.cpp)
  timon_own_settings(motor_log)
  target_compile_options(motor_log PRIVATE -O0)
  target_include_directories(motor_log PRIVATE ../examples/firmware)
  timon_add_monitor(motor_log NAME motor SPEC ../examples/firmware/motor.spec C
                    OPTIONS --period 1ms --resolution 1ms)
  add_test(NAME firmware
           COMMAND ${CMAKE_COMMAND} -DTIMON=$<TARGET_FILE:timon::cli>
                   -DMOTOR_LOG=$<TARGET_FILE:motor_log> -DWORK=${CMAKE_CURRENT_BINARY_DIR}/firmware
                   -P ${CMAKE_CURRENT_LIST_DIR}/firmware.cmake)
elseif(TIMON_REQUIRE_FIRMWARE)
  message(FATAL_ERROR "the firmware tests need arm-none-eabi-g++ and qemu-system-arm")
endif()
