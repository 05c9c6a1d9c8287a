foreach(name paper state_table)
  add_executable(${name}_example ${name}.cpp)
  timon_own_target(${name}_example)
  target_compile_options(${name}_example PRIVATE -O0)
  add_test(NAME ${name}_example COMMAND ${name}_example)
endforeach()
timon_raise_constexpr_limits(state_table_example)
set_tests_properties(paper_example PROPERTIES
                     PASS_REGULAR_EXPRESSION "@25 a: inconclusive[^\n]*x == 0[^\n]*\n@56 c: violated\n")
set_tests_properties(state_table_example PROPERTIES
                     PASS_REGULAR_EXPRESSION "^violated at 7600 ms, while closing\n")
