#!/usr/bin/env bats
# shellcheck disable=SC2154 # bats sets stderr
# The benchmark from end to end. The data files hold the reference program's keys and report, and
# the searches of a serial solver.
load helpers

# This file also runs in the emulated build, whose only fault is to be one.
ELIGIBLE=.submittable
[[ ${VARIANT:-} != emulated ]] || ELIGIBLE='(.not_submittable_because | length == 1)'

golden() {
    jq -c ".\"$1\" | $2" "$ROOT/tests/data/standard-searches.json"
}

# The report on standard input, with N for each number.
layout() {
    sed -E '/^timing: +test build$/d; s/[-0-9][-+.e0-9]*$/N/'
}

reference_layout() {
    grep -v "^${1:-nothing}" "$ROOT/tests/data/report-layout.txt"
}

# What no layout, direction or instruction set may change.
invariants() {
    jq -c '[.graph.fingerprint, (.bfs.searches[] | [.root, .nedge, .depth_checksum, .validated]),
            (.sssp.searches[]? | [.root, .nedge, .max_distance, .distance_sum, .validated])]' "$1"
}

@test "the standard graph has the reference's keys and the known searches" {
    local facts='[.searches[:4][] | [.root, .reached, .nedge, .self_loops, .level_sizes]]'
    for scale in 10 16; do
        tepsmark_on 2 1 "$scale" --record "$scale.json"
        equal "$(jq -c '[.bfs.searches[].root]' "$scale.json")" "$(golden "$scale" .keys)"
        equal "$(jq -c ".bfs | $facts" "$scale.json")" "$(golden "$scale" "$facts")"
        jq -e "$ELIGIBLE"' and .complete and all(.bfs.searches[]; .validated)' "$scale.json"
    done
}

@test "shortest paths reach the known distances from the same keys" {
    tepsmark_on 3 1 10 --kernels sssp --keys 4 --record r.json
    jq -e --argjson known "$(golden 10 .searches)" '
        (has("bfs") | not) and .sssp.delta > 0 and ([.sssp.searches, $known] | transpose | all(
            .[0].root == .[1].root and .[0].reached == .[1].reached and .[0].nedge == .[1].nedge
            and (.[0].max_distance - .[1].max_distance | fabs) < 1e-6
            and (.[0].distance_sum - .[1].distance_sum | fabs) < 1e-3 and .[0].validated))' r.json
}

@test "standard output is the reference's report, with the record's figures" {
    run -0 --separate-stderr tepsmark 10 --kernels bfs,sssp --record r.json
    equal "$(layout <<<"$output")" "$(reference_layout)"
    local teps
    teps=$(jq '.bfs.searches | length / (map(.time / .nedge) | add)' r.json)
    contains "$output" "bfs  harmonic_mean_TEPS:     !  $(awk "BEGIN { printf \"%g\", $teps }")"
    contains "$output" "median_nedge:                   16383"
    contains "$stderr" "below the smallest"
}

@test "the specification's style names both kernels, with zero for the one not run" {
    run -0 --separate-stderr tepsmark 8 --output-style spec --record none
    contains "$output" "bfs_min_nedge:                  4096"
    contains "$output" "sssp_harmonic_mean_TEPS:        0"
    grep -Eq '^bfs_harmonic_mean_TEPS: +[1-9]' <<<"$output"
    lacks "$output" "!"
}

@test "ranks, threads and grids do not change the results" {
    tepsmark_on 1 1 11 --kernels bfs,sssp --keys 3 --record base.json
    local ranks threads grid
    for job in "1 3 1d" "2 1 1x2" "2 3 1d" "3 1 auto" "3 3 1d" "4 1 2x2" "5 1 1d" "5 3 5x1"; do
        read -r ranks threads grid <<<"$job"
        tepsmark_on "$ranks" "$threads" 11 --kernels bfs,sssp --keys 3 --grid "$grid" \
            --record "$job.json"
        equal "$(invariants "$job.json")" "$(invariants base.json)"
        equal "$(jq -c '[.ranks, .threads]' "$job.json")" "[$ranks,$threads]"
    done
    equal "$(jq -c .grid "4 1 2x2.json")" '{"rows":2,"columns":2}'
}

