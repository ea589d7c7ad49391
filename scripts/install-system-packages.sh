#!/usr/bin/env bash
# Installs the Debian packages that the whole test suite and the linters need.
# With the argument "vendors", installs only the BLAS and LAPACK libraries, and with "compiler" only
# what the README asks for, and a cache for it.
set -euo pipefail

compiler=(g++ make python3 ccache)
vendors=(libopenblas0-pthread libopenblas64-0 libblas3 liblapack3 libblis4 libatlas3-base)
if [[ ${1:-} == compiler ]]; then
  packages=("${compiler[@]}")
elif [[ ${1:-} == vendors ]]; then
  packages=("${vendors[@]}")
else
  packages=(
    "${compiler[@]}" "${vendors[@]}" cmake
    clang-format clang-tidy
    g++-aarch64-linux-gnu qemu-user # the NEON kernels
    gfortran                    # fortran-ref
    libblas-test liblapack-test # Netlib's testers
    liblapacke                  # the LAPACK tests' reference
    libblas-dev liblapacke-dev  # headers for the real nblas and nlapack
    patchelf g++-mingw-w64-x86-64-posix libopenblas0-pthread:arm64 # npm run pack:release
    libstdc++6:arm64 wine wine64      # Node for Arm and for Windows
    musl-dev musl-dev:arm64           # a host for the musl addons
    llvm                              # reads the macOS and Windows addons
    chromium                          # blas-ec/portable
    openmpi-bin libscalapack-openmpi2.2 scalapack-mpi-test
  )
fi

as_root=()
[[ $EUID == 0 ]] || as_root=(sudo)
[[ $# -gt 0 ]] || "${as_root[@]}" dpkg --add-architecture arm64
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
  apt-get install -y -qq --no-install-recommends "${packages[@]}"
