#!/usr/bin/env bats
# shellcheck disable=SC2154 # bats sets stderr
# The cc and msf kernels.
load helpers

figures() {
    jq -r '[.cc.components, .cc.largest_component, (.msf.forest_weight * 1e4 | round),
        .cc.validated and .msf.validated] | join(" ")' "$1"
}

@test "the standard graphs have their known components and forest weights" {
    for known in "8 16 241 415156" "10 127 897 1569468" "12 745 3351 5993344" \
        "16 18728 46803 92824346"; do
        tepsmark "${known%% *}" --kernels cc,msf --record "${known%% *}.json" --quiet
        equal "$(figures "${known%% *}.json")" "${known#* } true"
    done
}

@test "every layout and algorithm gives the same components and the same weight, to the bit" {
    tepsmark 12 --kernels cc,msf --dump first --record first.json --quiet
    for layout in "2 3 2x1 label-propagation" "4 1 2x2 afforest" "6 1 2x3 afforest"; do
        read -r ranks threads grid algorithm <<<"$layout"
        tepsmark_on "$ranks" "$threads" 12 --kernels cc,msf --grid "$grid" --quiet \
            --cc-algorithm "$algorithm" --dump "$grid" --record "$grid.json"
        cmp first/cc.components "$grid/cc.components"
        equal "$(jq .msf.forest_weight "$grid.json")" "$(jq .msf.forest_weight first.json)"
    done
}

@test "without validation the figures are the same, and the record says so" {
    tepsmark 10 --kernels cc,msf --validate none --record r.json --quiet
    equal "$(figures r.json)" "127 897 1569468 false"
}

@test "a path takes few rounds by hooking, and about its length by label propagation" {
    tepsmark 18 --family path --kernels cc,msf --record long.json --quiet
    jq -e '.cc.components == 1 and .cc.rounds <= 36 and .msf.rounds <= 18' long.json
    tepsmark 8 --family path --kernels cc --cc-algorithm label-propagation --record short.json
    jq -e '.cc.components == 1 and .cc.rounds >= 128' short.json
}

@test "dumps of a graph file are in its own labels" {
    printf '%s\n' "70 50 3" "50 60 1" "60 70 2" "50 70 0.5" "9000000000 80 4" "90 90 1" >g.wel
    tepsmark_on 3 1 --input g.wel --kernels cc,msf --dump . --record r.json --quiet
    equal "$(figures r.json)" "3 3 55000 true"
    equal "$(grep -v '^#' cc.components | sort -n | xargs)" \
        "50 50 60 50 70 50 80 80 90 90 9000000000 80"
    equal "$(awk '!/^#/ { print ($1 < $2 ? $1 "-" $2 : $2 "-" $1), $3 }' msf.edges | sort | xargs)" \
        "50-60 1 50-70 0.5 80-9000000000 4"
}
