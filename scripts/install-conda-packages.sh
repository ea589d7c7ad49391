#!/usr/bin/env bash
# Installs what Debian lacks: vendors and SciPy for the thorough tests, and the toolchains of a release.
# Each gets a folder of its own in build-conda, since their files share names. Needs micromamba.
# Usage: install-conda-packages.sh [NAME...]; with no name all of them, which take about 5 GB.
set -euo pipefail
cd "$(dirname "$0")/.."

declare -A PACKAGES=(
  [mkl]='mkl=2026.1.0'
  [openblas]='libopenblas=0.3.34=pthreads* libopenblas-ilp64=0.3.33=pthreads*'
  [openblas-openmp]='libopenblas=0.3.34=openmp*'
  [blis]='blis=2.0=pthreads*'
  [scipy]='scipy=1.18.1 numpy=2.5.5 python=3.14 libblas=*=*openblas libopenblas=0.3.34=pthreads*'
  [emscripten]='emscripten=4.0.9'
  [zig]='zig=0.15.2'
  [actionlint]='actionlint=1.7.12'
)

mkdir -p build-conda/
folder=$(realpath build-conda)

[[ $# -gt 0 ]] || set -- "${!PACKAGES[@]}"
for name in "$@"; do
  # The stamp is written last, so an interrupted install is done again.
  stamp=$folder/$name/.stamp
  [[ -f $stamp && $(<"$stamp") == "${PACKAGES[$name]}" ]] && continue
  if ! hash micromamba 2>/dev/null; then
    echo 'install-conda-packages: micromamba is not on PATH. Its manual says how to install it.' >&2
    exit 1
  fi
  read -ra packages <<<"${PACKAGES[$name]}"
  rm -rf "${folder:?}/$name"
  micromamba create --yes --quiet --no-pyc --root-prefix "$folder/cache" --prefix "$folder/$name" \
    --override-channels --channel conda-forge "${packages[@]}"
  echo "${PACKAGES[$name]}" >"$stamp"
done
