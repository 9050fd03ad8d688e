#!/usr/bin/env bats
# shellcheck disable=SC2154 # bats sets stderr
load helpers

setup_file() {
    export RESULTS=$BATS_FILE_TMPDIR/results
    mkdir "$RESULTS" && cd "$RESULTS" || return
    tepsmark_on 1 1 9 --kernels bfs,sssp --trace --record full.json
    tepsmark_on 2 1 9 --keys 3 --kernels bfs,cc,msf --trace --record short.json
    printf '[run]\nscale = 9\nkernels = bfs,sssp\n[sweep]\nalpha = 2, 30\nbeta = 8, 200\n' >../s.ini
    printf 'delta = 0.01, 0.1\n' >>../s.ini
    tepsmark sweep --config ../s.ini --output sweep
}

report() {
    "$ROOT/scripts/report" "$@"
}

page_text() {
    sed 's/base64,[^"]*//g' report.html
}

@test "one page shows the score first, then every chart, and needs no other file" {
    report "$RESULTS"
    local page score
    page=$(page_text)
    score=$(printf %.4g "$(jq '.bfs.harmonic_mean_teps / 1e9' "$RESULTS/full.json")")
    contains "${page%%<img*}" "<strong>$score</strong> GTEPS<small>BFS, 64 of 64 keys validated"
    contains "${page%%<img*}" "<b>Submittable</b>"
    contains "$page" "<b>Not submittable</b>"
    contains "$page" "connected components, validated"
    for chart in "BFS time per key" "SSSP time per key" "Time by level" "Edges by level" \
        "BFS by alpha and beta" "SSSP by delta" "BFS scaling" "BFS ranks by host" \
        "Computing, imbalance and waiting"; do
        contains "$page" "alt=\"$chart"
    done
    equal "$(grep -oE '(src|href)="[^"]{0,5}' <<<"$page" | sort -u | xargs -0)" \
        $'href="#resu\nsrc="data:'
}

@test "the verdict is the scored searches', or else that of all the traces together" {
    sealed '.bfs.diagnosis += {bound_by: "imbalance", warnings: ["rank 1 on <n> lags"]}' \
        "$RESULTS/short.json" >new.json
    # shellcheck disable=SC2016 # jq's variable
    # One search, and not the median one, waits for nearly all of the time.
    sealed 'del(.bfs.diagnosis) | (.bfs.searches | map(.time) | index(max)) as $slowest |
        .bfs.searches[$slowest].trace.output += {wait_time: 1e6, imbalance: 1}' \
        "$RESULTS/short.json" >old.json
    report new.json old.json
    contains "$(page_text)" "BFS was bound by <b>imbalance</b>"
    contains "$(page_text)" "<li>rank 1 on &lt;n&gt; lags</li>"
    contains "$(page_text)" "<b>100% on other waiting</b>"
}

@test "users' text stays text, in a record saved as UTF-16 too" {
    sealed '.provenance.command = "<script>é&" | del(.bfs)' "$RESULTS/short.json" |
        iconv -t UTF-16 >'a<b>.json'
    report 'a<b>.json' --title '</title>"' -o page.html
    contains "$(cat page.html)" "&lt;script&gt;é&amp;"
    contains "$(cat page.html)" "a&lt;b&gt;.json"
    contains "$(cat page.html)" "<h1>&lt;/title&gt;&quot;</h1>"
}

@test "a record that fails verification is marked, and has no figures" {
    jq '.cc.time = 0.9996' "$RESULTS/short.json" >edited.json
    sealed '.bfs.harmonic_mean_teps = 999.6e9' "$RESULTS/short.json" >resealed.json
    sealed 'del(.bfs) | .complete = false | .msf = {complete: false}' "$RESULTS/short.json" >cut.json
    run -0 report edited.json resealed.json cut.json
    contains "$output" "edited.json fails verification, and its figures are left out: the seal"
    contains "$output" "resealed.json fails verification, and its figures are left out: its score"
    lacks "$output" cut.json
    equal "$(page_text | grep -o '<b>Fails verification' | wc -l)" 2
    lacks "$(page_text)" "999.6"
    lacks "$(page_text)" "<img"
}

@test "modelled times are marked in every figure, and join no line of real ones" {
    sealed '.timing = "modelled" | del(.bfs.searches[].trace)' "$RESULTS/short.json" >model.json
    sealed 'del(.sssp, .bfs.searches[].trace)' "$RESULTS/full.json" >real.json
    report model.json real.json
    for mark in "<small>BFS (modelled)," "<h2>SCALE 9 (modelled)" " (modelled)</td>" \
        'alt="BFS time per key (modelled)' "modelled times at 2" "real times at 1"; do
        contains "$(page_text)" "$mark"
    done
}

@test "only like runs form a series, and levels add up however they are grouped" {
    PYTHONPATH=$ROOT/scripts python3 -B "$ROOT/tests/report/check_figures.py" "$RESULTS/full.json" \
        "$ROOT"/tests/data/released/*/all-kernels.json
}

@test "in a browser, every chart loads and nothing is off a phone's screen" {
    command -v chromium || skip "no chromium"
    mkdir one two
    jq 'del(.bfs)' "$RESULTS/sweep/sweep.json" | tee one/sweep.json >two/sweep.json
    sealed 'del(.bfs.searches[].trace)' "$RESULTS/short.json" >"$(printf 'long%.0s' {1..20}).json"
    sealed 'del(.bfs)' "$RESULTS/short.json" >cc.json
    report .
    cp "$ROOT/tests/report/measure.html" .
    run -0 --separate-stderr limited chromium --headless --no-sandbox --disable-gpu \
        --user-data-dir=profile --host-resolver-rules='MAP * ~NOTFOUND' \
        --allow-file-access-from-files --dump-dom measure.html
    for width in 360 1200; do
        contains "$output" "$width: 4 charts, 0 off the screen, 5 headings, 5 distinct, 2 dated rows"
    done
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
    { printf '{"a": "' && head -c 9M /dev/zero | tr '\0' x && echo '"}'; } >long.json
    refused 2 "long.json is no record or sweep: it has more than the limit of 4 MiB" report long.json
    refused 2 "absent.json: No such file" report absent.json
    refused 2 "must end in .html" report other.json -o other.json
    equal "$(cat report.html)" older
}
