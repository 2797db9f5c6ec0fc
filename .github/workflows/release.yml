# Builds a binary and a VS Code extension for each platform. A tag such as v0.1.0 also drafts a release with them.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # `platform` is VS Code's name. The binaries for Linux need a glibc as new as the runner's.
          - { platform: linux-x64, runner: ubuntu-22.04, target: x86_64-unknown-linux-gnu }
          - { platform: linux-arm64, runner: ubuntu-22.04-arm, target: aarch64-unknown-linux-gnu }
          - { platform: darwin-arm64, runner: macos-latest, target: aarch64-apple-darwin }
          - { platform: win32-x64, runner: windows-latest, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    env:
      PLATFORM: ${{ matrix.platform }}
      TARGET: ${{ matrix.target }}
      FOLDER: target/${{ matrix.target }}/release
      PROGRAM: cfa-analyzer${{ matrix.platform == 'win32-x64' && '.exe' || '' }}
      # So that the binary needs no Visual C++ redistributable.
      CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
    steps:
      - name: Keep line endings
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - name: Build
        run: |
          version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
          rustup toolchain install "$version" --profile minimal --target "$TARGET" --no-self-update
          cargo "+$version" build --release --locked --bin cfa-analyzer --target "$TARGET"
      - name: Try the binary
        run: |
          "$FOLDER/$PROGRAM" explain --toolchain none tests/examples/shapes.cfa >account.txt
          grep -F 'Cost (0, 0, 0, 13, 0, 0, 0, 0): 13 safe' account.txt
          "$FOLDER/$PROGRAM" format --check --toolchain none tests/command_line/format
          if [[ $GITHUB_REF_TYPE == tag ]]; then
            [[ $("$FOLDER/$PROGRAM" --version) == "cfa-analyzer ${GITHUB_REF_NAME#v}" ]] || {
              echo "The tag is not the version in Cargo.toml." >&2 && exit 1
            }
          fi
      - name: Pack
        run: |
          mkdir release
          tar -czf "release/cfa-analyzer-$PLATFORM.tar.gz" -C "$FOLDER" "$PROGRAM"
          npm --prefix editors/vscode run vsix -- \
            --target "$PLATFORM" --server "$FOLDER/$PROGRAM" --out "release/cfa-analyzer-$PLATFORM.vsix"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: release
          if-no-files-found: error

  draft:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - name: Draft the release
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          sha256sum cfa-analyzer-* >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --verify-tag --generate-notes \
            cfa-analyzer-* SHA256SUMS
