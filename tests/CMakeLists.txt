# The program builds without cmocka. A run of the tests must not pass then.
pkg_check_modules(CMOCKA IMPORTED_TARGET cmocka)
if(NOT CMOCKA_FOUND)
  message(STATUS "The tests are not built, since cmocka is missing")
  add_test(NAME cmocka_is_installed COMMAND ${CMAKE_COMMAND} -E false)
  return()
endif()

# Each test is a program, and lld links one in a fifth of the time.
include(CheckLinkerFlag)
check_linker_flag(C -fuse-ld=lld HAS_LLD)
if(HAS_LLD)
  add_link_options(-fuse-ld=lld)
endif()

# A program without a main of its own gets the one in support/test.c.
file(GLOB SUPPORT_SOURCES CONFIGURE_DEPENDS support/*.c support/*.cpp)
add_library(test_support STATIC ${SUPPORT_SOURCES})
target_include_directories(test_support PUBLIC . ${PROJECT_SOURCE_DIR}/src)
target_include_directories(test_support SYSTEM PRIVATE ${OpenCASCADE_INCLUDE_DIR})
target_compile_definitions(test_support PRIVATE _GNU_SOURCE SOURCE_FOLDER="${PROJECT_SOURCE_DIR}"
                                                PROGRAM_FOLDER="$<TARGET_FILE_DIR:mesh2brep>")
target_link_libraries(test_support PUBLIC mesh2brep_library mesh2brep_shim ${KERNEL_LIBRARIES} PkgConfig::CMOCKA
                                          PkgConfig::MESH2BREP_DEPENDENCIES)

set(LEAK_OPTIONS "suppressions='${CMAKE_CURRENT_SOURCE_DIR}/support/leaks.supp':print_suppressions=0")

# Each *_test.c is one program: base/file_test.c becomes the test base/file and the file tests/base_file_test.
file(GLOB_RECURSE TEST_SOURCES CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.c)
foreach(source ${TEST_SOURCES})
  string(REGEX REPLACE "_test\\.c$" "" name ${source})
  string(REPLACE "/" "_" target ${name}_test)
  add_executable(${target} ${source})
  target_link_libraries(${target} PRIVATE test_support)
  add_dependencies(${target} mesh2brep)
  add_test(NAME ${name} COMMAND ${target})
  set_tests_properties(${name} PROPERTIES TIMEOUT 600 ENVIRONMENT "LSAN_OPTIONS=${LEAK_OPTIONS}")
endforeach()

target_link_options(memory_test PRIVATE LINKER:--wrap=malloc,--wrap=calloc)
target_link_options(convert_time_limit_test PRIVATE LINKER:--wrap=clock_gettime)

# FreeCAD is too large to install for one test. Where it is missing, ctest says that this one did not run.
set_tests_properties(products/feature/write/freecad PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED TEST\\(S\\)\n$")

# Each *_test.py gets the path of the program: manual_test.py becomes the test manual.py.
file(GLOB_RECURSE TEST_SCRIPTS CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.py)
foreach(script ${TEST_SCRIPTS})
  string(REGEX REPLACE "_test\\.py$" ".py" name ${script})
  add_test(NAME ${name} COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/${script} $<TARGET_FILE:mesh2brep>)
  set_tests_properties(${name} PROPERTIES TIMEOUT 600 ENVIRONMENT "LSAN_OPTIONS=${LEAK_OPTIONS}")
endforeach()

# The longest start first, so that no processor waits for one of them at the end.
set_tests_properties(products/feature/find/find products/feature/write/freecad products/report/preview.py
                     recognise/scan/scan convert/hard_parts manual.py PROPERTIES COST 1000)

# It needs CadQuery, so products/feature/write/cadquery runs it, and ctest does not.
add_executable(cadquery_check products/feature/write/cadquery_check.c)
target_link_libraries(cadquery_check PRIVATE test_support)
add_dependencies(cadquery_check mesh2brep)

add_executable(make_parts ${PROJECT_SOURCE_DIR}/data/make_parts.c)
target_link_libraries(make_parts PRIVATE test_support)
add_executable(make_showpiece products/report/make_showpiece.c)
target_link_libraries(make_showpiece PRIVATE test_support)
add_executable(make_mesh benchmark/make_mesh.c)
target_link_libraries(make_mesh PRIVATE test_support)
add_executable(yardstick benchmark/yardstick.cpp)
target_include_directories(yardstick SYSTEM PRIVATE ${OpenCASCADE_INCLUDE_DIR})
target_link_libraries(yardstick PRIVATE ${KERNEL_LIBRARIES})

# Without libFuzzer the fuzz targets are only compiled, which keeps them in step with the code.
file(GLOB FUZZ_SOURCES CONFIGURE_DEPENDS fuzz/*_fuzzer.c)
foreach(source ${FUZZ_SOURCES})
  get_filename_component(target ${source} NAME_WE)
  if(MESH2BREP_FUZZ)
    add_executable(${target} ${source})
    target_link_options(${target} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(${target} OBJECT ${source})
  endif()
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(${target} PRIVATE mesh2brep_library PkgConfig::MESH2BREP_DEPENDENCIES)
endforeach()
