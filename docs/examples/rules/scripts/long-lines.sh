#!/bin/sh
# Called with FILE START END. Prints LINE, COLUMN, SCORE and COMMENT, separated by tabs.
awk -v first="$2" -v last="$3" '
  NR >= first && NR <= last && length($0) > 160 {
    printf "%d\t161\t5\tThis line has %d characters. Break it up.\n", NR, length($0)
  }
' <"$1"
