name: Check and package

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  check:
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.15"] # the oldest that is supported, and the newest
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - name: Test and lint
        run: .ci/run
        env:
          PYTEST_ADDOPTS: -W error::DeprecationWarning

  package:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: windows-latest, result: "dist/Kenshin-*.exe" }
          - { system: macos-latest, result: "dist/Kenshin-*.dmg" }
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    steps:
      - name: Keep line ends as they are committed
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Test
        run: python .ci/dev.py test
        env:
          KENSHIN_REQUIRE_QT: "1"
      - name: Install Inno Setup
        if: runner.os == 'Windows'
        run: choco upgrade innosetup --yes --no-progress
      - name: Build, try and wrap the program
        run: python .ci/dev.py package
      - uses: actions/upload-artifact@v4
        with:
          name: Kenshin-${{ runner.os }}
          path: ${{ matrix.result }}
          if-no-files-found: error
