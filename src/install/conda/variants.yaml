# The oldest C library that the package runs on. conda-forge's own builds take this from their global pinning.
c_stdlib: [sysroot]
c_stdlib_version: ["2.28"]
