# What `cmake --install` and CPack put in place.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(PACKAGE_FOLDER ${CMAKE_INSTALL_LIBDIR}/cmake/mesh2brep)

configure_file(mesh2brep.1.in mesh2brep.1 @ONLY)
configure_file(mesh2brepConfig.cmake.in mesh2brepConfig.cmake @ONLY)
write_basic_package_version_file(mesh2brepConfigVersion.cmake COMPATIBILITY SameMinorVersion)

install(TARGETS mesh2brep)
install(TARGETS mesh2brep_library EXPORT mesh2brepTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT mesh2brepTargets NAMESPACE mesh2brep:: DESTINATION ${PACKAGE_FOLDER})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/mesh2brepConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/mesh2brepConfigVersion.cmake
        DESTINATION ${PACKAGE_FOLDER})
install(FILES ${PROJECT_SOURCE_DIR}/include/mesh2brep.h TYPE INCLUDE)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/mesh2brep.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME mesh2brep)
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs/ TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The mesh2brep project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "converts triangle meshes to CAD solids")
set(CPACK_PACKAGE_DESCRIPTION "Recovers the planes, cylinders, cones, spheres and tori of STL, OBJ, PLY
and 3MF meshes, and writes STEP, IGES or BREP.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# The program loads OpenCASCADE late, so its file does not show that need. The package of the translators has the rest.
get_target_property(TRANSLATORS TKXSBase LOCATION)
execute_process(COMMAND dpkg-query --search ${TRANSLATORS} OUTPUT_VARIABLE OWNER ERROR_QUIET)
string(REGEX MATCH "^[^:]+" OWNER "${OWNER} ")
string(STRIP "${OWNER}" CPACK_DEBIAN_PACKAGE_DEPENDS)
include(CPack)
