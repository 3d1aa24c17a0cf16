# What `cmake --install` and CPack deliver.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/nearway)
install(TARGETS nearway EXPORT nearway-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/nearway TYPE INCLUDE)
install(EXPORT nearway-targets NAMESPACE nearway:: DESTINATION ${config_folder})
write_basic_package_version_file(nearway-config-version.cmake COMPATIBILITY AnyNewerVersion)
configure_file(nearway-config.cmake.in nearway-config.cmake @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/nearway-config.cmake
  ${CMAKE_CURRENT_BINARY_DIR}/nearway-config-version.cmake
  DESTINATION ${config_folder})
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE TYPE DOC RENAME copyright)
install(FILES ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/CHANGELOG.md TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC)

if(NEARWAY_BUILD_COMMAND)
  install(TARGETS nearway_command)
  add_custom_command(OUTPUT nearway.1
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/make-man-page $<TARGET_FILE:nearway_command> > nearway.1
    DEPENDS nearway_command make-man-page)
  add_custom_target(nearway_manual ALL DEPENDS nearway.1)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/nearway.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_VERSION ${PROJECT_VERSION})
set(CPACK_PACKAGE_CONTACT "The nearway project <${NEARWAY_EMAIL}>")
set(CPACK_PACKAGE_DESCRIPTION "The command, and the C++ library with its headers.
The built-in coast is made with Natural Earth, which is in the public domain.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)
