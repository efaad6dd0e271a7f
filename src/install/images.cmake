# What the library holds as bytes: the two pieces that link OpenCASCADE, which are the module of the kernel and the
# program that builds histories, and the text of the FreeCAD macro.

# Gives the library the bytes of a file, under a symbol.
function(embed_file IMAGE SYMBOL)
  set(source ${PROJECT_BINARY_DIR}/${SYMBOL}.c)
  if(APPLE)
    set(READ_ONLY_SECTION .const)
    set(SYMBOL_PREFIX _)
    set(HIDING ".private_extern _${SYMBOL}")
  elseif(WIN32)
    set(READ_ONLY_SECTION ".section .rdata,\\\"dr\\\"")
  else()
    set(READ_ONLY_SECTION ".section .rodata")
    set(HIDING ".hidden ${SYMBOL}")
  endif()
  configure_file(src/install/image.c.in ${source} @ONLY)
  set_source_files_properties(${source} PROPERTIES OBJECT_DEPENDS ${IMAGE} COMPILE_OPTIONS -fno-lto)
  target_sources(mesh2brep_library PRIVATE ${source} ${IMAGE})
endfunction()

function(embed target SYMBOL)
  target_include_directories(${target} PRIVATE src)
  target_link_libraries(${target} PRIVATE mesh2brep_archive PkgConfig::MESH2BREP_DEPENDENCIES)
  if(NOT APPLE)
    target_link_options(${target} PRIVATE LINKER:--strip-debug,--exclude-libs,ALL)
  endif()
  # An object can depend only on a path that is known when CMake runs.
  set(IMAGE ${PROJECT_BINARY_DIR}/${target}.bin)
  add_custom_command(OUTPUT ${IMAGE} DEPENDS ${target} VERBATIM
                     COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:${target}> ${IMAGE})
  embed_file(${IMAGE} ${SYMBOL})
endfunction()

embed_file(${PROJECT_SOURCE_DIR}/src/products/feature/write/freecad_macro.py FREECAD_PROGRAM)

# From an archive each takes only what it calls.
add_library(mesh2brep_archive STATIC $<TARGET_OBJECTS:mesh2brep_objects>)
add_library(mesh2brep_shim STATIC ${SHIM_SOURCES})
target_include_directories(mesh2brep_shim PRIVATE src)
target_include_directories(mesh2brep_shim SYSTEM PRIVATE ${OpenCASCADE_INCLUDE_DIR})
target_link_libraries(mesh2brep_shim PRIVATE mesh2brep_archive ${KERNEL_LIBRARIES})
target_link_libraries(mesh2brep_archive PRIVATE mesh2brep_shim ${LIBRARIES})

add_library(mesh2brep_kernel MODULE src/exchange/kernel/module/guest.c)
if(NOT APPLE AND NOT WIN32) # there a module binds to its own symbols anyway
  target_link_options(mesh2brep_kernel PRIVATE LINKER:-Bsymbolic)
endif()
embed(mesh2brep_kernel KERNEL_IMAGE)

add_executable(mesh2brep_builder src/products/feature/replay/builder/main.c)
embed(mesh2brep_builder BUILDER_IMAGE)
