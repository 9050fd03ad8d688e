#!/usr/bin/env bats
# shellcheck disable=SC2154 # bats sets stderr
# The record, and the commands that read it: verify, submit and rank.
load helpers

SAMPLE=$ROOT/tests/data/version-1/record.json

@test "each run gets a new record, which says where it came from" {
    SLURM_JOB_ID=4711 tepsmark 8 --alpha 7
    local first
    first=$(echo results/*)
    tepsmark 8
    equal "$(find results -type f | wc -l)" 2
    jq -e '.settings.alpha == "7" and .bfs.alpha == 7 and .peak_rss_bytes > 1e6 and (.provenance |
        (.command | endswith(" 8 --alpha 7")) and .job_id == "4711" and .nodes == 1 and .cores >= 1
        and .memory_bytes > 1e8 and .began <= .ended and (.binding.first_node | length) == 1
        and all(.commit, .compiler, .flags, .mpi_library, .cpu; length > 0))' "$first"
    tepsmark verify results/*
}

@test "a place that cannot take the record is found before the graph is made" {
    echo mine >taken.json
    refused 2 "taken.json exists already" tepsmark_on 2 1 8 --record taken.json
    lacks "$stderr" "tuples"
    equal "$(cat taken.json)" mine
    refused 2 "cannot write absent/r.json" tepsmark 8 --record absent/r.json
    touch results
    refused 2 "cannot write results" tepsmark 8
}

@test "a record whose place is taken during the run is saved elsewhere, after its report" {
    mkfifo log
    # The trace is longer than a pipe holds, so the run cannot end before it is read.
    "$TEPSMARK" 10 --keys 500 --trace --record r.json >report 2>log 3>&- &
    local job=$! status=0
    { grep -q "kernel 1" && echo mine >r.json && tail -n 1 >said; } <log
    wait "$job" || status=$?
    equal "$status" 2
    equal "$(cat r.json)" mine
    contains "$(cat report)" harmonic_mean_TEPS
    contains "$(cat said)" "the record was saved as $(echo ./scale10-*.json) instead"
    tepsmark verify scale10-*.json
}

@test "SIGTERM in the energy loop keeps the score" {
    mkdir out
    mkfifo log
    "$TEPSMARK" 8 --energy-loop 100 --record out/r.json >report 2>log 3>&- &
    local job=$! status=0
    { grep -q "bfs began at" && kill -TERM "$job" && cat >said; } <log
    wait "$job" || status=$?
    equal "$status" 143
    contains "$(cat said)" "stopped by SIGTERM after 64 searches"
    equal "$(cat report)$(ls out)" r.json
    jq -e '(.complete | not) and .submittable and (.bfs.searches | length) == 64' out/r.json
    tepsmark submit out/r.json --output entry
}

@test "every departure from the rules is listed, and submit refuses the record" {
    run -0 --separate-stderr tepsmark 8 4 --seed 1,2 --initiator 0.4,0.2,0.2 --keys 5 \
        --validate first --record r.json
    equal "$(jq '.not_submittable_because | length' r.json)" 5
    for reason in "edgefactor is 4" "seeds are 1,2" initiator "5 keys" "4 of the 5"; do
        contains "$stderr" "$reason"
    done
    refused 1 "not submittable: the initiator" tepsmark submit r.json --output entry
    [[ ! -e entry ]]
}

@test "a record of the first release verifies, however it is laid out" {
    tepsmark verify "$SAMPLE"
    jq -cS . "$SAMPLE" >compact.json
    sed 's/$/\r/' "$SAMPLE" | iconv -f UTF-8 -t UTF-16 >windows.json
    tepsmark verify compact.json windows.json
}

@test "an edited record fails" {
    for edit in '.bfs.searches[9].time *= 0.999' '.bfs.harmonic_mean_teps *= 2' \
        '.sssp.searches[0].time /= 2' '.provenance.nodes = 0' '.graph.scale = 26' 'del(.seal)' \
        '.bfs.searches = 7' '.extra = null'; do
        jq "$edit" "$SAMPLE" >r.json
        refused 1 "r.json fails verification" tepsmark verify r.json
    done
    refused 1 "fails verification" tepsmark submit r.json --output entry
    head -c 500 "$SAMPLE" >cut.json
    refused 2 "not valid JSON" tepsmark verify cut.json
    jq '.version = 2' "$SAMPLE" >new.json
    refused 2 "format version 2" tepsmark verify new.json
}

@test "so does one that contradicts itself, though its seal fits" {
    local edit message
    while IFS=@ read -r edit message; do
        sealed "$edit" "$SAMPLE" >r.json
        refused 1 "$message" tepsmark verify r.json </dev/null
    done <<'END'
(.bfs, .sssp).searches[].root = 5@keys are not distinct
.sssp.searches[3].root = 123456@searched from different keys
.graph.scale += 1@SCALE does not fit its number of vertices
.graph.scale += 1 | .graph.vertices *= 2@do not fit its number of tuples
.graph.scale += 1 | (.graph.vertices, .graph.tuples) *= 2@settings name another SCALE
.settings.seed = "4,5"@settings name another graph
.settings.input = "roads.mtx"@settings name an input file
.keys.count = 65@not as many as its keys
.bfs.searches[7].reached = 1e9@reached more than the graph has
.bfs.searches[7].level_sizes[1] += 1@levels do not add up
.provenance.nodes = 1000@nodes do not fit
END
}

@test "a file too large for the memory is named at once" {
    [[ -z ${VARIANT:-} ]] || skip "other builds need more address space"
    { printf '["' && head -c 140000000 /dev/zero | tr '\0' a && printf '"]'; } >long.json
    TEST_TIMEOUT=20 refused 3 "out of memory while reading long.json" \
        limited prlimit --as=$((400000 << 10)) "$TEPSMARK" verify long.json
}

@test "submit writes the report, the record, a config and the page" {
    tepsmark 8 --kernels bfs,sssp --tune --record r.json >report
    printf '[Site]\nMachine = Zürich #2 | <b> ; its name\ncountry = CH\nwatts = 250\n' >site.ini
    run -0 tepsmark submit r.json --site site.ini --output entry
    contains "$output" "missing from the --site file: site, location, manufacturer"
    cmp report entry/report.txt
    cmp r.json entry/record.json
    local page
    page=$(tr -s ' ' <entry/submission.md)
    contains "$page" '| machine | Zürich #2 \| \<b\> |'
    contains "$page" '| site | (missing) |'
    for kernel in bfs sssp; do
        contains "$page" "| ${kernel^^} MTEPS/W | $(jq ".$kernel.harmonic_mean_teps" r.json |
            awk '{ printf "%g", $1 / 1e6 / 250 }') |"
    done
    tepsmark run --config entry/config.ini --record again.json
    local same='[.graph, .bfs.alpha, .bfs.beta, .sssp.delta, .submittable]'
    equal "$(jq -c "$same" again.json)" "$(jq -c "$same" r.json)"
    lacks "$page" "The record is of another"
    contains "$page" "Every BFS used alpha $(jq .bfs.alpha r.json) and beta"
    contains "$page" "chosen among $(jq .sssp.tuning.points r.json) points"

    echo "site = ETH" >>site.ini
    tepsmark submit r.json --site site.ini --output entry
    contains "$(tr -s ' ' <entry/submission.md)" '| site | ETH |'
    refused 2 "exists already" tepsmark submit again.json --output entry
    cmp r.json entry/record.json
}

@test "a site file in a Windows code page is read with a warning; a mistake is refused" {
    printf 'site = Universit\xe9\n' >site.ini
    run -0 tepsmark submit "$SAMPLE" --site site.ini --output entry
    contains "$output" "read as Windows-1252"
    contains "$(cat entry/submission.md)" "Université"
    printf 'site = \xcc\xe8\xf0\n' >site.ini
    refused 2 "site.ini:1: site is in an unknown code page" \
        tepsmark submit "$SAMPLE" --site site.ini --output other
    echo "watts = 1,200" >site.ini
    refused 2 "site.ini:1: watts '1,200' is ambiguous" \
        tepsmark submit "$SAMPLE" --site site.ini --output other
    echo "contry = CH" >site.ini
    refused 2 "did you mean country?" tepsmark submit "$SAMPLE" --site site.ini --output other
}

@test "rank orders each kernel's verified records, and keeps names as text" {
    mkdir -p all/deeper
    tepsmark 4 --record all/deeper/small.json
    tepsmark 12 --record '=a,"b".json'
    cp "$SAMPLE" all/sample.json
    cp "$SAMPLE" all/the-same.json
    jq '.bfs.harmonic_mean_teps = 1e15' "$SAMPLE" >all/forged.json
    echo '{"format": "other"}' >all/other.json
    run -0 --separate-stderr tepsmark rank all '=a,"b".json' --format csv
    contains "$stderr" "left out: all/forged.json fails verification"
    equal "$(cut -d, -f1,2 <<<"$output" | xargs)" "kernel,rank bfs,1 bfs,2 bfs,3 sssp,1"
    grep ^bfs <<<"$output" | cut -d, -f3 | sort -grc
    contains "$output" ",\"'=a,\"\"b\"\".json\""
    awk -F, 'NR > 1 && ($5 * $8 / $3 - 1) ^ 2 > 1e-12 { exit 1 }' <<<"$output"
    run -0 --separate-stderr tepsmark rank all --format markdown
    contains "${lines[1]}" "|--------|-----:|"
    refused 1 "fails verification" tepsmark rank all/forged.json
}

@test "the cluster clock's times are marked everywhere, rank last, and cannot be submitted" {
    [[ -z ${VARIANT:-} ]] || skip "the cluster clock runs the plain build"
    tepsmark 7 --record real.json >report
    lacks "$(cat report)" timing
    for ranks in 1 3; do
        run -0 --separate-stderr limited "$ROOT/scripts/cluster-clock" $ranks "$TEPSMARK" 10 --quiet \
            --record $ranks.json
        equal "$(xargs <<<"${lines[-1]}")" "timing: modelled"
        refused 1 "the times are not real (modelled): on rank 0" \
            tepsmark submit $ranks.json --output entry
        jq -e '.bfs.diagnosis.quantiles.off_core_time.max == 0' $ranks.json
    done
    run -0 tepsmark rank . --format csv
    equal "$(cut -d, -f11,17 <<<"$output" | xargs)" "submittable,timing yes,real no,modelled no,modelled"
    equal "$(grep /3.json, <<<"$output" | cut -d, -f13-16)" \
        "$(jq -r '.provenance | .began[:16] + "Z," + .host' 3.json),3,3x1"
    run -0 --separate-stderr limited "$ROOT/scripts/cluster-clock" 1 "$TEPSMARK" sweep 10 --alpha 9 \
        --beta 9 --output study
    equal "$(xargs <<<"${lines[-1]}") $(jq -r .timing study/sweep.json)" "timing: modelled modelled"
}

@test "tasks that MPI does not see are refused, once a node; a lone run in a job is not" {
    refused 2 "(SLURM_STEP_NUM_TASKS=4), but MPI sees one" \
        env SLURM_STEP_NUM_TASKS=4 SLURM_LOCALID=0 "$TEPSMARK" 8
    refused 2 "(PALS_LOCAL_SIZE=2), but MPI sees one" env PALS_LOCAL_SIZE=2 "$TEPSMARK" probe
    if [[ -z ${VARIANT:-} && $(mpirun --version) == *"Open MPI"* ]] && command -v mpirun.mpich; then
        refused 2 "(PMI_SIZE=3), but MPI sees one" limited mpirun.mpich -np 3 "$TEPSMARK" 8
    fi
    [[ ! -e results ]]
    SLURM_NTASKS=4 SLURM_PROCID=0 tepsmark 8
    SLURM_STEP_NUM_TASKS=4 tepsmark_on 1 1 8
    SLURM_STEP_NUM_TASKS=4 SLURM_PTY_PORT=1 limited script -qec "$(printf %q "$TEPSMARK") 8" /dev/null
    SLURM_STEP_NUM_TASKS=4 tepsmark verify results/*
    equal "$(find results -type f | wc -l)" 3
}