@test "directions and instruction sets do not change the results" {
    tepsmark 11 --keys 3 --record base.json
    for simd in $(instruction_sets); do
        for direction in auto top-down bottom-up; do
            tepsmark 11 --keys 3 --simd "$simd" --direction "$direction" --trace --record r.json
            equal "$(invariants r.json)" "$(invariants base.json)"
            equal "$(jq -r .provenance.instruction_set r.json)" "$simd"
            equal "$(jq -r '[.bfs.searches[].trace.levels[].direction] | unique | join(" ")' r.json)" \
                "${direction/auto/bottom-up top-down}"
            rm r.json
        done
    done
}

@test "a grid gives the same results where each rank has many blocks of rows, near and far" {
    tepsmark 17 --keys 2 --record base.json
    for simd in $(instruction_sets); do
        tepsmark_on 6 2 17 --keys 2 --simd "$simd" --grid 3x2 --record "$simd.json"
        equal "$(invariants "$simd.json")" "$(invariants base.json)"
    done
}

@test "the smallest graphs end cleanly with fewer keys, also on more ranks than vertices" {
    for scale in 1 2 3 4 5 6; do
        run -0 --separate-stderr tepsmark_on $((scale < 3 ? 5 : 1)) 1 "$scale" --tune \
            --kernels bfs,sssp --record "$scale.json"
        lacks "$output" nan
        lacks "$output" inf
        jq -e '.keys.count as $n | $n >= 2 and $n <= .graph.vertices and
               ([.bfs.searches[].root] | unique | length) == $n and '"$ELIGIBLE"' == ($n == 64)' \
            "$scale.json"
    done
}

@test "a trace accounts for every level, and counts what the ranks sent" {
    run -0 --separate-stderr tepsmark_on 2 1 12 --keys 2 --trace --record r.json
    contains "$stderr" "edges saved by the switch"
    lacks "$output" "bottom-up"
    jq -e 'all(.bfs.searches[]; .trace as $t | [$t.levels[].frontier_vertices] == .level_sizes
        and $t.depth == .levels and $t.work == ([$t.levels[].edges_examined] | add)
        and $t.edges_saved == ([$t.levels[].frontier_edges] | add) - $t.work and $t.edges_saved > 0
        and $t.bytes_sent > 0 and $t.messages_sent > 0
        and $t.bytes_sent == ([$t.levels[], $t.output | .bytes_sent] | add))' r.json
}

@test "shortest paths relax a small part of the standard graph's edges, and trace their buckets" {
    for ranks in 1 6; do
        run -0 --separate-stderr tepsmark_on $ranks 1 16 --kernels sssp --keys 4 --trace \
            --record $ranks.json
        contains "$stderr" "edges relaxed"
        jq -e --argjson ranks $ranks 'all(.sssp.searches[]; .trace as $t |
            ([$t.buckets[].edges_relaxed] | add) == $t.work and $t.work < .nedge / 2 and
            ([$t.buckets[].direction] | unique) == ["pull", "push"] and
            ($t.bytes_sent > 0) == ($ranks > 1))' $ranks.json
    done
    equal "$(answers 1.json)" "$(answers 6.json)"
}

@test "a deep search's trace is merged into a bounded number of rows" {
    run -0 --separate-stderr tepsmark 12 --family path --keys 32 --trace --record r.json
    contains "$stderr" "more in the record"
    jq -e 'all(.bfs.searches[]; .trace.levels as $rows | ($rows | length) <= 2100 and
        ([$rows[].levels] | add) == .levels and ([$rows[].frontier_vertices] | add) == 4096)' r.json
}

