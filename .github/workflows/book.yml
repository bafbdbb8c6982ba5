name: book

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "17 4 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.13"]
    env:
      DSPLAB_REPOSITORY: ${{ github.server_url }}/${{ github.repository }}
      DSPLAB_CHROMIUM: /usr/bin/google-chrome
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - name: Take the newest dependencies
        if: github.event_name == 'schedule'
        run: python3 run.py pin
      - run: sudo apt-get update && sudo apt-get install -y pulseaudio librsvg2-bin
      - run: python3 run.py site
      - run: python3 run.py test
      - uses: actions/upload-pages-artifact@v5
        if: matrix.python == '3.13'
        with:
          path: _build/html

  reader:
    strategy:
      fail-fast: false
      matrix:
        include:
          - {os: windows-latest, bin: .venv/Scripts}
          - {os: macos-latest, bin: .venv/bin}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 15
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: python run.py lab --no-launch
      - run: ${{ matrix.bin }}/python -m jupyter execute dsplab-book/07-realizations/roundoff.ipynb

  deploy:
    needs: test
    if: github.ref == 'refs/heads/main' && github.event_name != 'schedule'
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.pages.outputs.page_url }}
    steps:
      - id: pages
        uses: actions/deploy-pages@v5
