#!/usr/bin/env bats
# What a rank does and holds, from counts (tests/counts), as the job and its graph grow together.
load helpers

# count RANKS ARGUMENT...
count() {
    launch "$1" 1 "${TEPSMARK%/*}/tests/counts/count_job" "${@:2}"
}

# all_hold FILTER FILE...: of every line, or with two files of every pair of lines.
all_hold() {
    local failures
    [[ -s $2 ]]
    failures=$(jq -nc --slurpfile a "$2" --slurpfile b "${3:-$2}" \
        "[\$a, \$b] | transpose[] | {small: .[0], large: .[1]} | select($1 | not)")
    equal "$failures" ""
}

@test "with four times the ranks and the graph, the busiest rank has twice the partners and no more" {
    count 9 16 bfs kronecker star path >small
    count 36 18 bfs kronecker star path >large
    equal "$(wc -l <large)" 8
    all_hold '.small.partners <= 4 and .large.partners <= 10' small large
    all_hold '.large.requests <= 3 * .large.partners' small large
    # More edges lead past the known vertices, and more items take both hops. Counts are extra.
    all_hold '.large.received <= 1.6 * .small.received + 32768' small large
    all_hold '.large.kept <= 1.2 * .small.kept and .large.peak <= 1.2 * .small.peak' small large
}

# steps RANKS SCALE GRID: a line for kernel 1, and one for each run of each kernel.
steps() {
    launch "$1" 1 "${TEPSMARK%/*}/tests/counts/tepsmark" "$2" --grid "$3" --kernels bfs,sssp,cc,msf \
        --keys 1 --validate none --quiet --record "$3.json" 2>errors >report
    grep '^{' errors | tail -n +2 # the first is the generator's, which is in no score
}

@test "on a grid, every timed step keeps to the lines, whatever algorithms the library picks" {
    steps 4 12 1d >straight
    steps 9 14 3x3 >small
    steps 25 15 5x5 >large
    (($(wc -l <large) >= 5))
    all_hold '.small.widest == 4' straight
    all_hold '.small.widest == 3 and .large.widest == 5' small large
    # A line has twice the other members, where the whole job has three times as many.
    (($(jq -s 'map(.steps) | 10 * add' large) <= $(jq -s 'map(.steps) | 24 * add' small)))
}

@test "to announce one hub, a rank sends bytes by the length of a line, not by the ranks" {
    for side in 3 5; do
        tepsmark_on $((side * side)) 1 12 --family star --roots 0 --direction top-down --trace \
            --quiet --validate none --grid "${side}x$side" --record "$side.json"
    done
    jq -se 'map(.bfs.searches[0].trace.levels[0].bytes_sent) | .[1] / 25 <= 2 * .[0] / 9' {3,5}.json
}

@test "nobody answers for a whole tree of shortest paths" {
    count 9 14 sssp kronecker star >small
    count 36 16 sssp kronecker star >large
    all_hold '.large.received <= 2 * .small.received + 32768' small large
}

@test "the estimates are within a tenth of what is allocated, the graph's by itself too" {
    for job in "1 18 bfs" "4 18 sssp" "7 19 bfs" "16 20 sssp"; do
        # shellcheck disable=SC2086 # a list of words
        count $job kronecker >counted
        all_hold '.small | (.estimated_peak / .peak - 1 | fabs) < 0.1' counted
        all_hold '.small | (.estimated_kept - .kept | fabs) <= 0.1 * .kept' counted
    done
}

@test "every rank has its share of each level's edges, and all together about what one rank has" {
    tepsmark 18 --keys 8 --validate none --trace --quiet --record one.json
    tepsmark_on 16 1 18 --keys 8 --validate none --trace --quiet --grid 4x4 --record many.json
    jq -se 'map([.bfs.searches[].trace.work] | add) | .[1] <= 1.3 * .[0]' one.json many.json
    jq -e '[.bfs.searches[].trace.levels[] | select(.edges_examined > 16 * 1000)] |
        any(.direction == "top-down") and
        all(16 * .most_edges_examined <= 1.25 * .edges_examined)' many.json
}

@test "the row of a hub that is the root is shared out" {
    tepsmark_on 6 1 14 --family star --roots 0 --direction top-down --trace --quiet --record r.json
    equal "$(jq -c '.bfs.searches[0].trace.levels[0] | [.edges_examined, .most_edges_examined]' \
        r.json)" "[16383,2731]"
}
