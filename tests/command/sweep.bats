#!/usr/bin/env bats
# shellcheck disable=SC2154 # bats sets stderr
load helpers

@test "a 10 x 10 grid shares its searches, avoids the scored keys, and gives a config that runs" {
    printf '[run]\nscale = 10\n[sweep]\nalpha = 2:1024:x2\nbeta = 10:100:10\nkeys = 4\n' >s.ini
    run -0 --separate-stderr tepsmark_on 2 1 sweep --config s.ini --repeats 3 --output out
    contains "$output" "spread"
    contains "$output" "the default"
    equal "$(wc -l <out/sweep.csv)" 101
    equal "$(sed -n 101p out/sweep.csv | cut -d, -f1-4)" "bfs,1024,100,"
    jq -e --slurpfile golden "$ROOT/tests/data/standard-searches.json" '
        .complete and (.keys - $golden[0]["10"].keys | length) == 4 and (.bfs |
        (.trials | length) < 40 and all(.trials[]; .validated and (.times | length) == 3) and
        .best.teps == ([.points[].teps] | max) and
        all(.points[]; .min_teps <= .teps and .teps <= .max_teps))' out/sweep.json
    tepsmark run --config out/best.ini --record r.json
    jq -e --slurpfile sweep out/sweep.json '.submittable and .graph == $sweep[0].graph and
        (.bfs as $used | $sweep[0].bfs | any(.best, .default;
            .alpha == $used.alpha and .beta == $used.beta))' r.json
}

@test "a best point that is the default is within noise of it" {
    printf 'scale = 9\nalpha = 14\nbeta = 24\n[sweep]\nalpha = 14\n' >s.ini
    run -0 --separate-stderr tepsmark sweep --config s.ini
    contains "$output" "The best (+0.0%) is within noise of the default."
    [[ -f results/sweep-scale9/best.ini ]]
}

@test "best.ini and --tune keep the default where the best point is within noise" {
    run -0 --separate-stderr tepsmark sweep 9 --alpha 3 --repeats 1 --output out # one round is noise
    contains "$output" "So best.ini keeps the default."
    equal "$(grep ^alpha out/best.ini)" "alpha = $(jq .bfs.default.alpha out/sweep.json)"
    tepsmark 9 --tune --alpha 16 --beta 64 --keys 1 --record r.json
    jq -e '.bfs | .tuning.within_noise == ([.alpha, .beta] == [16, 64])' r.json
}

@test "a list of deltas sweeps shortest paths" {
    tepsmark sweep 9 --delta 0.01,1 --keys 2 --repeats 2 --output out
    equal "$(cut -d, -f1-4 out/sweep.csv | xargs)" "kernel,alpha,beta,delta sssp,,,0.01 sssp,,,1"
    contains "$(cat out/best.ini)" "kernels = sssp"
    refused 2 "add it to kernels" tepsmark sweep 9 --delta 1 --kernels bfs
}

@test "what a killed sweep measured survives, and --resume adds only the rest" {
    local sweep=(sweep 12 --alpha "1,1000" --keys 100)
    "$TEPSMARK" "${sweep[@]}" --repeats 1000 2>/dev/null 3>&- &
    local job=$! file=results/sweep-scale12/sweep.json
    until jq -e '.bfs.points[0].rounds > 0' "$file" >/dev/null 2>&1; do
        kill -0 "$job"
        sleep 0.3
    done
    kill -KILL "$job"
    wait "$job" || true
    cp "$file" before.json
    local rounds
    rounds=$(jq '[.bfs.trials[].times | length] | max + 1' before.json)
    tepsmark "${sweep[@]}" --repeats "$rounds" --resume
    jq -e --slurpfile before before.json --argjson rounds "$rounds" '
        .complete and ($before[0].complete | not) and ([.bfs.trials, $before[0].bfs.trials] |
        transpose | all(.[0].times[:(.[1].times | length)] == .[1].times and
                        (.[0].times | length) == $rounds))' "$file"
}

@test "a sweep overwrites no other, and resumes only its own kind" {
    tepsmark sweep 8 --repeats 1 --output out
    cp out/sweep.json before.json
    refused 2 "give --resume to go on" tepsmark sweep 8 --output out
    refused 2 "measured with another graph" tepsmark sweep 9 --output out --resume
    cmp before.json out/sweep.json
    refused 2 "too small to sweep" tepsmark sweep 5
}
