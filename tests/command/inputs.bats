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

@test "ordinary exports give the right graph, or say what is in doubt" {
    local cases=$BATS_TEST_DIRNAME/../data/exports ranks=1 file flags answer says
    while IFS='|' read -r file flags answer says; do
        rm -f record.json
        # shellcheck disable=SC2086 # the flags are words
        run --separate-stderr tepsmark_on $((ranks++ % 8 ? 1 : 3)) 1 run --input "$cases/$file" \
            --kernels cc,msf --record record.json $flags </dev/null
        contains "$stderr" "$says"
        [[ $answer == refused ]] && equal "$status" 2 && continue
        equal "$file $(recorded '[.graph.vertices, .cc.components, .msf.forest_weight]')" \
            "$file $answer"
    done <"$cases/answers.txt"
}

@test "a file that invites a misread is read rightly, or the true cause is named" {
    local cases=$BATS_TEST_DIRNAME/../data/doubtful ranks file flags answer says
    while IFS='|' read -r file flags answer says; do
        [[ $flags == *--kernels* ]] || flags+=" --kernels cc"
        for ranks in 1 3; do
            rm -f record.json
            # shellcheck disable=SC2086 # the flags are words
            run --separate-stderr tepsmark_on $ranks 1 run --input "$cases/$file" \
                --record record.json $flags </dev/null
            contains "$stderr" "$says"
            [[ $answer == refused ]] && equal "$status" 2 && continue
            equal "$file $(recorded '[.graph.vertices, .graph.tuples, .cc.components]')" \
                "$file $answer"
        done
    done <"$cases/answers.txt"
}

@test "the summary shows the first edges and counts what else the file held" {
    printf '%s\n' from,to,km $'Ely,"a\e[2J",4' '# closed' Ely,Ely,1 York,Ely,2.5 Ely,York,3 >t.csv
    search 3 t.csv Ely --kernels sssp
    contains "$stderr" 'first edges: "Ely" - "a?[2J" (4), "Ely" - "Ely" (1), "York" - "Ely" (2.5)'
    contains "$(tepsmark verify record.json)" "2 lines passed over, 1 self-loop, 1 repeat"
    printf '7 5000000000000\n' >sparse.el
    search 2 sparse.el 7
    equal "$(recorded .graph.first_edges)" "[[7,5000000000000]]"
}

@test "the record and the summary say what was read, and --columns overrides it" {
    printf 'fid,u,v,toll,speed\n7,1,2,4,50\n' >roads.csv
    search 2 roads.csv 1 --kernels sssp
    equal "$(recorded .graph.columns)" \
        '{"source":"u","target":"v","weight":"toll","ignored":["fid","speed"]}'
    contains "$(recorded '.graph.warnings[0]')" "roads.csv:1: no column has the name of a weight"
    contains "$(tepsmark verify record.json)" "ends: u and v; weight: toll; ignored: fid, speed"
    search 1 roads.csv 1 --kernels sssp --columns v,2,speed
    equal "$(recorded '[.sssp.searches[0].max_distance, .graph.warnings]')" "[50,[]]"
    refused 2 'asks for "km", but there are 5 columns' \
        tepsmark run --input roads.csv --columns u,v,km
    refused 2 "--columns takes SOURCE,TARGET" tepsmark run --input roads.csv --columns u
}

@test "names stay as typed in roots, records and dumps, and stay text" {
    printf '%s\n' from,to,km 'Zürich,"../Hull, ""E""",4' '"../Hull, ""E""",-1,2' \
        $'-1,"=a\e[2J\nb",1' x,y,1 >towns.csv
    local root='"../Hull, ""E"""' stem='out/sssp-..%2FHull%2C%20%22E%22'
    search 3 towns.csv "Zürich,$root" --kernels sssp,msf --dump out
    equal "$(recorded '[.sssp.searches[] | .root, .max_distance]')" \
        '["Zürich",7,"../Hull, \"E\"",4]'
    equal "$(cat out/sssp-Zürich.parents)" 'Zürich Zürich
"../Hull, \"E\"" Zürich
"-1" "../Hull, \"E\""
"=a\u001B[2J\nb" "-1"
x -1
y -1'
    grep -qxE 'x y 1|y x 1' out/msf.edges
    tepsmark_on 2 1 validate --input towns.csv --root "$root" --parents "$stem.parents" \
        --distances "$stem.distances"
    sed -i 's/^x -1/x Zürich/' out/sssp-Zürich.parents
    refused 1 "root Zürich, vertex x" tepsmark_on 2 1 validate --input towns.csv --root Zürich \
        --parents out/sssp-Zürich.parents
    refused 2 "root zürich is not a vertex" tepsmark run --input towns.csv --roots zürich
}

@test "packed files and pipes give the graph of the plain file" {
    mkdir m
    tepsmark generate 12 --output m/m.mtx --weights
    echo "a right-hand side" | tee m/m_b.mtx >m/README.txt
    search 1 m/m.mtx 1 --kernels sssp
    local answer='[.graph.fingerprint, .sssp.searches[0].distance_sum]' plain file ranks=0
    plain=$(recorded "$answer")
    tar -czf m.tar.gz m/m_b.mtx m/m.mtx m/README.txt
    bzip2 -1 <m/m.mtx >m.bz2 && xz -0 <m/m.mtx >m.xz && zstd -q <m/m.mtx >m.zst
    for file in m.bz2 m.xz m.zst - m.tar.gz; do
        if [[ $file != - ]]; then
            search $((ranks++ % 3 + 2)) $file 1 --kernels sssp
        elif [[ ${MPIRUN:-} != *mpich ]]; then # its launcher gives up on so much standard input
            search $((ranks++ % 3 + 2)) - 1 --kernels sssp <m.zst
        fi
        equal "$(recorded "$answer")" "$plain"
    done
    equal "$(recorded .graph.member)" '"m/m.mtx"'
    tepsmark run --input <(cat m/m.mtx) --roots 1 --kernels sssp --record piped.json
    equal "$(jq -c "$answer" piped.json)" "$plain"
    for file in m.bz2 m.xz m.zst; do
        head -c -9 $file >short
        refused 2 "data is truncated or damaged" tepsmark_on 2 1 run --input short
    done
    cp m/m.mtx other.mtx && tar -cf two.tar m/m.mtx other.mtx
    refused 2 "holds both m/m.mtx and other.mtx" tepsmark run --input two.tar
}

@test "a line or a document past its limit is refused by name" {
    { echo 1 2 && head -c 17M /dev/zero | tr '\0' 7; } >long.el
    refused 2 "long.el has a line longer than the limit of 16.0 MiB" \
        tepsmark_on 2 1 run --input long.el
    { echo '[' && yes '[],' | head -n 1100000; } >wide.json
    refused 2 "wide.json is no record or sweep" tepsmark verify wide.json
    truncate -s 300M wide.json
    refused 2 "wide.json is longer than the limit of 256 MiB" tepsmark verify wide.json
}
