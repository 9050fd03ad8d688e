#!/usr/bin/env bats
# scripts/layouts, and the folder of runs that it shares with scripts/scaling.
# shellcheck disable=SC2154 # bats sets stderr
load helpers

layouts() {
    limited "$ROOT/scripts/layouts" "$@"
}

# An srun for two nodes of 8 cores in 2 domains, which notes its flags and makes up a record. Four
# ranks a node on a 4x2 grid are the best; eight do not fit; one hangs while a file `hang` exists.
# A file `rival` disturbs the next run of four.
make_cluster() {
    mkdir bin
    cat >bin/srun <<'EOF'
#!/bin/bash
[[ $* =~ --ntasks=([0-9]+).*--config\ (.*)\ --record\ (.*)\ --resume ]]
ranks=${BASH_REMATCH[1]} record=${BASH_REMATCH[3]}
grid=$(sed -n 's/^grid = //p' "${BASH_REMATCH[2]}")
[[ -z $grid ]] || echo "$ranks $OMP_NUM_THREADS $grid" >>launched
[[ $grid == *x* ]] || grid=${ranks}x1
[[ $ranks != 2 || ! -e hang ]] || exec sleep 100
((ranks < 16)) || { echo "tepsmark: too little memory" >&2 && exit 3; }
[[ $grid == 4x2 ]] && teps=9 || teps=$ranks
[[ $ranks != 8 || ! -e rival ]] || { rm rival && teps=1 warning='"a rival"'; }
echo "{\"complete\": true, \"ranks\": $ranks,
    \"bfs\": {\"harmonic_mean_teps\": ${teps}e9, \"diagnosis\": {\"warnings\": [$warning]}},
    \"grid\": {\"rows\": ${grid%x*}, \"columns\": ${grid#*x}},
    \"provenance\": {\"cores\": 8, \"binding\": {\"numa_domains\": 2}}}" >"$record"
EOF
    chmod +x bin/srun
    export PATH=$PWD/bin:$PATH SLURM_JOB_ID=7 SLURM_JOB_NUM_NODES=2
}

@test "under Slurm, layouts tries the likeliest first, then grids, then the best few again" {
    make_cluster
    run -0 --separate-stderr layouts 20 --energy-loop 600
    equal "$(head -n 7 launched | xargs -d '\n' printf '%s, ')" \
        "4 4 auto, 8 2 auto, 2 8 auto, 16 1 auto, 8 2 4x2, 8 2 2x4, 4 4 2x2, "
    equal "$(tail -n +8 launched | sort | uniq -c | xargs)" "2 8 2 2x4 2 8 2 4x2 2 8 2 auto"
    equal "$(xargs <<<"${lines[1]}")" "4 2 4x2 9.000 100% 3 0%"
    contains "$output" "failed, status 3: too little memory"
    contains "${lines[-1]}" "OMP_NUM_THREADS=2 OMP_PLACES=cores OMP_PROC_BIND=close srun --nodes=2 \
--ntasks=8 --ntasks-per-node=4 --cpus-per-task=2 "
    contains "${lines[-1]}" " run 20 --energy-loop 600 --grid 4x2"
    lacks "$(cat results/layouts/*.ini)" energy-loop
}

@test "a layout does not lose by one disturbed run" {
    make_cluster
    touch rival
    run -0 --separate-stderr layouts 20 --ranks-per-node 1,2,4 --grids 1d
    contains "$stderr" "warning: 4 x 2, grid 1d: a rival"
    contains "${lines[-1]}" "--ntasks-per-node=4 "
}

@test "layouts keeps to its budget, and goes on from there" {
    make_cluster
    touch hang
    printf '[run]\r\nscale = 20\r\n[Layouts]\r\nranks_per_node = "2, 1, 4" # three\r\ngrids=1d\r\n' |
        iconv -t UTF-16 >l.ini
    run -0 --separate-stderr layouts --config l.ini --budget 5s
    contains "$stderr" "the time was up with at least 2 to run"
    rm hang launched
    run -0 --separate-stderr layouts --config l.ini
    equal "$(xargs <launched)" "2 8 1d 8 2 1d"
    contains "${lines[-1]}" "--ntasks-per-node=4 "
}

@test "layouts refuses a mistake before it launches anything" {
    make_cluster
    printf '[layouts]\nthread = 2\n' >key.ini
    printf '[layouts]\n\nbudget = 20\n' >unit.ini
    refused 2 "key.ini:2: unknown key 'thread'" layouts 20 --config key.ini
    refused 2 "unit.ini:3: budget: '20' is not a time" layouts 20 --config unit.ini
    refused 2 "needs a SCALE" layouts
    refused 2 "--kernels" layouts 20 --kernels dfs
    refused 2 "more than a node's 8 cores" layouts 20 --threads 16
    refused 2 "no layout has the number of ranks" layouts 20 --grids 3x3
    [[ ! -e launched ]]
}

@test "the line that layouts finds with mpirun runs as it says" {
    unset OMPI_MCA_hwloc_base_binding_policy SLURM_JOB_ID SLURM_JOB_NUM_NODES
    run -0 --separate-stderr layouts 8 --ranks-per-node 1 --threads 1 --keys 2
    limited sh -c "${lines[-1]} --record r.json"
    equal "$(jq -c '[.ranks, .threads, .graph.scale, .provenance.binding.omp_places]' r.json)" \
        '[1,1,8,"cores"]'
}

@test "scaling runs anew when its arguments change, and resumes a stopped run" {
    local scaling=(limited "$ROOT/scripts/scaling" strong 8 1 out) record=out/scale-8-on-1x1
    "${scaling[@]}" --keys 2
    "${scaling[@]}" --keys 3
    equal "$(jq .keys.count $record.json $record-2.json | xargs)" "2 3"

    # The dump of the second search cannot be written, which stops the run.
    local blocked
    blocked=dump/bfs-$(jq '.bfs.searches[1].root' $record.json).parents
    mkdir -p "$blocked"
    run -2 "${scaling[@]}" --keys 3 --dump dump
    cp $record-3.json stopped.json
    rmdir "$blocked"
    "${scaling[@]}" --keys 3 --dump dump
    jq -e --slurpfile stopped stopped.json \
        '.complete and .bfs.searches[:2] == $stopped[0].bfs.searches' $record-3.json
}
