#!/usr/bin/env bats
# shellcheck disable=SC2154 # bats sets stderr
load helpers

# levels RANKS ARGUMENT...: the level sizes of a validated search from vertex 0.
levels() {
    rm -f record.json
    tepsmark_on "$1" 1 "${@:2}" --roots 0 --quiet --record record.json >/dev/null
    jq -ec '.bfs.searches[0] | select(.validated) | .level_sizes' record.json
}

@test "each shape has the levels of its geometry" {
    equal "$(levels 3 3 --family path)" "[1,1,1,1,1,1,1,1]"
    equal "$(levels 2 5 --family grid)" "[1,2,3,4,4,4,4,4,3,2,1]"
    equal "$(levels 1 5 --family tree)" "[1,2,4,8,16,1]"
    equal "$(levels 2 6 --family star)" "[1,63]"
}

@test "random families are connected, shallow, and the same on any ranks" {
    local family sizes
    for family in small-world uniform; do
        sizes=$(levels 1 12 --family $family)
        equal "$(levels 3 12 --family $family)" "$sizes"
        equal "$(jq 'add == 4096 and length < 9' <<<"$sizes")" true
        equal "$(jq .submittable record.json)" false
    done
}

@test "the initiator sets the skew, and the standard one is the default" {
    tepsmark generate 10 --output default.el
    tepsmark generate 10 --initiator 0.57,0.19,0.19 --output standard.el
    cmp default.el standard.el
    tepsmark generate 10 --initiator 0.25,0.25,0.25 --output flat.el
    # The giant component of 897, and one pair.
    equal "$(tr ' ' '\n' <default.el | sort -u | wc -l)" 899
    equal "$(tr ' ' '\n' <flat.el | sort -u | wc -l)" 1024
    refused 2 "sum to more than 1" tepsmark 10 --initiator 0.6,0.3,0.2
}
