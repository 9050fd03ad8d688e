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

@test "stale names cannot send weights into the tuple file" {
    mocked STALE_NAMES=1 2 1 generate 12 --weights --output stale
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
