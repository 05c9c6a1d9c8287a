find_package(CLI11 REQUIRED)
find_package(pugixml REQUIRED)
find_package(simdjson REQUIRED)
timon_find_re2()

add_library(timon_cli_common STATIC common/console.cpp common/files.cpp common/output_file.cpp
            common/paths.cpp common/properties.cpp)
timon_own_target(timon_cli_common)
target_include_directories(timon_cli_common PUBLIC .)
target_link_libraries(timon_cli_common PRIVATE pugixml::pugixml)

add_executable(timon_cli main.cpp check/check.cpp check/options.cpp draw.cpp gen.cpp lint.cpp)
add_executable(timon::cli ALIAS timon_cli)
timon_own_target(timon_cli)
target_link_libraries(timon_cli PRIVATE timon_cli_common CLI11::CLI11 simdjson::simdjson re2::re2)
set_target_properties(timon_cli PROPERTIES OUTPUT_NAME timon EXPORT_NAME cli
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_executable(timon_monitaal monitaal/main.cpp monitaal/session.cpp)
timon_own_target(timon_monitaal)
target_link_libraries(timon_monitaal PRIVATE timon_cli_common CLI11::CLI11)
set_target_properties(timon_monitaal PROPERTIES OUTPUT_NAME timon-monitaal EXPORT_NAME monitaal
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Most of the time to build a file goes to the library's headers, so each target reads them once.
set_target_properties(timon_cli_common timon_cli timon_monitaal PROPERTIES UNITY_BUILD ON
                      UNITY_BUILD_BATCH_SIZE 0)
