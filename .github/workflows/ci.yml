# This workflow has not been run on GitHub. Only .ci/run, which it calls, has been run, on Debian.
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
    timeout-minutes: 60
    # .ci/run expects Debian, and installs Chromium with apt-get as root.
    container: python:3.11-bookworm
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0  # a test installs brw by cloning this checkout
      - name: Let Git read the checkout, which belongs to another user
        run: git config --global --add safe.directory '*'
      - run: .ci/run
