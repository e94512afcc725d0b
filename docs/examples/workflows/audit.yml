# The code that judges ask for comes from GitHub, since the checkout is the base.
# To spread a very large audit over several jobs, give each a --shard.
name: Audit
on: pull_request
env:
  GH_TOKEN: ${{ github.token }}
  PR: ${{ github.event.pull_request.number }}
jobs:
  judge:
    runs-on: ubuntu-latest
    permissions: { contents: read, pull-requests: read }
    steps:
      - uses: actions/checkout@v4
        with: { ref: "${{ github.event.pull_request.base.sha }}", persist-credentials: false }
      - run: gh extension install OWNER/gh-prr && npm install -g @anthropic-ai/claude-code
      - run: gh prr audit run "$PR" --group --output audit
        env:
          GH_PRR_AGENT: claude -p --tools ""
          ANTHROPIC_API_KEY: ${{ secrets.ANTHROPIC_API_KEY }}
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with: { name: audit, path: audit }
  report:
    needs: judge
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    permissions: { contents: write, pull-requests: write }   # resolving threads takes both
    steps:
      - uses: actions/checkout@v4
        with: { ref: "${{ github.event.pull_request.base.sha }}", persist-credentials: false }
      - uses: actions/download-artifact@v4
        with: { name: audit, path: verdicts }
      - run: gh extension install OWNER/gh-prr
      - run: gh prr audit report "$PR" --group --results verdicts --post --supersede audit --fail-on critical
