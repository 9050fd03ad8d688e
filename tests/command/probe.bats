#!/usr/bin/env bats
# The probe, and what a run says about a disturbed rank. Other tests disturb these too, so none of
# them expects a healthy machine; tests/unit/test_outliers.c has the healthy cases.
# shellcheck disable=SC2154 # bats sets stderr
load helpers

setup() {
    enter_scratch
    CPU=$(sed -n 's/^Cpus_allowed_list:.*[^0-9]//p' /proc/self/status)
}

teardown() {
    [[ -z ${RIVAL:-} ]] || kill "$RIVAL"
}

start_rival() {
    [[ -r /proc/self/schedstat ]] || skip "this kernel keeps no scheduler statistics"
    taskset -c "$CPU" timeout 100 sh -c 'while :; do :; done' 3>&- &
    RIVAL=$!
}

@test "a run with a busy loop on its core says so, and names the rank and host" {
    start_rival
    OMP_NUM_THREADS=1 run -0 --separate-stderr limited taskset -c "$CPU" "$TEPSMARK" 17 \
        --direction top-down --validate first --record r.json
    contains "$stderr" "bound by waiting for a core"
    contains "$stderr" "warning: bfs: rank 0 on $(jq -r .provenance.host r.json) was kept off its core"
    jq -e '.bfs | ([.searches[].time] | add) as $time | .diagnosis | .searches == 64 and
        (.time / $time - 1 | fabs) < 1e-9 and .worst_ranks[0].off_core_time > $time / 4' r.json
    tepsmark verify r.json
}

@test "the probe names a rank that shares its core, and exits 1" {
    start_rival
    run -1 --separate-stderr launch 1 1 "$TEPSMARK" probe --output p.json : \
        -np 1 taskset -c "$CPU" nice -n 8 "$TEPSMARK" probe --output p.json
    contains "$output" "rank 1 on $(jq -r .provenance.host p.json): search "
    equal "${lines[-1]}" "--exclude=$(jq -r '.provenance.host | split(".")[0]' p.json)"
    jq -e '.passes == 3 and (.outliers[0] | .rank == 1 and any(.slow_in[]; . == "on_core_share"))' \
        p.json
}

@test "a probe without outliers exits 0, ignores a run's settings, and overwrites nothing" {
    printf '[run]\nscale = 40\n[probe]\ntolerance = 100000\n' >c.ini
    run -0 --separate-stderr tepsmark_on 3 1 probe --config c.ini
    contains "$output" "no outliers"
    jq -e '.format == "tepsmark-probe" and .scale == 17 and .passes == 1 and .exclude == [] and
        ([.worst_ranks[].rank] | sort) == [0, 1, 2] and .quantiles.search_teps.min > 0' \
        results/probe.json
    refused 2 "give --output another file" tepsmark probe --output results/probe.json
}
