#!/usr/bin/env bats
# shellcheck disable=SC2154 # bats sets stderr
# Checking anyone's tree with `tepsmark validate`.
load helpers

#   10 - 11 - 13 - 14     15 - 16
#     \  |
#      12
write_kite() {
    printf '%s\n' "10 11 1" "10 12 4" "11 12 0" "11 13 0.5" "13 14 1" "15 16 1" >kite.wel
}

# write_values FILE VALUE...: those of vertices 10, 11 and so on.
write_values() {
    local vertex=10 value
    for value in "${@:2}"; do echo "$((vertex++)) $value"; done >"$1"
}

# judged_wrong PART PARENT...
judged_wrong() {
    write_values parents "${@:2}"
    refused 1 "$1" tepsmark validate --input kite.wel --root 10 --parents parents
}

# poke FILE OFFSET BYTES: BYTES has printf's escapes.
poke() {
    printf '%b' "$3" | dd of="$1" bs=1 seek="$2" conv=notrunc status=none
}

@test "a dumped tree passes with the known figures, on any ranks and instruction set" {
    tepsmark 10 --roots 458 --dump . --record r.json --quiet
    local expected arguments=(validate 10 --root 458 --parents bfs-458.parents --quiet)
    expected=$(tepsmark "${arguments[@]}")
    contains "$expected" $'reached: 897\nnedge: 16383\nlevels: 5'
    contains "$expected" "$(jq -r '.bfs.searches[0].depth_checksum' r.json)"
    equal "$(tepsmark_on 2 3 "${arguments[@]}" --simd scalar)" "$expected"
    equal "$(tepsmark_on 5 1 "${arguments[@]}" --tmpfile tuples)" "$expected"
}

@test "each broken rule of a breadth-first tree is named, with root and vertex in the file's labels" {
    write_kite
    write_values parents 10 10 10 11 13 -1 -1
    tepsmark validate --input kite.wel --root 10 --parents parents
    judged_wrong "rule 1, root 10, vertex 13: its parents lead to a cycle" 10 10 10 14 13 -1 -1
    judged_wrong "rule 1, root 10, vertex 14: its parent is neither" 10 10 10 11 99 -1 -1
    judged_wrong "rule 1, root 10, vertex 10: the root is not its own" 11 11 11 11 13 -1 -1
    judged_wrong "rule 3, root 10, vertex 12" 10 10 11 11 13 -1 -1
    judged_wrong "rule 4, root 10, vertex 14" 10 10 10 11 -1 -1 -1
    judged_wrong "rule 5, root 10, vertex 13" 10 10 10 12 13 -1 -1
    judged_wrong "rule 5, root 10, vertex 15" 10 10 10 11 13 10 15
}

@test "wrong shortest paths are caught, down to one unit in the last place" {
    write_kite
    local check=(tepsmark validate --input kite.wel --root 10 --parents parents --distances lengths)
    write_values parents 10 10 11 11 13 -1 -1
    write_values lengths 0 1 1 1.5 2.5 -1 inf
    run -0 "${check[@]}"
    contains "$output" "max_distance: 2.5"
    write_values lengths 0 1 1 1.5 2.4999998 -1 -1
    refused 1 "rule 2, root 10, vertex 14" "${check[@]}"
    write_values parents 10 10 10 11 13 -1 -1
    write_values lengths 0 1 4 1.5 2.5 -1 -1
    refused 1 "rule 3, root 10, vertex 12" "${check[@]}"
    write_values parents 10 12 11 11 13 -1 -1
    write_values lengths 0 1 1 1.5 2.5 -1 -1
    refused 1 "rule 1, root 10, vertex 11" "${check[@]}"
}

@test "a damaged binary tree gets the same single message on any ranks" {
    tepsmark 10 --roots 458 --dump . --record none --quiet
    poke bfs-458.parents $((8 * 214)) '\x01\x02\x03\x04\x05\x06\x07\x80'
    poke bfs-458.parents $((8 * 966)) '\xfe\xff\xff\xff\xff\xff\xff\xff'
    for ranks in 1 3 5; do
        refused 1 "rule 1, root 458, vertex 214: its parent is neither" \
            tepsmark_on "$ranks" 1 validate 10 --root 458 --parents bfs-458.parents
    done
}

@test "a tree of another root, graph or kernel fails" {
    tepsmark 10 --kernels bfs,sssp --roots 458 --dump . --record none --quiet
    refused 1 "rule 1, root 214" tepsmark validate 10 --root 214 --parents bfs-458.parents
    refused 1 "rule 5" tepsmark validate 10 --seed 4,5 --root 458 --parents bfs-458.parents
    refused 1 "rule 3" tepsmark validate 10 --root 458 --parents sssp-458.parents
}

@test "files of the wrong size are refused as bad input" {
    head -c 8184 /dev/zero >short
    : >empty
    refused 2 "short has 8184 bytes" tepsmark_on 2 1 validate 10 --root 0 --parents short
    refused 2 "empty has 0 bytes" tepsmark validate 10 --root 0 --parents empty
}

@test "a path of a million vertices" {
    tepsmark 20 --family path --keys 1 --dump . --record r.json --quiet
    local root
    root=$(jq '.bfs.searches[0].root' r.json)
    run -0 tepsmark_on 2 1 validate 20 --family path --root "$root" --parents "bfs-$root.parents"
    contains "$output" $'reached: 1048576\nnedge: 1048575'
}

@test "a star whose centre's rank would hold every tuple is validated from the list" {
    seq 400000 | awk '{ print 0, $1 % 100 + 1 }' >centre_first.el
    awk '{ print $2, $1 }' centre_first.el >centre_last.el
    run -0 tepsmark_on 5 1 --input centre_first.el --keys 8 --record first.json
    contains "$output" "one rank would hold too many"
    run -0 tepsmark_on 5 1 --input centre_last.el --keys 8 --record last.json
    lacks "$output" "one rank would hold too many"
    equal "$(jq -c '[.bfs.searches[] | [.nedge, .validated]] | unique' first.json last.json | uniq)" "[[400000,true]]"
}
