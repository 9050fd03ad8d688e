#!/usr/bin/env bats
# A run that is stopped, by a signal, a kill or a fault, keeps its searches and can go on.
# shellcheck disable=SC2154 # bats sets stderr
load helpers

setup() {
    enter_scratch
    faulty=${TEPSMARK%/*}/tests/faults/tepsmark
}

# stopped_by SIGNAL PHASE COUNT RANKS ARGUMENT...: every rank gets it, as from a batch system, at the
# start of that call of a function that tests/faults/inject.c wraps.
stopped_by() {
    local launcher=(launch "$4" 1)
    (($4 > 1)) || launcher=(limited env OMP_NUM_THREADS=1)
    STOP_SIGNAL=$(kill -l "$1") STOP_IN=$2 STOP_AT=$3 run --separate-stderr \
        "${launcher[@]}" "$faulty" "${@:5}"
    ((status != 0 && status != 124))
    lacks "$output" TEPS
}

times() {
    jq -c "[.$1.searches[:$2][].time]" "$3"
}

@test "a stopped run's record is marked incomplete, and is sealed" {
    stopped_by TERM bfs_search 12 3 8 --record r.json
    contains "$stderr" "stopped by SIGTERM after 10 searches, kept in r.json"
    contains "$stderr" "add --resume"
    jq -e '.complete or .submittable or .bfs.complete | not' r.json
    tepsmark verify r.json
    equal "$(files_left)" ./r.json
}

files_left() {
    find . -type f -not -name 'separate-stderr*'
}

@test "each signal, and a kill, in each phase: a message, what was done, and a way to go on" {
    local phase count kept signal turn=0 signals=(TERM INT HUP USR1 USR2 XCPU KILL)
    local job=(8 --kernels "bfs,sssp" --keys 2 --energy-loop 0.001 --record r.json --resume)
    # The first search of a kernel is the untimed one, so the fourth is in the energy loop.
    for stop in generator_create:1:0 graph_build:1:0 bfs_search:3:1 validate_bfs:2:1 bfs_search:4:2 \
        sssp_search:3:3; do
        IFS=: read -r phase count kept <<<"$stop"
        for signal in "${signals[@]/%/:1}" "${signals[turn++ % 6]}:3" KILL:3; do
            rm -f r.json*
            stopped_by "${signal%:*}" "$phase" "$count" "${signal#*:}" "${job[@]}"
            if ((kept == 0)); then
                [[ $signal == KILL:* ]] || contains "$stderr" "by SIG${signal%:*} before any search"
                equal "$(files_left)" ""
            elif [[ $signal != KILL:* ]]; then
                contains "$stderr" "by SIG${signal%:*} after $kept search"
                equal "$(jq '.bfs.searches + .sssp.searches | length' r.json)" "$kept"
            elif ((kept >= 2)); then
                equal "$(jq .bfs.complete r.json.progress)" true
            fi
        done
        tepsmark_on 3 1 "${job[@]}"
        equal "$(jq .complete r.json)" true
    done
}

@test "a resumed run keeps every finished search and its tuned thresholds, and lists its parts" {
    local job=(9 --kernels "bfs,sssp" --record r.json --resume)
    stopped_by TERM bfs_search 62 2 "${job[@]}"
    cp r.json first.json
    stopped_by USR2 sssp_search 5 2 "${job[@]}"
    cp r.json second.json
    run -0 --separate-stderr tepsmark_on 2 1 "${job[@]}"
    contains "$output" "harmonic_mean_TEPS"
    contains "$stderr" "3 of 64 sssp searches are done"
    contains "$stderr" "part 3 began $(jq -r '.parts[2].began' r.json)"
    equal "$(times bfs 60 r.json)" "$(times bfs 60 first.json)"
    equal "$(times bfs 64 r.json)$(times sssp 3 r.json)" \
        "$(times bfs 64 second.json)$(times sssp 3 second.json)"
    equal "$(jq -c '[.submittable, [.parts[].searches_before[]]]' r.json)" "[true,[0,0,60,0,64,3]]"
    equal "$(jq .construction_time r.json)" "$(jq .construction_time first.json)"
    tepsmark 9 --record whole.json
    equal "$(answers r.json)" "$(answers whole.json)"
    tepsmark submit r.json --output entry
    contains "$(tr -s ' ' <entry/submission.md)" "with 64 BFS and 3 SSSP searches done"

    stopped_by TERM sssp_search 200 1 9 --kernels sssp --keys 200 --tune --record tuned.json
    cp tuned.json first.json
    tepsmark_on 1 1 9 --kernels sssp --keys 200 --tune --record tuned.json --resume
    equal "$(jq -c '.sssp | [.delta, .tuning]' tuned.json)" \
        "$(jq -c '.sssp | [.delta, .tuning]' first.json)"
}

@test "a finished run that is resumed prints its report again, and times nothing" {
    tepsmark 8 --record r.json --resume >first
    cp r.json first.json
    run -0 --separate-stderr tepsmark 8 --record r.json --resume
    equal "$output" "$(cat first)"
    cmp r.json first.json
}

@test "what would time the rest differently is refused before the graph is made" {
    stopped_by TERM bfs_search 5 2 8 --record r.json
    cp r.json first.json
    refused 2 "its ranks is 2, but this job's is 3" tepsmark_on 3 1 8 --record r.json --resume
    lacks "$stderr" tuples
    refused 2 "its threads is 1" tepsmark_on 2 2 8 --record r.json --resume
    refused 2 "its settings.scale" tepsmark_on 2 1 9 --record r.json --resume
    refused 2 "its settings.alpha" tepsmark_on 2 1 8 --alpha 9 --record r.json --resume
    refused 2 "its grid" tepsmark_on 2 1 8 --grid 1x2 --record r.json --resume
    refused 2 "or add --resume" tepsmark_on 2 1 8 --record r.json
    refused 2 "needs --record with the name of a file" tepsmark 8 --resume
    cmp r.json first.json
    jq '.bfs.searches[0].time /= 2' first.json >r.json
    refused 1 "fails verification" tepsmark_on 2 1 8 --record r.json --resume
}

@test "so are more cores than the first part had" {
    (($(env -u OMP_NUM_THREADS nproc) > 1)) || skip "one core"
    local core
    core=$(taskset -pc $$ | sed -E 's/.*: ([0-9]+).*/\1/')
    STOP_SIGNAL=15 STOP_IN=bfs_search STOP_AT=5 OMP_NUM_THREADS=2 run -143 \
        limited taskset -c "$core" "$faulty" 8 --record r.json
    OMP_NUM_THREADS=2 refused 2 "its provenance.cores is 1, but" tepsmark 8 --record r.json --resume
}

@test "a failed validation stays with its record, in the first part or a later one" {
    local first job=(8 --record r.json --resume)
    for first in none TERM KILL; do
        rm -f r.json*
        [[ $first == none ]] || SLOW_SEARCH=3 stopped_by $first bfs_search 5 2 "${job[@]}"
        WRONG_SEARCH=4 refused 1 "r.json keeps this failure" launch 2 1 "$faulty" "${job[@]}"
        equal "$(files_left)" ./r.json
        cp r.json failed.txt
        refused 1 "cannot resume r.json: it failed validation" tepsmark_on 2 1 "${job[@]}"
        cmp r.json failed.txt
        rm failed.txt
    done
    WRONG_SEARCH=4 refused 1 "failed" limited "$faulty" 8 --record other.json
    [[ ! -e other.json ]]
}

@test "a failure in the second kernel voids the first one's score" {
    local job=(8 --kernels "bfs,sssp" --record r.json --resume)
    stopped_by TERM sssp_search 4 1 "${job[@]}"
    equal "$(jq .submittable r.json)" true
    WRONG_DISTANCE=1 OMP_NUM_THREADS=1 refused 1 "keeps this failure" limited "$faulty" "${job[@]}"
    refused 1 "not submittable: a result failed validation" tepsmark submit r.json --output entry
    refused 2 "left out: r.json failed validation" tepsmark rank r.json
    run -0 tepsmark verify r.json
    lacks "$output" TEPS
}

@test "a complete kernel is submittable though the next was stopped, even by a kill" {
    for signal in TERM KILL; do
        stopped_by $signal sssp_search 4 2 8 --kernels bfs,sssp --record $signal.json
    done
    for record in TERM.json KILL.json.progress; do
        tepsmark submit $record --output "entry-$record"
        contains "$(cat "entry-$record/submission.md")" "BFS GTEPS"
        lacks "$(cat "entry-$record"/{submission.md,report.txt})" "sssp "
        run -0 tepsmark rank $record --format csv
        equal "$(cut -d, -f1 <<<"$output" | xargs)" "kernel bfs"
    done
    cp KILL.json.progress first.json
    tepsmark_on 2 1 8 --kernels bfs,sssp --record KILL.json --resume
    equal "$(times bfs 64 KILL.json)" "$(times bfs 64 first.json)"
    [[ ! -e KILL.json.progress ]]
}

@test "a kill loses only the last seconds of searches" {
    SLOW_SEARCH=4 stopped_by KILL bfs_search 9 1 8 --record r.json
    equal "$(jq '.bfs.searches | length' r.json.progress)" 3
    run -0 tepsmark_on 1 1 8 --record r.json --resume
    contains "$output" "3 of 64 bfs searches are done"
}

@test "a dump that cannot be written does not cost the searches before it" {
    tepsmark 8 --keys 3 --record keys.json
    mkdir -p "out/bfs-$(jq '.bfs.searches[2].root' keys.json).parents"
    refused 2 "stopped after 3 searches, kept in r.json" tepsmark 8 --dump out --record r.json
    tepsmark 8 --record r.json --resume
    equal "$(jq .submittable r.json)" true
}

@test "a stopped generate removes its partial file, and a stopped sweep says how to go on" {
    stopped_by TERM shared_file_append 2 2 generate 10 --output edges
    contains "$stderr" "the unfinished edges is removed"
    equal "$(files_left)" ""
    stopped_by USR2 bfs_search 3 1 sweep 10 --output study
    contains "$stderr" "start the sweep again with --resume --output study"
}
