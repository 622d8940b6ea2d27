# Runs the verification and speed suites and compares them with earlier nights. See docs/nightly.md.
name: nightly

on:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:
    inputs:
      accept:
        description: Make this run's figures the new level
        type: boolean
        default: false

permissions:
  contents: read

# Two runs at once would each save a history that lacks the other.
concurrency:
  group: nightly

defaults:
  run:
    shell: bash

jobs:
  nightly:
    runs-on: ubuntu-latest
    timeout-minutes: 300
    container:
      image: debian:12
      options: --shm-size 1g  # MPI's ranks talk through shared memory
    steps:
      # Without git, the checkout is an archive and the record names no commit.
      - name: Install what the actions need
        run: |
          apt-get update -qq
          apt-get install -y -qq --no-install-recommends ca-certificates git zstd
          git config --global --add safe.directory "$GITHUB_WORKSPACE"

      - uses: actions/checkout@v4
        with:
          persist-credentials: false

      # A cache cannot be changed, so each run saves its own and restores the newest.
      - name: Restore the history
        id: history
        uses: actions/cache/restore@v4
        with:
          path: nightly.out
          key: nightly-history-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: nightly-history-

      - name: Install the peers
        run: |
          source scripts/common.sh
          install_packages mpi peers

      - name: Measure and compare
        timeout-minutes: 270
        run: scripts/nightly ${{ inputs.accept && '--accept' || '' }}

      - name: Keep the history
        if: always() && steps.history.outcome == 'success'
        uses: actions/cache/save@v4
        with:
          path: nightly.out
          key: nightly-history-${{ github.run_id }}-${{ github.run_attempt }}

      - name: Upload the history
        if: always()
        uses: actions/upload-artifact@v4
        with:
          name: nightly-history-${{ github.run_attempt }}
          path: nightly.out
