#!/usr/bin/env bats
# The model build, which acts out a large job and a large team.
load helpers

ARGUMENTS=(14 --kernels "bfs,sssp,cc,msf" --keys 3 --trace --quiet)

setup_file() {
    tepsmark "${ARGUMENTS[@]}" --record "$BATS_FILE_TMPDIR/plain.json"
}

setup() {
    [[ ${VARIANT:-} == model ]] || skip "needs the model build"
    enter_scratch
}

# same_answers RECORD: as one rank's without a model.
same_answers() {
    equal "$(answers "$1")" "$(answers "$BATS_FILE_TMPDIR/plain.json")"
    jq -e '[.bfs, .sssp | .searches[].validated] | length == 6 and all' "$1"
}

bytes_sent() {
    jq '[.bfs.searches[].trace.levels[].bytes_sent] | add' "$1"
}

@test "a modelled job finds the same trees, and says that its times are modelled" {
    for job in "43,152064 1 2" "43,152064 3 2" "43,152064 7 1" "38,1492 4 1"; do
        read -r model ranks threads <<<"$job"
        MODEL_JOB=$model run -0 tepsmark_on "$ranks" "$threads" "${ARGUMENTS[@]}" --record "$job.json"
        same_answers "$job.json"
        equal "$(jq -r .timing "$job.json")" modelled
    done
}

@test "the larger the modelled job, the more a search sends" {
    tepsmark_on 4 1 "${ARGUMENTS[@]}" --grid 2x2 --direction top-down --record itself.json
    MODEL_JOB=43,152064 tepsmark_on 4 1 "${ARGUMENTS[@]}" --grid 2x2 --direction top-down \
        --record large.json
    (($(bytes_sent large.json) > 2 * $(bytes_sent itself.json)))
}

@test "a team that is acted out finds the same trees" {
    MODEL_JOB=43,152064 MODEL_THREADS=16 limited "$ROOT/scripts/cluster-clock" 4 "$TEPSMARK" \
        "${ARGUMENTS[@]}" --grid 2x2 --record team.json
    same_answers team.json
}

@test "a model that makes no sense is refused" {
    for job in 43 43,0 99,16 43,16x; do
        MODEL_JOB=$job refused 2 "MODEL_JOB must be SCALE,RANKS" tepsmark 10
    done
    MODEL_THREADS=0 refused 2 "MODEL_THREADS must be from 1 to 256" tepsmark 10
    MODEL_THREADS=16 refused 2 "needs the clock" tepsmark 10
}
