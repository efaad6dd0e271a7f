# The program that builds histories, and an object for the library that holds its bytes.

# From an archive it takes only what it calls, and so not the code that starts it.
add_library(mesh2brep_archive STATIC $<TARGET_OBJECTS:mesh2brep_objects>)
add_executable(mesh2brep_builder main.c)
target_include_directories(mesh2brep_builder PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(mesh2brep_builder PRIVATE mesh2brep_archive ${LIBRARIES})
target_link_options(mesh2brep_builder PRIVATE LINKER:--strip-all)

# An object can depend only on a path that is known when CMake runs.
set(BUILDER ${CMAKE_CURRENT_BINARY_DIR}/builder.bin)
add_custom_command(OUTPUT ${BUILDER} DEPENDS mesh2brep_builder VERBATIM
                   COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:mesh2brep_builder> ${BUILDER})
add_library(mesh2brep_builder_image OBJECT image.c ${BUILDER})
set_source_files_properties(image.c PROPERTIES OBJECT_DEPENDS ${BUILDER} COMPILE_DEFINITIONS BUILDER_PATH="${BUILDER}")
target_compile_options(mesh2brep_builder_image PRIVATE -fno-lto)
