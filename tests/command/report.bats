#!/usr/bin/env bats
# shellcheck disable=SC2154 # bats sets stderr
load helpers

setup_file() {
    export RESULTS=$BATS_FILE_TMPDIR/results
    mkdir "$RESULTS" && cd "$RESULTS" || return
    tepsmark_on 1 1 9 --kernels bfs,sssp --trace --record full.json
    tepsmark_on 2 1 9 --keys 3 --kernels bfs,cc,msf --record short.json
    printf '[run]\nscale = 9\nkernels = bfs,sssp\n[sweep]\nalpha = 2, 30\nbeta = 8, 200\n' >../s.ini
    printf 'delta = 0.01, 0.1\n' >>../s.ini
    tepsmark sweep --config ../s.ini --output sweep
}

report() {
    "$ROOT/scripts/report" "$@"
}

@test "one page shows the score first, then every chart, and needs no other file" {
    report "$RESULTS"
    local page score
    page=$(sed 's/base64,[^"]*//g' report.html)
    score=$(printf %.4g "$(jq '.bfs.harmonic_mean_teps / 1e9' "$RESULTS/full.json")")
    contains "${page%%<img*}" "<strong>$score</strong> GTEPS<small>BFS, 64 of 64 keys validated"
    contains "${page%%<img*}" "<b>Submittable</b>"
    contains "$page" "<b>Not submittable</b>"
    contains "$page" "connected components, validated"
    for chart in "BFS time per key" "SSSP time per key" "Time by level" "Edges by level" \
        "BFS by alpha and beta" "SSSP by delta" "BFS scaling"; do
        contains "$page" "alt=\"$chart"
    done
    equal "$(grep -oE '(src|href)="[^"]{0,5}' <<<"$page" | sort -u | xargs -0)" \
        $'href="#resu\nsrc="data:'
}

@test "users' text stays text, in a record saved as UTF-16 too" {
    jq '.provenance.command = "<script>é&" | del(.bfs)' "$RESULTS/short.json" |
        iconv -t UTF-16 >'a<b>.json'
    report 'a<b>.json' --title '</title>"' -o page.html
    contains "$(cat page.html)" "&lt;script&gt;é&amp;"
    contains "$(cat page.html)" "a&lt;b&gt;.json"
    contains "$(cat page.html)" "<h1>&lt;/title&gt;&quot;</h1>"
}

@test "the charts alone make a picture" {
    report "$RESULTS/sweep" -o charts.png
    equal "$(head -c 4 charts.png | tail -c 3)" PNG
}

@test "bad input is named, and an older page survives it" {
    echo older >report.html
    head -n 5 "$RESULTS/full.json" >cut.json
    echo '{"a": 1}' >other.json
    jq 'del(.provenance)' "$RESULTS/short.json" >damaged.json
    jq '.version = 2' "$RESULTS/short.json" >newer.json
    refused 2 "cut.json:6: not JSON" report cut.json
    refused 2 "other.json: neither" report other.json
    refused 2 "damaged.json: a field is missing or damaged: 'provenance'" report damaged.json
    refused 2 "newer.json: format version 2" report newer.json
    refused 2 "absent.json: No such file" report absent.json
    refused 2 "must end in .html" report other.json -o other.json
    equal "$(cat report.html)" older
}
