#!/usr/bin/env bash
# Checks the format of all C and C++, and lints it. With --fix, formats it instead.
set -euo pipefail
cd "$(dirname "$0")/.."

files() { git ls-files --cached --others --exclude-standard "$@"; }

if [[ ${1:-} == --fix ]]; then
  files '*.c' '*.cc' '*.h' | xargs clang-format -i
  exit
fi
files '*.c' '*.cc' '*.h' | xargs clang-format --dry-run --Werror
node scripts/check-includes.mjs

node_headers=$(node -p "require('node:path').join(process.execPath, '../../include/node')")
llvm=$(dirname "$(realpath "$(command -v clang-tidy)")")

# clang-query succeeds whatever it finds, so each of its three searches must report nothing.
lint_one() {
  clang-tidy --quiet "$@" 2> >(grep -v 'warnings\? generated' >&2) || return
  local found
  found=$("$llvm/clang-query" -f scripts/statements.query "$@" -w)
  [[ $found == $'0 matches.\n0 matches.\n0 matches.' ]] && return
  echo "$found" >&2
  return 1
}
export llvm
export -f lint_one
tidy() { xargs -P "$(nproc)" -I FILE bash -c 'lint_one "$@"' lint FILE -- "$@"; }

files '*.c' | tidy
# The addon's files are read in the units that they are compiled in, which is several times quicker.
{
  node native/sources.mjs platform kernels vendor consistent addon libblas
  files '*.cc' ':!native'
} | tidy -std=c++20 -DNAPI_VERSION=8 -DNAPI_CPP_EXCEPTIONS -Inative -I. \
  -isystem "$node_headers" -isystem node_modules/node-addon-api
# This clang knows WebAssembly's attributes only when it compiles for it.
node native/sources.mjs wasm | tidy -std=c++20 -Inative -Wno-unknown-attributes
