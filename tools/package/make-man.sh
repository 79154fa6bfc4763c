#!/usr/bin/env bash
# Fills in the manual page from the program's own help, so that the two cannot disagree.
# Usage: make-man.sh PROGRAM TEMPLATE OUTPUT COMMAND...
set -euo pipefail

program=$1 template=$2 output=$3
shift 3

# to_roff HEADING: help text from standard input. A line before a run of options is their title.
to_roff() {
    sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/'/\\\\(aq/g" -e 's/^\./\\\&./' | awk -v heading="$1" '
        function flush() { if (held != "") print held; held = "" }
        /^  \\-/ {
            if (held != "") { print heading; print held; held = "" }
            gap = index(substr($0, 3), "  ")
            text = substr($0, gap + 2)
            sub(/^ +/, "", text)
            print ".TP\n\\fB" substr($0, 3, gap - 1) "\\fR\n" text
            next
        }
        { flush() }
        /^(  |Usage: )/ { print ".nf\n" $0 "\n.fi"; next }
        /^$/ { print ".PP"; next }
        { held = $0 }
        END { flush() }'
}

version=$("$program" --version)
while IFS= read -r line; do
    case $line in
    @OPTIONS@)
        "$program" --help-all | sed -e '1,/^Usage/d' -e '/^Commands/,$d' -e '/^$/d' | to_roff .SS
        ;;
    @COMMANDS@)
        for command in "$@"; do
            echo ".SS vdt40c $command"
            "$program" "$command" --help-all | to_roff .I
        done
        ;;
    *) printf '%s\n' "${line//@VERSION@/$version}" ;;
    esac
done <"$template" >"$output.part"
mv "$output.part" "$output"
