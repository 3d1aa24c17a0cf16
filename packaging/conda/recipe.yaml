# The command and the Python package. "scripts/package conda" builds it, and sets these variables.
context:
  version: ${{ env.get("NEARWAY_VERSION") }}
  url: ${{ env.get("NEARWAY_URL", default="") }}
  licences: ${{ env.get("NEARWAY_LICENCES") }}

package:
  name: nearway
  version: ${{ version }}

source:
  path: ../..

build:
  # The command needs POSIX. On Windows, a conda environment can take the wheel.
  skip: win
  # The module is on the stable ABI, so one package serves Python 3.12 and all later versions.
  python:
    version_independent: true
  script:
    - cp -R "${{ licences }}" licences
    - export CMAKE_GENERATOR=Ninja
    - $PYTHON -m pip install . --no-deps --no-build-isolation --verbose
      -Cbuild-dir=build -Ccmake.define.NEARWAY_BUILD_COMMAND=ON
    - install build/nearway $PREFIX/bin

requirements:
  build:
    - ${{ compiler("cxx") }}
    - ${{ stdlib("c") }}
    - cmake
    - ninja
  host:
    - cgal-cpp
    - cli11
    - fast_float
    - fmt
    - libboost-headers
    - libgdal-core
    # The build uses none of the next three. They steer the solver away from any GDAL or PROJ so
    # new that these drivers, or rasterio, have no build for it yet.
    - libgdal-netcdf >=3.11
    - libgdal-xls >=3.11
    - rasterio
    - libiconv
    - libnetcdf
    - libutf8proc
    - zlib
    - python 3.12.*
    - python-abi3
    - nanobind
    - pip
    - scikit-build-core
  run:
    - numpy >=1.23
    - python
    - libgdal-grib >=3.11
    - libgdal-xls >=3.11
    # PROJ accepts any sqlite, and an old one overwrites the libsqlite3 that GDAL needs.
    - sqlite >=3.40
  ignore_run_exports:
    # Nothing links to these.
    from_package: [cgal-cpp, fmt, libgdal-netcdf]

tests:
  - python:
      imports: [nearway]
  - script:
      - export PROJ_NETWORK=OFF
      - echo "POLYGON ((0 0, 20 0, 20 4, 3 4, 3 20, 0 20, 0 0))" >wood.wkt
      - printf 'x,y\n3,12\n9,4\n' >points.csv
      - nearway distance wood.wkt points.csv points.csv --matrix | grep ^1,2,14,
      - nearway info world:ocean --extent=-2,49,5,53 | grep 'Open:.*dover'

about:
  summary: Exact nearest-neighbour search where travel must stay inside a polygon
  description: The built-in coast is made with Natural Earth, which is in the public domain.
  # The paper's, until the project has an address.
  homepage: ${{ url or "https://doi.org/10.48550/arXiv.1707.02961" }}
  license: GPL-3.0-or-later
  license_file: [LICENSE, licences/]
