#!/usr/bin/env bats
# shellcheck disable=SC2154 # bats sets stderr
load helpers

# search RANKS FILE ROOT ARGUMENT...: a validated run, recorded in record.json.
search() {
    rm -f record.json
    run -0 --separate-stderr tepsmark_on "$1" 2 run --input "$2" --roots "$3" "${@:4}" \
        --record record.json
}

recorded() {
    jq -c "$1" record.json
}

@test "the standard graph read from any file has the reference's levels" {
    local file ranks=1 root
    for file in edges edges.el edges.csv.gz edges.mtx; do
        root=53
        [[ $file != *.mtx ]] || root=54
        tepsmark generate 8 --output $file
        search $((ranks++ % 3 + 1)) $file $root
        equal "$(recorded '.bfs.searches[0] | [.nedge, .self_loops, .level_sizes, .validated]')" \
            "[4096,85,[1,2,49,178,11],true]"
        equal "$(recorded .submittable)" false
    done
}

@test "sparse labels stay the file's own in roots, records and dumps" {
    printf '%s\n' 'from;to' '7;18446744073709551614' '7;5000000000000' '8;9' >sparse.csv
    search 3 sparse.csv 5000000000000 --dump out
    equal "$(recorded '[.graph.vertices, .bfs.searches[0].root]')" "[5,5000000000000]"
    equal "$(grep -v '^#' out/bfs-5000000000000.parents)" "7 5000000000000
8 -1
9 -1
5000000000000 5000000000000
18446744073709551614 7"
    tepsmark_on 2 1 validate --input sparse.csv --root 5000000000000 \
        --parents out/bfs-5000000000000.parents
    refused 2 "123456" tepsmark run --input sparse.csv --roots 123456
}

@test "the summary says when a directed file is taken as undirected" {
    printf 'c roads\np sp 4 2\na 2 1 7\na 3 2 1\n' | gzip >roads.gr.gz
    search 2 roads.gr.gz 1
    contains "$stderr" "taken as undirected"
    equal "$(recorded '[.graph.vertices, .bfs.searches[0].level_sizes]')" "[4,[1,1,1]]"
    printf '3 2\n2\n1 3\n2\n' >mesh.dat
    search 1 mesh.dat 2 --format metis
    lacks "$stderr" "taken as undirected"
    equal "$(recorded '.bfs.searches[0].level_sizes')" "[1,2]"
}

@test "a broken file ends every rank with one message" {
    { seq 5000 | sed 's/$/ 1/' && echo '7 seven'; } >broken.el
    refused 2 'broken.el:5001: the vertex "seven"' tepsmark_on 3 2 run --input broken.el
    head -n 5000 broken.el | gzip | head -c 4000 >cut.el.gz
    refused 2 "cut.el.gz: the gzip data is truncated" tepsmark_on 2 1 run --input cut.el.gz
    refused 2 "absent.mtx: No such file" tepsmark run --input absent.mtx
}
