# Runs the README's commands as a new user would. Tests that need outside programs or data skip here.
name: README

on: [push, pull_request]

permissions:
  contents: read

jobs:
  readme:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - name: Install the package and render an image
        run: python .ci/readme.py install
      - name: Run the tests
        run: python .ci/readme.py test
