#!/usr/bin/env bats
# tests/unit/test_comparison.c has the interval.
# shellcheck disable=SC2154 # bats sets stderr
load helpers

SAMPLE=$ROOT/tests/data/version-1/record.json

# slowed KERNEL FACTOR: the sample, as if each of that kernel's searches had taken so much longer.
slowed() {
    sealed ".$1 |= ((.searches[].time, .statistics.time[]) *= $2 |
        (.harmonic_mean_teps, .statistics.teps[]) /= $2)" "$SAMPLE"
}

@test "compare exits 1 if either kernel is slower beyond the tolerance" {
    for kernel in bfs sssp; do
        slowed $kernel 1.25 >slow.json
        run -1 --separate-stderr tepsmark compare "$SAMPLE" slow.json
        contains "$(grep ^$kernel <<<"$output" | xargs)" "-20.0% -20.0% to -20.0%"
        contains "$output" "no difference in build"
        equal "$stderr" "tepsmark: $kernel is 20.0% slower in slow.json, beyond the tolerance of 5%"
        run -1 tepsmark compare "$SAMPLE" slow.json --tolerance 19.9
        tepsmark compare "$SAMPLE" slow.json --tolerance 20.1
        run -0 tepsmark compare slow.json "$SAMPLE"
        contains "$output" "+25.0%"
    done
    printf '[compare]\ntolerance = 30\n' >c.ini
    tepsmark compare "$SAMPLE" slow.json --config c.ini
}

@test "compare lists what else differs, and takes an earlier release's record" {
    tepsmark 9 --kernels bfs,cc --record old.json
    tepsmark_on 3 1 9 --kernels bfs,sssp,cc --alpha 7 --record new.json
    run -0 tepsmark compare old.json new.json --tolerance 100
    local text
    text=$(tr -s ' \n' ' ' <<<"$output")
    for part in "ranks old 1 new 3" "bfs.alpha old 50.0 new 7.0" "sssp no score" "not compared cc" \
        "new bfs was bound by"; do
        contains "$text" "$part"
    done
    lacks "$text" provenance.host
    [[ -z ${VARIANT:-} ]] || return 0
    local released=$ROOT/tests/data/released/f9ab403/resumed.json
    run -0 tepsmark compare "$released" old.json --tolerance 100
    contains "$output" "$(jq -r .provenance.commit "$released")"
}

@test "compare exits 2 for another job, and 1 for a record that is not to be trusted" {
    tepsmark 8 --record old.json
    local options message
    while IFS=@ read -r options message; do
        rm -f new.json
        # shellcheck disable=SC2086 # several words
        tepsmark $options --record new.json </dev/null
        refused 2 "are not the same job: $message" tepsmark compare old.json new.json </dev/null
    done <<'END'
9@their graphs differ
8 --seed 4,5@their graphs differ
8 --keys 63@their keys differ
8 --kernels sssp@they have no bfs or sssp score in common
END
    for weight in 1 2; do
        printf '0 1 %s\n1 2 1\n' $weight >g.el
        tepsmark run --input g.el --kernels sssp --record $weight.json
    done
    refused 2 "found different results" tepsmark compare 1.json 2.json
    sealed '.timing = "modelled" | .submittable = false' old.json >new.json
    refused 2 "times are of different kinds" tepsmark compare old.json new.json
    sealed '.failed_validation = "rule 1" | .submittable = false' old.json >new.json
    refused 1 "new.json failed validation" tepsmark compare old.json new.json
    jq '.bfs.searches[].time /= 2' old.json >new.json
    refused 1 "new.json fails verification" tepsmark compare old.json new.json
    refused 2 "takes two records" tepsmark compare old.json old.json old.json
}
