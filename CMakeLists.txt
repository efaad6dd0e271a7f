cmake_minimum_required(VERSION 3.18)
project(mesh2brep VERSION 0.1.0 LANGUAGES C CXX)

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" STANDS_ALONE)
option(MESH2BREP_TESTS "Build the tests" ${STANDS_ALONE})
option(MESH2BREP_WERROR "Treat warnings as errors" OFF)
option(MESH2BREP_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(MESH2BREP_FUZZ "Build the libFuzzer targets, with Clang and the sanitizers" OFF)

if(STANDS_ALONE AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 17)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON) # for the module of the kernel
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON) # an OpenCASCADE outside the system's folders is found after installing too

find_package(PkgConfig REQUIRED)
set(PKG_CONFIG_MODULES lapacke libcjson libzip expat zlib libpng geos)
pkg_check_modules(MESH2BREP_DEPENDENCIES REQUIRED IMPORTED_TARGET ${PKG_CONFIG_MODULES})
find_package(Threads REQUIRED)
find_package(Iconv REQUIRED)
find_path(CXSPARSE_INCLUDE_DIR cs.h PATH_SUFFIXES suitesparse REQUIRED) # SuiteSparse 5 has no package files
find_library(CXSPARSE_LIBRARY cxsparse REQUIRED)
find_package(OpenCASCADE CONFIG REQUIRED)
if(OpenCASCADE_VERSION VERSION_LESS 7.8)
  set(EXCHANGE_LIBRARIES TKSTEP TKSTEPBase TKSTEPAttr TKIGES)
else()
  set(EXCHANGE_LIBRARIES TKDESTEP TKDEIGES)
endif()

# Fused multiply-adds would make the results depend on the processor.
add_compile_options(-Wall -Wextra -Wshadow -ffp-contract=off -fno-math-errno)
if(NOT APPLE)
  add_compile_options(-fno-semantic-interposition)
  add_link_options(LINKER:--as-needed)
endif()
add_compile_options(-Wno-psabi) # vectors are passed only to functions that are inlined
add_compile_options(-fexceptions) # a lack of memory unwinds the frames of C too
add_compile_definitions(OCCT_NO_DEPRECATED) # OpenCASCADE 8 deprecates names that 7.6 needs
if(WIN32)
  add_compile_definitions(__printf__=__gnu_printf__) # formats are checked as those of the printf that MinGW links
  add_link_options(LINKER:--stack,8388608) # as on the other systems
endif()
if(MESH2BREP_WERROR)
  add_compile_options(-Werror)
endif()
if(MESH2BREP_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
if(MESH2BREP_SANITIZE OR MESH2BREP_FUZZ)
  add_compile_definitions(MESH2BREP_SANITIZE)
  add_compile_options(-g1) # line numbers are all that their reports need
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()
if(MESH2BREP_FUZZ)
  add_compile_options(-fno-sanitize=pointer-overflow) # Clang objects to NULL + 0, which is the end of an empty list
endif()

file(GLOB_RECURSE LIBRARY_SOURCES CONFIGURE_DEPENDS src/*.c src/*.cpp)
file(GLOB PROGRAM_SOURCES CONFIGURE_DEPENDS src/cli/*.c)
file(GLOB SHIM_SOURCES CONFIGURE_DEPENDS src/exchange/kernel/*.cpp)
file(GLOB OTHER_SOURCES src/exchange/kernel/module/*.c src/products/feature/replay/builder/*.c)
list(REMOVE_ITEM LIBRARY_SOURCES ${PROGRAM_SOURCES} ${SHIM_SOURCES} ${OTHER_SOURCES})
if(WIN32)
  list(FILTER LIBRARY_SOURCES EXCLUDE REGEX "/platform_posix\\.c$")
else()
  list(FILTER LIBRARY_SOURCES EXCLUDE REGEX "/platform_windows\\.c$")
endif()

file(GLOB PAGE_SOURCES CONFIGURE_DEPENDS src/products/report/preview_page/*)
add_custom_command(OUTPUT preview_page.c DEPENDS ${PAGE_SOURCES} VERBATIM
                   COMMAND ${CMAKE_COMMAND} -DOUTPUT=preview_page.c -P ${PROJECT_SOURCE_DIR}/src/products/report/preview_page/embed.cmake)

add_library(mesh2brep_objects OBJECT ${LIBRARY_SOURCES} preview_page.c)
target_include_directories(mesh2brep_objects PRIVATE include src)
target_include_directories(mesh2brep_objects SYSTEM PRIVATE ${CXSPARSE_INCLUDE_DIR})
target_compile_definitions(mesh2brep_objects PRIVATE MESH2BREP_VERSION="${PROJECT_VERSION}")
set(LIBRARIES PkgConfig::MESH2BREP_DEPENDENCIES ${CXSPARSE_LIBRARY} Threads::Threads ${CMAKE_DL_LIBS} m)
if(NOT Iconv_IS_BUILT_IN)
  list(APPEND LIBRARIES ${Iconv_LIBRARY})
endif()
# The loader looks for each symbol in this order, so the libraries that are asked most come first.
set(KERNEL_LIBRARIES TKernel ${EXCHANGE_LIBRARIES} TKXSBase TKMath TKG3d TKG2d TKGeomBase TKBRep TKTopAlgo TKShHealing
                     TKMesh TKGeomAlgo TKPrim TKBO TKFillet TKOffset)
target_link_libraries(mesh2brep_objects PRIVATE ${LIBRARIES})

add_library(mesh2brep_library STATIC $<TARGET_OBJECTS:mesh2brep_objects> src/exchange/kernel/module/host.c)
target_include_directories(mesh2brep_library PRIVATE src)
include(src/install/images.cmake)
add_library(mesh2brep::mesh2brep ALIAS mesh2brep_library)
set_target_properties(mesh2brep_library PROPERTIES OUTPUT_NAME mesh2brep EXPORT_NAME mesh2brep)
target_include_directories(mesh2brep_library PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(mesh2brep_library PRIVATE ${LIBRARIES})

add_executable(mesh2brep ${PROGRAM_SOURCES})
target_include_directories(mesh2brep PRIVATE src)
target_compile_definitions(mesh2brep PRIVATE _GNU_SOURCE)
target_link_libraries(mesh2brep PRIVATE mesh2brep_library)

if(STANDS_ALONE)
  add_subdirectory(src/install)
endif()
if(MESH2BREP_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
