name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: The tag names the version in package.json
        run: test "$GITHUB_REF_NAME" = "v$(node -p "require('./package.json').version")"
      - run: .ci/run

  # Each binary is built on its own system, as compiling ahead of time demands, and run there against the stand-in.
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: linux-amd64, runner: ubuntu-latest }
          - { platform: linux-amd64-musl, runner: ubuntu-latest, image: "node:22-alpine" }
          - { platform: linux-arm64, runner: ubuntu-24.04-arm }
          - { platform: darwin-amd64, runner: macos-15-intel }
          - { platform: darwin-arm64, runner: macos-15 }
          - { platform: windows-amd64, runner: windows-latest }
          - { platform: windows-arm64, runner: windows-11-arm }
    runs-on: ${{ matrix.runner }}
    env:
      PLATFORM: ${{ matrix.platform }}
      IMAGE: ${{ matrix.image }}
      BUILD: scripts/release "$PLATFORM" && scripts/try-binary dist/release/gh-prr-*
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - if: ${{ !matrix.image }}
        run: sh -c "$BUILD"
      - if: ${{ matrix.image }}
        run: docker run --rm -e PLATFORM -v "$PWD:/gh-prr" -w /gh-prr "$IMAGE" sh -c "apk add git && $BUILD"
      - name: It still runs once signed, as gh signs it on installing
        if: ${{ matrix.platform == 'darwin-arm64' }}
        run: |
          cp dist/release/gh-prr-* dist/signed
          codesign --sign - --force --preserve-metadata=entitlements,requirements,flags,runtime dist/signed
          scripts/try-binary dist/signed
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: dist/release
          if-no-files-found: error

  publish:
    needs: [test, build]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
      - run: |
          cat */checksums.txt >checksums.txt
          gh release create "$GITHUB_REF_NAME" */gh-prr-* checksums.txt linux-amd64/THIRD-PARTY-NOTICES.txt --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
