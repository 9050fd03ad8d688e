# shellcheck shell=bash
# shellcheck disable=SC2154 # bats sets status, output and stderr
# For `load helpers`. Each test starts in an empty directory of its own.
bats_require_minimum_version 1.5.0

ROOT=$(cd "$BATS_TEST_DIRNAME/../.." && pwd)
export ROOT TEPSMARK=${TEPSMARK:-$ROOT/build/tepsmark}
# shellcheck source=../launch.bash
source "$ROOT/tests/launch.bash"
unset SKIP_BFS SKIP_VALIDATION TMPFILE REUSEFILE

# A file with a setup of its own calls this first.
enter_scratch() {
    cd "$BATS_TEST_TMPDIR" || return
}

setup() {
    enter_scratch
}

# tepsmark ARGUMENT...: one rank, without a launcher.
tepsmark() {
    limited "$TEPSMARK" "$@"
}

# tepsmark_on RANKS THREADS ARGUMENT...
tepsmark_on() {
    launch "$1" "$2" "$TEPSMARK" "${@:3}"
}

# The instruction sets that the program under test can run here.
instruction_sets() {
    echo scalar
    if [[ ${VARIANT:-} == aarch64 || $(uname -m) == aarch64 ]]; then
        echo neon
        [[ ${VARIANT:-} != aarch64 ]] && ! grep -qw sve /proc/cpuinfo || echo sve
        return
    fi
    grep -qw avx2 /proc/cpuinfo || return 0
    echo avx2
    if [[ ${VARIANT:-} == emulated ]] || grep -qw avx512vl /proc/cpuinfo; then
        echo avx512
    fi
}

# answers RECORD: what must not depend on the layout.
answers() {
    jq -c '[.graph.fingerprint, (.bfs.searches[] | .root, .depth_checksum, .validated)]' "$1"
}

# sealed FILTER RECORD: the record as jq changes it, with a seal that fits.
sealed() {
    jq "$1" "$2" | PYTHONPATH=$ROOT/scripts python3 -B -c 'import json, sys
from reporting.seal import seal_of
record = json.load(sys.stdin)
print(json.dumps({**record, "seal": seal_of(record)}))'
}

# contains TEXT PART
contains() {
    [[ $1 == *"$2"* ]] && return
    printf 'expected to find: %s\nin: %s\n' "$2" "$1" >&2
    return 1
}

# lacks TEXT PART
lacks() {
    [[ $1 != *"$2"* ]] && return
    printf 'expected not to find: %s\nin: %s\n' "$2" "$1" >&2
    return 1
}

# equal ACTUAL EXPECTED
equal() {
    [[ $1 == "$2" ]] && return
    printf 'expected: %s\n  actual: %s\n' "$2" "$1" >&2
    return 1
}

# refused STATUS PART COMMAND...: the command ends with that status and no report, and says PART on
# exactly one line of standard error.
refused() {
    run --separate-stderr "${@:3}"
    contains "$stderr" "$2"
    equal "$status" "$1"
    equal "$(grep -cF -- "$2" <<<"$stderr")" 1
    equal "$output" ""
}
