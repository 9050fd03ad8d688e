#!/usr/bin/env bats
# What released versions wrote still opens, whole, and what they offered is still offered.
# shellcheck disable=SC2154 # bats sets stderr
load helpers

RELEASES=("$ROOT"/tests/data/released/*/)

labels_of() {
    cut -d : -f 1 "$1"
}

@test "records verify, rank and submit, with the report that they had" {
    for release in "${RELEASES[@]}"; do
        tepsmark verify "$release"/{scored,all-kernels}.json
        run -0 tepsmark rank "$release"/{scored,all-kernels}.json --format csv
        equal "${#lines[@]}" 5
        rm -rf entry
        tepsmark submit "$release/scored.json" --site "$release/site.ini" --output entry
        cmp entry/report.txt "$release/scored-report.txt"
        contains "$(cat entry/submission.md)" "The record is of another"
    done
}

@test "stopped and resumed records keep their verdicts, and another build does not go on with them" {
    local release=$ROOT/tests/data/released/f9ab403
    run -0 tepsmark verify "$release"/{stopped,resumed}.json
    contains "$output" "the run is incomplete"
    contains "$output" "with 10 bfs and 0 sssp searches done"
    tepsmark submit "$release/resumed.json" --output entry
    cp "$release/stopped.json" r.json
    refused 2 "its provenance.commit" tepsmark 9 --record r.json --resume
    cmp r.json "$release/stopped.json"
}

@test "a run still has every report line and record field, and finds the same" {
    local fields='[paths(scalars) | map(strings) | join(".")] | unique | .[]'
    local results='[.graph, .cc.components, .msf.forest_weight, (.bfs.searches[] | .root, .nedge,
        .depth_checksum, [.trace.levels[].direction]), .sssp.searches[].distance_sum]'
    for release in "${RELEASES[@]}"; do
        rm -f r.json
        tepsmark 9 --kernels bfs,sssp,cc,msf --keys 4 --trace --record r.json >report
        equal "$(labels_of report)" "$(labels_of "$release/all-kernels-report.txt")"
        equal "$(comm -13 <(jq -r "$fields" r.json | sort) \
            <(jq -r "$fields" "$release/all-kernels.json" | sort))" ""
        equal "$(jq -Sc "$results" r.json)" "$(jq -Sc "$results" "$release/all-kernels.json")"
    done
}

@test "configs run" {
    for release in "${RELEASES[@]}"; do
        for config in run.ini sweep/best.ini; do
            tepsmark run --config "$release/$config" --keys 2 --record none
        done
        run -0 tepsmark sweep --config "$release/sweep.ini" --print-config
        contains "$(tr -d ' ' <<<"$output")" "alpha=4,8,16,32,64,128,256"
    done
}

@test "edge files are reused, and dumps validate" {
    for release in "${RELEASES[@]}"; do
        cp "$release"/edges{,.weights} .
        TMPFILE=edges REUSEFILE=1 tepsmark 7 --kernels bfs,sssp --keys 1 --record none
        cmp edges "$release/edges"
        tepsmark validate 7 --root 57 --parents "$release/dump/bfs-57.parents"
        tepsmark validate 7 --root 57 --parents "$release/dump/sssp-57.parents" \
            --distances "$release/dump/sssp-57.distances"
    done
}

@test "every command still has its flags" {
    local command flag
    for release in "${RELEASES[@]}"; do
        while read -r command flag; do
            [[ -e $command.help ]] || tepsmark "$command" --help >"$command.help"
            grep -qE -- "--(\[no-\])?${flag#--}( |\$)" "$command.help" || equal "$command has no" "$flag"
        done <"$release/flags.txt"
    done
}
