#!/usr/bin/env bats
# shellcheck disable=SC2154 # bats sets stderr
load helpers

# outcome RANKS ARGUMENT...: what a run found, without its times.
outcome() {
    rm -f record.json
    tepsmark_on "$1" 2 "${@:2}" --keys 3 --quiet --record record.json >/dev/null
    jq -ec '[.graph.fingerprint, (.bfs.searches[] | .root, .depth_checksum, .validated)]' record.json
}

@test "tuples in a temporary file give the same searches, and leave no trace" {
    local in_memory
    in_memory=$(outcome 1 10)
    mkdir scratch
    echo precious >scratch/edges
    equal "$(TMPFILE=scratch/edges outcome 3 10)" "$in_memory"
    equal "$(TMPFILE=scratch outcome 1 10)" "$in_memory"
    equal "$(ls -A scratch) $(cat scratch/edges)" "edges precious"
}

@test "REUSEFILE keeps the reference's file, and any number of ranks reuses it" {
    local first inode
    first=$(TMPFILE=edges REUSEFILE=1 outcome 2 10)
    inode=$(stat -c %i edges)
    tepsmark generate 10 --output generated
    cmp edges generated
    equal "$(TMPFILE=edges REUSEFILE=1 outcome 3 10)" "$first"
    equal "$(stat -c %i edges)" "$inode"
    contains "$first" ',458,'
}

@test "a reused file that is truncated or of another graph is refused, and kept" {
    tepsmark generate 10 --output edges
    cp edges original
    head -c -12 edges >short
    refused 2 "short: it has 196596 bytes" tepsmark_on 2 1 10 --tmpfile short --reusefile
    refused 2 "edges: its content is not" tepsmark_on 3 1 10 --seed 2,4 --tmpfile edges --reusefile
    refused 2 "edges: its content is not" tepsmark 11 8 --tmpfile edges --reusefile
    cmp edges original
}

@test "a TMPFILE in a missing directory is refused" {
    TMPFILE=no/such refused 2 "cannot write no/such" tepsmark_on 2 1 8
}
