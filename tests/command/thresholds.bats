#!/usr/bin/env bats
# Both sides of every size in src/base/thresholds.h, in the sanitized build, which can shrink them.
load helpers

setup() {
    [[ ${VARIANT:-} == sanitized ]] || skip "only the sanitized build shrinks"
    enter_scratch
}

entries() {
    sed -nE 's/^ +X\(([A-Z_0-9]+),.*/\1/p' "$ROOT/src/base/thresholds.h"
}

# Lines of FILE ENTRY, for each place that counts an entry's sides.
counting_places() {
    (cd "$ROOT" && grep -rzoE '(within_threshold|count_side)\(\s*[A-Z][A-Z_0-9]+' generator src validate) |
        tr -d ' \n' | tr '\0' '\n' | sed 's/:.*(/ /' | sort -u
}

# Eight choices in which any two thresholds stand in all four ways: each is shrunk in another four of
# the last seven.
choices() {
    local names name patterns=() pattern choice i
    mapfile -t names < <(entries)
    for ((pattern = 0; pattern < 256; pattern += 2)); do
        for ((i = 0, choice = 0; i < 8; i++)); do choice=$((choice + (pattern >> i & 1))); done
        ((choice != 4)) || patterns+=("$pattern")
    done
    ((${#names[@]} > 10 && ${#names[@]} <= ${#patterns[@]})) || return
    for choice in {0..7}; do
        for i in "${!names[@]}"; do
            name=${names[i]}
            ((patterns[i] >> choice & 1)) && printf '%s,' "$name"
        done
        echo
    done
}

# results RANKS THREADS: of all kernels, and of a run that tiles its tuples. Each is validated too.
# The low beta makes top-down take some long frontiers.
results() {
    rm -f all.json tiled.json
    tepsmark_on "$1" "$2" 12 --kernels bfs,sssp,cc,msf --keys 2 --quiet --record all.json >report
    tepsmark_on "$1" "$2" 12 --keys 8 --beta 4 --quiet --record tiled.json >report
    jq -c '[.bfs.searches[] | .depth_checksum, .nedge, .self_loops, .validated] +
        [.sssp.searches[]?.distance_sum, .cc.components, .msf.forest_weight]' all.json tiled.json
}

# One entry can hide the code behind another, so the counts must show that nothing stayed hidden.
@test "each threshold alone, and every pair, gives the same results, and both sides of each ran" {
    local expected all_choices choice
    export THRESHOLD_COUNTS=$PWD/counts
    equal "$(counting_places | cut -d ' ' -f 2 | sort -u)" "$(entries | sort)"
    expected=$(results 1 1)
    mapfile -t all_choices < <(choices)
    equal "${#all_choices[@]}" 8
    for choice in "${all_choices[@]}" $(entries); do
        echo "SHRINK=$choice"
        equal "$(SHRINK=$choice results 3 2)" "$expected"
    done
    awk '{ sub(/^\.\//, ""); place = $1 " " $2; small[place] += $3; large[place] += $4 }
        END { for (place in small) if (small[place] && large[place]) print place }' counts |
        sort >both-ran
    echo "Listed below: places that took one side at most."
    equal "$(counting_places | comm -23 - both-ran)" ""
}

@test "so do all of them at once, on one rank, two, and a grid with an incomplete row" {
    local expected
    expected=$(results 1 1)
    equal "$(jq .index_bits all.json)" 32
    for layout in 1x2 2x3 7x1; do
        equal "$(SHRINK=all results "${layout%x*}" "${layout#*x}")" "$expected"
        equal "$(jq .index_bits all.json)" 64
    done
    equal "$(jq -c .grid all.json)" '{"rows":3,"columns":3}'
}

@test "a name that is no threshold is refused" {
    SHRINK=EVERYTHING refused 2 "has no EVERYTHING" tepsmark 8
}
