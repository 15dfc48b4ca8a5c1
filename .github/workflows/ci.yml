name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    # Debian's chromium is an ordinary package, where Ubuntu's is a snap.
    container: python:3.11-bookworm
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
        with:
          # .ci/run installs Farin from this clone, which git does not allow for a shallow one.
          fetch-depth: 0
      - run: git config --global --add safe.directory '*'
      - run: .ci/run
