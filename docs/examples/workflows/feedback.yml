# Fails while any feedback is neither resolved nor answered. Use it with feedback-again.yml.
# Do not add review events here: a green run for one event does not replace a red run for another.
# With --checks, the gate leaves its own job out, and exits 8 while another runs. Two such gates block each other.
name: Feedback
on: pull_request
permissions:
  contents: read
  pull-requests: read
  checks: read     # these three only for --checks
  statuses: read
  actions: read
jobs:
  answered:
    runs-on: ubuntu-latest
    env:
      GH_TOKEN: ${{ github.token }}
    steps:
      - run: gh extension install OWNER/gh-prr
      - run: gh prr feedback verify --ignore-unsure
