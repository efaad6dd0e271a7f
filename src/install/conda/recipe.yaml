# The conda package of the program, for rattler-build and conda-forge's libraries. docs/install.md has the commands.
context:
  cjson_url: https://github.com/DaveGamble/cJSON/archive/refs/tags/v1.7.19.tar.gz

package:
  name: mesh2brep
  version: 0.1.0

source:
  - path: ../../..
  # conda-forge has no cJSON, so it is built here and linked statically. CJSON_URL can name a copy of the archive.
  - url: ${{ env.get("CJSON_URL", default=cjson_url) }}
    sha256: 7fa616e3046edfa7a28a32d5f9eacfd23f92900fe1f8ccd988c1662f30454562
    target_directory: cjson

build:
  number: 0
  skip: not linux
  script:
    - cmake -G Ninja -S cjson -B build-cjson $CMAKE_ARGS -DCMAKE_POLICY_VERSION_MINIMUM=3.5
      -DCMAKE_POSITION_INDEPENDENT_CODE=ON -DBUILD_SHARED_LIBS=OFF
      -DENABLE_CJSON_TEST=OFF -DENABLE_CUSTOM_COMPILER_FLAGS=OFF
    - cmake --build build-cjson --target install
    - cmake -G Ninja -S . -B build $CMAKE_ARGS -DMESH2BREP_TESTS=OFF
    # The program holds these two as bytes, where rattler-build cannot take the build's folders out of their search path.
    - cmake --build build --parallel "$CPU_COUNT" --target mesh2brep_kernel.bin mesh2brep_builder.bin
    - patchelf --force-rpath --set-rpath "$PREFIX/lib" build/mesh2brep_kernel.bin build/mesh2brep_builder.bin
    - cmake --build build --parallel "$CPU_COUNT" --target install
    - if grep -F "$BUILD_PREFIX" build/mesh2brep_*.bin; then exit 1; fi
  files: # neither cJSON, nor our library, whose users would need it
    - bin/
    - share/

requirements:
  build:
    - ${{ compiler("c") }}
    - ${{ compiler("cxx") }}
    - ${{ stdlib("c") }}
    - cmake
    - ninja
    - patchelf
    - pkg-config
  host:
    - expat
    - geos
    - libcxsparse
    # Only the reference build has the headers and the pkg-config files. The program then runs with any build.
    - libblas * *netlib
    - liblapacke * *netlib
    - libpng
    - libzip
    - occt 8.* novtk*
    - zlib

tests:
  # --verify loads OpenCASCADE from memory, and --history starts the builder. Both must find it in the new prefix.
  - script:
      - mesh2brep --version | grep -F "$PKG_VERSION"
      - mesh2brep data/bracket.stl --strict --verify --history bracket.json -o bracket.step
      - mesh2brep --replay bracket.json -o replayed.step
    files:
      source:
        - data/bracket.stl

about:
  summary: Converts triangle meshes to CAD solids
  description: Recovers the planes, cylinders, cones, spheres and tori of STL, OBJ, PLY and 3MF meshes, and writes STEP, IGES or BREP.
  license: MIT
  license_file:
    - LICENSE
    - cjson/LICENSE
