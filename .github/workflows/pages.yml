# Publishes the course on GitHub Pages. NOT RUN: this file has never been run on GitHub.
# See docs/pages.md.
name: Publish the course

# By hand, since a push would fail until Pages is turned on. To publish on each push, add `push:`.
on:
  workflow_dispatch:

concurrency: publish

jobs:
  publish:
    runs-on: ubuntu-latest
    permissions: {contents: read, pages: write, id-token: write}
    environment:
      name: github-pages
      url: ${{ steps.pages.outputs.page_url }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with: {python-version: "3.12"}
      - run: pip install .
      - run: dosinglab build lessons --out site --live "$LIVE_URL"
        env:
          LIVE_URL: ${{ vars.LIVE_URL }}
      - uses: actions/upload-pages-artifact@v5
        with: {path: site}
      - id: pages
        uses: actions/deploy-pages@v5
