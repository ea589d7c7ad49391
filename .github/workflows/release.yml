# Packs the release on Debian, tests that same tarball on real machines, and publishes it for a tag.
name: Release

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  pack:
    runs-on: ubuntu-24.04
    # A newer Debian would make the Linux binaries need a newer glibc.
    container: node:20-bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - name: Install the tools
        run: |
          git config --global --add safe.directory '*'
          scripts/install-system-packages.sh
          echo /usr/lib/ccache >>"$GITHUB_PATH"
          npm ci --ignore-scripts
      - name: Name the repository, which provenance must match
        run: npm pkg set repository.type=git "repository.url=git+$GITHUB_SERVER_URL/$GITHUB_REPOSITORY.git"
      - run: npm run check:install
      - run: npm run check:install -- git-others
      - uses: actions/upload-artifact@v4
        with:
          name: release
          path: |
            release/*.tgz
            test/install
          if-no-files-found: error

  test:
    needs: pack
    strategy:
      fail-fast: false
      matrix:
        runner: [macos-15, macos-15-intel, windows-2025, ubuntu-22.04, ubuntu-24.04-arm]
        node: [20, 24]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 30
    steps:
      - uses: actions/download-artifact@v5
        with:
          name: release
      - uses: actions/setup-node@v5
        with:
          node-version: ${{ matrix.node }}
      - run: sh test/install/on-this-machine.sh
      - name: Compile the addon with Apple's compiler, and test that too
        if: runner.os == 'macOS'
        working-directory: test/install
        run: |
          node node_modules/blas-ec/scripts/install.mjs
          node short-check.cjs compiled.json
          node in-worker-only.cjs

  alpine:
    needs: pack
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm]
        node: [20, 24]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 30
    steps:
      - uses: actions/download-artifact@v5
        with:
          name: release
      # Actions cannot run inside an Alpine container on Arm, so only the test does.
      - run: docker run --rm --volume "$PWD:/work" "$IMAGE" sh /work/test/install/on-this-machine.sh
        env:
          IMAGE: node:${{ matrix.node }}-alpine

  publish:
    if: github.event_name == 'push'
    needs: [test, alpine]
    runs-on: ubuntu-24.04
    environment: npm
    permissions:
      id-token: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          name: release
      # Its npm can sign in with the workflow's own identity, so no token is stored.
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - name: Publish the tarballs of the version that the tag names
        run: |
          for name in blas-ec blas-ec-nblas blas-ec-nlapack; do
            npm publish --provenance --access public "./release/$name-${GITHUB_REF_NAME#v}.tgz"
          done