@test "dumps are the same size on any ranks, and validate accepts them" {
    tepsmark_on 3 1 10 --kernels bfs,sssp --roots 458 --dump out/deep --record none
    equal "$(cd out/deep && stat -c '%n %s' -- * | xargs)" \
        "bfs-458.parents 8192 sssp-458.distances 4096 sssp-458.parents 8192"
    equal "$(od -An -v -td8 -w8 out/deep/bfs-458.parents | grep -cv -- -1)" 897
    run -0 tepsmark validate 10 --root 458 --parents out/deep/bfs-458.parents
    contains "$output" "nedge: 16383"
    run -0 tepsmark_on 2 1 validate 10 --root 458 --parents out/deep/sssp-458.parents \
        --distances out/deep/sssp-458.distances
    contains "$output" "max_distance: 1.12857"
}

@test "a file's own labels appear in roots, records, dumps and messages" {
    printf '7 9000000000000\n9000000000000 50\n3 4\n' >g.el
    tepsmark_on 2 1 run --input g.el --roots 50 --dump . --record r.json
    equal "$(cat bfs-50.parents)" $'3 -1\n4 -1\n7 9000000000000\n50 50\n9000000000000 50'
    equal "$(jq -c '[.bfs.searches[0].root, .submittable]' r.json)" "[50,false]"
    tepsmark_on 3 1 validate --input g.el --root 50 --parents bfs-50.parents
    sed 's/^7 .*/7 50/' bfs-50.parents >wrong
    refused 1 "rule 5, root 50, vertex 7" tepsmark validate --input g.el --root 50 --parents wrong
    echo "7 50" >>bfs-50.parents
    refused 2 "bfs-50.parents:6: this vertex is listed twice" \
        tepsmark_on 2 1 validate --input g.el --root 50 --parents bfs-50.parents
    refused 2 "root 8 is not a vertex" tepsmark run --input g.el --roots 8
}

@test "skipped validation prints -1, and still counts the edges" {
    SKIP_VALIDATION=1 run -0 --separate-stderr tepsmark 10 --record r.json
    contains "$output" "bfs  mean_validate:             -1"
    contains "$output" "min_nedge:                      16383"
    contains "$stderr" "64 of the 64 bfs searches were not validated"
    SKIP_VALIDATION=1 tepsmark 10 --validate first --keys 3 --record first.json
    equal "$(jq -c '[.bfs.searches[].validated]' first.json)" "[true,false,false]"
}

@test "under the reference's names it runs their kernels and leaves no file" {
    mkdir bin
    ln -s "$TEPSMARK" bin/graph500_reference_bfs
    ln -s "$TEPSMARK" bin/graph500_reference_bfs_sssp
    run -0 --separate-stderr limited bin/graph500_reference_bfs 8 4
    equal "$(layout <<<"$output")" "$(reference_layout sssp)"
    contains "$output" "edgefactor:                     4"
    run -0 --separate-stderr limited bin/graph500_reference_bfs_sssp 8
    equal "$(layout <<<"$output")" "$(reference_layout)"
    SKIP_BFS=1 run -0 --separate-stderr limited bin/graph500_reference_bfs_sssp 8
    equal "$(layout <<<"$output")" "$(reference_layout bfs)"
    [[ ! -e results ]]
}

@test "tuning uses other keys than the scored ones, and one pair for all searches" {
    tepsmark 12 --kernels bfs,sssp --tune --record r.json
    jq -e "$ELIGIBLE"' and all(.bfs, .sssp; .tuning.keys as $keys | ($keys | length) >= 4 and
           $keys - [.searches[].root] == $keys and .tuning.points >= 5)' r.json
}

@test "the energy loop runs between its printed times, and adds no scored search" {
    run -0 --separate-stderr tepsmark_on 2 1 8 --energy-loop 0.2 --record r.json
    contains "$stderr" "bfs began at $(jq -r .bfs.energy_loop.began r.json)"
    contains "$stderr" "bfs ended at $(jq -r .bfs.energy_loop.ended r.json)"
    jq -e "$ELIGIBLE"' and (.bfs.energy_loop | .seconds >= 0.2 and .ended > .began)' r.json
}
