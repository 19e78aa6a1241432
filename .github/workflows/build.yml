# Builds and tests on each platform. A tag such as v0.1.0 also makes a release of the files.
name: build

"on":
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  DOTNET_NOLOGO: 1
  DOTNET_CLI_TELEMETRY_OPTOUT: 1

jobs:
  platform:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The older the Linux that links a file, the more systems it runs on.
          - {platform: linux-x64, runner: ubuntu-22.04}
          - {platform: linux-arm64, runner: ubuntu-22.04-arm}
          - {platform: win-x64, runner: windows-latest}
          - {platform: win-arm64, runner: windows-11-arm}
          - {platform: osx-x64, runner: macos-15-intel}
          - {platform: osx-arm64, runner: macos-latest}
    name: ${{ matrix.platform }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: dotnet test
      - run: .ci/release ${{ matrix.platform }}
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: artifacts/release
          if-no-files-found: error

  packages:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: dotnet pack -o packages -p:AllPlatforms=true
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          # Each platform's own job has packed the tool as native code.
          path: |
            packages
            !packages/*-x64.*
            !packages/*-arm64.*
          if-no-files-found: error

  release:
    if: github.ref_type == 'tag'
    needs: [platform, packages]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: files
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" files/* --repo "$GITHUB_REPOSITORY" --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
