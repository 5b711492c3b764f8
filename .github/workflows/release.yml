# Builds a release, and tests each wheel on its own system. For a tag, it then drafts the release.
name: release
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
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - uses: actions/setup-node@v6
        with:
          node-version: 20
      - run: scripts/dist
      - name: The tag names this version
        if: github.ref_type == 'tag'
        run: ls "dist/span_lsp-${GITHUB_REF_NAME#v}.tar.gz"
      - uses: actions/upload-artifact@v5
        with:
          name: dist
          path: dist

  test:
    needs: build
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.14"]
        system:
          - { runner: ubuntu-24.04, wheel: manylinux_2_28_x86_64 }
          - { runner: ubuntu-24.04-arm, wheel: manylinux_2_28_aarch64 }
          - { runner: macos-15, wheel: macosx_11_0_arm64 }
          - { runner: macos-15-intel, wheel: macosx_11_0_x86_64 }
          - { runner: windows-2025, wheel: win_amd64 }
    runs-on: ${{ matrix.system.runner }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - uses: actions/download-artifact@v6
        with:
          name: dist
          path: dist
      - name: Install the wheel, and build nothing
        run: |
          wheel=$(ls dist/*-${{ matrix.system.wheel }}.whl)
          python -m pip install --only-binary :all: "$wheel"
          echo "WHEEL=$wheel" >> "$GITHUB_ENV"
      - run: span check --strict --project examples/cubes
      - run: python -m pip install "${WHEEL}[dev]"
      - run: python -m pytest -q -m "not external"

  draft:
    needs: test
    if: github.ref_type == 'tag'
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v6
        with:
          name: dist
          path: dist
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
