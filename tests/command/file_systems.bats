#!/usr/bin/env bats
# shellcheck disable=SC2154 # bats sets stderr
# Tuples and records on the file systems that tests/faults/file_system.c imitates.
load helpers

setup_file() {
    cc -D_GNU_SOURCE -shared -fPIC -o "$BATS_FILE_TMPDIR/mock.so" "$ROOT/tests/faults/file_system.c" -ldl
}

# mocked HABITS RANKS THREADS ARGUMENT...
mocked() {
    local habits
    read -ra habits <<<"$1"
    launch "$2" "$3" env LD_PRELOAD="$BATS_FILE_TMPDIR/mock.so" "${habits[@]}" "$TEPSMARK" "${@:4}"
}

@test "a write that is lost, while storing or while tiling, ends the run without a score" {
    refused 3 "are not what was stored there" mocked LOSE_WRITE=2 1 2 12 --tmpfile .
    refused 3 "are not what was stored there" mocked LOSE_WRITE=2 1 2 12 --tmpfile . --kernels sssp
    refused 3 "are not what was stored there" mocked LOSE_WRITE=20 1 2 12 --tmpfile . --validate-from list
    contains "$stderr" "kernel 1"
    tepsmark generate 12 --output edges.el
    refused 3 "are not what was stored there" mocked LOSE_WRITE=2 1 2 --input edges.el --tmpfile .
}

@test "a quota that only fsync reports stops the run before kernel 1" {
    refused 3 "quota exceeded" mocked OVER_QUOTA=1 3 1 12 --tmpfile .
    lacks "$stderr" "kernel 1"
    tepsmark generate 12 --output edges.el
    refused 3 "quota exceeded" mocked OVER_QUOTA=1 3 1 --input edges.el --tmpfile .
}

@test "stale names cannot send weights into the tuple file" {
    mocked STALE_NAMES=1 2 1 12 --kernels sssp --keys 1 --tmpfile stale --reusefile
    tepsmark generate 12 --weights --output true
    cmp stale true
    cmp stale.weights true.weights
}

@test "a place without hard links takes a record, and one without renames is refused early" {
    mkdir bucket
    mocked NO_LINKS=1 1 1 8 --keys 2 --record bucket/
    tepsmark verify bucket/*
    rm bucket/*
    refused 2 "files cannot be renamed there" mocked "NO_LINKS=1 NO_RENAMES=1" 1 1 8 --record bucket/
    lacks "$stderr" "kernel 1"
    equal "$(ls -A bucket)" ""
}

# Either way, one source is dozens of times as fast as the other.
@test "validation generates the tuples again if the disk is slower than that, and only then" {
    mocked READ_DELAY=1000000 1 1 10 --keys 1 --tmpfile . --record slow.json
    tepsmark_on 1 1 17 --keys 1 --tmpfile . --simd scalar --record fast.json
    equal "$(jq -r .tuple_list.validated_from slow.json fast.json | xargs)" "generator list"
}

@test "kernel 1 reads in large blocks, a descriptor a thread, as much as the record and plan say" {
    local planned
    mocked READ_LOG=reads 1 2 17 --keys 2 --tmpfile . --validate-from generator --record record.json
    equal "$(awk '$3 < 2^20' reads)" ""
    equal "$(cut -d ' ' -f 2 reads | sort -u | wc -l)" 2
    equal "$(jq .tuple_list.bytes_read record.json)" "$(awk '{ sum += $3 } END { printf "%d", sum }' reads)"
    planned=$(tepsmark plan 17 --tmpfile /no/such | sed -n 's/^disk read .*about \([0-9]*\) passes.*/\1/p')
    jq -e --argjson planned "$planned" '.tuple_list.bytes_read / (12 * .graph.tuples) |
        . > $planned - 2.5 and . <= $planned + 0.5 and . <= 6' record.json
}

@test "validation finds the same from the list and from the generator, on few ranks and on many" {
    local ranks from expected
    for ranks in 1 5; do
        for from in list generator; do
            tepsmark_on $ranks 1 9 --keys 8 --kernels bfs,sssp,cc,msf --tmpfile . --validate-from $from \
                --record $from$ranks.json
            equal "$(jq -r .tuple_list.validated_from $from$ranks.json)" $from
            run jq -c '[(.bfs, .sssp).searches[] | .nedge, .self_loops, .validated]' $from$ranks.json
            equal "$output" "${expected:=$output}"
        done
    done
    tepsmark generate 8 --output edges.el
    refused 2 "needs a generated graph" tepsmark --input edges.el --validate-from generator
}

# on_copies FILE: two ranks find the file in one directory, and a third in another.
on_copies() {
    local job=("$TEPSMARK" --input "$1" --kernels 'bfs,sssp' --keys 1 --record "$PWD/copies.json")
    rm -f copies.json
    launch 2 2 -wdir "$PWD/one" "${job[@]}" : -np 1 -wdir "$PWD/other" "${job[@]}"
}

# Makes the last digit of a file another, or one of the last bytes of its last record.
change_ending() {
    python3 -c 'import sys
data = bytearray(open(sys.argv[1], "rb").read())
data[-int(sys.argv[2])] ^= 1
open(sys.argv[1], "wb").write(data)' "$@"
}

@test "copies of the input on different nodes must be equal to the last byte" {
    local case input changed from_end
    mkdir one
    tepsmark generate 13 --output one/edges.el
    tepsmark generate 13 --output one/edges --weights
    for case in "edges.el edges.el 2" "edges edges 8" "edges edges.weights 4"; do
        read -r input changed from_end <<<"$case"
        rm -rf other whole.json
        cp -r one other
        on_copies "$input"
        tepsmark --input "one/$input" --keys 1 --record whole.json
        equal "$(answers copies.json)" "$(answers whole.json)"
        change_ending "other/$changed" "$from_end"
        refused 2 "$changed: the ranks see different files" on_copies "$input"
    done
}
