#!/bin/sh
# Installs the tarball from ../../release beside this script, and tests its addon on this machine.
set -eu
cd "$(dirname "$0")"

echo '{}' >package.json
npm install --no-audit --no-fund ../../release/blas-ec-[0-9]*.tgz
npx --no blas-ec doctor
node short-check.cjs prebuilt.json
node in-worker-only.cjs
