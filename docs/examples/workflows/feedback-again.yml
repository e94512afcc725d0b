# Reruns feedback.yml when its verdict is out of date. Resolving a thread starts no workflow, and a fork's review
# gets a token that cannot rerun one, so the schedule catches those. Each sweep costs about 4 of the token's
# 1,000 hourly points for each open pull request. Do not add --checks here: it would count the red gate as a failure.
name: Feedback again
on:
  pull_request_review:
  pull_request_review_comment:
  issue_comment:
  workflow_dispatch:
  schedule:
    - cron: "*/15 * * * *"
permissions:
  contents: read
  pull-requests: read
  actions: write
jobs:
  again:
    if: ${{ !github.event.issue || github.event.issue.pull_request }}
    runs-on: ubuntu-latest
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
      PR: ${{ github.event.pull_request.number || github.event.issue.number }}
    steps:
      - run: gh extension install OWNER/gh-prr
      - run: |
          for pr in ${PR:-$(gh pr list --limit 100 --json number --jq '.[].number')}; do
            head=$(gh pr view "$pr" --json headRefOid --jq .headRefOid)
            run=$(gh run list --workflow Feedback --commit "$head" --limit 1 --json databaseId --jq '.[].databaseId')
            [ -n "$run" ] || continue
            gh run watch "$run" --exit-status > /dev/null && was=green || was=red
            gh prr feedback verify "$pr" --ignore-unsure > /dev/null && is=green || is=red
            [ "$was" = "$is" ] || gh run rerun "$run" || true
          done
