name: wheels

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
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with: { python-version: "3.11" }
      - name: The tag must be the version
        if: github.ref_type == 'tag'
        run: grep -qxF "version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
      # Each new clippy has new lints, so the one that can stop a release is pinned.
      - uses: dtolnay/rust-toolchain@master
        with: { toolchain: "1.95.0", components: "clippy, rustfmt" }
      - run: bash .ci/run

  oldest-rust:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with: { python-version: "3.11" }
      - run: rustup toolchain install --profile minimal "$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)"
      - run: make check-rust ARGS=--required

  sage:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with: { python-version: "3.11" }
      - run: make test-sage

  wheel:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-15-intel, macos-15, windows-2025, windows-11-arm]
    runs-on: ${{ matrix.os }}
    defaults:
      run: { shell: bash }
    steps:
      # Tests compare files byte by byte, so Windows must not change their line ends.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with: { python-version: "3.11" }
      - uses: dtolnay/rust-toolchain@stable
      - run: cargo test --locked
      - uses: PyO3/maturin-action@v1
        with:
          args: --release --locked --out dist
          manylinux: auto
      # One wheel serves every Python that has the GIL: test it on the oldest and the newest.
      - run: python .ci/check_wheel.py dist
      - uses: actions/setup-python@v6
        with: { python-version: "3.15" }
      - run: python .ci/check_wheel.py dist
      - uses: actions/upload-artifact@v7
        with: { name: "dist-${{ matrix.os }}", path: dist }

  free-threaded:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-15-intel, macos-15, windows-2025, windows-11-arm]
        python: ["3.14t"]
    runs-on: ${{ matrix.os }}
    defaults:
      run: { shell: bash }
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with: { python-version: "${{ matrix.python }}" }
      - uses: PyO3/maturin-action@v1
        with:
          # On Linux the build runs in a container, which has each Python under its full name.
          args: --release --locked --out dist --interpreter python${{ runner.os == 'Linux' && matrix.python || '' }}
          manylinux: auto
      - run: python .ci/check_wheel.py dist
      - uses: actions/upload-artifact@v7
        with: { name: "dist-${{ matrix.os }}-${{ matrix.python }}", path: dist }

  musl:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-24.04, target: x86_64-unknown-linux-musl }
          - { os: ubuntu-24.04-arm, target: aarch64-unknown-linux-musl }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v6
      - uses: PyO3/maturin-action@v1
        with:
          args: --release --locked --out dist
          target: ${{ matrix.target }}
          manylinux: musllinux_1_2
      - name: Test in Alpine
        run: |
          for version in 3.11 3.15; do
            docker run --rm --volume "$PWD:/source:ro" "python:$version-alpine" \
              python /source/.ci/check_wheel.py /source/dist
          done
      - uses: actions/upload-artifact@v7
        with: { name: "dist-${{ matrix.target }}", path: dist }

  sdist:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: PyO3/maturin-action@v1
        with: { command: sdist, args: --out dist }
      - uses: actions/upload-artifact@v7
        with: { name: dist-source, path: dist }

  publish:
    if: github.event_name == 'push' && github.ref_type == 'tag'
    needs: [check, oldest-rust, sage, wheel, free-threaded, musl, sdist]
    runs-on: ubuntu-latest
    environment: pypi
    permissions:
      id-token: write
    steps:
      - uses: actions/download-artifact@v8
        with: { pattern: dist-*, path: dist, merge-multiple: true }
      - uses: pypa/gh-action-pypi-publish@release/v1
