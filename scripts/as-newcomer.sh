#!/usr/bin/env bash
# Runs the README's two commands as on a machine with no vendor, Fortran compiler or peer, whatever
# this one has. Fails if either prints a warning. Nothing outside the checkout is changed.
set -euo pipefail
cd "$(dirname "$0")/.."

fail() {
  echo "as-newcomer: $1" >&2
  exit 1
}

FORTRAN=(-name '*fortran*' -o -name '*f77*' -o -name '*f9[05]*' -o -name 'flang*')
VENDORS=(-iname '*blas*' -o -name '*lapack*' -o -name '*blis*' -o -name '*atlas*' -o -name '*mkl*')

unwanted_in() { find "$1" -mindepth 1 -maxdepth 1 \( "${FORTRAN[@]}" -o "${VENDORS[@]}" \) -printf '%f\n'; }

# The system's folders that have something to hide.
crowded_folders() {
  for folder in /opt /usr/{,local/}{bin,include} /usr/lib/*-linux-gnu /usr/local/lib; do
    if [[ -d $folder && -n $(unwanted_in "$folder") ]]; then echo "$folder"; fi
  done
}

# In our own mount namespace, lays a read-only overlay on each. Its whiteouts, which are devices
# numbered 0:0, hide the files of their names.
hide_by_mounts() {
  mount -t tmpfs masks "$scratch/masks"
  for folder in $(crowded_folders); do
    local mask=$scratch/masks/${folder//\//-}
    mkdir "$mask"
    unwanted_in "$folder" | xargs -I NAME mknod "$mask/NAME" c 0 0
    mount -t overlay -o "lowerdir=$mask:$folder" overlay "$folder"
  done
  hash -r
  [[ -z $(crowded_folders) ]] || fail "files are still visible in $(crowded_folders)"
}

# Where nothing can be mounted, the library is told to search nowhere, and PATH gets links to every
# program but the Fortran compilers.
hide_by_environment() {
  echo 'No private mounts here, so the vendors are hidden from blas-ec alone.'
  export BLAS_EC_LIBRARY_PATH=
  local folders
  IFS=: read -ra folders <<<"$PATH"
  PATH=$(
    for i in "${!folders[@]}"; do
      [[ -d ${folders[i]} ]] || continue
      mkdir "$scratch/path$i"
      find "$(realpath "${folders[i]}")" -mindepth 1 -maxdepth 1 ! \( "${FORTRAN[@]}" \) \
        -exec ln -st "$scratch/path$i" {} +
      echo "$scratch/path$i"
    done | paste -sd:
  )
}

assert_hidden() {
  if type -P gfortran f77 f95 flang; then fail 'a Fortran compiler is visible'; fi
  local found
  found=$(node -p "require('blas-ec').listBackends().map(({ name }) => name).join(' ')")
  [[ $found == builtin ]] || fail "these back ends are visible: $found"
  for peer in nblas nlapack vectorious; do
    if node -e "require.resolve('$peer')" 2>/dev/null; then fail "$peer is visible"; fi
  done
}

# Compilers, Node.js and npm warn on stderr, so all of that is stray. On stdout, only the title of a
# test may speak of warnings.
without_warnings() {
  { "$@" 2>&1 >&3 | tee "$scratch/stderr" >&2; } 3>&1 | tee "$scratch/stdout"
  local stray
  stray=$(cat "$scratch/stderr" && grep -v '^ *[✓↓]' "$scratch/stdout" | grep -iE 'warn|deprecat|^stdout \|') || true
  [[ -z $stray ]] || fail "$* printed this stray output:"$'\n'"$stray"
}

readme_commands() {
  unset CI THOROUGH CONDA_PREFIX MKLROOT FORCE_COLOR
  export NO_COLOR=1 npm_config_update_notifier=false BLAS_EC_PEERS=$scratch/peers
  without_warnings npm start
  assert_hidden
  without_warnings npm test
}

# The script calls itself with these arguments, inside a new namespace.
if [[ $# -gt 0 ]]; then
  [[ $(readlink /proc/self/ns/mnt) != "${outer_namespace:?}" ]] || fail 'the mounts are not private'
  hide_by_mounts
  [[ $1 == --probe ]] || readme_commands
  exit
fi

unset "${!BLAS_EC_@}"
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
mkdir "$scratch/masks"
outer_namespace=$(readlink /proc/self/ns/mnt)
export scratch outer_namespace
privately=(unshare --mount --propagation private)
[[ $EUID == 0 ]] || privately+=(--map-root-user)

if [[ -z $(crowded_folders) ]]; then
  readme_commands
elif "${privately[@]}" scripts/as-newcomer.sh --probe; then
  "${privately[@]}" scripts/as-newcomer.sh --run
else
  hide_by_environment
  readme_commands
fi
