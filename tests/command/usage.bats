#!/usr/bin/env bats
# shellcheck disable=SC2154 # bats sets stderr
# Help, and what bad usage is told.
load helpers

@test "a bad SCALE gets one message" {
    for scale in abc 0 -3 20x 99 1e1 ""; do
        refused 2 "SCALE" tepsmark "$scale"
    done
    refused 2 "SCALE is missing" tepsmark
    refused 2 "'20x'" tepsmark_on 3 1 20x
}

@test "a bad option is named, with the nearest good one" {
    refused 2 "unknown option --alpah; did you mean --alpha?" tepsmark_on 2 1 10 --alpah 3
    refused 2 "did you mean sweep?" tepsmark swep 10
    refused 2 "--nodes is not an option of run" tepsmark 10 --nodes 4
    refused 2 "--keys needs a value" tepsmark 10 --keys --trace
    refused 2 "--direction must be auto, top-down or bottom-up, not 'up'" tepsmark 10 --direction up
    refused 2 "--alpha '14,5' is ambiguous" tepsmark 10 --alpha 14,5
    refused 2 "unexpected argument '3'" tepsmark 10 16 3
    refused 2 "exclude each other" tepsmark 10 --input g.el
    [[ ! -e results ]]
}

@test "a command names what it lacks" {
    refused 2 "--output is missing" tepsmark generate 10
    refused 2 "--root is missing" tepsmark validate 10 --parents p
    refused 2 "RECORD is missing" tepsmark verify
    refused 2 "--output is missing" tepsmark submit r.json
    refused 2 "RECORD_OR_DIR is missing" tepsmark rank
    refused 2 "NEW is missing" tepsmark compare old.json
}

@test "a root must be a vertex with an edge" {
    refused 2 "root 1024 is not a vertex" tepsmark_on 2 1 10 --roots 458,1024
    printf '0 1\n2 2\n' >g.el
    refused 2 "root 2 has no edge" tepsmark run --input g.el --roots 2
    echo "5 5" >loop.el
    refused 2 "no edge but self-loops" tepsmark run --input loop.el
}

@test "a grid must have as many places as there are ranks" {
    refused 2 "--grid 2x2 needs 4 ranks, but the job has 3" tepsmark_on 3 1 10 --grid 2x2
}

@test "every command has help with an example, printed once" {
    for command in run sweep plan generate validate verify submit rank compare; do
        run -0 tepsmark "$command" --help
        contains "$output" "Usage: tepsmark $command"
        contains "${output#*Examples:}" "  tepsmark $command"
    done
    run -0 --separate-stderr tepsmark_on 2 1 --help
    equal "$(grep -c '^Examples:' <<<"$output")" 1
    run -0 tepsmark --version
    contains "$output" "tepsmark 1."
}

@test "the manual lists every option" {
    for command in run sweep probe plan generate validate submit rank compare; do
        for option in $(tepsmark "$command" --help | sed -nE 's/^  --(\[no-\])?([a-z-]+).*/\2/p'); do
            grep -qF -- "\`--$option" "$ROOT/docs/options.md"
        done
    done
}

@test "--quiet leaves only the report" {
    run -0 --separate-stderr tepsmark 8 --quiet --record none
    equal "$stderr" ""
    contains "$output" "harmonic_mean_TEPS"
}

@test "a report that cannot be written is a failure" {
    to_full_disk() { tepsmark "$@" >/dev/full; }
    refused 3 "cannot write standard output" to_full_disk 8 --record none
}

@test "standard error is written in whole lines, which a launcher cannot splice" {
    printf 'id,u,v\n7,1,2\n8,2,3\n' >g.csv
    run -0 limited python3 -c '
import socket, subprocess, sys
ours, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
with theirs:
    job = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=theirs)
for write in iter(lambda: ours.recv(1 << 16), b""):
    print("whole" if write.endswith(b"\n") else "split", write)
sys.exit(job.wait())' "$TEPSMARK" --input g.csv --kernels bfs,cc --trace
    contains "$output" "ignored: id"
    lacks "$output" "split b"
}
